"""Sentences that describe or correct the user's plan. Each leads to a draft."""

import re
from dataclasses import replace

from bot.chat import abroad, requests, sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts, saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_file, own_plan_id
from bot.chat.steps.setting_up import first_request
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn
from bot.services.tariffs.brands import named_brand, names_another_brand, offers_named
from bot.services.tariffs.statements import (
    as_on_the_market,
    as_renewal,
    read_sentences,
    read_statement,
    with_contents_of,
)
from bot.words import Intent, Meaning, Usage
from bot.words.adverts.abroad import places_in
from bot.words.own import asides
from bot.words.own.rises import day_ahead_in, read_rise, read_step
from bot.words.own.told import (
    Told,
    describes_plan,
    is_aside,
    is_renewal_offer,
    read_told,
    replacing,
    says_whose,
    speaks_of_offer,
)
from bot.words.subjects.people import owner_at_start
from bot.words.values.text import fold
from engine.account.roaming import included_countries
from engine.offers.description import amended, is_whole
from engine.offers.offer import UNLIMITED, Offer, brand_key, stated
from engine.rating.numbers import classify
from engine.records import HOME, USAGE_KINDS, Kind, Record

feature = Feature("told", HelpPage.PLAN, leads=True)
_PRICE = re.compile(r"(?i)preis|price|fee|gebühr")
_OF_THE_WHOLE_PLAN = {
    "fee",
    "postpaid",
    "term_months",
    "notice_months",
    "minute_price",
    "sms_price",
}
_FACTS_MAX = 100
_NEVER_A_PLAN = (
    Intent.ADD_SIM,
    Intent.NOTICE,
    Intent.REMIND,
    Intent.UNDO,
    Intent.BOOK,
    Intent.CANCEL,
)


@feature.text(needs=Needs.POSTPAID)
def _offered_renewal(turn: Turn, text: str, _: Meaning) -> bool:
    """Compare what the provider offers for staying. The user's plan stays as it is."""
    account = turn.sim.account
    brand = named_brand(text, account.catalog.market) if speaks_of_offer(text) else None
    if not (is_renewal_offer(text) or (brand and "prepaid" not in text.lower())):
        return False
    offer = read_statement(text, turn.now)
    if not offer.fee or _is_with_another_brand(turn, offer):
        return False
    renewal = as_renewal(offer, account.plan.product)
    if offer.network and not (offer.provider or is_renewal_offer(text)):
        # The brand is only the network's, so whose offer it is stays open.
        renewal = replace(renewal, provider=None)
    elif is_renewal_offer(text) or not offer.name:
        present = account.catalog.offer_of(account.plan.product.id)
        renewal = with_contents_of(renewal, present or Offer())
    offer = as_on_the_market(renewal, account.catalog.market)
    draft = Draft(Purpose.OFFER, (offer,))
    if offer.doubts or "fee" in offer.assumed:
        drafts.show(turn, draft)
    else:
        saving.save(turn, draft)
    return True


def _entry_meant(turn: Turn, text: str) -> Record | None:
    """The latest call from or to the country that is named, or else the last entry."""
    usage = read_usage(turn, text, Kind.CALL).usage
    if country := usage.in_country or usage.to_country:
        calls = (f.record for f in turn.sim.facts.latest(_FACTS_MAX) if f.record.kind == Kind.CALL)
        return next((r for r in calls if country in (r.country, classify(r.number).country)), None)
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 2)
    return facts[0].record if len(facts) == 1 and facts[0].record.kind in USAGE_KINDS else None


