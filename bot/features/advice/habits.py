"""A habit of calling that a question about the balance rests on, and the end of one."""

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import estimates, quotes, statement
from bot.words import Intent, Meaning, Profile
from bot.words.messages import cues
from bot.words.messages.sentence import read_sentence
from bot.words.requests.filling.repeats import repeated
from bot.words.subjects import phrases
from bot.words.values.numerals import with_digits
from bot.words.values.rates import rate_in
from bot.words.values.text import fold
from engine.records import HOME

feature = Feature("habits", HelpPage.ACCOUNT)


@feature.text()
def _lasts_with_habit(turn: Turn, text: str, _: Meaning) -> bool:
    """In "I ring her for half an hour every Sunday. How long will it last?", the calls count."""
    if turn.replaces or not (turn.sim.account.held and rate_in(with_digits(fold(text)))):
        return False
    told, *asked = requests.read(turn, text)
    if [each.best.intent for each in asked] != [Intent.FORECAST]:
        return False
    if told.best.intent == Intent.USUAL_USAGE or cues.SUPPOSING.search(fold(told.text)):
        return False
    habit = repeated(read_sentence(told.text, turn.now, quotes.vocabulary(turn.account)))
    if not (habit and (minutes := habit.minutes_a_month)):
        return False
    country = habit.usage.to_country or told.best.usage.to_country or HOME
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
