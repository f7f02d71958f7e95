"""The price of a use that is repeated: "3 Anrufe à 4 Minuten", "20 minutes every Sunday"."""

from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.values.rates import Rate, rate_in
from bot.words.values.text import any_of, pattern, words
from engine.records import HOME, Kind

_TIMES_MAX = 100
_EACH = any_of(r"a \d\S*|je|jeweils|\d ?mal|\d ?x|each|(?:calls|anrufe|gespräche) (?:of|von|zu)")
_IN_ALL = any_of(r"insgesamt|in (?:all|total)|altogether")
# What the sum is wanted for, which is no length of stay.
_UNIT_OF_SUM = pattern(
    r"\b(?:(?:im|pro|per|(?<!for )(?<!fur )(?:a|1)|in (?:a|1)|each|every|jeden) (?:month|year)"
    r"|(?:im|pro|jeden|aufs) (?:monat|jahr)|monatlich|monthly)\b"
)
_ASIDES = words("gesagt sagte said told mache mach machen tue do did that")
_TRAVELS = "|".join(sorted(lexicon.TRAVEL))
NO_TRIP = pattern(
    rf"\b(?:(?:not|no|nicht|keine?|dont) (?:on |im |a |1 )?(?:{_TRAVELS}|abroad|there)"
    rf"|(?:{_TRAVELS}) (?:ich )?(?:gar |doch |ja )?nicht)\b"
)
_SAYS_TRAVEL = any_of(_TRAVELS)
_GOING_TO_CALL = pattern(r"\bgoing to (?:be )?(?:call|ring|phon|text)")
_DIALS = pattern(
    r"\b(?:call\w*|ring\w*|phon(?:e|ing)|ruf[et]?|telefonier\w*|anrufe?) (?:\w+ ){0,9}PLACE"
)


def calls_from_home(sentence: Sentence) -> bool:
    """Whether its country is one that is called, with no word of travelling or staying there."""
    usage = sentence.usage
    if usage.to_country in (None, HOME) or usage.in_country not in (None, HOME):
        return False
    rest = _GOING_TO_CALL.sub("", NO_TRIP.sub("", sentence.plain))
    someone = lexicon.PEOPLE.intersection(sentence.words)
    is_dialled = someone or _DIALS.search(" ".join(sentence.words))
    return bool(is_dialled) and not _SAYS_TRAVEL.search(rest)


def repeated(sentence: Sentence) -> Meaning | None:
    """None unless it says how often. A regular use while abroad is a trip."""
    one, count = sentence.priced, sentence.scan.count
    if rate := rate_in(sentence.plain):
        return _at_rate(sentence, rate)
    if not (one.usage.seconds and count and len(one.doubts) == 1 and sentence.says(_EACH)):
        return None
    times = 0 if sentence.says(_IN_ALL) else count
    return replace(one, times=times, days=None, doubts=()) if 1 < times <= _TIMES_MAX else None


def _once(sentence: Sentence, rate: Rate) -> Sentence:
    rest = f"{sentence.plain[: rate.said.start()]} {sentence.plain[rate.said.end() :]}"
    rest = _UNIT_OF_SUM.sub(" ", NO_TRIP.sub(" ", rest))
    return read_sentence(rest, sentence.now, sentence.vocabulary)


def _at_rate(sentence: Sentence, rate: Rate) -> Meaning | None:
    once = _once(sentence, rate)
    one, usage = once.priced, once.usage
    stays = lexicon.TRAVEL.intersection(once.words) or (one.days and usage.to_country)
    is_away = usage.in_country not in (None, HOME) or (stays and not calls_from_home(once))
    if is_away or sentence.items or not once.is_measured or one.doubts:
        return None
    return _so_often(replace(one, usage=replace(usage, time=None), period=None), rate)


def _so_often(one: Meaning, rate: Rate) -> Meaning | None:
    """For a stated length it is so many uses, and otherwise a habit."""
    if one.days:
        times = rate.times * (one.days // rate.days)
        return replace(one, times=times, days=None) if 1 < times <= _TIMES_MAX else None
    is_monthly_total = rate.a_year == 12 and one.usage.to_country in (None, HOME)
    if one.usage.kind not in (Kind.CALL, Kind.SMS) or is_monthly_total:
        return None
    return replace(one, times=1, a_year=rate.a_year)


def price_of_habit(sentence: Sentence, last: Meaning | None, is_price: bool) -> Meaning | None:
    """What a whole message asks that states a habit and wants its price, in whichever clauses."""
    if not (rate := rate_in(sentence.plain)) or sentence.says(cues.WANTS_ADVICE):
        return None
    asked = last if last and last.intent in (Intent.COST, Intent.TRIP) else None
    asks = is_price or sentence.says(cues.PRICE) or (asked and sentence.says(NO_TRIP))
    if asks and (habit := _at_rate(sentence, rate)):
        return habit
    if not (asked and asked.intent == Intent.COST and asked.usage.in_country in (None, HOME)):
        return None
    # "And if I do that every week?"
    once = _once(sentence, rate)
    has_value = "PLACE" in once.words or once.items or once.scan.amount or once.usage.kb
    is_other = has_value or not once.only_has(lexicon.ORDINARY | lexicon.EVERYDAY | _ASIDES)
    # A whole statement of a habit is the usual usage, and no question.
    is_whole = lexicon.CALL.intersection(once.words) and not (asks or "?" in sentence.text)
    if is_other or is_whole or (rate.a_year == 12 and not once.usage.seconds):
        return None
    said = next((60 * int(n) for n in once.loose_figures if n.isdigit() and len(n) < 4), None)
    seconds = once.usage.seconds or (asked.usage.seconds and (said or asked.usage.seconds))
    usage = replace(asked.usage, seconds=seconds, time=None)
    one = Meaning(Intent.COST, usage, days=once.priced.days)
    return _so_often(one, rate) if usage.seconds or usage.count else None
