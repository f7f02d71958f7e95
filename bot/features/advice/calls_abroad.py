"""Prices abroad that the user tells, and whether there is a cheaper way to call a country."""

import re
from dataclasses import replace

from bot.chat import abroad, journeys, requests
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.replies import Reply
from bot.chat.sentences import answering, free_text, trials
from bot.chat.steps import drafts, saving
from bot.chat.steps.advising.named_plans import last_shown, one_of, plan_named
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_file, own_plan_id
from bot.chat.steps.usage import country_of_party, read_cost_question
from bot.chat.turn import Turn
from bot.services.advice.statement import statement_of
from bot.services.questions import rules
from bot.services.tariffs.brands import names_another_brand, offers_named
from bot.services.tariffs.statements import beyond_minutes_abroad
from bot.words import Intent, Meaning, Usage, read_offer
from bot.words.adverts.abroad import places_in
from bot.words.adverts.brands import find_brand
from bot.words.adverts.prices_abroad import read_prices
from bot.words.meaning import ANY_FOREIGN
from bot.words.messages import cues, lexicon
from bot.words.messages.questions import only_asks
from bot.words.own.asides import cost_of_last_entry
from bot.words.own.packs import read_pack
from bot.words.own.told import speaks_of_offer
from bot.words.subjects import foreign
from bot.words.subjects.people import parties_in
from bot.words.values.numerals import with_digits
from bot.words.values.profiles import line_in
from bot.words.values.rates import rate_in
from bot.words.values.text import fold, split, words
from engine.offers.offer import Offer, brand_key
from engine.records import HOME, Kind
from engine.tariffs.own_file import OFFER

feature = Feature("calls_abroad", HelpPage.ACCOUNT, leads=True)
_OF_A_STAY = lexicon.TRAVEL | words("in im bin dort there daten data internet")
_WORDS_MAX = 6
_OF_PLANS = re.compile(r"(?i)tarif|\bplans?\b")
_ON_THE_PHONE = re.compile(r"(?i)\b(?:(?:auf de|i|a)m handy|mein handy|my phone)\b")
_THEN = re.compile(r"(?i)\b(?:dann|also|then|so)\b")
_WITH_A_ROUTE = (Intent.COST, Intent.LOG, Intent.TRIP, Intent.USUAL_USAGE)


@feature.text(foreign.question_at_a_price, needs=Needs.PLAN)
def _at_a_price(turn: Turn, text: str, _: Meaning) -> bool:
    """A price within a question is supposed: it is saved, used and rolled back."""
    question, price = foreign.question_at_a_price(text) or ("", "")
    (request, *more), plan = requests.read(turn, question), own_plan_id(turn.account)
    usage = abroad.placed(turn, request.best.usage)
    to, there = (None if each == HOME else each for each in (usage.to_country, usage.in_country))
    prices = read_prices(price, Offer(to_country=to, in_country=there), usage.kind).offers
    is_asked = request.best.intent in (Intent.COST, Intent.TRIP) and not more
    if not (plan and prices and is_asked and (to or there)):
        return False

    def answer() -> str:
        saving.save(turn, Draft(Purpose.CORRECTION, prices, plan), is_brief=True)
        requests.act(turn, request.best)
        reply = turn.replies[-1]
        return reply.text if isinstance(reply, Reply) and not turn.dialogue.expects_text else ""

    if reply := trials.rolled_back(turn, text, answer):
        abroad.note(turn, to, there)
        turn.show(f"{reply}\n{turn.texts.render('cost.supposed')}")
    return bool(reply)


@feature.text(needs=Needs.PLAN)
def _price_after_minutes(turn: Turn, text: str, _: Meaning) -> bool:
    """ "After that it is 12 cents", of the plan that is named, or was just shown, or is held."""
    account = turn.account
    plans = [*last_shown(turn, is_fresh=True)[:1], account.plan.product]
    if names_another_brand(text, account):
        plans = offers_named(text, account)[-1:]
    for plan in plans:
        own = own_file(account).products.get(plan.id)
        if not (own and own.offer.abroad_countries) or "?" in text:
            continue
        first, *others = own.offer.abroad_countries
        route = None if others else Offer(to_country=first)
        prices = read_prices(beyond_minutes_abroad(text, own.offer), route, Kind.CALL)
        if prices.offers and not re.search(r"\d", prices.rest):
            purpose = Purpose.CORRECTION if account.holding(plan.id) else Purpose.AMENDMENT
            saving.save(turn, Draft(purpose, prices.offers, plan.id), is_brief=True)
            return True
    return False


