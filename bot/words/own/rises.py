"""A fee that holds from a day ahead: "ab März 34,99", "until February, then 34.99"."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from bot.words.values.dates import MONTH
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day
from bot.words.values.quantities import money_of
from bot.words.values.text import any_of, fold
from engine.money import CENT
from engine.times import DAY, local, month_start

_LENGTH_MAX, _STEP_LENGTH_MAX = 400, 200
# A day without a year that lies further ahead has more likely just passed.
_AHEAD_MAX = 300 * DAY
_MONTH = rf"(?:märz|{MONTH})\b"
_NUMBER = r"\d\d?(?:\.|st|nd|rd|th)?"
_DAY = (
    r"(?:(?:dem|the|anfang|ende|end of) )*(?P<day>\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.(?:\d{4}|\d\d\b)?"
    rf"|(?:{_NUMBER} ?(?:of )?{_MONTH}|{_MONTH}(?: {_NUMBER}(?!\d|[.,]?\d| ?€| eur))?)(?: 20\d\d)?"
    r"|nächste[mn] monat|next month)"
)
_FEE = (
    r"(?<![\d.,])(?:€ ?)?(?P<fee>\d{1,3}[.,]\d\d(?!\.?\d)|(?<=€)\d{1,3}\b|\d{1,3}(?= ?(?:€|eur)))"
    r"(?: ?(?:€|euros?\b|eur\b))?(?! ?(?:€|eur|ct|cent|gb|mehr|more|teurer|extra|weniger|less"
    r"|(?:pro|per|je|a|/) ?(?:min|sms|mb|text)))"
)
_WORDS = r"[a-zäöüß'’ :]{0,50}?"
_FROM = r"\b(?:ab|from|starting(?: in| on)?|as of)"
_ON = r"\b(?:im|am|zum|in|on)"
_RISES = any_of(r"steigt|erhöht|teurer|rises?|(?:go|goes|going) up|increases?|jumps")
_FORMS = (
    rf"\b(?P<until>bis(?: zum)?|until|till|through|(?:endet|ends|expires|läuft)(?: (?:am|im|zum|on"
    rf"|in))?) {_DAY}(?P<between>.{{0,40}}?)\b(?:danach|dann|then|after(?:wards| that)?)\b"
    rf"{_WORDS}{_FEE}",
    rf"(?:{_FROM}|(?P<on>{_ON})) {_DAY}{_WORDS}(?P<between>(?:von|from) \S+ (?:€ )?(?:auf|to) )?"
    rf"{_FEE}",
    rf"{_FEE}{_WORDS}(?:{_FROM}|(?P<on>{_ON})) {_DAY}",
)
_OTHER_MATTER = any_of(
    r"\w*wechs\w*|switch\w*|\w*lade\w*|top\w*|guthaben|balance|erinner\w*|remind|\w*option|budget"
    r"|warn\w*|limit"
)
_PRESENT = re.compile(r"(?i)\b(?:(?:jetzt|aktuell|now|currently) )?(?:noch|still)\b|\berst\b")
_BY = r"(?:€ ?)?(?P<by>\d{1,2}(?:[.,]\d\d?)?|einen|one|zwei|two|drei|three|vier|four|fünf|five)"
_BY += r"(?: ?(?:€|euros?\b|eur\b|(?P<cents>cents?\b|ct\b)))?"
_STEPS = (
    rf"(?i)(?:\bum )?(?<![\w.,]){_BY}(?: (?:im|pro|a|per) (?:monat|month))? "
    r"(?:teurer|mehr|more(?: expensive)?|dearer|billiger|günstiger|weniger|less|cheaper)\b",
    rf"(?i)\b(?:um|by|(?<=up )|plus) ?{_BY}(?![\w%]|[.,]\d| ?(?:%|gb|uhr|prozent|percent))",
)
_PRICE_MOVES = any_of(
    r"teurer|dearer|expensive|steigt|erhöh\w+|\w*erhöhung|rises?|rais\w+|(?:go|goes|going|went) up"
    r"|(?:put|puts|putting) .*up|increas\w+|wird .*(?:billiger|günstiger)|gets? .*cheaper|sinkt"
    r"|gesenkt|drops?|(?:goes|going) down|(?:kostet|zahle?|costs?|pay) .*(?:mehr|more|weniger|less)"
)
_NEXT_RENEWAL = re.compile(
    r"(?i)\b(?:from|at|with|on|ab|mit|bei|zur?) (?:(?:the|my|der|dem) )?(?:next|nächste[nrm]) "
    r"(?:renewal|debit|payment|bill|period|abbuchung|verlängerung|rechnung|periode)"
)
_FALLS = any_of(r"billiger|günstiger|weniger|less|cheaper|sinkt|gesenkt|drops?|down")
_NO_STEP = any_of(r"als|than|wäre?|würde|would|minute|sms|mb|rechnung|bill|abgebucht")


class Step(NamedTuple):
    """A change of the fee by an amount: "2 Euro teurer"."""

    by: int
    phrase: str
    text: str

    def with_fee(self, present: int) -> str:
        """The text with the new fee in place of the difference."""
        euros, cents = divmod((present + self.by) // CENT, 100)
        return self.text.replace(self.phrase, f" steigt auf {euros},{cents:02} € ", 1)


def read_step(text: str) -> Step | None:
    said = fold(text)
    if len(text) > _STEP_LENGTH_MAX or not _PRICE_MOVES.search(said):
        return None
    found = next(filter(None, (re.search(form, text) for form in _STEPS)), None)
    if not found or _OTHER_MATTER.search(said) or _NO_STEP.search(said):
        return None
    figure = with_digits(fold(found["by"])).replace("einen", "1")
    if not (by := money_of(figure.strip())):
        return None
    by //= 100 if found["cents"] else 1
    return Step(-by if _FALLS.search(said) else by, found[0], text)


def day_ahead_in(text: str, now: int) -> str | None:
    """The words of "ab März" or "from 3 April" in a short text, if that day is still to come."""
    found = re.search(f"{_FROM} {_DAY}", text, re.IGNORECASE) if len(text) <= _LENGTH_MAX else None
    return found[0] if found and _first_day(fold(found["day"]), now, is_last=False) else None


class Rise(NamedTuple):
    fee: int
    # The first day of that fee.
    day: date
    # What else the text says, in its own spelling.
    rest: str


def read_rise(text: str, now: int) -> Rise | None:
    for found in _phrases(text):
        parts, fee = found.groupdict(), money_of(found["fee"])
        if fee and (day := _first_day(fold(found["day"]), now, is_last=bool(parts.get("until")))):
            rest = f"{text[: found.start()]} {parts.get('between') or ''} {text[found.end() :]}"
            return Rise(fee, day, " ".join(_PRESENT.sub("", rest).split()))
    return None


def dated_by_renewal(text: str, day: date) -> str | None:
    """ "They raise it to 9.99 from the next renewal", with the renewal's `day` put in."""
    said = fold(text)
    moves = _PRICE_MOVES.search(said) or any_of(r"kostet|costs|will be").search(said)
    dated, count = _NEXT_RENEWAL.subn(f"ab {day:%d.%m.%Y}", text)
    return dated if count and moves and "?" not in text else None


def speaks_of_rise(text: str) -> bool:
    """Whether the text is worded like one, wherever its day lies."""
    return bool(_phrases(text) or read_step(text))


def _phrases(text: str) -> list[re.Match[str]]:
    said = fold(text)
    if len(text) > _LENGTH_MAX or _OTHER_MATTER.search(said):
        return []
    found = (each for form in _FORMS for each in re.finditer(form, text, re.IGNORECASE))
    # "Im März 34,99" alone may be one bill.
    return [each for each in found if not each.groupdict().get("on") or _RISES.search(said)]


def _first_day(said: str, now: int, *, is_last: bool) -> date | None:
    """The day that is named, or the one after it if it `is_last` of the old fee."""
    is_next = said.startswith(("next", fold("nächst")))
    time = month_start(now, 1) if is_next else coming_day(f"am {said}", now)
    has_year = re.search(r"\d{4}|\.\d\d?\.\d\d", said)
    if not time or time <= now or (time - now > _AHEAD_MAX and not has_year):
        return None
    if is_last and not re.search(r"\b\d\d?(?!\d)", said):
        return local(month_start(time, 1)).date()
    return local(time).date() + timedelta(days=is_last)
