"""/plan: the present plan, the others, and changing between them."""

from collections.abc import Sequence

from bot.chat.buttons import Button, Run
from bot.chat.feature import Feature
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.words import find_names
from engine.account.state import Account
from engine.records import Record
from engine.tariffs.model import ListInfo, Product

feature = Feature("plans")


def find_products(text: str, products: Sequence[Product]) -> list[Product]:
    by_id = {product.id: product for product in products}
    names: dict[str, tuple[str, ...]] = {p.id: (p.name.de, p.name.en) for p in products}
    return [by_id[name] for name in find_names(text, names)]


def is_named(text: str, product: Product) -> bool:
    """Only a full id or name acts at once; anything that is merely close is asked back."""

    def letters(words: str) -> str:
        return "".join(filter(str.isalnum, words.casefold()))

    return letters(text) in map(letters, (product.id, product.name.de, product.name.en))


def lists_with_plans(account: Account) -> list[ListInfo]:
    return list(dict.fromkeys(plan.price_list for plan in account.catalog.plans))


def mirror_note(turn: Turn) -> bool:
    """True the first time that the user books something."""
    preferences = turn.person.preferences
    first, preferences.knows_it_is_a_mirror = not preferences.knows_it_is_a_mirror, True
    return first


@feature.command("plan")
def plan(turn: Turn, arguments: str) -> None:
    account = turn.sim.account
    if not arguments:
        return show_plan(turn, account.plan.product.id) if account.held else _lists(turn, "")
    if "=" in arguments:
        turn.enter(Record(turn.now, "set", item="".join(arguments.lower().split())))
        return show_plan(turn, turn.account.plan.product.id)
    found = find_products(arguments, account.catalog.plans)
    if len(found) != 1 or not is_named(arguments, found[0]):
        buttons: list[Button] = [Run(turn.name(p), f"plan.show {p.id}") for p in found]
        buttons.append(turn.run("all_plans", "plan.lists"))
        raise turn.stop("plans.not_found", buttons, text=arguments[:60], close=bool(found))
    outcome = turn.enter(Record(turn.now, "plan", item=found[0].id))
    waiting = any(not held.in_force for held in turn.account.held)
    buttons = [turn.run("topup", "topup"), turn.run("already_running", "start")] if waiting else []
    return turn.say(
        "plans.chosen", buttons, account=turn.account, outcome=outcome, mirror=mirror_note(turn)
    )


@feature.command("plan.lists")
def _lists(turn: Turn, _: str) -> None:
    words = turn.texts.formats.words
    lists = lists_with_plans(turn.sim.account)
    buttons = [Run(words(info.name), f"plan.list {info.id}") for info in lists]
    turn.say("plans.lists", [*buttons, turn.run("own_plan", "myplan")], lists=lists)


@feature.command("plan.list")
def _list(turn: Turn, list_id: str) -> None:
    plans = [p for p in turn.sim.account.catalog.plans if p.price_list.id == list_id]
    if not plans:
        return _lists(turn, "")
    buttons = [Run(turn.name(plan), f"plan.show {plan.id}") for plan in plans]
    return turn.say("plans.plan_list", buttons, plans=plans)


@feature.command("plan.show")
def show_plan(turn: Turn, plan_id: str) -> None:
    account = turn.sim.account
    is_mine = bool(account.held) and account.plan.product.id == plan_id
    plan = account.plan.product if is_mine else account.catalog.products.get(plan_id)
    if not (plan and plan.is_plan):
        return _lists(turn, "")
    choose = turn.run("choose_plan", f"plan {plan.id}", once=True)
    return turn.say(
        "plans.card",
        [
            turn.run("options", "options") if is_mine else choose,
            turn.run("all_plans", "plan.lists"),
        ],
        plan=plan,
        account=account,
        is_mine=is_mine,
        prices=quotes.headline_prices(account.catalog, plan, account.now),
    )
