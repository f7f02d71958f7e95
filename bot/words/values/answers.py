"""Answers to a question for one value. The whole text must be that value."""

from bot.words.values import countries, quantities
from bot.words.values.dates import take_time
from bot.words.values.numerals import NUMBER, with_digits
from bot.words.values.spans import month_of
from bot.words.values.text import fold, pattern, split, words

_LENGTH_MAX = 200
_HEDGE = pattern(r"^(?:(?:ca\.?|circa|etwa|ungefähr|rund|so|about|around|roughly|approx\.?|~) ?)+")
_ONLY_TIME = pattern(r"(?:TIME|bis|zum|seit|dem|until|till|by|since|from|am|on|ab|[ ,.])+")
_DOES_NOT_KNOW = pattern(
    r"\bweiss? (?:\w+ ){0,4}(?:nicht|nich|net|nimmer)\b|\bk(?:eine?n?|\.) ?(?:ahnung|plan)\b"
    r"|^k\.? ?a\.?$|\bunbekannt\b|\bnicht sicher\b|^(?:spater|uberspringen|later|skip)\W*$"
    r"|\b(?:dont|do not|cant|cannot) (?:\w+ )?(?:know|remember|say|tell)\b"
    r"|\b(?:dunno|idk|unknown|unsure|no idea|no clue|not sure)\b"
)
_SHRUG_LENGTH_MAX = 60
_NUMBERED_MONTH = pattern(r"(?<![\d/.])(\d\d?)/(\d{4})$")
_BARE_CLOCK = pattern(r"^(\d\d?:\d\d)$")
_SINCE = pattern(r"^seit (?=\d+ ?(?:tag|woche|monat|jahr))")
_BARE_MONTH = pattern(r"^(?:bis|until|till|seit|since|im|in) (?=[a-z]+(?: \d{4})?$)")
_COUNT = pattern(rf"({NUMBER}) ?(?:x|mal|stück|sms|mms|texts?|nachrichten|messages?)?")
_DAY_AND_MONTH = pattern(r"(?:[12]?\d|0\d|3[01])\.(?:0?[1-9]|1[0-2])\.")
_DAYS = pattern(r"(?:\d+|a|eine?n?) (?:tage?|wochen?|days?|weeks?)")
_NONE = words("keine kein keins nichts nix none no nothing")
_LEADS = words("in im nach aus die der den dem das the to from auf")


def _plain(text: str) -> str:
    if len(text) > _LENGTH_MAX:
        return ""
    return _HEDGE.sub("", with_digits(fold(text))).strip(" !")


def _amount(text: str) -> int | None:
    text = text.strip(" ,").removeprefix("+").strip()
    found = quantities.AMOUNT.fullmatch(text) or quantities.AMOUNT.fullmatch(f"{text} €")
    return quantities.amount_of(found) if found else None


def read_amount(text: str) -> int | None:
    plain = _plain(text)
    return None if _DAY_AND_MONTH.fullmatch(plain) else _amount(plain.removesuffix("."))


def read_amount_and_time(text: str, now: int) -> tuple[int, int | None] | None:
    if (amount := read_amount(text)) is not None:
        return amount, None
    when = take_time(_plain(text), now)
    amount = _amount(" ".join(when.text.replace("TIME", " ").split()))
    return None if amount is None or when.time is None else (amount, when.time)


def read_time(text: str, now: int, *, future: bool = False) -> int | None:
    """With `future`, a day without a year is the next such day, otherwise the last."""
    plain = _SINCE.sub("vor ", _BARE_CLOCK.sub(r"um \1", _plain(text)))
    plain = _NUMBERED_MONTH.sub(r"1.\1.\2", plain)
    for wording in (plain, "1. " + _BARE_MONTH.sub("", plain), f"in {plain}" if future else ""):
        when = take_time(
            wording,
            now,
            future=future,
            ahead=True,
        )
        if when.time is not None and _ONLY_TIME.fullmatch(when.text):
            return when.time
    return None


def read_month(text: str, now: int) -> int | None:
    return month_of(_plain(text), now)


def read_duration(text: str) -> int | None:
    """Seconds; a bare number is minutes."""
    plain = _plain(text).removesuffix(".")
    if found := quantities.CLOCK.fullmatch(plain):
        return quantities.clock_seconds(found)
    if found := quantities.DURATION.fullmatch(plain):
        return quantities.seconds_of(found)
    return quantities.minutes_as_seconds(plain)


def read_volume(text: str) -> int | None:
    """KB; a bare number is MB."""
    plain = _plain(text).removesuffix(".")
    found = quantities.VOLUME.fullmatch(plain) or quantities.VOLUME.fullmatch(f"{plain} mb")
    return 0 if plain in _NONE else quantities.kb_of(found[1], found[2]) if found else None


def read_count(text: str) -> int | None:
    plain = _plain(text).removesuffix(".")
    if plain in _NONE:
        return 0
    if plain in ("ein", "eine", "einen", "einmal", "eine sms"):
        return 1
    found = _COUNT.fullmatch(plain)
    return quantities.count_of(found[1]) if found else None


def read_country(text: str) -> str | None:
    parts = split(text) if len(text) <= _LENGTH_MAX else []
    if len(parts) == 1 and parts[0] != "uk" and text.strip().upper() in countries.codes():
        return text.strip().upper()
    while len(parts) > 1 and parts[0] in _LEADS and not countries.exact(parts):
        parts = parts[1:]
    if not parts:
        return None
    place = countries.exact(parts) or countries.misspelt(" ".join(parts), True)
    return place.code if place else None


def is_only_a_value(text: str, now: int) -> bool:
    """Whether it is like "so 15 GB" or "last Monday". A number without a unit may be anything."""
    if not _plain(text).strip("0123456789,."):
        return "." in text and read_time(text, now) is not None
    is_a_length = _DAYS.fullmatch(_plain(text))
    return any((is_a_length, read_time(text, now), read_volume(text), read_duration(text)))


def beside_a_shrug(text: str) -> str | None:
    """The rest of "weiß ich nicht genau, so 12 Euro", if it has a figure."""
    clauses = pattern(r"(?:[,;]|(?<!\d)[.!]) | (?:aber|but) ").split(text)
    rest = ", ".join(clause for clause in clauses if not does_not_know(clause))
    return rest if does_not_know(text) and any(map(str.isdigit, rest)) else None


def does_not_know(text: str) -> bool:
    return len(text) <= _SHRUG_LENGTH_MAX and bool(_DOES_NOT_KNOW.search(fold(text)))
