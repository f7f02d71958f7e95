"""What a running plan needs beside its name: the balance, the date, and options that run on it."""

import re
from dataclasses import dataclass, replace

from bot.chat import requests
from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import joining, saving
from bot.chat.steps.days import day_in, is_answer, takes_rough_start
from bot.chat.steps.joining import STARTS_NOW, Joining
from bot.chat.turn import Turn, Unclear
from bot.words import (
    NO_REQUEST,
    Guess,
    Intent,
    Meaning,
    is_change,
    read_amount,
    read_time,
)
from bot.words.messages.wording.dictation import as_written
from bot.words.own import contracts
from bot.words.subjects.days import (
    Event,
    clauses_of,
    debit_among_clauses,
    end_as_debit,
    read_billing_day,
    read_dated,
    spoken_day,
)
from bot.words.subjects.reminders import asks_for_reminder
from bot.words.subjects.shown import only_states
from bot.words.subjects.sum_roles import sums_in
from bot.words.values.answers import does_not_know
from engine.account.booking import obstacle
from engine.account.contract import lacks_term
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.times import add_months, day_number, local, midnight

feature = Feature("running", HelpPage.PLAN)
_DONE = "done"
_WITH_A_DEBIT = (Intent.TOPUP, Intent.READING)


@dataclass(frozen=True)
class _RunningOption:
    option: str


_OPTION = Question[None]("start.option", no=_DONE, sets_up=True)
_OPTION_SINCE = Question("start.option_since", _RunningOption, sets_up=True)


@feature.command("own.join")
def _already_running(turn: Turn, _: str) -> None:
    held = turn.account.plan
    # Only a switch that the user has dated begins at midnight.
    is_dated = not held.periods_paid and held.booked == midnight(local(held.booked).date())
    since = held.booked if is_dated else None
    joining.begin(turn, Joining(held.product.id, since=since, is_paid=True))


@feature.command("start.ask_balance")
def _ask_balance(turn: Turn, _: str) -> None:
    """For a feature that needs the balance and finds it unknown."""
    held = turn.account.plan
    if held.product.postpaid:
        raise turn.stop("refusals.postpaid")
    joining.ask_balance(turn, Joining(held.product.id, needs_date=held.renewal_guessed))


@feature.command("start.ask_date")
def _ask_date(turn: Turn, _: str) -> None:
    joining.ask_since(turn, Joining(turn.account.plan.product.id))


@feature.answer(joining.BALANCE)
def _gave_balance(turn: Turn, value: str, known: Joining) -> None:
    amount = read_amount(value)
    if amount is None and (both := _balance_and_debit(turn, value, known)):
        amount, known = both
    plan = joining.plan_of(turn, known)
    if amount is None and not does_not_know(value):
        dated = read_dated(value, turn.now)
        time = dated.time if dated and dated.event == Event.DEBIT else read_time(value, turn.now)
        if not (time and known.needs_date and (since := _last_debit(turn, time, plan))):
            raise Unclear
        # The day answers the next question, so it is kept for that.
        joining.ask_balance(turn, joining.enter(turn, replace(known, since=since)))
        return turn.prefix(turn.texts.render("start.day_kept", since=since), -1)
    if amount is not None or not turn.sim.account.holding(plan.id):
        known = joining.enter(turn, replace(known, balance=amount))
    if known.needs_date and not known.since and (plan.cycle or plan.starts_with):
        return joining.ask_since(turn, known)
    return _offer_options(turn, "running.options")


def _balance_and_debit(turn: Turn, text: str, known: Joining) -> tuple[int, Joining] | None:
    """Both facts of "noch 7,50 drauf, abgebucht wurde am 10.12."."""
    # While a plan is set up, its start is a day of debit too.
    if not (debit := debit_among_clauses(end_as_debit(text), turn.now, (Event.DEBIT, Event.START))):
        return None
    rest = ", ".join(debit[1])
    said = requests.read(turn, rest)[0].best
    amount = said.amount if said.intent == Intent.READING else read_amount(rest)
    since = _last_debit(turn, debit[0], joining.plan_of(turn, known))
    return None if amount is None else (amount, replace(known, since=since))


