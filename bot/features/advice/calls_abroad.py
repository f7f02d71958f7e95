"""Whether there is a cheaper way to call a country, and when the talk of one ends."""

from bot.chat import abroad, requests
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning, Usage
from bot.words.adverts.brands import find_brand
from bot.words.meaning import ANY_FOREIGN
from bot.words.own.prices_abroad import read_prices
from bot.words.own.told import speaks_of_offer
from bot.words.subjects import foreign
from engine.records import HOME, Kind

feature = Feature("calls_abroad", HelpPage.ACCOUNT, leads=True)
_SOME_KB = 100 * 1024


@feature.text()
def _is_back(turn: Turn, text: str, _: Meaning) -> bool:
    if abroad.route(turn) and foreign.is_back_home(text):
        abroad.note(turn, None, None)
    return False


@feature.text()
def _told_prices(turn: Turn, text: str, _: Meaning) -> bool:
    """Prices to a country are saved at once, and the question that lacked them is answered."""
    account, talk, asked = turn.sim.account, abroad.route(turn), requests.last_meaning(turn)
    if turn.replaces or not (plan := own_plan_id(account)) or names_another_brand(text, account):
        return False
    if (talk and talk.in_country) or speaks_of_offer(text):
        return False
    if not (prices := read_prices(text, talk.to_country if talk else None)):
        return False
    turn.dialogue.move_on()
    if prices.offers:
        country = prices.offers[0].to_country
        saving.save(turn, Draft(Purpose.CORRECTION, prices.offers, plan), is_brief=True)
        abroad.note(turn, country, None)
        is_price = asked and asked.intent == Intent.COST and asked.usage.seconds
        if asked and is_price and asked.usage.to_country in (None, country):
            requests.act(turn, asked)
    if prices.per_call:
        turn.say("calls_abroad.per_call", fee=prices.per_call)
    return True


@feature.text()
def _where_the_price_is(turn: Turn, text: str, _: Meaning) -> bool:
    if not ((talk := abroad.route(turn)) and foreign.asks_where_the_price_is(text)):
        return False
    turn.dialogue.move_on()
    turn.say("calls_abroad.where", is_stay=bool(talk.in_country))
    return True


@feature.text()
def _by_app(turn: Turn, text: str, _: Meaning) -> bool:
    talk = abroad.route(turn)
    if not (talk and turn.sim.account.held and foreign.asks_what_an_app_costs(text)):
        return False
    turn.dialogue.move_on()
    turn.say("calls_abroad.by_app")
    if talk.in_country:
        turn.act_on(Meaning(Intent.COST, Usage(Kind.DATA, in_country=talk.in_country, kb=_SOME_KB)))
    return True


@feature.text()
def _cheaper_way(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The market table has no prices abroad, so a ranking of its plans would not answer this."""
    account = turn.sim.account
    if not (own_plan_id(account) and foreign.asks_for_cheaper_way(text)) or meaning.days:
        return False
    said, talk = read_cost_question(account, text, turn.now).usage, abroad.route(turn)
    named = said.to_country or said.in_country
    called = talk.to_country if talk and not talk.in_country else None
    country: str | None
    if said.kind == Kind.CALL and said.to_country and not said.in_country:
        country = said.to_country
    else:
        country = called if named == called or (not named and foreign.points_back(text)) else None
    is_stay = talk and talk.in_country == country
    if country in (None, HOME, ANY_FOREIGN) or is_stay or said.kind == Kind.DATA:
        return False
    turn.dialogue.move_on()
    abroad.note(turn, country, None)
    found = quotes.quotes(account, Usage(Kind.CALL, to_country=country, seconds=60))
    known = (each for each in found if not any(part.rule.at_most for part in each.charge.parts))
    prices = sorted({quote.total for quote in known if quote.total is not None})
    brand = find_brand(text) if names_another_brand(text, account) else None
    buttons = [turn.button("advice.compare", "compare"), turn.button("start.overpaying", "advise")]
    turn.say("calls_abroad.cheaper", buttons, country=country, prices=prices, brand=brand)
    return True
