"""The country that the talk is of, so that a question which names none is not taken for Germany."""

from dataclasses import dataclass, replace

from bot.chat import journeys
from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.advice import statement
from bot.words import Intent, Meaning, Usage
from bot.words.meaning import ANY_FOREIGN
from bot.words.subjects.foreign import is_back_home, says_from_there, says_now, says_where_one_is
from engine.records import HOME, Kind
from engine.times import DAY, day_number, local, midnight

_KEPT_SECONDS = 30 * 60
_STAY_SECONDS = 14 * DAY  # of a stay whose end was not told
_WITH_A_ROUTE = (Intent.COST, Intent.LOG, Intent.TRIP, Intent.EU_ROAMING, Intent.RULE)
_DIALLED = (Kind.CALL, Kind.SMS, Kind.MMS)


@dataclass(frozen=True)
class Route:
    to_country: str | None
    in_country: str | None
    time: int


_ROUTE = Memory("country of the talk", Route)
_ARRIVAL = Memory("arrival", Route)


def note(turn: Turn, to_country: str | None, in_country: str | None) -> None:
    to, where = (None if c in (HOME, ANY_FOREIGN) else c for c in (to_country, in_country))
    turn.dialogue.keep(_ROUTE, Route(to, where, turn.now))


def note_meaning(turn: Turn, meaning: Meaning) -> None:
    """Germany, or a number, ends the talk of another country."""
    usage = meaning.usage
    if meaning.intent in (Intent.COST, Intent.LOG):
        usage = placed(turn, usage)
    if meaning.intent == Intent.USUAL_USAGE and len(meaning.profile.abroad) == 1:
        note(turn, meaning.profile.abroad[0][0], None)
    if meaning.intent in _WITH_A_ROUTE and (usage.to_country or usage.in_country or usage.number):
        note(turn, usage.to_country, usage.in_country)


def route(turn: Turn) -> Route | None:
    """What was just spoken of, or else the stay that today belongs to."""
    kept = turn.dialogue.recall(_ROUTE)
    if kept and turn.now - kept.time <= _KEPT_SECONDS:
        return kept if kept.to_country or kept.in_country else None
    there = _whereabouts(turn)
    return Route(None, there, turn.now) if there else None


def _whereabouts(turn: Turn) -> str | None:
    """Where the phone is today, by a dated trip or by "I am in Istanbul now"."""
    if trip := journeys.under_way(turn, turn.now):
        return trip.country
    arrival = turn.dialogue.recall(_ARRIVAL)
    return arrival.in_country if arrival and turn.now < arrival.time + _STAY_SECONDS else None


def stay(turn: Turn) -> str | None:
    """The country of the stay that is being spoken of."""
    return talk.in_country if (talk := route(turn)) else None


def stay_at(turn: Turn, time: int) -> str | None:
    """Where the phone may have been: on that day's trip, or on an undated stay just spoken of."""
    if trip := journeys.under_way(turn, time):
        return trip.country
    return None if any(each.start for each in journeys.to(turn, stay(turn))) else stay(turn)


def note_arrival(turn: Turn, text: str, meaning: Meaning) -> None:
    """ "I am in Istanbul now" says where the phone is, whatever else the message is about."""
    if meaning.usage.in_country not in (None, HOME) and says_where_one_is(text):
        note(turn, None, meaning.usage.in_country)
        if says_now(text) and not (meaning.days or meaning.whose):
            turn.dialogue.keep(_ARRIVAL, Route(None, meaning.usage.in_country, turn.now))


def note_return(turn: Turn, text: str) -> None:
    """ "I am back" ends the stay, also before its last day."""
    if route(turn) and is_back_home(text):
        note(turn, None, None)
        turn.dialogue.keep(_ARRIVAL, Route(None, None, turn.now))
        trip = journeys.under_way(turn, turn.now)
        if trip and trip.start:
            journeys.keep(turn, replace(trip, days=day_number(turn.now) - day_number(trip.start)))
            statement.end_trip(turn.sim, midnight(local(turn.now).date()))


def placed(turn: Turn, usage: Usage) -> Usage:
    """The use, with the country of the talk if it names no place of its own."""
    kept = route(turn)
    if not kept or usage.in_country or usage.number or usage.network or usage.item:
        return usage
    is_there = kept.in_country == _whereabouts(turn) or says_from_there(turn.text)
    if kept.in_country and usage.kind and (is_there or usage.to_country in (None, HOME)):
        return replace(usage, in_country=kept.in_country)
    if usage.kind in _DIALLED and not usage.to_country:
        return replace(usage, to_country=kept.to_country)
    return usage
