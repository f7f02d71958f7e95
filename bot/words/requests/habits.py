"""Fills the requests that are about use over many days: a trip, usual usage, and advice."""

from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Period, Profile, Usage, Use
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.messages.trips import read_trip_use, without_rates
from bot.words.values.answers import read_country
from bot.words.values.periods import coming_day
from bot.words.values.profiles import read_profile, read_wishes
from bot.words.values.text import any_of, pattern
from engine.records import HOME
from engine.times import add_days, local, midnight

_WEEKEND = any_of(r"wochenende|weekend")
_WEEKEND_DAYS = 3
_IN_ALL = any_of(r"insgesamt|total|in all|overall|altogether")
_SUPPOSED = any_of(r"wenn|falls|if|angenommen|suppos\w+")
_REGULARLY = any_of(
    r"(?:im|pro|per|jeden|jede|every|each) (?:monat|month|woche|week|tag|day)|monatlich|monthly"
    r"|täglich|daily|am tag|die woche|wöchentlich|weekly"
)
_OF_PLANS = pattern(r"tarif|\bplan\b|monat|month|im jahr|a year|1 year|empf|recommend")
_WANTS_ADVICE = pattern(
    r"\b(?:was|wozu) (?:soll|passt|lohnt|nehm|rät|raten|empf|wäre?)|günstigst|billigst|cheapest"
)
_WHICH = any_of(r"welche[rnms]?|which|oder|or|vs|versus")
_ONCE = pattern(
    r"\bhabe?n?\b.*(?:telefoniert|geschickt|verbraucht|geschrieben)|\b(?:called|used|sent|rang)\b"
    r"(?<!be called)(?<!get called)"
)
_PRICE_OF_ONE = any_of(r"(?:kostet|kosten|much (?:is|are|for)) (?:\w+ ){0,2}(?:\d+|eine?|ne|an?)")


def as_habit(sentence: Sentence) -> Meaning | None:
    """Use that is stated for a stay or for every month, and is not one call or message."""
    if _is_stay(sentence):
        return fill_trip(Intent.TRIP, sentence)
    if not (sentence.is_measured and sentence.says(_REGULARLY)) or sentence.says(_ONCE):
        return None
    told = not any(map(sentence.says, (cues.PRICE, cues.QUESTION, _SUPPOSED)))
    at_home = sentence.usage.in_country in (None, HOME)
    advises = sentence.says(_WANTS_ADVICE)
    return fill_advice(Intent.USUAL_USAGE, sentence) if at_home and (told or advises) else None


def _is_stay(sentence: Sentence) -> bool:
    """Whether it gives a country, a length of stay, and use for each day or for all of them."""
    if not (foreign_country(sentence) and (sentence.priced.days or sentence.says(_WEEKEND))):
        return False
    if sentence.says(_ONCE) or not (use := read_trip_use(sentence.plain)):
        return False
    several = sum(figure is not None for figure in vars(use.total).values()) > 1
    travels = lexicon.TRAVEL.intersection(sentence.words) and not sentence.says(_PRICE_OF_ONE)
    return bool(use.daily != Use() or several or travels or sentence.says(_IN_ALL))


def foreign_country(sentence: Sentence) -> str | None:
    usage = sentence.usage
    return next((c for c in (usage.in_country, usage.to_country) if c not in (None, HOME)), None)


def fill_trip(intent: Intent, sentence: Sentence) -> Meaning | None:
    country, days, period = foreign_country(sentence), sentence.priced.days, sentence.priced.period
    if not (country or days or "PLACE" in sentence.words or lexicon.TRAVEL & set(sentence.words)):
        return None
    days = days or (_WEEKEND_DAYS if sentence.says(_WEEKEND) else None)
    if days and not period and (first := coming_day(without_rates(sentence.plain), sentence.now)):
        start = midnight(local(first).date())
        period = Period(start, add_days(start, days))
    # Of all that was not understood, only a second country would change the answer.
    doubts = sentence.priced.doubts
    if len(read_profile(sentence.text).trips) < 2:
        doubts = tuple(d for d in doubts if read_country(d) not in (None, HOME, country))
    trip = Meaning(intent, Usage(in_country=country), days=days, period=period, doubts=doubts)
    return replace(trip, trip_use=read_trip_use(sentence.plain))


def fill_advice(intent: Intent, sentence: Sentence) -> Meaning | None:
    profile = read_profile(sentence.text)
    if intent == Intent.USUAL_USAGE and profile == Profile():
        return None
    if _is_stay(sentence) and not sentence.says(_OF_PLANS):
        return fill_trip(Intent.TRIP, sentence)
    if sentence.says(cues.QUESTION) or sentence.says(_WANTS_ADVICE):
        intent = Intent.ADVISE
    wishes = read_wishes(sentence.text, sentence.vocabulary.networks)
    named = sentence.vocabulary.plans.intersection(sentence.items) - sentence.vocabulary.held
    asks_about_it = intent == Intent.ADVISE and len(named) == 1 and not sentence.says(_WHICH)
    usage = Usage(item=min(named) if asks_about_it else None)
    return Meaning(intent, usage, profile=profile, wishes=wishes)
