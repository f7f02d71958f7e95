"""Messages that lean on the one before: "und in die Schweiz?", "ne, waren 7 min", "buch die"."""

from dataclasses import replace

from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Period, TripUse, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.roles import EXPECTS_PLACE
from bot.words.messages.sentence import Sentence
from bot.words.messages.trips import merged, read_trip_use
from bot.words.messages.wording.quoting import prepared
from bot.words.requests import rules
from bot.words.requests.assent import (
    ABOUT_OPTIONS,
    OF_AN_ENTRY,
    about_that_option,
    accepted,
    carried_out,
)
from bot.words.requests.corrections import changed_usage, family, second_thoughts, with_figure
from bot.words.requests.filling.repeats import NO_TRIP
from bot.words.requests.fragments import (
    LEAD,
    OF_FRAGMENTS,
    PAST,
    REPEATED,
    REVERSED,
    THERE,
    is_fragment,
)
from bot.words.requests.guessing import Guess
from bot.words.requests.relative import by_comparison, shifted
from bot.words.requests.slots import fill
from bot.words.values.periods import coming_day
from bot.words.values.spans import span_in
from bot.words.values.text import any_of, pattern, words
from engine.rating.numbers import classify
from engine.records import HOME, INCOMING_KINDS, Kind
from engine.times import DAY, add_days, month_start

_FROM_HERE = any_of(r"von hier|from here")
_FROM_THERE = any_of(r"von (?:dort|da)|from there|(?:dort|da) bin|im there|dort aus")
_DIALS_IT = any_of(r"(?:call|ring|text)(?:ing)?|phoning")
_AGAIN = any_of(
    r"dito|nochmal|noch|wieder|another|again|more|danach|dann|then|plus|weitere\w*|und|and"
)
# What "and after that?" asks for.
_THEN = {Intent.BALANCE: Intent.NEXT_FEE, Intent.NEXT_FEE: Intent.FORECAST}
_AND_AFTER = pattern(
    r"^(?:und|and) (?:\w+ ){0,2}(?:after(?:wards)?|danach|nach)"
    r"(?: that| the debit| der abbuchung)?\W*$"
)
_HOW_MUCH = pattern(r"(?:und |and )?(?:wieviel|how much|wann|when)(?: denn| genau| exactly)?\W*")
_WHAT_THAT_COSTS = pattern(
    r"^(?:\w+,? )?(?:(?:was|wieviel) (?:kostet|macht) (?:mich )?das|how much (?:is|does) that"
    r"|what (?:does|will|would) that)(?: cost| me| dann| denn)*(?: \w+ (?:monat|month))?\W*$"
    r"|^(?:\w+,? )?(?:per|1|im|pro) (?:monat|month)\W*$"
)
_DIRECTED = any_of(r"nach|to|in die")
_BEFORE = any_of(r"davor|vorher|zuvor|before|prior|earlier")
_AFTER = any_of(r"danach|darauf|after|following|folgemonat")
# A whole question about spending keeps no filter of the one before, unless it points to that.
_ASKS_ANEW = pattern(r"^(?!.*\b(?:dafür|dort\w*|that|those|there)\b).*\b(?:ausgegeben|spen[dt])\b")
_MADE_BY_ME = any_of(
    r"ich (?:selbst |selber )?(?:an)?rufe?|rufe? ich|i (?:call|ring|phone)|outgoing"
)
_YET_TO_DO = any_of(r"anrufen|telefonieren|schicken|schreiben|senden|surfen")
_OWN = (Intent.ADVISE, Intent.COMPARE, Intent.USUAL_USAGE, Intent.FORECAST, Intent.CONTRACT)
_CHEAPER = pattern(r"billiger|günstiger|cheaper")
_AS_MANY = any_of(r"genauso|so viele|as many|same|gleiche|dasselbe|selbe")
_KINDS = lexicon.USAGE | lexicon.SPECIAL - words("same gleiche selben") | lexicon.TRAVEL


def _country_of(usage: Usage) -> str | None:
    dialled = classify(usage.number).country if usage.number not in (None, "mailbox") else None
    named = (usage.to_country, dialled, usage.in_country)
    return next((country for country in named if country not in (None, HOME)), None)


