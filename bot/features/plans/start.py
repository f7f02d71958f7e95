"""/start: from the provider's name to the user's plan."""

import re
from dataclasses import dataclass, replace

from bot.chat import conversation
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts, first_request, joining, saving
from bot.chat.steps.advising.named_plans import one_of
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.joining import Joining
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.products import (
    brand_buttons,
    find_products,
    lists_with_plans,
    plan_named,
    row_buttons,
)
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.brands import (
    NamedBrand,
    named_brand,
    names_another_brand,
    offers_named,
    row_picked,
    unknown_brand,
)
from bot.services.tariffs.statements import read_sentences, read_statement
from bot.words import Intent, Meaning
from bot.words.adverts.brands import name_with_size
from bot.words.own.told import (
    describes_plan,
    pays_by_use,
    read_told,
    says_whose,
    without_denied_brands,
)
from bot.words.subjects import phrases
from bot.words.subjects.groups import plans_of_two
from bot.words.subjects.people import wants_several_sims
from bot.words.values.answers import does_not_know
from engine.offers.offer import Offer, brand_key, stated
from engine.tariffs.model import Product
from engine.times import YEAR

feature = Feature("start", HelpPage.PLAN, leads=True)
_BARE_FEE = re.compile(r"(?i)\b(?:für|for) \d+(?=\W*$)")
_FEE_AT_THE_END = re.compile(r"(?i)\b(?:für|for|zu) \d+[.,]\d\d(?: ?(?:€|euros?))?\W*$")
_QUESTION_AFTER = re.compile(r"(?i)[,.] ((?:was kost|wie ?viel kost|how much|what does).*)")
_CONTRACT = re.compile(r"(?i)^(?!.*\b(?:prepaid|callya|kein\w*|ohne|no)\b).*(?:vertrag|contract)\b")
_OWN, _LISTS = "own", "lists"


@dataclass(frozen=True)
class _Asked:
    # The brand whose plans were shown.
    provider: str | None = None
    rows: tuple[str, ...] = ()


# A typed answer is a brand, a plan or an advert. Buttons give "list ID", "plan ID" or the above.
_PLAN = Question("start.plan", _Asked, sets_up=True, reads_sentences=True)


@feature.command("start")
def start(turn: Turn, _: str) -> None:
    account = turn.sim.account
    buttons: list[Button] = []
    if account.held:
        plan = account.plan.product
        buttons += turn.button("money.balance", "balance"), _plan_choice(turn, plan)
    buttons += brand_buttons(turn, "start.brand")
    buttons.append(turn.choice("own_plans.own_plan", _OWN))
    buttons += [turn.choice("start.lists")] if lists_with_plans(account) else []
    turn.ask(
        _PLAN, _Asked(), turn.texts.render("start.first_question", name=turn.sim.name), buttons
    )
    # Apart from the question, which is repeated after a text that is no answer.
    if account.held or not turn.sim.name:
        turn.prefix(turn.texts.render("start.welcome", account=account), -1)


@feature.answer(_PLAN)
def _answered(turn: Turn, value: str, asked: _Asked) -> None:
    catalog, (kind, _space, name) = turn.sim.account.catalog, value.partition(" ")
    if value == _OWN:
        return turn.hand_over("own.describe")
    if value == _LISTS:
        return _ask_for_list(turn)
    if kind == "list" and name in catalog.lists:
        return _ask_which(turn, [plan for plan in catalog.plans if plan.price_list.id == name])
    if kind == "plan" and (plan := catalog.find(name)):
        return joining.begin(turn, Joining(plan.id))
    if plans_of_two(value) or wants_several_sims(value):
        # The feature `family` takes them one after another.
        raise Unclear
    if (rest := without_denied_brands(value)) != value:
        # "Kein o2" does not say who the provider is.
        if not named_brand(rest, catalog.market):
            raise Unclear
        value = rest
    first_request.keep_balance(turn, value)
    if pays_by_use(value) and (offer := read_statement(value, turn.now)).has_unit_price:
        provider = offer.provider or asked.provider
        return drafts.propose(turn, replace(offer, provider=provider), Purpose.RUNNING_PLAN)
    if row := _picked(turn, value, asked):
        return drafts.propose(turn, row, Purpose.RUNNING_PLAN)
    if does_not_know(value):
        buttons = [turn.button("own_plans.guide_me", "own.guide")]
        return turn.ask(_PLAN, _Asked(), turn.texts.render("start.how_to_find_out"), buttons)
    told = read_told(value)
    offer = read_sentences(told, turn.now)
    if says_whose(told, of_someone=False) and describes_plan(told, offer, of_someone=False):
        if offer.provider or not (asked.provider and (offer.fee or offer.has_unit_price)):
            # The feature `told` takes sentences.
            raise Unclear
        first_request.keep_text(turn, told.rest)
        return drafts.propose(turn, replace(offer, provider=asked.provider), Purpose.RUNNING_PLAN)
    if not _takes(turn, value, asked.provider):
        raise Unclear
    return None