@feature.text(needs=Needs.PLAN)
def _priced_the_entry(turn: Turn, text: str, _: Meaning) -> bool:
    """An entry has no cost of its own, so what a call abroad cost becomes a price of the plan."""
    if not (cost := asides.cost_of_last_entry(text)):
        return False
    if not (record := _entry_meant(turn, text)):
        return False
    minutes, present = -(-record.seconds // 60), own_plan_id(turn.sim.account)
    to, there = (
        None if c == HOME else c for c in (classify(record.number).country, record.country)
    )
    if not (present and record.kind == Kind.CALL and (to or there) and minutes) or cost % minutes:
        turn.say("told.no_own_cost")
        return True
    start = len(turn.replies)
    price = Offer(to_country=to, in_country=there, minute_price=cost // minutes)
    drafts.show(turn, Draft(Purpose.CORRECTION, (price,), present))
    turn.prefix(
        turn.texts.render("told.per_minute", cost=cost, minutes=minutes, price=price.minute_price),
        start,
    )
    return True


@feature.text(needs=Needs.PLAN)
def _told_of_inclusion(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "SMS are free" or "the UK is included" amends the plan, or a named offer."""
    account, there = turn.account, abroad.stay(turn)
    said = asides.read_inclusion(text, meaning.usage.in_country or there)
    product, purpose = own_plan_id(account), Purpose.CORRECTION
    if names_another_brand(text, account):
        offers = offers_named(text, account)
        product, purpose = offers[0].id if offers else None, Purpose.AMENDMENT
    draft = turn.dialogue.about(drafts.DRAFT)
    earlier = draft.statements if draft and draft.product == product else ()
    if earlier and earlier[-1].as_at_home:
        said = said or [
            Offer(in_country=c, as_at_home=True) for c in asides.countries_as_well(text)
        ]
    is_a_wish = meaning.intent == Intent.ADVISE and "?" in text
    if is_a_wish or not (said and product) or _says_more(read_statement(text, turn.now)):
        return False
    before = own_file(account).products[product]
    known = included_countries(account) if purpose == Purpose.CORRECTION else ()
    new = [
        each for each in said if amended(before, each) != before and each.in_country not in known
    ]
    draft = Draft(purpose, (*earlier, *new), product)
    # Just after a stay was priced, that is the price which the answer has asked for.
    is_asked_for = there and [each.in_country for each in new] == [there]
    if is_asked_for and not (earlier or drafts.only_for_a_stay(turn, draft)):
        saving.save(turn, draft, is_brief=True)
    elif new:
        drafts.show(turn, draft)
    elif said[0].in_country in known:
        requests.act(turn, Meaning(Intent.EU_ROAMING, Usage(in_country=said[0].in_country)))
    return bool(new) or said[0].in_country in known


@feature.text()
def _told_of_plan(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if turn.replaces or meaning.intent in _NEVER_A_PLAN:
        return False
    if account.held and meaning.intent == Intent.TOPUP and not read_step(text):
        # A voucher from the provider's shop is no price of the plan.
        return False
    is_start = meaning.intent == Intent.CONTRACT_START and not (
        read_rise(text, turn.now) or day_ahead_in(text, turn.now)
    )
    if account.held and (is_start or _names_option(turn, meaning)):
        return False
    present = own_plan_id(account)
    about = own_file(account).products[present].offer if present else None
    if not (told := read_told(text, about)).advert:
        return False
    if about and not requests.follows_entry(turn):
        told = replacing(told, about)
    offer, owner = read_sentences(told, turn.now, about), meaning.whose or owner_at_start(text)
    if offer.fee is None and offer.cycle and places_in(fold(text)):
        # How often a country is called is no period of the plan.
        return False
    is_plan = describes_plan(told, offer, of_someone=bool(owner))
    # Beside a question, someone with a plan gives figures only as its background.
    is_about_calls = is_plan and (
        offer.has_unit_price or offer.abroad or offer.minutes == UNLIMITED
    )
    if told.rest and account.held and not (is_about_calls and is_aside(told.rest)):
        return False
    is_brand = says_whose(told, of_someone=bool(owner)) and names_another_brand(
        told.advert, account
    )
    if not (is_plan or is_brand or (told.is_wrong and account.held)):
        return False
    sims.ask_about_strangers(turn, text, [replace(meaning, whose=owner)])
    if sims.turn_to_owner(turn, replace(meaning, whose=owner)):
        return _told_of_plan(turn, text, meaning)
    first_request.keep_text(turn, told.rest)
    start, subject = len(turn.replies), owner_at_start(text) or meaning.whose or ""
    if is_brand and not (is_plan and (offer.fee or offer.has_unit_price)):
        turn.hand_over("start.provider", told.advert.replace(subject, "", 1))
    else:
        _propose(turn, told, offer)
    if not turn.household.exists and (is_brand or offer.fee or offer.has_unit_price):
        turn.prefix(turn.texts.render("told.purpose"), start)
    return True


def _says_more(offer: Offer) -> bool:
    return bool(stated(offer).keys() & _OF_THE_WHOLE_PLAN) or (offer.kb or 0) > 0


def _names_option(turn: Turn, meaning: Meaning) -> bool:
    named = map(turn.sim.account.catalog.find, (meaning.usage.item or "", *meaning.choices))
    return any(product and not product.is_plan for product in named)


def _propose(turn: Turn, told: Told, offer: Offer) -> None:
    account = turn.sim.account
    present = own_plan_id(account)
    if present and not _is_with_another_brand(turn, offer):
        _correct(turn, told, offer, present)
    elif (
        account.held and not (offer.fee and offer.cycle) and not _is_with_another_brand(turn, offer)
    ):
        turn.say(
            "told.listed",
            [turn.button("own_plans.own_plan", "own.describe")],
            plan=account.plan.product,
        )
    elif offer.fee or offer.has_unit_price or offer.includes_something:
        drafts.propose(turn, offer, Purpose.RUNNING_PLAN)
    elif draft := turn.dialogue.about(drafts.DRAFT):
        drafts.show(turn, drafts.with_correction(turn, draft, offer))
    else:
        turn.hand_over("start")


def _is_with_another_brand(turn: Turn, offer: Offer) -> bool:
    present = brand_key(turn.account.plan.product.provider)
    has_price = offer.fee or offer.has_unit_price
    return bool(has_price and offer.provider and brand_key(offer.provider) != present)


def _correct(turn: Turn, told: Told, offer: Offer, plan_id: str) -> None:
    before = own_file(turn.sim.account).products[plan_id]
    if not stated(offer):
        turn.hand_over("own.edit_fee" if _PRICE.search(told.advert) else "own.edit", plan_id)
    elif amended(before, offer) == before:
        start = len(turn.replies)
        turn.hand_over("own.card", plan_id)
        turn.prefix(turn.texts.render("told.known"), start)
    else:
        # A whole plan may as well be a new one, which the draft then asks.
        may_be_new = told.is_new or (is_whole(offer) and not turn.sim.account.plan.joined)
        corrects = told.is_wrong or offer.fee_from or not may_be_new
        purpose = Purpose.CORRECTION if corrects else Purpose.AMENDMENT
        drafts.show(turn, drafts.with_correction(turn, Draft(purpose, (), plan_id), offer))
