"""/contract: when the plan can end, what it costs until then, and reminders of its dates."""

from datetime import date

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.days import day_in, is_answer, takes_rough_start
from bot.chat.steps.joining import UNKNOWN
from bot.chat.steps.leaving import END_NOTED, as_cancelled, note_end
from bot.chat.steps.saving import save_term
from bot.chat.turn import Turn, Unclear
from bot.services.advice.ahead import ahead_of, is_extended
from bot.services.advice.market import best_alternative
from bot.services.ledger.notices import NoticeGroup
from bot.words import Intent, Meaning, read_time
from bot.words.own import contracts
from bot.words.subjects.days import Event, clauses_of, read_dated
from bot.words.values.answers import does_not_know
from bot.words.values.periods import ending_day
from bot.words.values.text import fold
from engine.account import deadlines
from engine.account.contract import (
    Contract,
    cancelled_contract,
    contract_of,
    if_cancelled_today,
    lacks_term,
    notice_to_end_before,
    payments,
)
from engine.account.deadlines import Occasion, Reminder, price_rise
from engine.records import TIME_MIN, Kind, Record
from engine.times import local, midnight

feature = Feature("contract", HelpPage.PLAN)
START = Question[None]("contract_start", reads_sentences=True)
_END = Question[None]("contract_end")


@feature.command("contract")
def show_contract(turn: Turn, arguments: str) -> None:
    """Show the contract; with a date, note first that it began then."""
    if not arguments and is_extended(turn.sim):
        return turn.hand_over("contract.next")
    if not contract_of(turn.account):
        return _show_prepaid(turn, dated=bool(arguments))
    if arguments:
        if takes_rough_start(turn, arguments):
            return None
        if (start := _read_start(turn, arguments)) is None:
            raise turn.stop("contract.bad_date", text=arguments[:60])
        return _set_start(turn, start, letter=True)
    if lacks_term(turn.account) and not turn.account.plan.cancelled:
        # Without the term, any end that the answer named could be far too early.
        return turn.hand_over("contract.term")
    return _show_as_known(turn, "letter")


@feature.command("contract.show")
def _show_as_known(turn: Turn, with_letter: str) -> None:
    if not (contract := contract_of(turn.account)):
        return _show_prepaid(turn, dated=False)
    if contract.term_end and not contract.is_dated:
        return _ask_for_start(turn, "")
    return _show(turn, contract, letter=bool(with_letter))


@feature.intent(Intent.CONTRACT_START)
def _said_start(turn: Turn, meaning: Meaning) -> None:
    if not contract_of(turn.account):
        _show_prepaid(turn, dated=True)
    elif meaning.usage.time is None:
        _ask_for_start(turn, "")
    elif not takes_rough_start(turn, meaning.text):
        _set_start(turn, meaning.usage.time)


@feature.command("contract.start")
def _ask_for_start(turn: Turn, part: str) -> None:
    """The `part` "day" is asked for after a rough answer."""
    if not contract_of(turn.account):
        return _show_prepaid(turn, dated=True)
    text = turn.texts.render("contract.since_when", was_rough=bool(part))
    return turn.ask(START, None, text, [turn.choice("start.unknown")])


@feature.answer(START)
def _gave_start(turn: Turn, text: str, _: None) -> None:
    if is_answer(turn, text) and takes_rough_start(turn, text):
        return None
    if (start := _read_start(turn, text)) is not None:
        return _set_start(turn, start)
    if text != UNKNOWN and not does_not_know(text):
        raise Unclear
    return turn.say("contract.start_unknown", plan=turn.account.plan.product)


def _read_start(turn: Turn, text: str) -> int | None:
    start = read_time(text, turn.now) or day_in(turn, text)
    return start if start and start >= TIME_MIN else None


