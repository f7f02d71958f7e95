"""Taking a part off the usual usage: the calls to one country, a stated figure, or some days."""

import re

from bot.chat import abroad
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import noted
from bot.chat.steps.usage import PLACED, country_of_party
from bot.chat.turn import Turn
from bot.services.advice import statement, usual
from bot.services.estimating import estimates
from bot.words import Intent, Meaning, read_country, read_profile
from bot.words.subjects import foreign, lasting, phrases
from bot.words.subjects.people import parties_in
from bot.words.values.advice import usage_to_forget
from engine.advice.usage.log import Family
from engine.records import HOME, USAGE_KINDS
from engine.times import DAY

feature = Feature("habits_ended", HelpPage.ACCOUNT, leads=True)
_FACTS_MAX = 50
_OF_COMING_DAYS = (Intent.COST, Intent.TRIP, Intent.PLANNED)
_HE = re.compile(r"(?i)^(?:er|he|she)\b")


@feature.text()
def _forgotten(turn: Turn, text: str, _: Meaning) -> bool:
    """ "Forget what I said about my data" removes that part of the usual usage."""
    if not (turn.sim.exists and (parts := usage_to_forget(text))):
        return False
    statement.forget(turn.sim, parts)
    turn.noted()
    usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX, insist=[*Family])
    turn.say("habits.forgotten", [turn.button("advice.advise", "advise")], usage=usage)
    return True


@feature.text(needs=Needs.PLAN)
def _ended(turn: Turn, text: str, _: Meaning) -> bool:
    # "He" is the one who was spoken of last.
    text = _HE.sub("him", text)
    has_moved = bool(parties_in(text)) and foreign.has_moved_here(text)
    ends = has_moved or phrases.ends_habit(text)
    if "?" in text or not ends:
        return False
    called = [country for country, _ in statement.statement_of(turn.sim).abroad]
    said = read_profile(text)
    named = [country for country, figure in (*said.abroad, *said.trips) if not figure]
    country = named[0] if len(named) == 1 else None if named else country_of_party(turn, text)
    if not country and len(called) == 1 and phrases.names_her_or_him(text):
        country = called[0]
    # Readings may have shown calls that were never stated.
    is_guessed = len(named) == 1 and not called and estimates.balance(turn.sim)
    is_known = has_moved or is_guessed or country in (*called, *statement.habits_ended(turn.sim))
    if not (country and is_known) or country == HOME:
        return False
    _end(turn, country)
    return True


@feature.command("habits.end")
def _end(turn: Turn, country: str) -> None:
    if not read_country(country):
        raise turn.stop("general.question_outdated")
    was_guessed = (money := estimates.balance(turn.sim)) and money.unlogged
    statement.end_habit(turn.sim, country)
    placed = turn.dialogue.recall(PLACED) or {}
    turn.dialogue.keep(PLACED, {who: at for who, at in placed.items() if at[0] != country})
    abroad.note(turn, None, None)
    turn.noted()
    turn.say("habits.ended", [turn.button("forecast.forecast", "forecast")], country=country)
    if was_guessed:
        # The calls until today are in no entry.
        turn.hand_over("estimates.ask")


@feature.text(lasting.tells_of_no_use, needs=Needs.PLAN)
def _paused(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "No calls until 3 March", "I did not call last Sunday". Without days, the phone knows."""
    money, days = estimates.balance(turn.sim), lasting.days_without_use(text, turn.now)
    entered = turn.sim.facts.latest(_FACTS_MAX, *(days or (turn.now - DAY, turn.now)))
    is_ahead = days.end > turn.now + DAY if days else meaning.intent in _OF_COMING_DAYS
    if not is_ahead and (not money or any(fact.record.kind in USAGE_KINDS for fact in entered)):
        # It may be an objection to that entry.
        return False
    if days:
        statement.pause(turn.sim, *days)
        turn.noted()
        turn.say("habits.paused", [noted.undo_button(turn)], days=days, account=turn.account)
    elif not (is_ahead or (money and money.unlogged)):
        return False
    elif lasting.tells_of_past_days(text):
        start = len(turn.replies)
        turn.hand_over("estimates.ask")
        turn.prefix(turn.texts.render("everyday.only_estimated"), start, "\n")
    else:
        coming = [each for each in statement.pauses(turn.sim) if each[1] > turn.now]
        turn.say("habits.which_days", coming=coming)
    return True
