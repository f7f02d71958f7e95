"""/plan: the present plan, the others, and changing between them."""

from bot.chat.buttons import Button, CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.products import find_products, is_named, lists_with_plans, mirror_note
from bot.chat.turn import Turn
from bot.services.advice import quotes
from engine.records import Kind, Record

feature = Feature("plans", HelpPage.PLAN)


@feature.command("plan")
def plan(turn: Turn, arguments: str) -> None:
    account = turn.sim.account
    if not arguments:
        return show_plan(turn, account.plan.product.id) if account.held else _lists(turn, "")
    if "=" in arguments:
        turn.enter(Record(turn.now, Kind.SET, item="".join(arguments.lower().split())))
        return show_plan(turn, turn.account.plan.product.id)
    found = find_products(arguments, account.catalog.plans)
    if len(found) != 1 or not is_named(arguments, found[0]):
        buttons: list[Button] = [CommandButton(turn.name(p), f"plan.show {p.id}") for p in found]
        buttons.append(turn.button("plans.all_plans", "plan.lists"))
        raise turn.stop("plans.not_found", buttons, text=arguments[:60], close=bool(found))
    outcome = turn.enter(Record(turn.now, Kind.PLAN, item=found[0].id))
    waiting = any(not held.in_force for held in turn.account.held)
    buttons = (
        [turn.button("money.topup", "topup"), turn.button("start.already_running", "start")]
        if waiting
        else []
    )
    return turn.say(
        "plans.chosen", buttons, account=turn.account, outcome=outcome, mirror=mirror_note(turn)
    )


@feature.command("plan.lists")
def _lists(turn: Turn, _: str) -> None:
    words = turn.texts.formats.words
    lists = lists_with_plans(turn.sim.account)
    buttons = [CommandButton(words(info.name), f"plan.list {info.id}") for info in lists]
    turn.say("plans.lists", [*buttons, turn.button("own_plans.own_plan", "myplan")], lists=lists)


@feature.command("plan.list")
def _list(turn: Turn, list_id: str) -> None:
    plans = [p for p in turn.sim.account.catalog.plans if p.price_list.id == list_id]
    if not plans:
        return _lists(turn, "")
    buttons = [CommandButton(turn.name(plan), f"plan.show {plan.id}") for plan in plans]
    return turn.say("plans.plan_list", buttons, plans=plans)


@feature.command("plan.show")
def show_plan(turn: Turn, plan_id: str) -> None:
    account = turn.sim.account
    is_mine = bool(account.held) and account.plan.product.id == plan_id
    plan = account.plan.product if is_mine else account.catalog.products.get(plan_id)
    if not (plan and plan.is_plan):
        return _lists(turn, "")
    choose = turn.button("plans.choose_plan", f"plan {plan.id}", once=True)
    return turn.say(
        "plans.card",
        [
            turn.button("options.options", "options") if is_mine else choose,
            turn.button("plans.all_plans", "plan.lists"),
        ],
        plan=plan,
        account=account,
        is_mine=is_mine,
        prices=quotes.headline_prices(account.catalog, plan, account.now),
    )
