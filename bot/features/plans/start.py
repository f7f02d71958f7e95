"""/start: setting someone up, usually in the middle of a period."""

from dataclasses import dataclass, replace

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import joining
from bot.chat.steps.joining import Joining
from bot.chat.steps.products import find_products, lists_with_plans
from bot.chat.turn import Turn, Unclear
from bot.words import read_amount, read_time
from engine.account.booking import obstacle
from engine.account.subscription import Subscription
from engine.records import Kind, Record
from engine.tariffs.catalog import OWN_PREFIX
from engine.tariffs.model import Product
from engine.times import add_days, month_start

feature = Feature("start", HelpPage.PLAN)
_OWN, _DONE = "own", "done"
# A plan without a cycle is dated back this far, to make room for an option's running period.
_OPTION_DAYS_MAX = 31


@dataclass(frozen=True)
class _RunningOption:
    option: str


_PLAN = Question[None]("start.plan", sets_up=True)
_OPTION = Question[None]("start.option", no=_DONE, sets_up=True)
_OPTION_SINCE = Question("start.option_since", _RunningOption, sets_up=True)


@feature.command("start")
def start(turn: Turn, _: str) -> None:
    account = turn.sim.account
    buttons: list[Button] = [turn.choice("own_plans.own_plan", _OWN)]
    if account.held:
        plan = account.plan.product
        buttons[:0] = [
            turn.button("money.balance", "balance"),
            Choice(turn.name(plan), f"plan {plan.id}"),
        ]
    words = turn.texts.formats.words
    buttons += (Choice(words(info.name), f"list {info.id}") for info in lists_with_plans(account))
    turn.ask(_PLAN, None, turn.texts.render("start.first_question"), buttons)
    # Apart from the question, which is repeated after a text that is no answer.
    turn.prefix(turn.texts.render("start.welcome", account=account), -1)


@feature.answer(_PLAN)
def _chose(turn: Turn, value: str, _: None) -> None:
    plans = turn.sim.account.catalog.plans
    kind, _space, name = value.partition(" ")
    if value == _OWN:
        return turn.hand_over("own.describe")
    if kind == "list":
        found = [plan for plan in plans if plan.price_list.id == name]
    else:
        found = find_products(name if kind == "plan" else value, plans)
    if not found:
        raise Unclear
    if len(found) > 1:
        buttons = [Choice(turn.name(plan), f"plan {plan.id}") for plan in found]
        return turn.ask(_PLAN, None, turn.texts.render("start.which_plan"), buttons)
    return joining.begin(turn, found[0])


def _plan(turn: Turn, known: Joining) -> Product:
    account = turn.sim.account
    return account.shared.with_own(known.tariff or account.own_text).get(known.plan)


@feature.answer(joining.BALANCE)
def _gave_balance(turn: Turn, value: str, known: Joining) -> None:
    if (amount := read_amount(value)) is None:
        raise Unclear
    known, plan = replace(known, balance=amount), _plan(turn, known)
    if plan.cycle or plan.starts_with:
        return joining.ask_since(turn, plan, known)
    return _finish(turn, known, turn.now)


def _read_since(turn: Turn, value: str) -> int:
    stamp = value.removeprefix("@")
    is_button = value != stamp and stamp.isascii() and stamp.isdigit() and len(stamp) == 10
    time = int(stamp) if is_button else read_time(value, turn.now)
    if time is None or time > turn.now:
        raise Unclear
    return time


@feature.answer(joining.SINCE)
def _gave_since(turn: Turn, value: str, known: Joining) -> None:
    _finish(turn, known, None if value == joining.STARTS_NOW else _read_since(turn, value))


def _period_start(turn: Turn, product: Product, since: int | None) -> int:
    """When to date a product that is running already.

    From the start of its period, calls logged for the days since then use up its allowances.
    """
    account = turn.sim.account
    now = max(turn.now, account.now)
    set_up_before = product.is_plan and (account.held or account.own_text)
    if since is None or product.auto_topup or set_up_before:
        return now
    cycle = product.cycle or next((account.catalog.get(o).cycle for o in product.starts_with), None)
    if not cycle:
        return add_days(now, -_OPTION_DAYS_MAX) if product.is_plan else now
    running = Subscription(replace(product, cycle=cycle), since)
    running.anchor_at(month_start(since) if product.align == "calendar" else since, now)
    if product.is_plan:
        return max(since, running.start)
    changed = (f.record.time for f in turn.sim.facts.latest(100) if f.record.kind == "plan")
    return max(since, running.start, next(changed, now))


def _finish(turn: Turn, known: Joining, since: int | None) -> None:
    account, now = turn.sim.account, max(turn.now, turn.sim.account.now)
    time = _period_start(turn, _plan(turn, known), since)
    records = [Record(time, Kind.PLAN, item=known.plan, since=since and min(since, time))]
    if known.balance is not None:
        # Before the plan, so that its first fee finds the money; a postpaid account has no balance.
        position = 0 if account.prepaid and time == now else 1
        records.insert(position, Record(now, Kind.BALANCE, amount=known.balance))
    if known.tariff:
        records.insert(0, Record(time, Kind.TARIFF, item=known.tariff))
    turn.enter(*records)
    _offer_running_options(turn, "start.running_options")


def _offer_running_options(turn: Turn, template: str) -> None:
    account = turn.account
    options = [
        option
        for option in account.catalog.options_for(account.plan.product)
        if option.lasts is None and option.advise and not account.holding(option.id)
        if not obstacle(account, option)
    ]
    if not options:
        return _welcome(turn)
    buttons = [
        turn.choice("start.no_options", _DONE),
        *(Choice(turn.name(o), o.id) for o in options),
    ]
    text = turn.texts.render(template)
    return turn.ask(_OPTION, None, text, buttons, typed=False)


@feature.answer(_OPTION)
def _chose_option(turn: Turn, value: str, _: None) -> None:
    if value == _DONE:
        return _welcome(turn)
    option = turn.account.catalog.get(value)
    text = turn.texts.render("start.since", product=option)
    return turn.ask(_OPTION_SINCE, _RunningOption(value), text, joining.since_buttons(turn, option))


@feature.answer(_OPTION_SINCE)
def _gave_option_since(turn: Turn, value: str, running: _RunningOption) -> None:
    since, option = _read_since(turn, value), turn.account.catalog.get(running.option)
    turn.enter(Record(_period_start(turn, option, since), Kind.BOOK, item=option.id, since=since))
    _offer_running_options(turn, "start.more_options")


def _welcome(turn: Turn) -> None:
    turn.person.preferences.knows_it_is_a_mirror = True
    own = turn.account.plan.product.id.startswith(OWN_PREFIX)
    buttons = [turn.button("money.balance", "balance"), turn.button("advice.advise", "advise")]
    buttons += [turn.button("own_plans.my_plan", "myplan")] if own else []
    turn.say("start.ready", buttons, account=turn.account)
