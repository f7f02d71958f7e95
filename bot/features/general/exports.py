"""/export and /delete: the user's data is theirs."""

import re

from bot.chat import sims
from bot.chat.buttons import Button
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.replies import Document
from bot.chat.turn import Turn
from bot.services.ledger import erasing
from bot.services.ledger.settling import for_replay
from bot.services.ledger.sim import Sim
from engine.readers.reader import BYTES_MAX, RECORDS_MAX
from engine.readers.tables.usage_csv import write_usage
from engine.times import local

feature = Feature("exports", HelpPage.DATA)
_INLINE_FACTS_MAX = 300
# One stray word must not erase an account, so a typed "yes" only asks again.
_DELETE = Question[None]("delete", yes="ask_again", no="keep")


@feature.command("export")
def export(turn: Turn, _: str) -> None:
    """Send a file for each SIM, or for the one that was named."""
    wanted = [turn.sim] if turn.is_sim_named else turn.household.sims
    if not any(sim.last_entry for sim in wanted):
        raise turn.stop("exports.nothing_to_export")
    for sim in wanted:
        if sim.last_entry:
            sims.turn_to(turn, sim)
            _attach_files(turn, sim)


def _attach_files(turn: Turn, sim: Sim) -> None:
    stem = f"tarifbot-{local(turn.now):%Y-%m-%d}"
    if len(turn.household.sims) > 1:
        stem += "-" + re.sub(r"\W+", "-", sims.title(turn, sim)).strip("-")
    long = sim.facts.count(_INLINE_FACTS_MAX) == _INLINE_FACTS_MAX
    files = sim.compute_or_restart(_files) if long else _files(sim)
    for number, (count, content) in enumerate(files, 1):
        part = f"-{number}" if len(files) > 1 else ""
        caption = turn.texts.render(
            "exports.exported", count=count, number=number, parts=len(files)
        )
        turn.attach(Document(f"{stem}{part}.csv", content, caption))


def _files(sim: Sim) -> list[tuple[int, bytes]]:
    """In parts if one file would be more than the bot could read back."""
    pending = [[fact.record for fact in for_replay(sim.facts)]]
    files = []
    while pending:
        records = pending.pop(0)
        content = write_usage(records, for_spreadsheet=True).encode()
        if len(content) <= BYTES_MAX and len(records) <= RECORDS_MAX:
            files.append((len(records), content))
        else:
            middle = len(records) // 2
            pending[:0] = records[:middle], records[middle:]
    return files


@feature.command("delete", by_edit=False)
def delete(turn: Turn, _: str) -> None:
    count = len(turn.household.sims)
    if turn.is_sim_named and count > 1:
        return turn.hand_over("sim.remove")
    buttons: list[Button] = [
        turn.choice("exports.delete_all"),
        turn.choice("exports.keep"),
        turn.button("exports.export", "export"),
    ]
    text = turn.texts.render("exports.confirm_delete", sims=count)
    turn.ask(_DELETE, None, text, buttons, typed=False)
    return sims.for_household(turn)


@feature.answer(_DELETE)
def _confirmed(turn: Turn, value: str, _: None) -> None:
    if value == "ask_again":
        return delete(turn, "")
    if value != "delete_all":
        raise turn.stop("general.nothing_changed")
    erasing.erase(turn.sim.household)
    turn.replies.clear()
    turn.say("exports.deleted")
