"""Whether there is a cheaper way to call a country, and when the talk of one ends."""

from bot.chat import abroad
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.words import Intent, Meaning, Usage
from bot.words.meaning import ANY_FOREIGN
from bot.words.subjects import phrases
from engine.records import HOME, Kind

feature = Feature("calls_abroad", HelpPage.ADVICE)
_SOME_KB = 100 * 1024


@feature.text()
def _is_back(turn: Turn, text: str, _: Meaning) -> bool:
    if abroad.route(turn) and phrases.is_back_home(text):
        abroad.note(turn, None, None)
    return False


@feature.text()
def _by_app(turn: Turn, text: str, _: Meaning) -> bool:
    talk = abroad.route(turn)
    if not (talk and turn.sim.account.held and phrases.asks_what_an_app_costs(text)):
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
    if not (own_plan_id(account) and phrases.asks_for_cheaper_way(text)) or meaning.days:
        return False
    said, talk = read_cost_question(account, text, turn.now).usage, abroad.route(turn)
    named = said.to_country or said.in_country
    called = talk.to_country if talk and not talk.in_country else None
    country: str | None
    if said.kind == Kind.CALL and said.to_country and not said.in_country:
        country = said.to_country
    else:
        country = called if named == called or (not named and phrases.points_back(text)) else None
    is_stay = talk and talk.in_country == country
    if country in (None, HOME, ANY_FOREIGN) or is_stay or said.kind == Kind.DATA:
        return False
    turn.dialogue.move_on()
    abroad.note(turn, country, None)
    found = quotes.quotes(account, Usage(Kind.CALL, to_country=country, seconds=60))
    known = (each for each in found if not any(part.rule.at_most for part in each.charge.parts))
    prices = sorted({quote.total for quote in known if quote.total is not None})
    buttons = [turn.button("advice.compare", "compare"), turn.button("start.overpaying", "advise")]
    turn.say("calls_abroad.cheaper", buttons, country=country, prices=prices)
    return True
