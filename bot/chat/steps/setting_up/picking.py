"""From a brand, a name or an advert to the one plan that the user has."""

import re
from dataclasses import dataclass, replace

from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.steps import drafts, joining, saving
from bot.chat.steps.advising.named_plans import one_of
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.joining import Joining
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.products import find_products, plan_named, row_buttons
from bot.chat.turn import Turn
from bot.services.tariffs.brands import (
    NamedBrand,
    named_brand,
    names_another_brand,
    offers_named,
    unknown_brand,
)
from bot.services.tariffs.statements import read_statement
from bot.words.adverts.brands import name_with_size
from bot.words.own.told import without_denied_brands
from bot.words.subjects import phrases
from engine.offers.offer import Offer, brand_key
from engine.tariffs.model import Product
from engine.times import YEAR

_CONTRACT = re.compile(r"(?i)^(?!.*\b(?:prepaid|callya|kein\w*|ohne|no)\b).*(?:vertrag|contract)\b")


@dataclass(frozen=True)
class Asked:
    # The brand whose plans were shown.
    provider: str | None = None
    rows: tuple[str, ...] = ()


# A typed answer is a brand, a plan or an advert. Buttons give "list ID", "plan ID" or the above.
PLAN = Question("start.plan", Asked, sets_up=True, reads_sentences=True)


def takes(turn: Turn, text: str, provider: str | None = None) -> bool:
    """Go on with the brand, plan or advert that a text gives. False if it gives none."""
    catalog = turn.sim.account.catalog
    named, offer = named_brand(text, catalog.market), read_statement(text, turn.now)
    if named and not named_brand(without_denied_brands(text), catalog.market):
        return False
    present = own_plan_id(turn.sim.account)
    if plan := plan_named(text, catalog):
        take_plan(turn, plan.id)
    elif offer.fee is not None or offer.has_unit_price:
        name, provider = offer.name or name_with_size(text), offer.provider or provider
        offer = replace(offer, name=name, provider=provider)
        draft = Draft(Purpose.RUNNING_PLAN, (offer,))
        (drafts.show if drafts.replaces_provider(turn, draft) else saving.submit)(turn, draft)
    elif offer.kb and named and present and not names_another_brand(text, turn.account):
        drafts.show(turn, Draft(Purpose.CORRECTION, (Offer(kb=offer.kb),), present))
    elif (
        named
        and not named.rows
        and turn.sim.account.held
        and (saved := one_of(turn, offers_named(text, turn.account)))
    ):
        turn.hand_over("plan.when", saved.id)
    elif named and named.rows and phrases.names_year_package(text):
        _show_year_packages(turn, named)
    elif named and len(named.rows) == 1 and offer.since:
        row = replace(catalog.market.offers[named.rows[0]], since=offer.since)
        drafts.propose(turn, row, Purpose.RUNNING_PLAN)
    elif named and _CONTRACT.search(text) and not _has_contract(turn, named):
        turn.hand_over("own.describe", named.brand)
    elif named and named.rows:
        show_brand(turn, named)
    elif named:
        _ask_for_line(turn, named.brand)
    elif close := find_products(text, catalog.plans):
        ask_which(turn, close)
    elif name := unknown_brand(text):
        _ask_for_line(turn, name)
    else:
        return False
    return True


def _has_contract(turn: Turn, named: NamedBrand) -> bool:
    return any(turn.sim.account.catalog.market.offers[row].postpaid for row in named.rows)


def _show_year_packages(turn: Turn, named: NamedBrand) -> None:
    cycles = {row: turn.sim.account.catalog.market.offers[row].cycle for row in named.rows}
    rows = tuple(row for row, cycle in cycles.items() if cycle and cycle.mean_seconds > 0.9 * YEAR)
    if rows:
        return show_brand(turn, named._replace(rows=rows))
    turn.hand_over("own.describe", named.brand)
    return turn.prefix(turn.texts.render("start.no_year_package", provider=named.brand), -1)


def _ask_for_line(turn: Turn, provider: str) -> None:
    turn.hand_over("own.describe", provider)
    turn.prefix(turn.texts.render("start.no_plans_known", provider=provider), -1)


def show_brand(turn: Turn, named: NamedBrand, *, is_tapped: bool = False) -> None:
    catalog = turn.sim.account.catalog
    # A network sells far more plans than the one that is listed.
    is_network = brand_key(named.brand) in catalog.networks
    is_picked = named.is_all or len(catalog.market.brands[named.brand]) > 1
    if len(named.rows) == 1 and is_picked and not (is_tapped and is_network):
        return take_plan(turn, named.rows[0])
    offers, buttons = row_buttons(turn, named, "start.pick")
    buttons.append(turn.button("start.not_listed", f"start.other {named.rows[0]}"))
    # The brand's historic lists are reached from here, but never picked for the user.
    own = (plan for plan in catalog.plans if brand_key(plan.provider) == brand_key(named.brand))
    for info in dict.fromkeys(plan.price_list for plan in own):
        buttons.append(Choice(turn.texts.plain("plans.list_label", info=info), f"list {info.id}"))
    text = turn.texts.render("start.brand", named=named, offers=offers)
    return turn.ask(PLAN, Asked(named.brand, named.rows), text, buttons)


def take_plan(turn: Turn, plan_id: str) -> None:
    catalog = turn.sim.account.catalog
    if offer := catalog.market.offers.get(plan_id):
        return drafts.propose(turn, offer, Purpose.RUNNING_PLAN)
    if not (plan := catalog.offered(plan_id)) or not plan.is_plan:
        return turn.hand_over("start")
    return joining.begin(turn, Joining(plan.id))


def ask_which(turn: Turn, plans: list[Product]) -> None:
    text = turn.texts.render("start.which_plan", plans=plans)
    turn.ask(PLAN, Asked(), text, [plan_choice(turn, plan) for plan in plans])


def plan_choice(turn: Turn, plan: Product) -> Choice:
    return Choice(turn.name(plan)[:60], f"plan {plan.id}")
