"""/history, /undo and /statement."""

import re

from bot.chat import sims
from bot.chat.buttons import Button
from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import texts_for
from bot.chat.replies import Document
from bot.chat.sentences import noted
from bot.chat.steps import correcting
from bot.chat.turn import Turn
from bot.services.advice import told_bills
from bot.services.estimating import estimates
from bot.services.ledger import history
from bot.services.ledger.replaying import replay_or_restart
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning, read_month, read_time
from bot.words.messages.remarks import agrees
from bot.words.subjects.entries.amendments import plainly_takes_back
from engine.times import add_days, local, midnight, month_start

feature = Feature("history", HelpPage.ACCOUNT)
_PAGE_LINES = 10
_PAGES_MAX = 100
_ITEMS_IN_MESSAGE = 15
# A file that Telegram accepts, and that anyone would still open.
_ITEMS_IN_FILE = 100_000
_RANGE = re.compile(r"\s+(?:bis|to|until|-|–)\s+|(?<=\.)\s*[-–]\s*", re.IGNORECASE)


@feature.command("history")
def show(turn: Turn, arguments: str) -> None:
    _page(turn, arguments, sums=False)


@feature.command("history.sums")
def _with_sums(turn: Turn, arguments: str) -> None:
    _page(turn, arguments, sums=True)


def _page(turn: Turn, arguments: str, *, sums: bool) -> None:
    sim = turn.sim
    if not sim.last_entry:
        raise turn.needs_set_up()
    number = (
        int(arguments) if arguments.isascii() and arguments.isdigit() and len(arguments) < 6 else 1
    )
    number = min(_PAGES_MAX, max(1, number))
    latest = sim.facts.latest(number * _PAGE_LINES + 1)
    text, older = replay_or_restart(sim, latest[-1].record.time - 1, _render_page, number, sums)
    buttons: list[Button] = [] if sums else [turn.button("history.sums", f"history.sums {number}")]
    if older and number < _PAGES_MAX:
        buttons.append(
            turn.button("history.older", f"history{'.sums' if sums else ''} {number + 1}")
        )
    turn.show(text, buttons)


def _render_page(sim: Sim, number: int, sums: bool) -> tuple[str, bool]:
    lines, older = history.page(sim, number, _PAGE_LINES)
    texts = texts_for(sim.person.language)
    values = {"account": sim.account, "money": estimates.balance(sim)}
    return texts.render("history.page", lines=lines, sums=sums, **values), older


@feature.command("undo", by_edit=False)
def undo(turn: Turn, arguments: str) -> None:
    """Take back the last change. A button names the revision that it was made for."""
    if not arguments and (change := noted.latest(turn)):
        return noted.undo(turn, change)
    if not arguments:
        sims.turn_to_last_change(turn)
    if arguments in ("", str(turn.revision)) and correcting.was_corrected(turn):
        return correcting.restore(turn)
    return _remove_last(turn, arguments)


@feature.command("undo.noted")
def _undo_noted(turn: Turn, time: str) -> None:
    if not (change := noted.latest(turn)) or str(change.time) != time:
        raise turn.stop("history.undo_only_last")
    noted.undo(turn, change)


@feature.intent(Intent.UNDO)
def _asked_to_remove(turn: Turn, meaning: Meaning) -> None:
    """ "Lösch das" means the entry, also after a correction. A mere objection is asked about."""
    text = turn.text
    if text and not (meaning.ordered or agrees(text) or plainly_takes_back(text)):
        return turn.hand_over("undo.offer")
    return _remove_last(turn, "")


@feature.command("undo.entry")
def _remove_last(turn: Turn, arguments: str) -> None:
    if arguments and arguments != str(turn.revision):
        raise turn.stop("history.undo_only_last")
    if not arguments:
        sims.turn_to_last_change(turn)
    if not turn.sim.last_entry:
        raise turn.stop("history.nothing_to_undo")
    is_latest = bool(turn.undo_if_latest())
    correcting.remove_entry(turn, turn.sim.last_entry)
    if not (arguments or (is_latest and turn.sim.account.held)):
        turn.doubt("history.undo_in_doubt")
    turn.dialogue.changed_sim = 0


@feature.command("undo.put_back")
def _put_back(turn: Turn, revision: str) -> None:
    if revision != str(turn.revision) or not correcting.put_back(turn):
        raise turn.stop("history.undo_only_last")


def _period(turn: Turn, arguments: str) -> tuple[int, int]:
    if not arguments or (month := read_month(arguments, turn.now)) is not None:
        return history.billing_period(turn.sim, month if arguments else None)
    words = re.sub(r"(?i)^(vom?n?|from)\s+", "", arguments)
    times = [read_time(part, turn.now) for part in _RANGE.split(words, maxsplit=1)]
    days = [midnight(local(time).date()) for time in times if time is not None]
    if len(days) < len(times) or days[0] > days[-1]:
        raise turn.stop("history.bad_period", text=arguments[:60])
    return days[0], add_days(days[-1], 1)


@feature.command("statement")
def statement(turn: Turn, arguments: str) -> None:
    sim, account = turn.sim, turn.account
    start, end = _period(turn, arguments)
    text, items = replay_or_restart(sim, start - 1, _render, start, end)
    if items:
        turn.attach(Document(f"tarifbot-{local(start):%Y-%m-%d}.txt", items))
    follows_other_plan = account.opened < account.started == start
    earlier = month_start(start - 1) if follows_other_plan else month_start(start, -1)
    has_earlier = sim.facts.count(1, end=start) or account.started < start
    buttons = (
        [turn.button("history.earlier", f"statement {local(earlier):%Y-%m}")] if has_earlier else []
    )
    turn.show(text, buttons)


def _render(sim: Sim, start: int, end: int) -> tuple[str, bytes | None]:
    texts, account = texts_for(sim.person.language), sim.account
    found = history.statement(sim, start, end)
    inline = len(found.lines) <= _ITEMS_IN_MESSAGE
    text = texts.render("history.statement", statement=found, account=account, inline=inline)
    if (billed := told_bills.amount_of(sim, start)) and billed > found.gross:
        text = f"{texts.render('bills.told', amount=billed, more=billed - found.gross)}\n\n{text}"
    if inline:
        return text, None
    shown = found.lines[:_ITEMS_IN_FILE]
    more = len(found.lines) - len(shown)
    items = texts.plain("history.items", lines=shown, account=account, more=more)
    return text, items.encode("utf-8-sig")
