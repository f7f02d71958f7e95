"""Fills the requests that are about use over many days: a trip, usual usage, and advice."""

import re
from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Profile, Usage, Use
from bot.words.messages import cues, lexicon
from bot.words.messages.products import preferred, take_product
from bot.words.messages.sentence import Sentence
from bot.words.messages.trips import WEEKEND, dated, read_trip_use
from bot.words.requests.filling.repeats import calls_from_home, repeated
from bot.words.values.answers import read_country
from bot.words.values.profiles import read_profile
from bot.words.values.rates import rate_in
from bot.words.values.text import any_of, fold, pattern
from bot.words.values.wishes import read_wishes
from engine.records import HOME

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
_ALTERNATIVE = pattern(r"\b(?:oder|or|vs|versus|und|and|als|than|gegen|statt|zu|auf|to)\b")
_SECOND_SIZE = pattern(r"\b([a-z]{3,}) (x*[sml]) (?:oder|or|vs) (?:doch |lieber )*(x*[sml])\b")
_CLAUSE_END = pattern(r"[,.;?!] ")
_NETWORK = pattern(r"(?<!fest)(?<!fest )netz\b|network")
# Before a provider's name, these say where one is, or whom one does not want.
_WHERE_ONE_IS = pattern(
    r"\b(?:bin|sind|habe?|zahle?|nutze|kund\w+|im|am|have|pay|paying|als|than|außer|except"
    r"|nicht|not|kein\w*)(?: (?!monat|month)\S+){0,3} $"
    r"|\b(?:mein\w*|my) (?:(?:anbieter|provider) (?:\w+ )?)?$"
)
_ELSEWHERE = any_of(
    r"zu teuer|zock\w+|ripping|weg von|woanders|andere[rnm]? anbieter|konkurrenz|bleiben"
    r"|leav\w+|away from|elsewhere|"
    r"(?:an)?other providers?|stay\w*|(?:wechsel\w*|switch\w*) (?:von|from)"
)
_ONCE = pattern(
    r"\bhabe?n?\b.*(?:telefoniert|geschickt|verbraucht|geschrieben)|\b(?:called|used|sent|rang)\b"
    r"(?<!be called)(?<!get called)"
)
_PRICE_OF_ONE = any_of(r"(?:kostet|kosten|much (?:is|are|for)) (?:\w+ ){0,2}(?:\d+|eine?|ne|an?)")


def as_habit(sentence: Sentence) -> Meaning | None:
    """Use that is stated for a stay or for every month, and is not one call or message."""
    if _is_stay(sentence):
        return fill_trip(Intent.TRIP, sentence)
    is_regular = sentence.says(_REGULARLY) or rate_in(sentence.plain)
    if not (sentence.is_measured and is_regular) or sentence.says(_ONCE):
        return None
    told = not any(map(sentence.says, (cues.PRICE, cues.QUESTION, _SUPPOSED)))
    at_home = sentence.usage.in_country in (None, HOME)
    advises = sentence.says(_WANTS_ADVICE)
    return fill_advice(Intent.USUAL_USAGE, sentence) if at_home and (told or advises) else None


def _is_stay(sentence: Sentence) -> bool:
    """Whether it gives a country, a length of stay, and use for each day or for all of them."""
    if not (foreign_country(sentence) and (sentence.priced.days or sentence.says(WEEKEND))):
        return False
    if sentence.says(_ONCE) or calls_from_home(sentence):
        return False
    if not (use := read_trip_use(sentence.plain)):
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
    at_home = not country and HOME in (sentence.usage.in_country, sentence.usage.to_country)
    if at_home and not days and lexicon.TRAVEL.isdisjoint(sentence.words):
        return None
    if (again := repeated(sentence)) and (not country or again.usage.to_country):
        # "Mum in Poland, 5 minutes every day for a week" is called from home.
        return again
    if calls_from_home(sentence):
        return None
    away = country or "PLACE" in sentence.words or lexicon.TRAVEL & set(sentence.words)
    if not away and sentence.is_measured and not sentence.says(_REGULARLY):
        return None
    # Of all that was not understood, only a second country would change the answer.
    doubts = sentence.priced.doubts
    if len(read_profile(sentence.text).trips) < 2:
        doubts = tuple(d for d in doubts if read_country(d) not in (None, HOME, country))
    trip = Meaning(intent, Usage(in_country=country), days=days, period=period, doubts=doubts)
    return dated(
        replace(trip, trip_use=read_trip_use(sentence.plain)), sentence.plain, sentence.now
    )


