"""Number words as digits, and digits as exact values."""

import re
from fractions import Fraction
from functools import lru_cache

from bot.words.values.dates import MONTH
from bot.words.values.text import RECENT, fold, pattern

NUMBER = r"(?<![\w.,:^])(?!0\d)(?:\d+(?:[.,]\d+)*)"


def _table(text: str, start: int, step: int = 1) -> dict[str, int]:
    groups = enumerate(fold(text).split())
    return {word: start + step * place for place, group in groups for word in group.split("/")}


_GERMAN = (
    _table("null eins/ein zwei/zwo drei vier fünf sechs sieben acht neun zehn elf zwölf", 0)
    | _table("dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn", 13)
    | _table("zwanzig dreißig/dreizig vierzig fünfzig sechzig siebzig achtzig neunzig", 20, 10)
)
_ONES = _table("one two three four five six seven eight nine", 1)
_TENS = _table("twenty thirty forty/fourty fifty sixty seventy eighty ninety", 20, 10)
_ENGLISH = (
    _ONES
    | _TENS
    | _table("ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen", 10)
    | {"zero": 0}
)
_ONE = r"(?:eine?[mnrs]?|ne[mnr]?|an?|1)"
_UNIT = (
    r"(?:sekunde|second|minute|min|stunde|std|hour|hr|tag|day|woche|week|monat|month|jahr|year"
    r"|[kmg]b|gig|(?:giga|mega|kilo)(?:byte)?|euro|cent)"
)
_WHOLE = r"(?:ganze|volle|knappe|gute|geschlagene)n?|whole|full|good|solid|entire"
_PHRASES = [
    (pattern(source), target)
    for source, target in (
        (rf"\b(?:{_ONE} )?(?:drei|3)[ -]?viertel ?stund\w*|\b3/4 ?(?:stunde|std|h)\b", "45 min"),
        (r"\b3 quarters of an (?:hour|hr)", "45 min"),
        (
            rf"\b(?:{_ONE} )?(?:viertel ?stund\w*|quarter (?:of )?(?:an )?(?:hour|hr)"
            r"|1/4 ?(?:stunde|std|h)\b)",
            "15 min",
        ),
        (rf"\b(?:{_ONE} )?halbe[sn] jahr(?:es)?\b", "6 monate"),
        (r"\bhalf a year\b", "6 months"),
        (rf"\b(?:{_ONE} )?halbstund\w*", "30 min"),
        (r"\b(?:an?|1) (hour|hr|minute|min|gig|gb|week) and a half", r"1,5 \1"),
        (r"\b(\d+) (hours|hrs|minutes|mins|gigs|gb|weeks) and a half", r"\1,5 \2"),
        (rf"\b(\d{{1,3}}) (?:and a half|einhalb|und {_ONE} halbe?[ns]?|1/2)(?= ?[a-z])", r"\1,5"),
        (
            rf"(?:\b{_ONE} )?(?<![\d/])\b(?:halbe?[mnrs]?|half(?: an?)?|1/2)[ -]?"
            rf"(?=(?!mind){_UNIT}|h\b)",
            "0,5 ",
        ),
        (r"\b(hours?|stunden?) [ua]nd ([1-5]\d)(?=\W*$|,| for | für | telefon)", r"\1 \2 min"),
        (r"\b(\d+) (?:komma|point) (\d+)\b", r"\1,\2"),
        (r"\b(?:a )?fortnight\b", "14 days"),
        (r"\b(?:(?:ein |n )?halbes dutzend|(?:a )?half(?: a)?[ -]dozen)\b", "6"),
        (r"\b2 (?:dutzend|dozen)\b", "24"),
        (r"\b(?:ein |a )?(?:dutzend|dozen)\b", "12"),
        (r"\ba couple(?: of)?\b", "2"),
        (r"\b(?:(?:nem?|nen|n|einen?|a) )?(?:fünfer|fiver)\b", "5 euro"),
        (r"\b(?:(?:nem?|nen|n|einen?|a) )?(?:zehner|tenner)\b", "10 euro"),
        (r"\b(?:(?:nem?|nen|n|einen?) )?(?:zwanziger|zwanni|zwani)\b", "20 euro"),
        (r"\b(?:(?:nem?|nen|n|einen?) )?(?:fünfziger|fuffi|fuffziger)\b", "50 euro"),
        (r"\b(?:(?:nem?|nen|n|einen?) )?hunni\b", "100 euro"),
        (r"\b(?:twice|zweimal)\b", "2 mal"),
        (r"\b(?:dreimal|thrice)\b", "3 mal"),
        (r"\bviermal\b", "4 mal"),
        (r"\bfünfmal\b", "5 mal"),
        (r"(?<=\d) nos\b\.?(?: of)?", ""),
        (r"\b48 (?:hours|stunden)(?= in )|(?<=for )48 hours", "2 days"),
        (r"\b72 (?:hours|stunden)(?= in )|(?<=for )72 hours", "3 days"),
        (r"(?<![\d+] )\b1 1 ([025])\b(?! \d)", r"11\1"),
        (r"\bfuffzehn\b", "15"),
        (r"(?<=\d) (?:tacken|mäuse|kröten|euronen|bucks|eus|eier|piepen|flocken|quid)\b", " euro"),
        (rf"\b(?:eine?[mnrs]?|ne[mnr]?|an?) (?:(?:{_WHOLE}) )?(?={_UNIT}\b)", "1 "),
    )
]
_LETTERS = re.compile(r"[a-z]{3,}")
_ADJECTIVE = pattern(r"(.+?)(minut|stund|sekund|tag|woch|monat)ig(?:e[mnrs]?)?")
_ADJECTIVE_UNITS = {"minut": "min", "stund": "std", "sekund": "sek", "tag": "tage"}
_ENGLISH_RUN = pattern(
    rf"\b(?:(?:(?P<times>{'|'.join(_ENGLISH)}|a)[ -])?(?P<scale>hundred|thousand)\b(?: and)? ?)?"
    rf"(?:(?P<tens>{'|'.join(_TENS)})[ -]?(?P<ones>{'|'.join(_ONES)})\b"
    rf"|(?P<small>{'|'.join(_ENGLISH)})\b)?"
)
_ENGLISH_HINT = pattern(rf"\b(?:{'|'.join(_ENGLISH)}|hundred|thousand)")
_SPACED_SCALE = pattern(r"\b(ein|zwei|drei|vier|fünf|sechs|sieben|acht|neun) (hundert|tausend)")
_SPACED_TENS = pattern(r"\b(ein|zwei|drei|vier|fünf|sechs|sieben|acht|neun) und (\w+[zs]ig)\b")
_ORDINALS = (
    _table("erst zweit dritt viert fünft sechst siebt/siebent acht neunt", 1)
    | {f"{word}{'t' if n < 20 else 'st'}": n for word, n in _GERMAN.items() if 10 <= n <= 30}
    | {f"{word}undzwanzigst": 20 + n for word, n in _GERMAN.items() if 0 < n < 10}
    | {"einunddreissigst": 31}
)
_ENGLISH_ORDINALS = _table(
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    1,
) | {"thirtieth": 30}
_MONTH = rf"(?:{MONTH})\b"
# An ordinal is a day before a month, and at the end of a clause after "am" or "on the".
_GERMAN_DAY = pattern(
    rf"\b(?:({'|'.join(_ORDINALS)})e[mnr]?(?= {_MONTH}| weihnachts| bis )"
    rf"|(?<=\bam )({'|'.join(_ORDINALS)})en(?= ?(?:[,.?!]|$|ge[a-z]+|\w+iert|los)))"
)
_SPOKEN_DATE = pattern(rf"\b({'|'.join(_ORDINALS)})en ({'|'.join(_ORDINALS)})en\b")
_ENGLISH_DAY = pattern(
    rf"\b(?:(twenty|thirty)[ -]?)?({'|'.join(_ENGLISH_ORDINALS)})\b(?=( (?:of )?{_MONTH})?)"
)
_BEFORE_ENGLISH_DAY = pattern(rf"\b(?:on the|since the|{_MONTH}(?: the)?) $")
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([.,])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_PLAIN = re.compile(r"(\d{1,24})(?:[.,](\d{1,12}))?")


