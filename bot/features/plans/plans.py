"""/plan: the present plan, the others, and changing between them."""

from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts, switching
from bot.chat.steps.advising.answers import network_names
from bot.chat.steps.advising.named_plans import last_shown, speak_of
from bot.chat.steps.drafts import LINE, AskedLine, Purpose
from bot.chat.steps.own_products import card_of, own_file
from bot.chat.steps.products import (
    brand_buttons,
    find_products,
    lists_with_plans,
    plan_named,
    show_rows,
)
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.services.tariffs.brands import NamedBrand, named_brand, names_another_brand
from bot.words import Intent, Meaning, read_wishes
from bot.words.own.contracts import says_afterwards
from bot.words.own.told import without_denied_brands
from bot.words.subjects import phrases
from bot.words.subjects.days import has_changed_plan
from engine.account.contract import contract_of
from engine.offers.offer import brand_key
from engine.records import Kind, Record
from engine.tariffs.model import Product

feature = Feature("plans", HelpPage.PLAN)
_HISTORIC_MAX = 4


@feature.command("plan")
def plan(turn: Turn, arguments: str) -> None:
    account = turn.sim.account
    if not arguments:
        return show_plan(turn, account.plan.product.id) if account.held else _lists(turn, "")
    if "=" in arguments:
        turn.enter(Record(turn.now, Kind.SET, item="".join(arguments.lower().split())))
        return show_plan(turn, turn.account.plan.product.id)
    if chosen := plan_named(arguments, account.catalog):
        return switching.change_to(turn, chosen)
    return _find(turn, arguments)