def _next_usage(last: Usage, sentence: Sentence) -> Usage:
    new, there = sentence.usage, _country_of(last)
    if family(new.kind) == family(last.kind) and not lexicon.ABOUT_USE & set(sentence.words):
        # A duration alone does not turn an incoming call into an outgoing one.
        new = replace(new, kind=None) if new.kind == Kind.CALL else new
    if len(figures := sentence.loose_figures) == 1 and not sentence.is_measured:
        new = with_figure(new, figures[0], new.kind or last.kind)
    if (
        not new.kind
        and last.kind in (Kind.CALL, Kind.SMS)
        and lexicon.INCOMING & set(sentence.words)
    ):
        new = replace(new, kind=last.kind.incoming)
    if sentence.says(_MADE_BY_ME) and last.kind in INCOMING_KINDS and not new.to_country:
        last = replace(last, to_country=HOME)
    names_way = new.to_country or new.in_country or new.kind in INCOMING_KINDS
    if sentence.says(REVERSED) and not names_way:
        if last.kind in INCOMING_KINDS:
            return replace(last, kind=family(last.kind), to_country=HOME)
        return replace(
            last, number=None, to_country=last.in_country or HOME, in_country=last.to_country
        )
    place = sentence.words.index("PLACE") if "PLACE" in sentence.words else None
    bare = place is not None and EXPECTS_PLACE.isdisjoint(sentence.words[:place][-2:])
    if bare and (country := new.to_country or new.in_country):
        roaming = last.in_country not in (None, HOME) and last.to_country in (None, HOME)
        # In "and calling India?" the country is dialled, wherever one is.
        roaming = roaming and not (sentence.says(_FROM_THERE) or sentence.says(_DIALS_IT))
        slots = (None, country) if roaming else (country, None)
        new = replace(new, to_country=slots[0], in_country=slots[1])
    incoming = new.kind in INCOMING_KINDS
    if there and there == last.in_country and sentence.says(_FROM_THERE):
        # They are there already, so it is another party. The answer names what it assumes of them.
        last = replace(last, to_country=None, number=None)
    elif there and (sentence.says(_FROM_THERE) or (incoming and sentence.says(THERE))):
        new = replace(new, in_country=there, to_country=new.to_country or HOME)
    elif new.in_country and not new.to_country and not last.in_country:
        last = replace(last, to_country=None, number=None) if there else last
    if sentence.says(_FROM_HERE) and new.to_country and not new.in_country:
        last = replace(last, in_country=None)
    return changed_usage(replace(last, time=None), new)


def _another_use(last: Meaning, sentence: Sentence) -> Meaning | None:
    usage = _next_usage(last.usage, sentence)
    if sentence.service or sentence.items or sentence.priced.days or usage.kind == Kind.SERVICE:
        return None
    understood = {*sentence.loose_figures[:1], *OF_FRAGMENTS}
    doubts = tuple(d for d in sentence.priced.doubts if prepared(d) not in understood - _KINDS)
    if last.intent == Intent.COST and {usage.kind, last.usage.kind} == {Kind.SMS, Kind.MMS}:
        usage = replace(usage, count=usage.count or last.usage.count)
    if last.intent == Intent.COST:
        usage = shifted(last.usage, usage, sentence)
    asks = sentence.says(_YET_TO_DO) and "musste" not in sentence.words
    asks = asks or sentence.says(cues.QUESTION) or sentence.says(cues.PRICE)
    if last.intent == Intent.COST or asks or rules.instead_of(Intent.LOG, sentence) == "planned":
        same = usage == replace(last.usage, time=None) and not doubts and last.intent == Intent.COST
        return None if same else Meaning(Intent.COST, usage, doubts=doubts)
    # Only a quantity or a "same again" is a further entry.
    counted = sentence.is_measured or sentence.loose_figures or sentence.says(REPEATED)
    if not (counted and sentence.says(_AGAIN)) or sentence.says(cues.DENIED):
        return None
    if lexicon.PEOPLE.intersection(sentence.words) and not sentence.usage.number:
        usage = sentence.usage if sentence.usage.kind else replace(usage, number=None)
    sized = sentence.is_measured or sentence.loose_figures or sentence.says(_AS_MANY)
    if family(usage.kind) != Kind.CALL and not sized:
        usage = replace(usage, count=None)
    return Meaning(Intent.LOG, replace(usage, time=usage.time or last.usage.time), doubts=doubts)