def _german(word: str) -> int | None:
    if word in _GERMAN:
        return _GERMAN[word]
    for name, scale in (("tausend", 1000), ("hundert", 100)):
        head, found, tail = word.partition(name)
        if found:
            times = _german(head) if head else 1
            rest = _german(tail.removeprefix("und")) if tail else 0
            return None if times is None or rest is None else times * scale + rest
    ones, _, tens = word.partition("und")
    if 0 < _GERMAN.get(ones, 0) < 10 and _GERMAN.get(tens, 0) >= 20:
        return _GERMAN[ones] + _GERMAN[tens]
    return None


def _german_digits(found: re.Match[str]) -> str:
    word = found[0]
    if word == "ein":
        return word
    if word in ("anderthalb", "einundhalb"):
        return "1,5"
    if word.endswith("einhalb") and (whole := _german(word[:-7].removesuffix("und"))):
        return f"{whole},5"
    if (adjective := _ADJECTIVE.fullmatch(word)) and (value := _german(adjective[1])):
        return f"{value} {_ADJECTIVE_UNITS.get(adjective[2], adjective[2] + 'e')}"
    value = _german(word)
    return word if value is None else str(value)


def _english_digits(found: re.Match[str]) -> str:
    if not found[0]:
        return ""
    value = sum(_ENGLISH.get(found[part], 0) for part in ("tens", "ones", "small"))
    if found["scale"]:
        value += _ENGLISH.get(found["times"], 1) * (100 if found["scale"] == "hundred" else 1000)
    return f"{value} " if found[0].endswith(" ") else str(value)


