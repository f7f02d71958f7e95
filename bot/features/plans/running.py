"""What a running plan needs beside its name: the balance, the date, and options that run on it."""

from dataclasses import dataclass, replace

from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import joining
from bot.chat.steps.joining import STARTS_NOW, Joining
from bot.chat.turn import Turn, Unclear
from bot.words import read_amount, read_time
from bot.words.values.ignorance import does_not_know
from engine.account.booking import obstacle
from engine.records import Kind, Record

feature = Feature("running", HelpPage.PLAN)
_DONE = "done"


@dataclass(frozen=True)
class _RunningOption:
    option: str


_OPTION = Question[None]("start.option", no=_DONE, sets_up=True)
_OPTION_SINCE = Question("start.option_since", _RunningOption, sets_up=True)


@feature.command("own.join")
def _already_running(turn: Turn, _: str) -> None:
    joining.begin(turn, Joining(turn.account.plan.product.id, is_paid=True))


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
    if amount is None and not does_not_know(value):
        raise Unclear
    plan = joining.plan_of(turn, known)
    if amount is not None or not turn.sim.account.holding(plan.id):
        known = joining.enter(turn, replace(known, balance=amount))
    if known.needs_date and not known.since and (plan.cycle or plan.starts_with):
        return joining.ask_since(turn, known)
    return _offer_options(turn, "running.options")


@feature.answer(joining.SINCE)
def _gave_since(turn: Turn, value: str, known: Joining) -> None:
    since = None if value == STARTS_NOW else _read_since(turn, value)
    joining.enter(turn, replace(known, since=since), starts_now=value == STARTS_NOW)
    _offer_options(turn, "running.options")


def _read_since(turn: Turn, value: str) -> int | None:
    """The date that was tapped or typed; None if the user does not know it."""
    stamp = value.removeprefix("@")
    is_button = value != stamp and stamp.isascii() and stamp.isdigit() and len(stamp) == 10
    time = int(stamp) if is_button else read_time(value, turn.now)
    if time is None and does_not_know(value):
        return None
    if time is None or time > turn.now:
        raise Unclear
    return time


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
    since, option = _read_since(turn, value) or turn.now, turn.account.catalog.get(running.option)
    time = joining.period_start(turn, turn.account, option, since)
    turn.enter(Record(time, Kind.BOOK, item=option.id, since=since))
    _offer_options(turn, "running.more_options")