@feature.text(needs=Needs.PLAN)
def _told_prices(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Prices abroad are saved at once, and the question that lacked them is answered.

    If their unit or their direction had to be guessed, or they may be meant for an offer that was
    compared, they are shown as a draft.
    """
    account, asked = turn.account, requests.last_meaning(turn)
    kind = asked.usage.kind if asked and asked.intent == Intent.COST else None
    told, question = foreign.fact_and_question(text)
    route = _route_meant(turn, told, question)
    if (both := foreign.price_and_habit(text)) and len(named := places_in(fold(both[1]))) == 1:
        # The calls are counted once their price is saved.
        (told, question), route = both, Offer(to_country=named[0].code)
    prices = read_prices(told, route, kind)
    if not prices.offers:
        return False
    rest = prices.rest
    if prices.is_sure and not question and rate_in(with_digits(fold(rest))) and parties_in(rest):
        # How often somebody is called counts once the price is saved.
        question, rest = rest, ""
    if re.search(r"\d", rest) or (only_asks(text) and not prices.is_sure):
        return False
    if speaks_of_offer(text) or names_another_brand(text, account):
        return _price_the_offer(turn, text, prices.offers)
    is_fact = not ("?" in told or cues.SUPPOSING.search(fold(told)) or cost_of_last_entry(text))
    may_be_balance = meaning.intent == Intent.READING and not prices.is_sure
    may_be_balance = may_be_balance and bool(not kind or line_in(fold(text)))
    is_shown = _ON_THE_PHONE.search(text) or answering.without_sum_asked_about(turn, text) != text
    if (is_shown or cues.HAPPENED.search(fold(told))) and not prices.is_sure:
        # A bare sum that the phone shows, the bot has asked about or a call has taken is no price.
        return False
    goes_on = asked and asked.intent in _WITH_A_ROUTE and not may_be_balance
    is_fee = prices.offers[0].call_price
    is_placed = (
        goes_on or is_fee or question or places_in(fold(told)) or country_of_party(turn, told)
    )
    plan = own_plan_id(account)
    if (
        not (plan and is_fact and (is_placed or prices.is_sure))
        or read_offer(rest).includes_something
    ):
        return False
    draft = Draft(Purpose.CORRECTION, prices.offers, plan)
    may_be_offer = not kind and any(each.id.startswith(OFFER) for each in last_shown(turn)[:1])
    if may_be_offer or not (prices.is_sure and is_placed):
        drafts.show(turn, draft)
    else:
        saving.save(turn, draft, is_brief=True)
        route = prices.offers[0]
        abroad.note(turn, route.to_country, route.in_country)
        is_same = asked and asked.usage.to_country in (None, HOME, route.to_country)
        if question:
            free_text.respond(turn, question)
        elif asked and kind and is_same and asked.usage.seconds:
            requests.act(turn, asked)
    return True


def _route_meant(turn: Turn, told: str, question: str) -> Offer | None:
    """Where a price holds that names no country."""
    follows = parties_in(told) or _THEN.search(question)
    called = read_cost_question(turn.account, question, turn.now).usage if question else Usage()
    country = (called.to_country if follows else None) or country_of_party(turn, told)
    talk = abroad.route(turn)
    if country not in (None, HOME, ANY_FOREIGN) and (question or not talk):
        return Offer(to_country=country)
    return Offer(to_country=talk.to_country, in_country=talk.in_country) if talk else None


def _price_the_offer(turn: Turn, text: str, prices: tuple[Offer, ...]) -> bool:
    """Add them to the plan that is named, or else to the one that was shown last."""
    plan, brand = plan_named(turn, text), find_brand(text)
    plan = plan or one_of(turn, last_shown(turn, brand=brand or "") or last_shown(turn)[:1])
    if not (plan and turn.account.catalog.offer_of(plan.id)):
        return False
    if brand and brand_key(brand) != brand_key(plan.provider or brand):
        return False
    if row := turn.account.catalog.market.offers.get(plan.id):
        saving.save(turn, Draft(Purpose.OFFER, (row, *prices)))
    else:
        saving.save(turn, Draft(Purpose.AMENDMENT, prices, plan.id))
    return True


@feature.text(intent=Intent.TRIP, needs=Needs.PLAN)
def _country_that_is_called(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "What does Ukraine cost?" is no trip unless one was spoken of. Buttons lead to a stay."""
    country, said = meaning.usage.in_country, set(split(text))
    is_trip = meaning.days or meaning.period or said & _OF_A_STAY or len(said) > _WORDS_MAX
    if is_trip or journeys.to(turn, country) or not (country and cues.PRICE.search(fold(text))):
        return False
    requests.act(turn, Meaning(Intent.COST, Usage(to_country=country)))
    return True


@feature.text(foreign.names_pack)
def _option_for_a_country(turn: Turn, text: str, _: Meaning) -> bool:
    """From how many minutes "an option for 5 € with 100 minutes to Ukraine" pays."""
    account = turn.sim.account
    if not own_plan_id(account):
        return False
    said, talk = read_pack(text, turn.now), abroad.route(turn)
    country = said.in_country or (talk.to_country if talk else None)
    if not (country and said.fee and said.minutes and said.minutes > 0) or said.kb:
        return False
    if (talk and talk.in_country == country) or names_another_brand(text, account):
        return False
    name, start = f"{turn.texts.formats.country(country)} {said.minutes}", len(turn.replies)
    cycle, assumed = (said.cycle, ()) if said.cycle else (account.plan.cycle, ("cycle",))
    option = Offer(name=name, fee=said.fee, cycle=cycle, assumed=assumed)
    option = replace(option, abroad_minutes=said.minutes, abroad_countries=(country,))
    drafts.show(turn, Draft(Purpose.OPTION, (option,)))
    price = max(rules.minute_prices(account, country), default=0)
    values = {"needs": price and said.fee // price + 1, "price": price, "minutes": said.minutes}
    called = dict(statement_of(turn.sim).abroad).get(country)
    each = said.fee // said.minutes
    turn.prefix(turn.texts.render("calls_abroad.option", called=called, each=each, **values), start)
    return True


@feature.text(foreign.asks_about_a_ship)
def _on_a_ship(turn: Turn, _text: str, _: Meaning) -> bool:
    turn.say("calls_abroad.ship")
    return True


@feature.text(foreign.asks_for_cheaper_way)
def _cheaper_way(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The market table has no prices abroad, so a ranking of its plans would not answer this."""
    account = turn.sim.account
    if not own_plan_id(account) or meaning.days:
        return False
    said, talk = read_cost_question(account, text, turn.now).usage, abroad.route(turn)
    named = said.to_country or said.in_country
    habits = dict(statement_of(turn.sim).abroad)
    called = named if named in habits else talk.to_country if talk else None
    country: str | None
    is_call = said.kind == Kind.CALL or "minute" in text.lower()
    if is_call and said.to_country and said.in_country in (None, HOME):
        country = said.to_country
    else:
        country = called if named == called or (not named and foreign.points_back(text)) else None
    is_stay = talk and talk.in_country and (talk.in_country == country or not named)
    if country in (None, HOME, ANY_FOREIGN) or is_stay or said.kind == Kind.DATA:
        return False
    of_plans = bool(_OF_PLANS.search(text))
    if of_plans and country in habits and meaning.intent == Intent.ADVISE and not find_brand(text):
        # With the minutes known, the advice says at which price another plan would pay.
        return False
    abroad.note(turn, country, None)
    brand = find_brand(text) if names_another_brand(text, account) else None
    buttons = [turn.button("advice.compare", "compare"), turn.button("start.overpaying", "advise")]
    turn.say(
        "calls_abroad.cheaper",
        buttons,
        country=country,
        prices=rules.minute_prices(account, country),
        brand=brand,
        of_plans=of_plans,
        own=account.plan.product.provider,
    )
    return True
