"""Short everyday remarks and questions about credit and data, each read as a whole."""

from enum import Enum

from bot.words.values.numerals import with_digits
from bot.words.values.text import fold, pattern

_LENGTH_MAX = 120
_FILLER = pattern(
    r"\b(?:ok|okay|und|and|so|aber|but|denn|eigentlich|jetzt|now|schon|already|leider|mist|oh|ach"
    r"|hm+|bitte|please|still|noch|gerade|mal|eig)\b|[^\w%,. ]|[,.](?!\d)"
)
_DATA = r"(?:my |the |meine?n? |die |das |meines |des )?(?:dat[ae]n?\w*|volumens?|internet|gb)"
_CREDIT = r"(?:my |mein |das )?(?:credit|balance|money|guthaben|geld)"
_STANDING = r"(?:dauerauftrag|standing order|monatliche aufladung|monthly top[ -]?up)"
_SHARE = r"(?:(?P<percent>\d\d?) ?(?:%|prozent|percent)|half|(?:die )?hälfte|0,5)"
_GONE = r"(?:verbraucht|weg|aufgebraucht|used|gone)"


class Said(Enum):
    """The value is the pattern of the sentence, without its fillers."""

    NO_CREDIT = (
        rf"(?:i have |ive |i )?(?:got )?no {_CREDIT}(?: left| any ?more)?"
        rf"|(?:im |i am )out of {_CREDIT}"
        rf"|{_CREDIT} (?:is |ist )?(?:empty|all gone|leer|alle|aufgebraucht)"
        r"|(?:ich )?(?:habe? )?kein (?:guthaben|geld) mehr(?: drauf)?"
    )
    THROTTLED = (
        r"(?:ich )?(?:bin|wurde) (?:wieder )?gedrosselt|(?:im|i am|i got|ive been) throttled"
    )
    USE_A_MONTH = r"wie ?viel verbrauche? ich (?:im|pro) monat|how much do i use (?:a|1|per) month"
    DEBIT_FAILED = (
        r"(?:the|my|die|meine) (?:last |letzte )?(?:debit|renewal|abbuchung|verlängerung)"
        r"(?: [\w.]+){0,4}"
        r" (?:failed|(?:did not|didnt) go through|gescheitert|fehlgeschlagen|nicht geklappt)"
    )
    WHY_LESS = (
        r"(?:wieso|warum) (?:habe? ich|ist (?:es|das|da)) weniger(?: drauf)?(?: als .*)?"
        r"|why (?:is it|do i have|have i got) less(?: than .*)?|is that normal|ist das normal"
        r"|that (?:seems|is) (?:a|1) lot(?: .*)?|das ist viel"
    )
    DOUBTS = r"that (?:cannot|cant) be right|das kann nicht (?:stimmen|sein)"
    STANDING_ENOUGH = rf"(?:reicht|langt|is) (?:der|die|mein|meine|the|my) {_STANDING}(?: enough)?"
    STANDING_MISSED = (
        rf".*(?:kam .*{_STANDING} nicht|{_STANDING} .*(?:kam nicht|nicht (?:an)?gekommen"
        r"|(?:did not|didnt) (?:come|arrive|go through))).*"
    )


def _bare(text: str) -> str:
    said = with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""
    return " ".join(_FILLER.sub(" ", said).split())


def read(text: str) -> Said | None:
    said = _bare(text)
    found = next((each for each in Said if pattern(each.value).fullmatch(said)), None)
    return (
        None
        if found in (Said.NO_CREDIT, Said.THROTTLED, Said.DEBIT_FAILED) and "?" in text
        else found
    )


def asks_if_counted(text: str) -> bool:
    counted = pattern(r"you count|\bcounted|(?:mit|ein)ge(?:zählt|rechnet)")
    return "?" in text and bool(counted.search(fold(text))) and not any(map(str.isdigit, text))


def data_left(text: str, size: int) -> int | None:
    """The KB left after a share, as in "used half my data" or "noch 30 Prozent"."""
    lead = r"(?:.*\b(?:dass|that|says) )?(?:ich habe? |habe? |ich |i have |ive |i )?(?:used )?"
    end = rf"(?: (?:ist |sind |is )?{_GONE}(?: ist| sind| habe?)?| übrig| left| frei)?"
    found = pattern(rf"{lead}{_SHARE}(?: (?:of |vom |von )?{_DATA})?{end}").fullmatch(_bare(text))
    if not found or "?" in text:
        return None
    share = size * int(found["percent"] or 50) // 100
    if pattern(rf"\b{_GONE}").search(found[0]):
        return size - share
    return share if pattern(r"\b(?:noch|übrig|left|frei)\b").search(fold(text)) else None
