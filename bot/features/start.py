"""/start and /help: setting someone up, usually in the middle of a period."""

from dataclasses import replace
from typing import Any

from bot.chat.buttons import Button, Pick
from bot.chat.feature import Feature
from bot.chat.turn import Turn, Unclear
from bot.features.plans import find_products, lists_with_plans
from bot.words import read_amount, read_time
from engine.account.booking import obstacle
from engine.account.subscription import Subscription
from engine.money import EURO
from engine.records import Record
from engine.tariffs.catalog import OWN_PREFIX
from engine.tariffs.model import Product
from engine.times import add_days, add_months, month_start

feature = Feature("start")
_OWN, _NEW, _DONE = "own", "new", "done"
# A plan without a cycle is dated back this far, to make room for an option's running period.
_OPTION_DAYS_MAX = 31


@feature.command("help")
def show_help(turn: Turn, _: str) -> None:
    turn.say("start.help", is_admin=turn.is_admin)


@feature.command("start")
def start(turn: Turn, _: str) -> None:
    account = turn.sim.account
    buttons: list[Button] = [turn.pick("own_plan", _OWN)]
    if account.held:
        plan = account.plan.product
        buttons[:0] = [turn.run("balance", "balance"), Pick(turn.name(plan), f"plan {plan.id}")]
    words = turn.texts.formats.words
    buttons += (Pick(words(info.name), f"list {info.id}") for info in lists_with_plans(account))
    turn.ask("start.plan", turn.texts.render("start.welcome", account=account), buttons)


@feature.answer("start.plan")
def _chose(turn: Turn, value: str, _: dict[str, Any]) -> None:
    plans = turn.sim.account.catalog.plans
    kind, _space, name = value.partition(" ")
    if value == _OWN:
        return _ask_for_own_plan(turn)
    if kind == "list":
        found = [plan for plan in plans if plan.price_list.id == name]
    else:
        found = find_products(name if kind == "plan" else value, plans)
    if not found:
        raise Unclear
    if len(found) > 1:
        buttons = [Pick(turn.name(plan), f"plan {plan.id}") for plan in found]
        return turn.ask("start.plan", turn.texts.render("start.which_plan"), buttons)
    return begin(turn, found[0])


def _ask_for_own_plan(turn: Turn) -> None:
    text = turn.texts.render("own_plans.describe")
    turn.ask("own.line", text, [turn.run("guide_me", "own.guide")], {"joining": True})


def begin(turn: Turn, plan: Product, tariff: str = "") -> None:
    """`tariff` is a new own tariff file that holds the plan, and is stored with it."""
    data = {"plan": plan.id, "tariff": tariff}
    if plan.postpaid:
        return _ask_since(turn, plan, data)
    amounts = [Pick(turn.texts.formats.eur(n * EURO), f"{n} €") for n in (0, 5, 10, 15, 25)]
    return turn.ask("start.balance", turn.texts.render("start.balance", plan=plan), amounts, data)


def _plan(turn: Turn, data: dict[str, Any]) -> Product:
    account = turn.sim.account
    return account.shared.with_own(data["tariff"] or account.own_text).get(data["plan"])


@feature.answer("start.balance")
def _gave_balance(turn: Turn, value: str, data: dict[str, Any]) -> None:
    if (amount := read_amount(value)) is None:
        raise Unclear
    data, plan = data | {"balance": amount}, _plan(turn, data)
    if plan.cycle or plan.starts_with:
        return _ask_since(turn, plan, data)
    return _finish(turn, data, turn.now)


def _since_buttons(turn: Turn, product: Product) -> list[Button]:
    """Values are times, since a button may be tapped on another day than it was sent."""
    if product.postpaid:
        labelled = {f"months_ago_{n}": add_months(turn.now, -n) for n in (6, 12, 24)}
    else:
        labelled = {f"days_ago_{n}": add_days(turn.now, -n) for n in (0, 7, 14, 21)}
    return [turn.pick(label, f"@{time}") for label, time in labelled.items()]


def _ask_since(turn: Turn, plan: Product, data: dict[str, Any]) -> None:
    buttons = _since_buttons(turn, plan)
    buttons += [] if turn.sim.account.holding(plan.id) else [turn.pick("starts_now", _NEW)]
    turn.ask("start.since", turn.texts.render("start.since", product=plan), buttons, data)


def _read_since(turn: Turn, value: str) -> int:
    stamp = value.removeprefix("@")
    is_button = value != stamp and stamp.isascii() and stamp.isdigit() and len(stamp) == 10
    time = int(stamp) if is_button else read_time(value, turn.now)
    if time is None or time > turn.now:
        raise Unclear
    return time


@feature.answer("start.since")
def _gave_since(turn: Turn, value: str, data: dict[str, Any]) -> None:
    _finish(turn, data, None if value == _NEW else _read_since(turn, value))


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


def _finish(turn: Turn, data: dict[str, Any], since: int | None) -> None:
    account, now = turn.sim.account, max(turn.now, turn.sim.account.now)
    time = _period_start(turn, _plan(turn, data), since)
    records = [Record(time, "plan", item=data["plan"], since=since and min(since, time))]
    if "balance" in data:
        # Before the plan, so that its first fee finds the money; a postpaid account has no balance.
        position = 0 if account.prepaid and time == now else 1
        records.insert(position, Record(now, "balance", amount=data["balance"]))
    if data["tariff"]:
        records.insert(0, Record(time, "tariff", item=data["tariff"]))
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
    buttons = [turn.pick("no_options", _DONE), *(Pick(turn.name(o), o.id) for o in options)]
    text = turn.texts.render(template)
    return turn.ask("start.option", text, buttons, typed=False)


@feature.answer("start.option")
def _chose_option(turn: Turn, value: str, _: dict[str, Any]) -> None:
    if value == _DONE:
        return _welcome(turn)
    option = turn.account.catalog.get(value)
    text = turn.texts.render("start.since", product=option)
    return turn.ask("start.option_since", text, _since_buttons(turn, option), {"option": value})


@feature.answer("start.option_since")
def _gave_option_since(turn: Turn, value: str, data: dict[str, Any]) -> None:
    since, option = _read_since(turn, value), turn.account.catalog.get(data["option"])
    turn.enter(Record(_period_start(turn, option, since), "book", item=option.id, since=since))
    _offer_running_options(turn, "start.more_options")


def _welcome(turn: Turn) -> None:
    turn.person.preferences.knows_it_is_a_mirror = True
    own = turn.account.plan.product.id.startswith(OWN_PREFIX)
    buttons = [turn.run("balance", "balance"), turn.run("advise", "advise")]
    buttons += [turn.run("my_plan", "myplan")] if own else []
    turn.say("start.ready", buttons, account=turn.account)
