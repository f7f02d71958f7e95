"""Whether there is a cheaper way to call a country."""

from bot.chat import abroad
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.words import Meaning, Usage
from bot.words.meaning import ANY_FOREIGN
from bot.words.subjects import phrases
from engine.records import HOME, Kind

feature = Feature("calls_abroad", HelpPage.ADVICE)


@feature.text()
def _cheaper_way(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The market table has no prices abroad, so a ranking of its plans would not answer this."""
    account = turn.sim.account
    if not (own_plan_id(account) and phrases.asks_for_cheaper_way(text)) or meaning.days:
        return False
    said, talk = read_cost_question(account, text, turn.now).usage, abroad.route(turn)
    named = said.to_country or said.in_country
    if (
        said.kind == Kind.DATA
        or meaning.profile.kb
        or (talk and named and named == talk.in_country)
    ):
        return False
    called = talk.to_country if talk and not talk.in_country else None
    if not (said.kind == Kind.CALL and said.to_country) and named != called:
        if named or not phrases.points_back(text):
            return False
    if (country := named or called) in (None, HOME, ANY_FOREIGN):
        return False
    turn.dialogue.move_on()
    abroad.note(turn, country, None)
    found = quotes.quotes(account, Usage(Kind.CALL, to_country=country, seconds=60))
    prices = sorted({quote.total for quote in found if quote.total is not None})
    buttons = [turn.button("advice.compare", "compare"), turn.button("start.overpaying", "advise")]
    turn.say("calls_abroad.cheaper", buttons, country=country, prices=prices)
    return True