def _spoken_date(found: re.Match[str]) -> str:
    return f"{_ORDINALS[found[1]]}.{_ORDINALS[found[2]]}."


def _english_day(found: re.Match[str]) -> str:
    before, after = found.string[: found.start()], found.string[found.end() :]
    ends = not after[:2].strip().isalpha()
    is_day = found[3] or (ends and _BEFORE_ENGLISH_DAY.search(before[-20:]))
    return f"{_TENS.get(found[1], 0) + _ENGLISH_ORDINALS[found[2]]}th" if is_day else found[0]


@lru_cache(maxsize=RECENT)
def with_digits(text: str) -> str:
    """Folded text with its number words as digits. "Ein" and "a" count only before a unit."""
    if not _LETTERS.search(text):
        return text
    text = _SPACED_TENS.sub(r"\1und\2", _SPACED_SCALE.sub(r"\1\2", text))
    text = _SPOKEN_DATE.sub(_spoken_date, text)
    text = _GERMAN_DAY.sub(lambda found: f"{_ORDINALS[found[1] or found[2]]}.", text)
    text = _ENGLISH_DAY.sub(_english_day, text)
    text = _LETTERS.sub(_german_digits, text)
    if _ENGLISH_HINT.search(text):
        text = _ENGLISH_RUN.sub(_english_digits, text)
    for phrase, target in _PHRASES:
        text = phrase.sub(target, text)
    return text


def value_of(digits: str, *, small_unit: bool = False) -> Fraction | None:
    """None for "1.234", which is a thousand times more in German than in English.

    Nobody writes 1.5 MB or 3 SMS as "1.500" or "3.000", so with a small unit those are thousands.
    """
    if grouped := _GROUPED.fullmatch(digits):
        whole, mark, part = grouped.groups("")
        if len(digits) > 24 or not (
            part or whole.count(mark) > 1 or (small_unit and whole.endswith("00"))
        ):
            return None
        return Fraction(int(whole.replace(mark, "") + part), 10 ** len(part))
    if plain := _PLAIN.fullmatch(digits):
        whole, part = plain.groups("")
        return Fraction(int(whole + part), 10 ** len(part))
    return None