@feature.answer(joining.SINCE)
def _gave_since(turn: Turn, value: str, known: Joining) -> None:
    plan = joining.plan_of(turn, known)
    if plan.postpaid and (day := _only_billing_day(turn, value)):
        joining.enter(turn, replace(known, since=day, is_billing_day=True))
        return _offer_options(turn, "running.options")
    if plan.postpaid and is_answer(turn, value) and takes_rough_start(turn, value):
        return None
    if not plan.postpaid and contracts.names_only_a_month(value):
        raise turn.stop("running.which_day")
    since = None if value == STARTS_NOW else _read_since(turn, value, plan)
    joining.enter(turn, replace(known, since=since), starts_now=value == STARTS_NOW)
    if (months := contracts.term_beside_start(value)) and lacks_term(turn.account):
        saving.save_term(turn, months, None)
        turn.say("terms.noted", months=months, start=since)
    _take_data_left(turn, value)
    return _offer_options(turn, "running.options")


def _take_data_left(turn: Turn, text: str) -> None:
    """The second fact in "it renewed on the 8th and I have 9 GB left"."""
    clauses = clauses_of(text)
    for clause in clauses if clauses[1:] else ():
        said = requests.read(turn, clause)[0]
        if said.sure and said.best.intent == Intent.READING and said.best.kb_left is not None:
            requests.act(turn, Meaning(Intent.READING, kb_left=said.best.kb_left))


def _only_billing_day(turn: Turn, text: str) -> int | None:
    """None if the text also has a whole date, which is the contract's start."""
    has_date = spoken_day(text, turn.now) or re.search(r"\d\.\d|\d{4}", text)
    return None if has_date else read_billing_day(text, turn.now)


def _read_since(turn: Turn, value: str, product: Product) -> int | None:
    """The date that was tapped or typed; None if the user does not know it."""
    stamp = value.removeprefix("@")
    is_button = value != stamp and stamp.isascii() and stamp.isdigit() and len(stamp) == 10
    time = int(stamp) if is_button else read_time(value, turn.now)
    time = time or day_in(
        turn, contracts.without_term(value) if contracts.term_beside_start(value) else value
    )
    if time is None and does_not_know(value):
        return None
    if time and product.cycle and not product.postpaid and not re.search(r"\d{4}", value):
        # On 19 December, "2 January" is the coming debit and not one of last year.
        coming = add_months(time, 12)
        is_old = time < product.cycle.after(turn.now, -1)
        time = coming if is_old and turn.now < coming <= product.cycle.after(turn.now, 1) else time
    if time is None or (since := _last_debit(turn, time, product)) is None:
        raise Unclear
    # A contract is billed by whole days.
    return midnight(local(since).date()) if product.postpaid else since


def _last_debit(turn: Turn, time: int, product: Product) -> int | None:
    """A day ahead is that of the next debit, if it lies within one period."""
    if time > turn.now and product.cycle and not product.postpaid:
        time = product.cycle.after(time, -1)
    return time if time <= turn.now else None


