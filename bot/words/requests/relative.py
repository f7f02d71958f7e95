"""Values that are given by comparison with the last: "doppelt so lang", "the next bigger one"."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from bot.words.meaning import Usage
from bot.words.messages.sentence import Sentence
from bot.words.values.text import any_of, pattern
from engine.records import COUNT_MAX, KB_MAX, SECONDS_MAX

_FACTOR = pattern(
    r"\b(?:(doppelt\w*|double|verdopp\w+)|(dreifach\w*|triple)|(halb so|hälfte|half)"
    r"|(\d\d?) ?(?:mal|times|x|fache?) (?:so|as|that|it)|^(?:und |and )?(?:mal|times) (\d\d?))\b"
)
_MORE = any_of(r"länger|mehr|longer|more|extra|dazu|zusätzlich|plus")
_LESS = any_of(r"kürzer|weniger|shorter|less|fewer")
_BIGGER = any_of(
    r"\w*größere?[nrs]?|\w*höhere?[nrs]?|drüber|darüber|bigger|larger|(?:one|1|size|tier|step) up"
    r"|nächste stufe|next (?:1|size|tier)(?! down)"
)
_SMALLER = any_of(
    r"\w*kleinere?[nrs]?|drunter|darunter|smaller|(?:one|1|size|tier|step) (?:down|below)"
)
_BIGGEST, _SMALLEST = any_of(r"größte[nrs]?|biggest|largest"), any_of(r"kleinste[nrs]?|smallest")
_LIMITS = {"seconds": SECONDS_MAX, "kb": KB_MAX, "count": COUNT_MAX}


def factor_of(sentence: Sentence) -> Fraction | None:
    """2 for "doppelt so lang" and "twice that"."""
    if not (found := _FACTOR.search(sentence.plain)):
        return None
    times = found[4] or found[5]
    return Fraction(times or (2 if found[1] else 3 if found[2] else "1/2")) or None


def scaled(usage: Usage, factor: Fraction) -> Usage | None:
    """None if the use has no size, or would have an impossible one."""
    if usage.kind in ("sms", "mms"):
        usage = replace(usage, count=usage.count or 1)
    name = next((name for name in _LIMITS if getattr(usage, name)), None)
    return _resized(usage, name, ceil(getattr(usage, name) * factor)) if name else None


def shifted(last: Usage, new: Usage, sentence: Sentence) -> Usage:
    """`new`, with its size added to the last one for "5 min länger" or taken from it."""
    sign = -1 if sentence.says(_LESS) else 1 if sentence.says(_MORE) else 0
    name = next((name for name in _LIMITS if getattr(last, name) and getattr(new, name)), None)
    if not (sign and name and (sentence.is_measured or sentence.loose_figures)):
        return new
    return _resized(new, name, getattr(last, name) + sign * getattr(new, name)) or new


def _resized(usage: Usage, name: str, size: int) -> Usage | None:
    if not 0 < size <= _LIMITS[name]:
        return None
    if name == "seconds":
        return replace(usage, seconds=size)
    return replace(usage, kb=size) if name == "kb" else replace(usage, count=size)


def neighbour(item: str, sentence: Sentence) -> str | None:
    """The bigger or smaller product of the same sort that the sentence asks for."""
    known = sentence.vocabulary
    if not (gives := known.contents.get(item)):
        return None
    sizes = {
        key: sum(other.values())
        for key, other in known.contents.items()
        if key in known.plans or other.keys() == gives.keys()
    }
    # The day pass is no size of the monthly flat rate, and its name shows that.
    stem = item.rpartition("-")[0]
    row = sorted((k for k in sizes if k.rpartition("-")[0] == stem), key=lambda key: sizes[key])
    row = [key for key in row if key[-1].isdigit() == item[-1].isdigit()]
    place = row.index(item)
    for cue, wanted in (
        (_BIGGEST, -1),
        (_SMALLEST, 0),
        (_BIGGER, place + 1),
        (_SMALLER, place - 1),
    ):
        if sentence.says(cue):
            return row[wanted] if 0 <= wanted < len(row) or cue is _BIGGEST else None
    return None
