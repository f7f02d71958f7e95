"""A contract's start without its day: "2019", "years ago", or a term that is over."""

from datetime import date

from bot.words.messages import cues
from bot.words.own.contracts import names_only_a_month, without_term
from bot.words.subjects.days import spoken_day
from bot.words.values.dates import MONTH, MONTHS
from bot.words.values.periods import names_day
from bot.words.values.text import fold, pattern
from engine.times import add_months, local, midnight, month_start

_YEAR = pattern(rf"(?:\b({MONTH}) )?\b(19\d\d|20[0-3]\d)\b")
_YEARS_AGO = pattern(
    r"(?:(\d+) )?years (?:ago|now)|\b(?:vor|seit) (?:(\d+) |\w+ )*?jahren|\bewig|ages"
)
_ROUGH = pattern(r"(?:jahr|year|monat|month)\w*\b(?<!monatlich)(?<!monthly)|\bewig|\bages\b")
_IS_OVER = pattern(
    r"\b(?:ran out|run out|expired|ended|finished|(?:is|s|its|long|already) (?:over|up))\b"
    r"|abgelaufen|ausgelaufen|vorbei|\b(?:ist|längst|schon) r?um\b|out of contract"
)
_OF_THE_TERM = pattern(r"laufzeit|bindung|\bterm\b|2 (?:jahre|years)|24 mon|out of contract")
_AHEAD = pattern(r"\b(?:wenn|when|once|if|bald|soon|next|nächst\w+|will|wird|(?:in|im) \w+$)")


def is_rough(text: str, now: int) -> bool:
    """Whether it gives a month, a year or a span of these, of which no day may be made."""
    said = without_term(text)
    has_day = names_day(said) or spoken_day(text, now) or pattern(r"\d-\d\d-\d").search(said)
    return (
        bool(names_only_a_month(text) or _ROUGH.search(said) or _YEAR.search(said)) and not has_day
    )


def latest_start(text: str, now: int) -> int:
    """A rough start lies before this time."""
    said = without_term(text)
    if (found := _YEAR.search(said)) and int(found[2]) <= local(now).year:
        return month_start(midnight(date(int(found[2]), MONTHS.get(found[1], 12), 1)), 1)
    if found := _YEARS_AGO.search(said):
        # "Two years ago" may be half a year less. Without a figure it is more than two.
        return add_months(now, 6 - 12 * min(30, int(found[1] or found[2] or 3)))
    return now


def term_is_over(text: str, *, is_asked: bool = False) -> bool:
    """If the term `is_asked` about, "it's over" will do."""
    said = without_term(text)
    is_open = cues.QUESTION.search(said) or cues.DENIED.search(said) or _AHEAD.search(said)
    return bool(
        _IS_OVER.search(said) and (is_asked or _OF_THE_TERM.search(fold(text))) and not is_open
    )