def _another_period(last: Meaning, sentence: Sentence) -> Meaning | None:
    if not (new := fill(last.intent, sentence)):
        return None
    period = new.period
    if last.looks_ahead and not sentence.says(cues.PAST):
        period = span_in(sentence.plain, sentence.now, ahead=True)
    step = -1 if sentence.says(_BEFORE) else 1 if sentence.says(_AFTER) else 0
    if step and "last" not in sentence.words and "MONTH" not in sentence.words:
        start, end = last.period or (month_start(sentence.now), month_start(sentence.now, 1))
        if start == month_start(start) and end == month_start(start, 1):
            period = Period(month_start(start, step), month_start(start, step + 1))
        else:
            days = step * round((end - start) / DAY)
            period = Period(add_days(start, days), add_days(end, days))
    if not period and new.usage == Usage():
        return None
    usage = last.usage if new.usage == Usage() else new.usage
    usage = replace(usage, kind=usage.kind or last.usage.kind)
    if sentence.says(_ASKS_ANEW):
        return replace(new, period=period or last.period)
    return replace(last, usage=usage, period=period or last.period)


def _another_value(last: Meaning, sentence: Sentence) -> Meaning | None:
    """The last question with those of its slots changed that the sentence fills."""
    label = f"rule.{last.topic}" if last.topic else last.intent
    new, empty = fill(label, sentence), Meaning(last.intent, topic=last.topic)
    if last.intent == Intent.FORECAST:
        until = (new and new.until) or coming_day(sentence.plain, sentence.now)
        new = replace(empty, amount=sentence.amount, until=until)
    if not new or new.intent != last.intent or new == empty:
        return None
    said = {name: value for name, value in vars(new).items() if value != vars(empty)[name]}
    if last.intent == Intent.ADVISE:
        figures = {k: v for k, v in vars(new.profile).items() if v not in (None, ())}
        said["profile"] = replace(last.profile, **figures)
    is_elsewhere = new.usage.in_country not in (None, last.usage.in_country)
    if last.intent == Intent.TRIP and (new.days or new.period or new.in_some_month or is_elsewhere):
        said |= {"period": new.period, "in_some_month": new.in_some_month}
        if is_elsewhere and (new.period or new.in_some_month):
            # Another country at another time is another trip.
            return new
    if new.trip_use:
        said["trip_use"] = merged(last.trip_use, new.trip_use)
    if last.intent in ABOUT_OPTIONS:
        return new
    return replace(last, **said)


def _fragment(last: Meaning, sentence: Sentence) -> Meaning | None:
    intent = last.intent
    use = read_trip_use(sentence.plain) if intent == Intent.TRIP else None
    if use and (last.trip_use or use != TripUse(total=use.total) or not sentence.is_measured):
        if "PLACE" not in sentence.words or sentence.usage.to_country == HOME:
            days = sentence.priced.days or last.days
            return replace(last, days=days, trip_use=merged(last.trip_use, use))
    elif intent == Intent.TRIP and sentence.usage.kind and not sentence.priced.days:
        return _another_use(replace(last, intent=Intent.COST), sentence)
    if intent in (Intent.COST, Intent.LOG):
        return _another_use(last, sentence)
    if intent == Intent.TOPUP:
        more = sentence.says(_AGAIN) and not rules.instead_of(intent, sentence)
        if not more or sentence.usage.kind:
            return None
        again = sentence.says(_AS_MANY) and not sentence.says(cues.QUESTION)
        return fill(intent, sentence) or (Meaning(intent, amount=last.amount) if again else None)
    if intent in PAST:
        return _another_period(last, sentence)
    if intent == Intent.BALANCE and (until := coming_day(sentence.plain, sentence.now)):
        return Meaning(Intent.FORECAST, until=until)
    if intent in (Intent.BALANCE, Intent.LEFT, Intent.THROTTLED):
        left = fill(Intent.LEFT, sentence)
        plain = not (sentence.is_measured or sentence.says(cues.ASKS_COST))
        return left if left and left.usage.kind and plain else None
    if intent in (Intent.BOOK, Intent.CANCEL, Intent.KEEP):
        asks = sentence.says(cues.QUESTION) or sentence.says(cues.DENIED)
        return fill(Intent.OPTIONS if asks else intent, sentence) if sentence.items else None
    if intent == Intent.USUAL_USAGE:
        last = replace(last, intent=Intent.ADVISE)
    if sentence.is_measured and (intent == Intent.EU_ROAMING or last.topic == Topic.ABROAD):
        # A rule has no place for a quantity, so its price is asked for.
        return _another_use(replace(last, intent=Intent.COST), sentence)
    takes_values = (Intent.TRIP, Intent.FORECAST, Intent.ADVISE, Intent.EU_ROAMING, Intent.PLAN)
    if last.intent in (*takes_values, *ABOUT_OPTIONS, Intent.MARKET_PLAN):
        return _another_value(last, sentence)
    return _another_value(last, sentence) if last.topic in (Topic.ABROAD, Topic.ROLLOVER) else None


