"""Messages whose clauses are not cut apart: a trip, one sum, several calls of one length."""

from dataclasses import replace

from bot.words.intent import Intent
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests.filling.prices import names_allowance
from bot.words.requests.guessing import Guess
from bot.words.requests.parts.judging import LOOK_UPS
from bot.words.values.text import any_of, words

_CALLS_MAX = 5
_EACH = any_of(r"(?:a|je|jeweils|\d ?mal|\d ?x) [\d,]+ ?(?:min|sek|stund|hour)\w*|min\w* each")
_ONE_OF_THEM = any_of(r"einmal|once|davon|of them|of those")
_ASKING_WORD = any_of(r"(?<!\bi )was|wie\w*|wann|welche\w*|how|whats?|when|which")
_MATTERS = lexicon.ABOUT_USE | lexicon.MONEY | (lexicon.TOPICS - words("tarif plan sim karte"))
_MATTERS |= words("pause pausieren")


def as_trip(sentence: Sentence, whole: Guess) -> list[Guess]:
    """A stay with its length and its use is one request, however many clauses it takes."""
    trip = whole.best
    orders = sentence.says(cues.BOOK) or sentence.says(cues.CANCEL)
    other = sentence.says(cues.TOPPED_UP) or (sentence.items and orders)
    # "25 GB for 15 € a month, UK included" has a trip's values, and is an offer.
    other = other or ("EUR" in sentence.words and not whole.sure)
    stated = trip.intent == Intent.TRIP and trip.trip_use and trip.days and not other
    # "Going to Japan. Phone costs?" has no second matter.
    bare = whole.sure and trip.intent == Intent.TRIP and not (other or sentence.is_measured)
    stated = stated or (bare and _MATTERS.isdisjoint(sentence.words))
    return [Guess((trip,), True, whole.text)] if stated else []


def as_one_sum(sentence: Sentence, whole: Guess) -> list[Guess]:
    """ "Anrufe und SMS" in a question for a sum, or "Smart M oder L", are no two requests."""
    asked = whole.best
    spans = asked.kinds or asked.times > 1 or (asked.intent == Intent.ADVISE and asked.choices)
    spans = spans or asked.asks_balance
    of_allowance = asked.intent in LOOK_UPS and names_allowance(sentence)
    spans = spans or of_allowance
    tells = sentence.is_measured and sentence.says(cues.HAPPENED) and asked.times == 1
    other = tells or any(map(sentence.says, (cues.TOPPED_UP, cues.BOOK, cues.CANCEL)))
    other = other or len(_ASKING_WORD.findall(sentence.plain)) > 1
    return [whole] if whole.sure and spans and not other else []


def as_several_calls(sentence: Sentence, whole: Guess) -> list[Guess]:
    """ "3 Anrufe à 2 Minuten" are three entries, because each call is rounded by itself."""
    call, times = whole.best, sentence.scan.count or 0
    told = whole.sure and call.intent == Intent.LOG and call.usage.seconds
    told = told and not sentence.says(_ONE_OF_THEM)
    if not (told and 1 < times <= _CALLS_MAX and len(call.doubts) == 1 and sentence.says(_EACH)):
        return []
    return [whole._replace(meanings=(replace(call, doubts=()),))] * times
