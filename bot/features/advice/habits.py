"""A habit of calling that a question about the balance rests on, and the end of one."""

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import estimates, statement
from bot.words import Intent, Meaning, Profile
from bot.words.messages import cues
from bot.words.subjects import phrases
from bot.words.values.text import fold
from engine.advice.usage.log import MONTH_DAYS
from engine.records import HOME

feature = Feature("habits", HelpPage.ACCOUNT)


@feature.text()
def _lasts_with_habit(turn: Turn, text: str, _: Meaning) -> bool:
    """In "I ring her for half an hour every Sunday. How long will it last?", the calls count."""
    if turn.replaces or not (turn.sim.account.held and phrases.how_often(text)):
        return False
    told, *asked = requests.read(turn, text)
    times = phrases.how_often(told.text)
    if not times or [each.best.intent for each in asked] != [Intent.FORECAST]:
        return False
    said = told.best.usage
    if told.best.intent == Intent.USUAL_USAGE or cues.SUPPOSING.search(fold(told.text)):
        return False
    usage = read_cost_question(turn.account, phrases.without_how_often(told.text), turn.now).usage
    if not usage.seconds or (usage.in_country or said.in_country) not in (None, HOME):
        return False
    minutes, country = round(usage.seconds / 60 * times * MONTH_DAYS / 365), usage.to_country
    country = country or said.to_country or HOME
    profile = Profile(minutes=minutes) if country == HOME else Profile(abroad=((country, minutes),))
    turn.dialogue.move_on()
    requests.act(turn, Meaning(Intent.USUAL_USAGE, profile=profile, whose=told.best.whose))
    requests.carry_out(turn, asked)
    return True


@feature.text()
def _ended(turn: Turn, text: str, _: Meaning) -> bool:
    if turn.replaces or "?" in text or not (turn.sim.account.held and phrases.ends_habit(text)):
        return False
    usage = read_cost_question(turn.account, text, turn.now).usage
    called = [country for country, _ in statement.statement_of(turn.sim).abroad]
    country = usage.to_country or usage.in_country
    if not country and len(called) == 1 and phrases.names_her_or_him(text):
        country = called[0]
    if not country or country not in (*called, *statement.habits_ended(turn.sim)):
        return False
    turn.dialogue.move_on()
    was_guessed = (money := estimates.balance(turn.sim)) and money.unlogged
    statement.end_habit(turn.sim, country)
    turn.noted()
    turn.say("habits.ended", [turn.button("forecast.forecast", "forecast")], country=country)
    if was_guessed:
        # The calls until today are in no entry, and now in no estimate either.
        turn.hand_over("estimates.ask")
    return True
