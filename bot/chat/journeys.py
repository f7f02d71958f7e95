"""The trips that the user has told of, so that their days are not asked for again."""

from dataclasses import dataclass

from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.advice import statement
from bot.words.meaning import Meaning, TripUse
from engine.times import DAY, add_days

REMIND_DAYS_AHEAD = 2
STAYS_MAX = 5


@dataclass(frozen=True)
class Journey:
    """A trip, as far as it has been described."""

    country: str | None = None
    days: int | None = None
    start: int | None = None
    use: TripUse | None = None
    in_some_month: bool = False  # of the start, the month is known at most
    remind_ahead: int = REMIND_DAYS_AHEAD

    @classmethod
    def of(cls, said: Meaning) -> "Journey":
        country, start = said.usage.in_country or said.usage.to_country, said.period
        return cls(country, said.days, start and start.start, said.trip_use, said.in_some_month)

    @property
    def first_day(self) -> int | None:
        """The start, if the user has named its very day."""
        return None if self.in_some_month else self.start

    def is_ahead(self, now: int) -> bool:
        return (self.start or 0) + DAY > now

    def covers(self, time: int) -> bool:
        start = self.first_day
        return bool(start and start <= time < add_days(start, self.days or 0))


_TOLD = Memory("dated trips", list[Journey])


def told(turn: Turn) -> list[Journey]:
    """The latest first."""
    return turn.dialogue.recall(_TOLD) or []


def to(turn: Turn, country: str | None) -> list[Journey]:
    return [each for each in told(turn) if each.country == country]


def last_to(turn: Turn, country: str | None) -> Journey:
    """One that is under way comes first."""
    return max(to(turn, country), key=lambda each: each.covers(turn.now), default=Journey(country))


def keep(turn: Turn, journey: Journey) -> None:
    """It replaces what was told of that country, except a trip at quite another time."""

    def is_another(old: Journey) -> bool:
        is_far = old.start and abs(old.start - (journey.start or 0)) > statement.SAME_TRIP_SECONDS
        return bool(old.country != journey.country or is_far)

    turn.dialogue.keep(_TOLD, [journey, *filter(is_another, told(turn))][:STAYS_MAX])


def forget(turn: Turn, journey: Journey) -> None:
    turn.dialogue.keep(_TOLD, [each for each in told(turn) if each != journey])
    if journey.country and journey.start:
        statement.note_trip(turn.sim, journey.start, journey.start, journey.country)


def under_way(turn: Turn, time: int) -> Journey | None:
    return next((each for each in told(turn) if each.covers(time)), None)