def fill_advice(intent: Intent, sentence: Sentence) -> Meaning | None:
    profile = read_profile(sentence.text)
    if intent == Intent.USUAL_USAGE and profile == Profile():
        # Usage without figures, such as "2 Anrufe im Monat", leads to the questions of advice.
        told = lexicon.ABOUT_USE.intersection(sentence.words) and sentence.says(_REGULARLY)
        return Meaning(Intent.ADVISE) if told else None
    if _is_stay(sentence) and not sentence.says(_OF_PLANS):
        return fill_trip(Intent.TRIP, sentence)
    if sentence.says(cues.QUESTION) or sentence.says(_WANTS_ADVICE):
        intent = Intent.ADVISE
    wishes = read_wishes(sentence.text, sentence.vocabulary.networks)
    if intent != Intent.ADVISE:
        return Meaning(intent, profile=profile, wishes=wishes)
    if len(plans := _plans_named(sentence)) > 1:
        return Meaning(intent, profile=profile, wishes=wishes, choices=plans)
    brand = sentence.brand if _wants_brand(sentence) else None
    wishes = replace(wishes, network=None) if brand else wishes
    named = sentence.vocabulary.plans.intersection(sentence.items) - sentence.vocabulary.held
    usage = Usage(item=min(named) if len(named) == 1 and not sentence.says(_WHICH) else None)
    return Meaning(intent, usage, profile=profile, wishes=wishes, name=brand)


def _plans_named(sentence: Sentence) -> tuple[str, ...]:
    """The plans in "Smart M oder Smart L" and in "Smart M oder L"."""
    if "PLAN" not in sentence.words:
        return ()
    known = sentence.vocabulary
    text = _SECOND_SIZE.sub(r"\1 \2 oder \1 \3", fold(sentence.text))
    named = (take_product(part, known)[1] for part in _ALTERNATIVE.split(text))
    plans = (preferred(ids, known.held | known.offered) for ids in named)
    return tuple(dict.fromkeys(i[0] for i in plans if len(i) == 1 and i[0] in known.plans))


def _wants_brand(sentence: Sentence) -> bool:
    """Whether advice is wanted among the named provider's plans, and not against them."""
    if not sentence.brand or "PLAN" in sentence.words:
        return False
    name = "|".join(("BRAND", *map(re.escape, fold(sentence.brand).split()[:1])))
    before = _CLAUSE_END.split(re.split(name, sentence.plain)[0])[-1]
    return not (
        _WHERE_ONE_IS.search(before) or sentence.says(_ELSEWHERE) or sentence.says(_NETWORK)
    )


def fill_worth(ids: tuple[str, ...], sentence: Sentence) -> Meaning | None:
    """Whether one option pays. Which of several does, or whether a plan does, is for advice."""
    known = sentence.vocabulary
    if sentence.usage.line == "landline" and not sentence.items:
        # "Eine Flat" for calls to landlines is the one that is named after them.
        ids = (
            tuple(i for i in known.offered if "landline" in fold(str(known.products.get(i)))) or ids
        )
    unnamed = len(ids) != 1 and not sentence.items and known.held <= known.plans
    if unnamed or known.plans.intersection(ids):
        return fill_advice(Intent.ADVISE, sentence)
    profile = read_profile(sentence.plain) if sentence.says(cues.HABIT) else Profile()
    usage = Usage(item=ids[0] if len(ids) == 1 else None)
    return Meaning(
        Intent.OPTION_PAYS, usage, profile=profile, choices=() if usage.item else ids[:8]
    )
