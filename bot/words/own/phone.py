"""Sentences about a phone that is paid off with the bill."""

from typing import NamedTuple

from bot.words.messages import cues
from bot.words.subjects.days import clauses_of
from bot.words.values.dates import MONTH
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day
from bot.words.values.quantities import money_of
from bot.words.values.text import fold, pattern

_INSTALMENT = r"\b(?:handy|geräte)?raten?\b(?! (?:to|is \d+ ?c))|instal+ment"
_PHONE = pattern(
    r"\b(?:handy|smartphone|i?phone|gerät|handset|device|hardware|samsung|galaxy|pixel)\b"
    r"(?! (?:contract|bill|plan|vertrag|number))|handyrate|geräterate|\braten\b|instal+ment"
)
_PAYING_OFF = pattern(rf"{_INSTALMENT}|ab ?(?:be|ge)?zahl|zahle? .*\bab\b|pa(?:y|id)\w* .*\boff\b")
_A_PART = pattern(
    r"davon|\bof (?:that|it|which|this|my bill|the)"
    r"|\b(?:fürs|für das|for (?:the|my|phone)|towards|(?:da)?bei|drin)\b"
    r"|(?:das (?:handy|gerät)|the (?:phone|handset)) (?:kostet|macht|ist|costs|is)"
)
_ON_TOP = pattern(r"on top|\bextra\b|another|\bdazu\b|obendrauf|noch ?mal|zusätzlich")
_OTHER_MATTER = pattern(
    r"\d ?(?:gb|mb|min|sms|cent|ct)|einmal|once|upfront|angebot|offer"
    r"|\bcase\b|hülle|insur|versicher|repa[ir]|\bsold\b|verkauft"
)
_COUNT = pattern(
    r"(noch |another )?\b(\d\d?)[ -](more )?(?:raten|instal+ments|monate|months?|(jahre|years?))"
    r"( left)?"
)
# With these, months beside a phone are not those of its instalments.
_OTHER_MONTHS = pattern(
    r"vertrag|tarif|bind|bund|kündig|garantie|contract|\bterm\b|tied|notice|warranty"
    r"|\b(?:vor|seit|in|alle|alt|ago|since|every|old|had|ohne|without|nicht|not)\b"
)
_SPAN = pattern(r"\b1 (?:month|monat)")
_DATE = pattern(rf"\b\d\d?\.\d\d?\.\d*|(?:\b\d\d?\w*\.? (?:of )?)?\b(?:{MONTH})\b(?: 20\d\d)?")
_ENDS = pattern(r"\b(?:bis|until|till|letzte|last|weg|ende[nt]|ends?|off)\b|ab(?:be|ge)zahlt")
_RUNS = pattern(r"(?:phone|handy) (?:runs|läuft)")
_IS_OVER = pattern(r"paid (?:\w+ ){0,2}off|ab(?:be|ge)zahlt|(?:no more|keine) (?:instal|\w*rate)")
_NOT_YET = pattern(
    r"\b(?:nicht|not|isnt|bald|soon|fast|almost|nearly|wenn|when|if|in \d|next|näch)"
)
_SUM = pattern(
    r"(?<![a-z\d.,])(?<!noch )(?<!phone )(?<!pixel )\d+(?:[.,]\d\d)?"
    r"|\d+(?:[.,]\d\d)?(?= ?(?:€|euro))"
)
_AFTER_QUESTION = pattern(r"(?<=\?) ")
# "Sind doch 36 Raten" only looks like a question.
_OBJECTS = pattern(r"^(?:ist|sind) doch ")


class PhoneNews(NamedTuple):
    """All that a message says of the instalments."""

    amount: int | None = None
    is_on_top: bool = False
    months: int | None = None
    # The months are those that are left, and not all.
    is_rest: bool = False
    until: int | None = None
    # `until` is the first of a month, of which no day was named.
    is_month: bool = False
    is_over: bool = False


def read_phone(text: str, now: int, fee: int | None) -> PhoneNews | None:
    """The plan's `fee` may be named beside the instalment. Questions in the text are skipped."""
    said = _SPAN.sub("", _stated(text))
    amount, count, day = instalment_in(text, fee), _COUNT.search(said), _DATE.search(said)
    news = PhoneNews(amount, bool(amount and _ON_TOP.search(said)))
    only_months = count and not (_OTHER_MONTHS.search(said) or _SUM.search(_COUNT.sub("", said)))
    if not (amount or only_months or _PAYING_OFF.search(said) or _RUNS.search(said)):
        return None
    if count:
        months = int(count[2]) * (12 if count[4] else 1)
        return news._replace(months=months, is_rest=any(count.group(1, 3, 5)))
    if day and _ENDS.search(said) and not cues.DENIED.search(said):
        is_month = not day[0][0].isdigit()
        return news._replace(until=coming_day(f"bis {day[0]}", now), is_month=is_month)
    if amount:
        return news
    return PhoneNews(is_over=True) if _IS_OVER.search(said) and not _NOT_YET.search(said) else None


def instalment_in(text: str, fee: int | None) -> int | None:
    """The only amount, other than the fee, in a sentence which says that it goes to a phone."""
    said = _stated(text)
    rest = _DATE.sub("", _COUNT.sub("", _SPAN.sub("", said)))
    sums = [amount for amount in map(money_of, _SUM.findall(rest)) if amount != fee]
    is_part = _A_PART.search(said) and not _COUNT.search(_SPAN.sub("", said))
    is_for_it = is_part or _PAYING_OFF.search(said) or _ON_TOP.search(said)
    return sums[0] if len(sums) == 1 and is_for_it else None


def _stated(text: str) -> str:
    """The clauses that ask nothing, if they are about a phone."""
    said = _OBJECTS.sub("", fold(text))
    clauses = (part for each in clauses_of(said) for part in _AFTER_QUESTION.split(each))
    said = with_digits(", ".join(each for each in clauses if not cues.QUESTION.search(each)))
    is_other = _OTHER_MATTER.search(said) or cues.TOPPED_UP.search(said)
    return said if _PHONE.search(said) and not is_other else ""