@feature.text()
def _switched_to_a_brand(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Take a change of plan that names a brand, since many brands have a plan of one name."""
    catalog = turn.sim.account.catalog
    is_switch = meaning.intent == Intent.SWITCH_PLAN and (meaning.text or not meaning.name)
    named = named_brand(text, catalog.market) if is_switch else None
    listed = catalog.offered(meaning.usage.item or "")
    if not named or (listed and _is_meant(listed, named, text)):
        return False
    held = catalog.offer_of(turn.account.plan.product.id) if turn.sim.account.held else None
    contract = contract_of(turn.sim.account)
    is_next = contract and (contract.is_cancelled or says_afterwards(text))
    is_next = is_next and names_another_brand(text, turn.account) and not has_changed_plan(text)
    if contract and is_next and contract.is_dated and turn.now < contract.ends:
        turn.hand_over("plan.on", f"{contract.ends} {text}")
    elif held and named.rows == (held.market_id,):
        turn.act_on(Meaning(Intent.MY_PROVIDER, text=text))
    elif len(named.rows) == 1:
        drafts.propose(turn, catalog.market.offers[named.rows[0]], Purpose.NEW_PLAN)
    else:
        turn.hand_over("plan.find" if named.rows else "start.provider", text)
    return True


def _is_meant(listed: Product, named: NamedBrand, text: str) -> bool:
    """Whether a plan of a price list is the brand's, and more than the brand's name picked it."""
    said, is_theirs = brand_key(text), brand_key(listed.provider) == brand_key(named.brand)
    own_words = listed.name.de.casefold().replace("prepaid", "").split()
    telling = [key for key in map(brand_key, own_words) if key not in brand_key(named.brand)]
    return is_theirs and bool(telling) and all(key in said for key in telling)


@feature.intent(Intent.SWITCH_PLAN)
def _switched(turn: Turn, meaning: Meaning) -> None:
    catalog = turn.sim.account.catalog
    if meaning.text and _switched_to_a_brand(turn, meaning.text, meaning):
        return None
    if (chosen := catalog.offered(meaning.usage.item or "")) and chosen.is_plan:
        held = turn.account.plan.product if turn.sim.account.held else chosen
        # Nobody leaves a plan of today for a historic one, so that takes a tap on its card.
        is_odd = chosen.price_list.historic and not held.price_list.historic
        return show_plan(turn, chosen.id) if is_odd else switching.change_to(turn, chosen)
    if meaning.name and not meaning.choices:
        question = turn.texts.render("plans.unknown_of_brand", brand=meaning.name)
        # With a start it is a change, and no correction of the plan that is held.
        starts = turn.now if turn.sim.account.held else None
        asked = AskedLine(offer=bool(starts), provider=meaning.name, starts=starts)
        return turn.ask(LINE, asked, question)
    if not (choices := [plan for plan in map(catalog.offered, meaning.choices) if plan]):
        return _lists(turn, "")
    buttons = [CommandButton(turn.name(each), f"plan.show {each.id}") for each in choices]
    return turn.say("start.which_plan", buttons, plans=choices)


@feature.intent(Intent.MARKET_PLAN)
def _asked_about(turn: Turn, meaning: Meaning) -> None:
    market = turn.sim.account.catalog.market
    wishes = read_wishes(meaning.text, network_names(turn))
    if wishes.avoided:
        # A network that is ruled out is no brand to list.
        return turn.act_on(Meaning(Intent.ADVISE, wishes=wishes))
    texts = [without_denied_brands(text) for text in (meaning.text, meaning.name) if text]
    text = next((text for text in texts if named_brand(text, market)), meaning.name)
    return _find(turn, text) if text else _lists(turn, "")


@feature.command("plan.find")
def _find(turn: Turn, text: str) -> None:
    """Show the plans that a text may mean, those of today first."""
    catalog = turn.sim.account.catalog
    named, close = named_brand(text, catalog.market), find_products(text, catalog.plans)
    if named:
        close = [each for each in close if brand_key(each.provider) == brand_key(named.brand)]
    labels = {each.id: turn.texts.plain("plans.plan_label", plan=each) for each in close}
    buttons = [CommandButton(label[:60], f"plan.show {key}") for key, label in labels.items()]
    rows = named.rows if named else ()
    is_narrowed = named and len(rows) < len(catalog.market.brands.get(named.brand, ()))
    shown = [p.id for p in last_shown(turn, is_fresh=True) if is_narrowed and p.id in rows]
    if len(shown) == 1 or (named and len(rows) == 1 and named.is_all):
        return show_plan(turn, (shown or rows)[0])
    if named and named.rows:
        return show_rows(turn, named, "plan.show", buttons[:_HISTORIC_MAX])
    if (
        named
        and not close
        and names_another_brand(text, turn.sim.account)
        and turn.sim.account.held
    ):
        turn.hand_over("compare", named.brand)
        return turn.prefix(turn.texts.render("start.no_plans_known", provider=named.brand), -1)
    buttons.append(turn.button("plans.all_plans", "plan.lists"))
    buttons += [] if close else [turn.button("own_plans.own_plan", "own.describe")]
    return turn.say(
        "plans.not_found", buttons, text=(named.brand if named else text)[:60], close=bool(close)
    )


@feature.command("plan.lists")
def _lists(turn: Turn, _: str) -> None:
    account = turn.sim.account
    buttons = brand_buttons(turn, "plan.brand")
    for info in lists_with_plans(account):
        label = turn.texts.plain("plans.list_label", info=info)
        buttons.append(CommandButton(label, f"plan.list {info.id}"))
    buttons.append(turn.button("own_plans.own_plan", "own.describe"))
    turn.say("plans.lists", buttons, market=account.catalog.market)


@feature.command("plan.brand")
def _brand(turn: Turn, row_id: str) -> None:
    market = turn.sim.account.catalog.market
    if not (offer := market.offers.get(row_id)) or not offer.provider:
        return _lists(turn, "")
    named = NamedBrand(offer.provider, tuple(market.brands[offer.provider]), True)
    return show_rows(turn, named, "plan.show")


@feature.command("plan.list")
def _list(turn: Turn, list_id: str) -> None:
    plans = [p for p in turn.sim.account.catalog.plans if p.price_list.id == list_id]
    if not plans:
        return _lists(turn, "")
    buttons = [CommandButton(turn.name(plan)[:60], f"plan.show {plan.id}") for plan in plans]
    return turn.say("plans.plan_list", buttons, plans=plans)


@feature.command("plan.show")
def show_plan(turn: Turn, plan_id: str) -> None:
    account = turn.sim.account
    if plan_id in own_file(account).products:
        return turn.hand_over("own.card", plan_id)
    if plan_id in account.catalog.market.offers:
        return _show_row(turn, plan_id)
    is_mine = bool(account.held) and account.plan.product.id == plan_id
    plan = account.plan.product if is_mine else account.catalog.products.get(plan_id)
    if not (plan and plan.is_plan):
        return _lists(turn, "")
    choose = turn.button("plans.choose_plan", f"plan {plan.id}", once=True)
    first = turn.button("options.options", "options") if is_mine else choose
    prices = quotes.headline_prices(account.catalog, plan, account.now)
    values = {"plan": plan, "account": account, "is_mine": is_mine, "prices": prices}
    return turn.say("plans.card", [first, turn.button("plans.all_plans", "plan.lists")], **values)


def _show_row(turn: Turn, row_id: str) -> None:
    speak_of(turn, row_id)
    market = turn.sim.account.catalog.market
    buttons = [turn.button("own_plans.is_mine", f"start.pick {row_id}")]
    if turn.sim.account.held:
        buttons.insert(0, turn.button("plans.compare", f"compare {row_id}"))
        buttons.append(turn.button("plans.choose_plan", f"plan {row_id}", once=True))
    buttons.append(turn.button("own_plans.details", f"own.details {row_id}"))
    is_old = market.is_stale(turn.now) or row_id not in market.current
    note = turn.texts.render("plans.old_price") if is_old else ""
    turn.show(f"{card_of(turn, row_id)}\n{note}".strip(), buttons)


@feature.text(phrases.names_year_package, intent=Intent.LEFT)
def _volume_of_another_plan(turn: Turn, _text: str, _: Meaning) -> bool:
    """ "How many GB is the Jahrespaket?" is not about the user's own volume."""
    account = turn.sim.account
    if not account.held or phrases.names_year_package(turn.name(account.plan.product)):
        return False
    offers = account.catalog.market.offers
    plans = [account.catalog.get(key) for key in offers]
    plans = [plan for plan in plans if phrases.names_year_package(turn.name(plan))]
    own = [p for p in plans if brand_key(p.provider) == brand_key(account.plan.product.provider)]
    if not plans:
        return False
    turn.hand_over("plan.show", (own or plans)[0].id)
    return True