def leaves_subject(last: Meaning, sentence: Sentence, alone: Guess, parts: list[Guess]) -> bool:
    """Whether it has a request of its own, so that no part of it carries on a price question.

    `parts` are the meanings of its clauses, each by itself.
    """
    intent = alone.best.intent
    if last.intent not in (Intent.COST, Intent.TRIP) or not alone.sure or intent not in _OWN:
        return False
    if "PLACE" in sentence.words or sentence.usage.kind not in (None, Kind.DATA):
        return False
    is_asked = any(part.sure and part.best.intent == intent for part in parts)
    return is_asked or (last.intent == Intent.COST and sentence.says(_CHEAPER))


def _price_of(last: Meaning) -> Meaning | None:
    """The price of the calls abroad that were just told."""
    match last.profile.abroad:
        case [(country, int(minutes))] if last.intent == Intent.USUAL_USAGE:
            usage = Usage(Kind.CALL, to_country=country, seconds=minutes * 60)
            return Meaning(Intent.COST, usage, a_year=12, whose=last.whose)
    return last if last.a_year else None


def follow_up(last: Meaning, sentence: Sentence, alone: Guess) -> Guess:
    """The sentence's meaning after `last`. `alone` is what it would mean as a first message."""
    for reading in (by_comparison, second_thoughts, carried_out, accepted, about_that_option):
        if found := reading(last, sentence, alone):
            return found
    if last.intent == Intent.TRIP and sentence.says(NO_TRIP) and sentence.usage.kind == Kind.CALL:
        # The country was taken for one that they visit, and is one that they call.
        call = Usage(Kind.CALL, to_country=last.usage.in_country, seconds=sentence.usage.seconds)
        return Guess((Meaning(Intent.COST, call),), True, alone.text)
    goes_there = alone.best.days or lexicon.TRAVEL.intersection(sentence.words)
    if last.intent == Intent.COST and alone.best.intent == Intent.TRIP and not goes_there:
        # "To Canada, of course" names where the call goes.
        to = sentence.usage.to_country if sentence.says(_DIRECTED) else None
        if to and last.usage.kind in (Kind.CALL, Kind.SMS):
            call = replace(last.usage, to_country=to, number=None)
            return Guess((replace(last, usage=call),), True, alone.text)
    if sentence.says(_WHAT_THAT_COSTS) and (price := _price_of(last)):
        return Guess((price,), True, alone.text)
    terse = len(sentence.words) <= 4 and not sentence.says(LEAD)
    if terse and last.intent == Intent.SPENDING and alone.best == Meaning(Intent.WHY_DEBITED):
        # A bare "what for?" names no debit, and asks for the parts of that sum.
        return Guess((last,), True, alone.text)
    has_period = alone.best.period or {"next", "nachste"}.intersection(sentence.words)
    if last.intent in PAST and alone.best.intent in PAST and terse and not has_period:
        # "Wofür denn?" stays in the same period.
        return alone._replace(
            meanings=tuple(replace(m, period=last.period) for m in alone.meanings)
        )
    if last.intent in _THEN and sentence.says(_AND_AFTER) and not sentence.says(cues.PAST):
        return Guess((Meaning(_THEN[last.intent], whose=last.whose),), True, alone.text)
    if last.intent == Intent.NEXT_FEE and _HOW_MUCH.fullmatch(sentence.plain):
        return Guess((last,), True, alone.text)
    # After a price, a correction is of the question and not of an older entry.
    amends = last.intent == Intent.COST and alone.best.intent == Intent.CORRECT
    amends = amends and not (alone.best.amount or sentence.says(OF_AN_ENTRY))
    goes_on = amends or (is_fragment(last, sentence, alone) and not alone.is_strange)
    if goes_on and (meaning := _fragment(last, sentence)):
        # In a question for a price, "she" is whom one calls.
        named = sentence.whose if sentence.sim or meaning.intent != Intent.COST else None
        return Guess((replace(meaning, whose=named or last.whose),), True, alone.text)
    # "And next month?" means nothing by itself, so no guess at that is answered.
    return alone._replace(tentative=False) if goes_on and sentence.says(LEAD) else alone
