"""/history, /undo and /statement."""

import re

from bot.handlers.buttons import Button
from bot.handlers.feature import Feature
from bot.handlers.texts import texts_for
from bot.handlers.turn import Turn
from bot.services import history, ledger, quotes
from bot.services.replaying import is_long
from bot.services.session import Session
from bot.words import read_month, read_time
from engine.times import add_days, local, midnight, month_start

feature = Feature("history")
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
    session = turn.session
    if not session.last_entry:
        raise turn.stop("start.needed", [turn.run("start", "start")])
    number = (
        int(arguments) if arguments.isascii() and arguments.isdigit() and len(arguments) < 6 else 1
    )
    number = min(_PAGES_MAX, max(1, number))
    latest = session.facts.latest(number * _PAGE_LINES + 1)
    long = is_long(session, latest[-1].record.time - 1)
    text, older = (
        session.offload(_render_page, number, sums) if long else _render_page(session, number, sums)
    )
    buttons: list[Button] = [] if sums else [turn.run("sums", f"history.sums {number}")]
    if older and number < _PAGES_MAX:
        buttons.append(turn.run("older", f"history{'.sums' if sums else ''} {number + 1}"))
    turn.show(text, buttons)


def _render_page(session: Session, number: int, sums: bool) -> tuple[str, bool]:
    lines, older = history.page(session, number, _PAGE_LINES)
    texts = texts_for(session.language)
    return texts.render("history.page", lines=lines, sums=sums, account=session.account), older


@feature.command("undo")
def undo(turn: Turn, arguments: str) -> None:
    """A button names the revision that it was made for."""
    if arguments and arguments != str(turn.session.dialog.get("revision")):
        raise turn.stop("history.undo_only_last")
    catalog, services = turn.session.account.catalog, quotes.services(turn.session.account)
    if not (undone := ledger.undo(turn.session)):
        raise turn.stop("history.nothing_to_undo")
    turn.changed()
    account = turn.session.account
    turn.say("history.undone", undone=undone, catalog=catalog, services=services, account=account)


def _period(turn: Turn, arguments: str) -> tuple[int, int]:
    if not arguments or (month := read_month(arguments, turn.now)) is not None:
        return history.billing_period(turn.session, month if arguments else None)
    words = re.sub(r"(?i)^(vom?n?|from)\s+", "", arguments)
    times = [read_time(part, turn.now) for part in _RANGE.split(words, maxsplit=1)]
    days = [midnight(local(time).date()) for time in times if time is not None]
    if len(days) < len(times) or days[0] > days[-1]:
        raise turn.stop("history.bad_period", text=arguments[:60])
    return days[0], add_days(days[-1], 1)


@feature.command("statement")
def statement(turn: Turn, arguments: str) -> None:
    session, account = turn.session, turn.account
    start, end = _period(turn, arguments)
    long = is_long(session, start - 1)
    text, items = session.offload(_render, start, end) if long else _render(session, start, end)
    if items:
        turn.attach("sendDocument", f"tarifbot-{local(start):%Y-%m-%d}.txt", items)
    follows_other_plan = account.opened < account.started == start
    earlier = month_start(start - 1) if follows_other_plan else month_start(start, -1)
    has_earlier = session.facts.count(1, end=start) or account.started < start
    buttons = [turn.run("earlier", f"statement {local(earlier):%Y-%m}")] if has_earlier else []
    turn.show(text, buttons)


def _render(session: Session, start: int, end: int) -> tuple[str, bytes | None]:
    texts, account = texts_for(session.language), session.account
    found = history.statement(session, start, end)
    inline = len(found.lines) <= _ITEMS_IN_MESSAGE
    text = texts.render("history.statement", statement=found, account=account, inline=inline)
    if inline:
        return text, None
    shown = found.lines[:_ITEMS_IN_FILE]
    more = len(found.lines) - len(shown)
    items = texts.plain("history.items", lines=shown, account=account, more=more)
    return text, items.encode("utf-8-sig")