def _set_start(turn: Turn, time: int, *, letter: bool = False) -> None:
    if (start := midnight(local(time).date())) > turn.now:
        raise turn.stop("contract.not_begun", start=start)
    months = next(filter(None, map(contracts.term_beside_start, clauses_of(turn.text))), None)
    if months and lacks_term(turn.account):
        save_term(turn, months, start)
    else:
        turn.enter(Record(turn.now, Kind.CONTRACT, item=turn.account.plan.product.id, since=start))
    if lacks_term(turn.account) and not turn.account.plan.cancelled:
        turn.say("contract.began", [turn.undo_button()], day=start)
        return turn.hand_over("contract.term")
    if contract := contract_of(turn.account):
        return _show(turn, contract, turn.undo_button(), letter=letter)
    return _show_prepaid(turn, dated=True)


def _show(
    turn: Turn, contract: Contract, *more: Button, letter: bool = False, given: int | None = None
) -> None:
    coming = set()
    for reminder in _reminders(turn):
        if reminder.due <= turn.now:
            turn.is_news(reminder.cause)  # This answer says all that the reminder would.
        else:
            coming.add(reminder.occasion)
    if contract.is_cancelled:
        return _show_cancelled(turn, contract, *more, given=given)
    account, today = turn.account, local(turn.now).date()
    to_come = (
        Occasion.NOTICE in coming and NoticeGroup.CONTRACT not in turn.person.preferences.muted
    )
    buttons: list[Button] = [turn.button("contract.compare", "advise")]
    buttons += [] if letter else [turn.button("contract.letter", "contract")]
    buttons += [turn.button("contract.change_start", "contract.start")] if contract.term_end else []
    return turn.say(
        "contract.contract",
        [*buttons, turn.button("contract.cancelled", "contract.cancelled"), *more],
        plan=account.plan.product,
        contract=contract,
        today=today,
        days_left=(contract.notice_by - today).days,
        due=payments(account, contract),
        rise=price_rise(account),
        reminds=to_come,
        letter=letter,
        began=Kind.CONTRACT in turn.kinds_entered and Kind.TARIFF not in turn.kinds_entered,
        ahead=ahead_of(turn.sim),
    )


def _show_prepaid(turn: Turn, *, dated: bool) -> None:
    held = turn.account.plan
    paid_until = held.end if held.period_fee() else None
    buttons = [turn.button("contract.compare", "advise")]
    turn.say("contract.prepaid", buttons, plan=held.product, paid_until=paid_until, dated=dated)


@feature.intent(Intent.CONTRACT_CANCELLED)
def _said_cancelled(turn: Turn, meaning: Meaning) -> None:
    if thing := contracts.other_thing_cancelled(meaning.text):
        turn.doubt("contract.other_thing", thing=thing)
    _note_end(turn, ending_day(fold(meaning.text), turn.now), meaning.text)


def _note_end(turn: Turn, end: int | None, text: str) -> None:
    """A month without a day confirms an end that falls in it, and is asked about otherwise."""
    day = local(end).date() if end else None
    contract = contract_of(turn.account)
    if day and contract and contracts.names_only_a_month(text):
        likely = (contract.last_day, contract.term_end)
        day = next((d for d in likely if d and d.replace(day=1) == day.replace(day=1)), None)
        if not day:
            return _ask_for_end(turn, "")
    if contract and contract.is_dated and contracts.names_today(text):
        day = day or contract.last_day
    return _note_cancelled(turn, text, day)


@feature.command("contract.cancelled")
def _tapped_cancelled(turn: Turn, _: str) -> None:
    _note_cancelled(turn, "", None)


def _note_cancelled(turn: Turn, text: str, last_day: date | None) -> None:
    """Without a day, notice counts from when it was given, unless that may mislead."""
    contract, given = as_cancelled(turn.account, text, turn.now)
    if not contract:
        return turn.say("contract.prepaid_cancelled", [turn.button("contract.new_plan", "start")])
    term_end, today = contract.term_end, local(turn.now).date()
    is_late = term_end and today <= term_end < contract.last_day
    if (is_late or not contract.is_dated) and not (last_day or contract.is_cancelled):
        return _ask_for_end(turn, "")
    last_day = last_day or contract.last_day
    contract = contract._replace(last_day=last_day)
    note_end(turn, contract.ends)
    turn.dialogue.keep(END_NOTED, turn.revision)
    _show(turn, contract._replace(is_cancelled=True), given=given)
    return turn.hand_over("remind.needless", turn.texts.plain("contract.to_cancel"))


