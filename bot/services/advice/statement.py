"""What a user has said about their usage, kept for wherever their log says too little."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.advice.estimate import Pauses
from engine.advice.usage.stated import CallsTo
from engine.times import DAY

# Countries, each with a number of minutes or days.
ByCountry = tuple[tuple[str, int], ...]
# Countries, each with the kind of line that is called there.
Lines = tuple[tuple[str, str], ...]
COUNTRIES_MAX = 8
# Trips to one country that start within this time are one trip, told twice.
SAME_TRIP_SECONDS = 31 * DAY

_ABROAD: Kept[ByCountry] = Kept("stated_calls_abroad", ByCountry, ())
_LINES: Kept[Lines] = Kept("stated_lines_abroad", Lines, ())
_TRIPS: Kept[ByCountry] = Kept("stated_trips", ByCountry, ())
# The minutes of one call to each country, where they were told.
CALL_LENGTHS: Kept[dict[str, int]] = Kept("call lengths", dict[str, int], {}, derived=True)
CHANGED_AT = Kept("usage_stated_at", int, 0, derived=True)
# They use "hardly any" data, which is no figure.
LITTLE_DATA = Kept("little_data", bool, False)
_DATA_STATED_AT = Kept("data_stated_at", int, 0, derived=True)
_ENDED: Kept[ByCountry] = Kept("calls_abroad_ended", ByCountry, ())
# Times, each with its start, its end, and the country of a trip that causes it.
_Stays = tuple[tuple[int, int, str], ...]
_PAUSES: Kept[_Stays] = Kept("pauses", _Stays, ())
ABSENCES: Kept[_Stays] = Kept("absences", _Stays, (), derived=True)


@dataclass(frozen=True)
class Statement:
    """Usage per 30 days. None stands for "not said"."""

    minutes: int | None = None  # within Germany
    sms: int | None = None
    kb: int | None = None
    calls_to: CallsTo | None = None
    abroad: ByCountry = ()  # minutes from Germany to each country
    trips: ByCountry = ()  # days a year in each country
    lines: Lines = ()

    def updated(self, newer: "Statement") -> "Statement":
        """With all that `newer` says. A country with a figure of 0 is taken off."""
        said = {key: value for key, value in vars(newer).items() if value is not None}
        return replace(
            replace(self, **said),
            abroad=_merged(self.abroad, newer.abroad),
            trips=_merged(self.trips, newer.trips),
            lines=tuple((dict(self.lines) | dict(newer.lines)).items())[-COUNTRIES_MAX:],
        )


def _merged(old: ByCountry, new: ByCountry) -> ByCountry:
    return tuple(pair for pair in (dict(old) | dict(new)).items() if pair[1])[-COUNTRIES_MAX:]


def statement_of(sim: Sim) -> Statement:
    kept = sim.preferences
    calls_to = CallsTo(kept.calls_to)
    return Statement(
        kept.minutes,
        kept.sms,
        kept.kb,
        calls_to,
        _ABROAD.get(sim),
        _TRIPS.get(sim),
        _LINES.get(sim),
    )


def data_stated_at(sim: Sim) -> int:
    return _DATA_STATED_AT.get(sim)


def habits_ended(sim: Sim) -> dict[str, int]:
    """The countries that are no longer called, each with the time at which that was said."""
    return dict(_ENDED.get(sim))


def end_habit(sim: Sim, country: str) -> None:
    remember(sim, Statement(abroad=((country, 0),)))
    _ENDED.set(sim, _merged(_ENDED.get(sim), ((country, sim.now),)))


def pause(sim: Sim, start: int, end: int, trip_to: str = "", among: Kept[_Stays] = _PAUSES) -> None:
    """It replaces an unfinished trip there at about that time, or a pause that it overlaps."""

    def is_replaced(first: int, stop: int, cause: str) -> bool:
        overlaps = max(first, start, sim.now) < min(stop, end)
        is_same_trip = stop > sim.now and abs(first - start) <= SAME_TRIP_SECONDS
        return cause == trip_to and (is_same_trip if trip_to else overlaps)

    kept = [each for each in among.get(sim) if not is_replaced(*each)]
    if not trip_to and start > sim.now - DAY:
        # Only its end is told anew, so the days that have gone by stay.
        kept += [(e[0], start, "") for e in among.get(sim) if e[0] < start and is_replaced(*e)]
    new = [(start, end, trip_to)] if start < end else []
    among.set(sim, (*kept, *new)[-COUNTRIES_MAX:])


def note_trip(sim: Sim, start: int, end: int, to: str, *, is_pause: bool = False) -> None:
    if to:
        pause(sim, start, end if is_pause else start, to)
    pause(sim, start, end, to, ABSENCES)


def end_trip(sim: Sim, time: int) -> None:
    """The trip that is under way ends earlier than was told."""
    for kept in (_PAUSES, ABSENCES):
        stays = kept.get(sim)
        kept.set(sim, tuple((a, time if to and a <= time < b else b, to) for a, b, to in stays))


def pauses(sim: Sim, *, trips: bool | None = None, unless_in: Collection[str] = ()) -> Pauses:
    """All of them, or those that are caused by trips, or those that are not."""
    joined: list[tuple[int, int]] = []
    wanted = (each for each in _PAUSES.get(sim) if trips in (None, bool(each[2])))
    for start, end, _ in sorted(each for each in wanted if each[2] not in unless_in):
        first, stop = joined.pop() if joined and start <= joined[-1][1] else (start, end)
        joined.append((first, max(stop, end)))
    return tuple(joined)


def forget(sim: Sim, parts: Collection[str]) -> None:
    """Take off these fields of the statement."""
    for name in {"minutes", "sms", "kb"} & {*parts}:
        setattr(sim.preferences, name, None)
    if "kb" in parts:
        LITTLE_DATA.set(sim, False)
    if "abroad" in parts:
        _ABROAD.set(sim, ())
    if "trips" in parts:
        _TRIPS.set(sim, ())


def forget_countries(sim: Sim) -> None:
    _ABROAD.set(sim, ())
    _TRIPS.set(sim, ())


def remember(sim: Sim, said: Statement) -> None:
    """Add to what was said before."""
    whole = statement_of(sim).updated(said)
    if whole != statement_of(sim) or said.minutes or said.abroad:
        CHANGED_AT.set(sim, sim.now)
    kept = sim.preferences
    kept.minutes, kept.sms, kept.kb = whole.minutes, whole.sms, whole.kb
    kept.calls_to = whole.calls_to or CallsTo.BOTH
    _ABROAD.set(sim, whole.abroad)
    _TRIPS.set(sim, whole.trips)
    _LINES.set(sim, whole.lines)
    if said.kb is not None:
        _DATA_STATED_AT.set(sim, sim.now)
