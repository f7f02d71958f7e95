"""/export and /delete: the user's data is theirs."""

from typing import Any

from bot.chat.buttons import Button
from bot.chat.feature import Feature
from bot.chat.turn import Turn
from bot.services.ledger import erasing
from bot.services.ledger.settling import for_replay
from bot.services.ledger.sim import Sim
from engine.readers.reader import BYTES_MAX, RECORDS_MAX
from engine.readers.tables.usage_csv import write_usage
from engine.times import local

feature = Feature("exports")
_INLINE_FACTS_MAX = 300


@feature.command("export")
def export(turn: Turn, _: str) -> None:
    sim = turn.sim
    if not sim.last_entry:
        raise turn.stop("files.nothing_to_export")
    long = sim.facts.count(_INLINE_FACTS_MAX) == _INLINE_FACTS_MAX
    files = sim.offload(_files) if long else _files(sim)
    for number, (count, content) in enumerate(files, 1):
        part = f"-{number}" if len(files) > 1 else ""
        caption = turn.texts.render("files.exported", count=count, number=number, parts=len(files))
        name = f"tarifbot-{local(turn.now):%Y-%m-%d}{part}.csv"
        turn.attach("sendDocument", name, content, caption)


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


@feature.command("delete")
def delete(turn: Turn, _: str) -> None:
    buttons: list[Button] = [
        turn.pick("delete_all"),
        turn.pick("keep"),
        turn.run("export", "export"),
    ]
    turn.ask("delete", turn.texts.render("files.confirm_delete"), buttons, typed=False)


@feature.answer("delete")
def _confirmed(turn: Turn, value: str, _: dict[str, Any]) -> None:
    if value != "delete_all":
        raise turn.stop("general.nothing_changed")
    erasing.erase(turn.sim.household)
    turn.replies.clear()
    turn.say("files.deleted")