def _picked(turn: Turn, text: str, asked: _Asked) -> Offer | None:
    market = turn.sim.account.catalog.market
    named = named_brand(text, market)
    if "?" in text or (named and named.brand != asked.provider):
        return None
    rows = [market.offers[row] for row in asked.rows if row in market.offers]
    said = read_statement(_BARE_FEE.sub(r"\g<0> €", text), turn.now)
    return row_picked(text, replace(said, name=None), rows)


@feature.command("start.provider")
def _named_provider(turn: Turn, text: str) -> None:
    if not _takes(turn, text):
        start(turn, "")


@feature.intent(Intent.MY_PROVIDER)
def _said_provider(turn: Turn, meaning: Meaning) -> None:
    text = meaning.text or ""
    account = turn.sim.account
    known = named_brand(text, account.catalog.market)
    if (
        known
        and not (known.is_all or names_another_brand(text, account))
        and not _has_figures(turn, text)
    ):
        # A remark that names the present provider is no reason to set up again.
        buttons = [turn.button("start.other_plan", "start")]
        return turn.say("start.has_it", buttons, plan=account.plan.product)
    return _named_provider(turn, text if known else meaning.name or text)


def _has_figures(turn: Turn, text: str) -> bool:
    return bool(stated(read_statement(text, turn.now)))


@feature.text(phrases.is_greeting)
def _greeted(turn: Turn, _text: str, _: Meaning) -> bool:
    if turn.sim.account.held or turn.dialogue.question:
        return False
    start(turn, "")
    return True


@feature.text()
def _keep_first_request(turn: Turn, text: str, meaning: Meaning) -> bool:
    first_request.keep_balance(turn, text)
    if turn.sim.name and meaning.intent == Intent.ADVISE:
        # Another's SIM may have been added in order to find its first plan.
        return False
    told, market = read_told(text), turn.sim.account.catalog.market
    asked = _QUESTION_AFTER.search(text) if says_whose(told, of_someone=False) else None
    if asked and first_request.keep_text(turn, asked[1]):
        turn.say("start.question_kept", text=asked[1][:100])
    is_kept = not says_whose(told, of_someone=False) and first_request.keep_text(turn, text)
    if not (is_kept and turn.dialogue.expects_text):
        return False
    if named_brand(text, market) or _has_figures(turn, text):
        return False
    conversation.ask_again(turn, "start.plan_first")
    return True