@feature.text(needs=Needs.PREPAID)
def _told_debit_day(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if not account.plan.cycle:
        return False
    text = as_written(text)
    dated, plan = read_dated(text, turn.now), account.plan.product
    time, others = debit_among_clauses(text, turn.now) or (None, [])
    read = [each for clause in others for each in requests.read(turn, clause)]
    # A top-up that needs a tap is asked about at the end.
    beside = [each for each in read if each.sure or each.best.intent == Intent.TOPUP]
    top_ups = [each for each in beside if each.best.intent == Intent.TOPUP and each.sure]
    if not time and dated and dated.event == Event.DEBIT:
        time = dated.time
    elif meaning.intent == Intent.CONTRACT_START and (start := meaning.usage.time):
        # A prepaid plan has no start but that of its period.
        time = start if abs(start - turn.now) < account.plan.cycle.mean_seconds else None
    time = time or (None if meaning.intent == Intent.REMIND else _only_billing_day(turn, text))
    if not time or meaning.usage.item not in (None, plan.id):
        return False
    # Another amount than the fee is another debit.
    amounts = (each.best.amount for each in beside if each.best.intent in _WITH_A_DEBIT)
    stated = {meaning.amount, *sums_in(text, turn.now)}
    if not plan.fee or stated - {
        None,
        plan.fee.amount,
        *amounts,
    }:
        return False
    if (since := _last_debit(turn, time, plan)) is None:
        return False
    turn.dialogue.question = None
    if top_ups:
        requests.carry_out(turn, [_before_debit(turn, each, since) for each in top_ups])
    joining.enter(turn, Joining(plan.id, since=since))
    turn.say("running.debit_day", [turn.undo_button()], since=since, account=turn.account)
    # The reply has said when the next debit is.
    done = (Intent.NEXT_FEE, *NO_REQUEST)
    rest = [each for each in beside if each.best.intent not in done and each not in top_ups]
    if rest := [
        r for r in rest if "?" in r.text or r.best.intent == Intent.READING or is_change(r.best)
    ]:
        requests.carry_out(turn, [_taken_if_plain(each) for each in rest])
    return True


def _before_debit(turn: Turn, top_up: Guess, debit: int) -> Guess:
    """A top-up on the day of a debit has paid for it, so the ledger must have it first."""
    said = top_up.best
    time = said.usage.time or turn.now
    if not turn.account.last_reading < debit <= time or day_number(time) != day_number(debit - 1):
        return top_up
    return top_up._replace(meanings=(replace(said, usage=replace(said.usage, time=debit - 1)),))


def _taken_if_plain(request: Guess) -> Guess:
    """A balance in plain words beside a debit needs no tap."""
    if request.best.intent == Intent.READING and only_states(request.text):
        return request._replace(meanings=(replace(request.best, ordered=True),))
    return request


@feature.text(needs=Needs.POSTPAID)
def _told_billing_day(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    plan = account.plan.product
    if (
        asks_for_reminder(text)
        or plan.align == "calendar"
        or not (day := _only_billing_day(turn, text))
    ):
        return False
    turn.dialogue.question = None
    if local(account.plan.start).date() != local(day).date() or account.plan.renewal_guessed:
        joining.enter(turn, Joining(plan.id, since=day, is_billing_day=True))
    undo = [turn.undo_button()] if turn.entered else []
    turn.say("running.debit_day", undo, since=day, account=turn.account)
    return True


@feature.watch()
def _ask_for_debit_day(turn: Turn) -> None:
    """Once the balance is known, every warning depends on that day."""
    account = turn.sim.account
    matters = account.held and account.prepaid and account.balance_known
    if matters and account.plan.renewal_guessed and joining.is_first_time_asking(turn):
        _ask_date(turn, "")


def _offer_options(turn: Turn, template: str) -> None:
    account = turn.account
    plan = account.plan.product
    options = [
        option
        for option in account.catalog.options_for(plan)
        if option.lasts is None and option.advise and not account.holding(option.id)
        if plan.price_list.historic or not option.price_list.historic
        if not obstacle(account, option)
    ]
    if not options:
        return joining.finish(turn)
    buttons = [turn.choice("running.done"), *(Choice(turn.name(o), o.id) for o in options)]
    return turn.ask(_OPTION, None, turn.texts.render(template), buttons, typed=False)


@feature.answer(_OPTION)
def _chose_option(turn: Turn, value: str, _: None) -> None:
    if value == _DONE:
        return joining.finish(turn)
    option = turn.account.catalog.get(value)
    text = turn.texts.render("start.since", product=option)
    buttons = [*joining.since_buttons(turn, option), turn.choice("start.unknown")]
    return turn.ask(_OPTION_SINCE, _RunningOption(value), text, buttons)


@feature.answer(_OPTION_SINCE)
def _gave_option_since(turn: Turn, value: str, running: _RunningOption) -> None:
    option = turn.account.catalog.get(running.option)
    since = _read_since(turn, value, option) or turn.now
    time = joining.period_start(turn, turn.account, option, since)
    turn.enter(Record(time, Kind.BOOK, item=option.id, since=since))
    _offer_options(turn, "running.more_options")
