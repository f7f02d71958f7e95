"""How often something is done: "every Sunday", "zweimal die Woche". Takes text with digits."""

import re
from typing import NamedTuple

from bot.words.values.text import pattern

_TIMES = (
    r"(?:(?:(?P<times>[1-9]) ?(?:x|mal|times|calls|anrufe)|(?P<twice>twice|zweimal)|once|einmal) )?"
)
# "For a week" and "eine Woche lang" are a length.
_NO_LENGTH = r"(?<!for )(?<!fur )(?<!^)"
_RATES = {
    1: r"täglich|daily|(?:jeden|pro|am|every|each|per) (?:tag|abend|day|evening|night)"
    rf"|{_NO_LENGTH}(?:a|1) day",
    14: r"(?:alle|every) (?:2 (?:wochen|weeks)|14 (?:tage|days))|every other (?:week|[a-z]+day)"
    r"|jeden (?:zweiten|2\.) (?:[a-z]+tag|mittwoch)|fortnightly",
    7: r"wöchentlich|weekly|(?:mon|diens|donners|frei|sams|sonn)tags|mittwochs|on [a-z]+days"
    r"|(?:jede[ns]?|pro|die|in der|every|each|per) (?:woche(?:nende)?|week(?:end)?)"
    rf"|{_NO_LENGTH}(?:a|1) week|(?:jeden|every|each) (?:[a-z]+tag|mittwoch|[a-z]+day)"
    r"|(?<=times )week|(?<=/)(?:week|woche)|(?:sun|satur|fri)days",
    30: r"monatlich|monthly|(?:im|pro|per|each|every|jeden) (?:monat|month)"
    rf"|{_NO_LENGTH}(?:a|1) month",
}
_PATTERNS = {days: pattern(rf"\b{_TIMES}(?:{source})\b") for days, source in _RATES.items()}
_IN_A_YEAR = {1: 365, 7: 52, 14: 26, 30: 12}


class Rate(NamedTuple):
    """So many times in so many days."""

    times: int
    days: int
    said: re.Match[str]

    @property
    def a_year(self) -> int:
        return self.times * _IN_A_YEAR[self.days]


def a_month(amount: float, times_a_year: int) -> int:
    """The whole minutes or messages of a habit in 30 days. Its prices and forecasts go by this."""
    days = next((days for days, n in _IN_A_YEAR.items() if times_a_year % n == 0), 30)
    return round(amount * (times_a_year / _IN_A_YEAR[days]) * 30 / days)


def rate_in(plain: str) -> Rate | None:
    """The shortest one: in "every Sunday, what is that a month?" the month is only the unit."""
    for days, rule in _PATTERNS.items():
        if found := rule.search(plain):
            return Rate(2 if found["twice"] else int(found["times"] or 1), days, found)
    return None
