"""Values that are given by comparison with the last: "doppelt so lang", "the next bigger one"."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues
from bot.words.messages.products import row_of
from bot.words.messages.sentence import Sentence
from bot.words.requests import rules
from bot.words.requests.corrections import changed_usage, with_figure
from bot.words.requests.guessing import Guess
from bot.words.values.text import any_of, pattern
from engine.records import COUNT_MAX, KB_MAX, SECONDS_MAX, Kind

_FACTOR = pattern(
    r"\b(?:(doppelt\w*|double|verdopp\w+)|(dreifach\w*|triple)|(halb so|hälfte|half)"
    r"|(\d\d?) ?(?:mal|times|x|fache?) (?:so|as|that|it)|^(?:und |and )?(?:mal|times) (\d\d?))\b"
    r"(?! (?:so |as )?(?:teuer|expensive|billig|cheap))"
)
_MORE = any_of(r"länger|mehr|longer|more|extra|dazu|zusätzlich|plus")
_LESS = any_of(r"kürzer|weniger|shorter|less|fewer|zieh .* ab")
_ROUGHLY = any_of(
    r"more like|more or less|mehr (?:so|als)|(?:less|more) than|(?:weniger|länger|mehr|longer|less"
    r"|more),? (?:\w+ )?\d+"
)
_BIGGER = any_of(
    r"\w*größere?[nrs]?|\w*höhere?[nrs]?|drüber|darüber|bigger|larger|(?:one|1|size|tier|step) up"
    r"|nächste stufe|next (?:1|size|tier)(?! down)"
)
_SMALLER = any_of(
    r"\w*kleinere?[nrs]?|drunter|darunter|smaller|(?:one|1|size|tier|step) (?:down|below)"
)
_BIGGEST, _SMALLEST = (
    any_of(r"größte[nrs]?|biggest|largest|the big (?:1|thing)"),
    any_of(r"kleinste[nrs]?|smallest"),
)
_FURTHER = any_of(r"nochmal|noch|again|another|danach|then")
_ABOUT_PRODUCTS = (Intent.OPTIONS, Intent.OPTION_PAYS, Intent.BOOK, Intent.CANCEL, Intent.PLAN)
_LETTER = pattern(r"\b(?:the|der|den|das|und|and|about) (x{0,2}[sml])\b")
_WORDS_MAX = 9
_LIMITS = {"seconds": SECONDS_MAX, "kb": KB_MAX, "count": COUNT_MAX}


def _factor_of(sentence: Sentence) -> Fraction | None:
    """2 for "doppelt so lang" and "twice that"."""
    if not (found := _FACTOR.search(sentence.plain)):
        return None
    times = found[4] or found[5]
    return Fraction(times or (2 if found[1] else 3 if found[2] else "1/2")) or None


def _scaled(usage: Usage, factor: Fraction) -> Usage | None:
    """None if the use has no size, or would have an impossible one."""
    if usage.kind in (Kind.SMS, Kind.MMS):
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


def names_a_size(sentence: Sentence) -> bool:
    return any(map(sentence.says, (_BIGGER, _SMALLER, _BIGGEST, _SMALLEST)))


def _neighbour(item: str, sentence: Sentence) -> str | None:
    """The bigger or smaller product of the same sort that the sentence asks for."""
    stem = item.rpartition("-")[0]
    row = row_of(stem, sentence.vocabulary)
    if (letter := _LETTER.search(sentence.plain)) and f"{stem}-{letter[1]}" in row:
        return f"{stem}-{letter[1]}"
    if item not in row:
        return None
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


def _by_difference(last: Meaning, sentence: Sentence) -> Meaning | None:
    """After an entry, "5 Minuten weniger" and "waren doch 2 mehr" put its size right."""
    amends = sentence.says(_LESS) or (sentence.says(_MORE) and sentence.says(cues.SECOND_THOUGHTS))
    unfit = (cues.QUESTION, cues.DENIED, cues.UNREAL, cues.HAPPENED, _FURTHER, _ROUGHLY)
    if last.intent != Intent.LOG or not amends or any(map(sentence.says, unfit)):
        return None
    said, figures = replace(sentence.usage, kind=None), sentence.loose_figures
    said = with_figure(said, figures[0], last.usage.kind) if len(figures) == 1 else said
    right = shifted(last.usage, said, sentence)
    return Meaning(Intent.CORRECT, right, whose=last.whose) if right != said else None


def by_comparison(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """The last request with a multiple of its size, or about the next option in size."""
    item = last.usage.item
    if item and last.intent in _ABOUT_PRODUCTS and not sentence.items:
        if not (item := _neighbour(item, sentence)):
            return None
        shown = Meaning(Intent.OPTIONS if rules.is_change(last) else last.intent, Usage(item=item))
        order = replace(shown, intent=Intent.BOOK)
        if last.intent != Intent.PLAN and rules.vouches_for(order, sentence):
            return Guess((order, shown), False, alone.text)
        return Guess((shown,), True, alone.text)
    if right := _by_difference(last, sentence):
        return Guess((right,), True, alone.text)
    factor = _factor_of(sentence)
    if not factor or len(sentence.words) > _WORDS_MAX or sentence.says(cues.DENIED):
        return None
    if last.intent == Intent.TRIP and last.days:
        longer = replace(last, days=min(366, ceil(last.days * factor)), period=None)
        return Guess((longer,), True, alone.text)
    if sentence.priced.days:
        # "Double for three weeks" is not about one call or SMS.
        return None
    said = replace(sentence.usage, count=None, kind=None)
    usage = _scaled(changed_usage(last.usage, said), factor)
    if not usage or last.intent not in (Intent.COST, Intent.LOG) or said.seconds or said.kb:
        return None
    price = replace(last, intent=Intent.COST, usage=usage)
    if last.intent == Intent.COST or sentence.says(cues.QUESTION) or sentence.says(cues.UNREAL):
        return Guess((price,), True, alone.text)
    # After an entry it may be a further one or a correction.
    further, right = replace(price, intent=Intent.LOG), replace(price, intent=Intent.CORRECT)
    if sentence.says(cues.SECOND_THOUGHTS):
        return Guess((right,), True, alone.text)
    again = sentence.says(_FURTHER)
    return Guess((further,) if again else (further, right), again, alone.text)