@feature.command("contract.end")
def _ask_for_end(turn: Turn, _: str) -> None:
    contract, today = if_cancelled_today(turn.account), local(turn.now).date()
    is_open = not contract or (contract.term_end and not contract.start_known)
    likely = (contract.term_end, contract.last_day) if contract and not is_open else ()
    days = sorted({day for day in likely if day and day >= today})
    buttons = [Choice(turn.texts.plain("contract.end_label", day=d), d.isoformat()) for d in days]
    turn.ask(_END, None, turn.texts.render("contract.which_end"), buttons)


@feature.answer(_END)
def _gave_end(turn: Turn, text: str, _: None) -> None:
    end = ending_day(fold(text), turn.now) or read_time(text, turn.now, future=True)
    dated = read_dated(turn.text, turn.now)
    if not end or end < TIME_MIN or (dated and dated.event in (Event.SWITCH, Event.START)):
        raise Unclear
    _note_end(turn, end, text)


def _show_cancelled(
    turn: Turn, contract: Contract, *more: Button, given: int | None = None
) -> None:
    commands = {"compare": "advise", "change_end": "contract.end", "not_cancelled": "contract.runs"}
    turn.say(
        "contract.cancelled",
        [*(turn.button(f"contract.{label}", name) for label, name in commands.items()), *more],
        plan=turn.account.plan.product,
        contract=contract,
        is_over=contract.ends <= turn.now,
        given=given,
        due=payments(turn.account, contract),
        ahead=ahead_of(turn.sim),
    )


@feature.command("contract.runs")
def _not_cancelled(turn: Turn, _: str) -> None:
    note_end(turn, None)
    show_contract(turn, "")


def _reminders(turn: Turn) -> list[Reminder]:
    """Once a contract is cancelled, its end takes the place of its deadlines."""
    if cancelled := cancelled_contract(turn.sim.account):
        found = [] if is_extended(turn.sim) else deadlines.reminders_once_cancelled(cancelled)
        # Whoever has named their next plan need not be asked for it.
        return [r for r in found[: 1 if ahead_of(turn.sim).plan else 2] if turn.now < r.stale]
    found, ahead = deadlines.reminders(turn.account), ahead_of(turn.sim)
    if is_extended(turn.sim):
        return [r for r in found if r.occasion != Occasion.NOTICE and r.stale < ahead.starts]
    return found


@feature.watch()
def _watch_dates(turn: Turn) -> int | None:
    found = _reminders(turn) if turn.sim.account.held else []
    for reminder in found:
        if reminder.due <= turn.now and turn.is_news(reminder.cause, NoticeGroup.CONTRACT):
            _remind(turn, reminder)
    return min((reminder.due for reminder in found if reminder.due > turn.now), default=None)


def _remind(turn: Turn, reminder: Reminder) -> None:
    account, contract = turn.account, contract_of(turn.account)
    ahead = ahead_of(turn.sim)
    commands = {} if ahead.plan else {"compare": "advise", "new_plan": "start"}
    if reminder.occasion in (Occasion.NOTICE, Occasion.PRICE_RISE):
        commands = {"letter": "contract", "compare": "advise", "cancelled": "contract.cancelled"}
        commands["done"] = f"contract.done {reminder.occasion}"
    # Within a term, the reminders of its deadline name the cheapest plan.
    is_told = reminder.occasion == Occasion.PRICE_RISE and contract and contract.ends_with_term
    turn.say(
        "contract.reminder",
        [turn.button(f"contract.{label}", command) for label, command in commands.items()],
        reminder=reminder,
        plan=account.plan.product,
        contract=contract,
        avoid_by=contract and notice_to_end_before(contract, reminder.day),
        best=None if ahead.plan or is_told else best_alternative(turn.sim),
        ahead=ahead,
        catalog=account.catalog,
    )


@feature.command("contract.done")
def _needs_no_reminder(turn: Turn, occasion: str) -> None:
    for reminder in _reminders(turn):
        if reminder.occasion == occasion:
            turn.is_news(reminder.cause)
    turn.say("contract.no_more_reminders")