@feature.text()
def _bare_brand(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Take a message that is just a brand or a plan of it, also as the very first one."""
    account = turn.sim.account
    if "?" in text or meaning.intent == Intent.MARKET_PLAN:
        return False
    if account.held and meaning.intent not in (Intent.UNKNOWN, Intent.PLAN):
        return False
    named = named_brand(text, account.catalog.market)
    has_fee = not account.held and _FEE_AT_THE_END.search(text)
    if not (named and (named.is_all or has_fee)):
        return False
    turn.hand_over("plan.find" if account.held else "start.provider", text)
    return True


def _takes(turn: Turn, text: str, provider: str | None = None) -> bool:
    """Go on with the brand, plan or advert that a text gives. False if it gives none."""
    catalog = turn.sim.account.catalog
    named, offer = named_brand(text, catalog.market), read_statement(text, turn.now)
    if named and not named_brand(without_denied_brands(text), catalog.market):
        return False
    present = own_plan_id(turn.sim.account)
    if plan := plan_named(text, catalog):
        _take_plan(turn, plan.id)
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
        _show_brand(turn, named)
    elif named:
        _ask_for_line(turn, named.brand)
    elif close := find_products(text, catalog.plans):
        _ask_which(turn, close)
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
        return _show_brand(turn, named._replace(rows=rows))
    turn.hand_over("own.describe", named.brand)
    return turn.prefix(turn.texts.render("start.no_year_package", provider=named.brand), -1)


def _ask_for_line(turn: Turn, provider: str) -> None:
    turn.hand_over("own.describe", provider)
    turn.prefix(turn.texts.render("start.no_plans_known", provider=provider), -1)


@feature.command("start.brand")
def _tapped_brand(turn: Turn, row_id: str) -> None:
    """A button names a brand by one of its rows, since an id is sure to fit into it."""
    market = turn.sim.account.catalog.market
    if not (offer := market.offers.get(row_id)) or not offer.provider:
        return start(turn, "")
    return _show_brand(
        turn, NamedBrand(offer.provider, tuple(market.brands[offer.provider]), True), is_tapped=True
    )


def _show_brand(turn: Turn, named: NamedBrand, *, is_tapped: bool = False) -> None:
    catalog = turn.sim.account.catalog
    # A network sells far more plans than the one that is listed.
    is_network = brand_key(named.brand) in catalog.networks
    is_picked = named.is_all or len(catalog.market.brands[named.brand]) > 1
    if len(named.rows) == 1 and is_picked and not (is_tapped and is_network):
        return _take_plan(turn, named.rows[0])
    offers, buttons = row_buttons(turn, named, "start.pick")
    buttons.append(turn.button("start.not_listed", f"start.other {named.rows[0]}"))
    # The brand's historic lists are reached from here, but never picked for the user.
    own = (plan for plan in catalog.plans if brand_key(plan.provider) == brand_key(named.brand))
    for info in dict.fromkeys(plan.price_list for plan in own):
        buttons.append(Choice(turn.texts.plain("plans.list_label", info=info), f"list {info.id}"))
    text = turn.texts.render("start.brand", named=named, offers=offers)
    return turn.ask(_PLAN, _Asked(named.brand, named.rows), text, buttons)


@feature.command("start.other")
def _not_listed(turn: Turn, row_id: str) -> None:
    offer = turn.sim.account.catalog.market.offers.get(row_id)
    turn.hand_over("own.describe", (offer and offer.provider) or "")


@feature.command("start.pick")
def _take_plan(turn: Turn, plan_id: str) -> None:
    catalog = turn.sim.account.catalog
    if offer := catalog.market.offers.get(plan_id):
        return drafts.propose(turn, offer, Purpose.RUNNING_PLAN)
    if not (plan := catalog.offered(plan_id)) or not plan.is_plan:
        return start(turn, "")
    return joining.begin(turn, Joining(plan.id))


def _ask_for_list(turn: Turn) -> None:
    lists = lists_with_plans(turn.sim.account)
    labels = {info.id: turn.texts.plain("plans.list_label", info=info) for info in lists}
    buttons = [Choice(label, f"list {list_id}") for list_id, label in labels.items()]
    turn.ask(_PLAN, _Asked(), turn.texts.render("start.which_list"), buttons)


def _ask_which(turn: Turn, plans: list[Product]) -> None:
    text = turn.texts.render("start.which_plan", plans=plans)
    turn.ask(_PLAN, _Asked(), text, [_plan_choice(turn, plan) for plan in plans])


def _plan_choice(turn: Turn, plan: Product) -> Choice:
    return Choice(turn.name(plan)[:60], f"plan {plan.id}")
