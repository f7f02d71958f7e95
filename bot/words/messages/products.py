"""Finds the plan or option that a sentence means, by its name or by what it gives.

A name means what the user holds before anything else, and then what they can book.
"""

import re
from functools import lru_cache
from itertools import combinations

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.words.meaning import Usage, Vocabulary
from bot.words.messages import lexicon
from bot.words.values import countries
from bot.words.values.text import fold, pattern, words

_PART = re.compile(r"[a-z]+|\d+(?:er\b)?")
_NAME_WORDS_MAX = 6
_UNITS = words("mb gb kb min minuten minutes mins sms euro eur tage days")
_AND = ("", "and", "und", "n")
_NEVER_FIRST = lexicon.GRAMMAR - words("day tag e x")
_SIZES = ("xs", "s", "m", "l", "xl", "xxl")
_EXTREME = pattern(
    r"\b(?:(?P<least>kleinste|smallest|tiniest|(?<=for the )cheapest)|größte|dickste|fetteste"
    r"|biggest|largest)[nrs]? "
    r"(?P<sort>[a-z]+)(?:[ -](?:tarif+|plan|flat|paket|option|pack|package|bundle))?\b"
)
_Names = tuple[tuple[str, tuple[str, ...]], ...]


def _shortenings(name: list[str], near: bool) -> list[tuple[str, ...]]:
    """The ways to say a name. One from another list keeps its end, and a rare word or all."""
    if not near:
        ends = [tuple(name[start:]) for start in range(max(1, len(name) - 1))]
        numbered = [tuple(name)] if len(name) > 2 and name[-1].isdigit() else []
        return numbered + [end for end in ends if not lexicon.KNOWN.issuperset(end[:-1] or end)]
    return [part for size in range(1, len(name) + 1) for part in combinations(name, size)]


def _is_a_name(said: tuple[str, ...], name: list[str]) -> bool:
    """Whether these words of a name are more than any sentence on calls or data might hold."""
    letters = [word for word in said if not word.isdigit()]
    if len(said) == 1:
        own = said[0] not in lexicon.KNOWN and said[0] not in countries.table()
        return own and bool(letters) and (len(name) == 1 or len(said[0]) > 7)
    numbered = len(letters) == 1 and said[0] == name[0] and said[-1].isdigit()
    telling = any(word not in lexicon.ORDINARY and len(word) > 2 for word in letters)
    return telling or (numbered and (said[0] not in _UNITS or len(said[-1]) > 3))


@lru_cache(maxsize=64)
def _index(
    products: _Names, near: frozenset[str], in_full: frozenset[str]
) -> dict[str, dict[str, bool]]:
    """For each way to say a name, without spaces: the ids, and whether it is their whole name."""
    index: dict[str, dict[str, bool]] = {}
    for key, titles in products:
        for title in (*titles, key):
            name = _PART.findall(fold(title))[:_NAME_WORDS_MAX]
            for joiner in _AND if "&" in title else ():
                # Ordinary words make a name when "&" joins them.
                spoken = "".join(_PART.findall(fold(title).replace("&", joiner)))
                index.setdefault(spoken, {})[key] = True
            whole = [tuple(name)] if key in in_full else []
            for said in whole + _shortenings(name, not near or key in near):
                if _is_a_name(said, name):
                    ids = index.setdefault("".join(said), {})
                    ids[key] = ids.get(key, False) or len(said) == len(name)
    return index


def _lookup(parts: list[str], index: dict[str, dict[str, bool]]) -> dict[str, bool] | None:
    if parts[0].endswith("er") and parts[0][0].isdigit():
        # "die 500er Surf Flat"
        parts = [*parts[1:], parts[0]]
    said = "".join(part.removesuffix("er") if part[0].isdigit() else part for part in parts)
    if found := index.get(said) or index.get(said.replace("flatrate", "flat")):
        return found
    strange = any(len(part) > 2 and part.isalpha() and part not in lexicon.KNOWN for part in parts)
    if len(said) < 8 or not strange or len(parts) > 3 or min(map(len, parts)) < 3:
        return None
    hit = process.extractOne(said, index.keys(), scorer=OSA.distance, score_cutoff=1)
    same_figures = hit and re.sub(r"\D", "", hit[0]) == re.sub(r"\D", "", said)
    return index[hit[0]] if hit and same_figures else None


def row_of(stem: str, vocabulary: Vocabulary) -> list[str]:
    """The products whose ids differ only in a size, as "surf-500" or "smart-m", smallest first."""
    sizes = {}
    for key in vocabulary.offered | vocabulary.held:
        start, _, end = key.rpartition("-")
        if start == stem and (end.isdigit() or end in _SIZES):
            sizes[key] = int(end) if end.isdigit() else _SIZES.index(end)
    return sorted(sizes, key=lambda key: sizes[key])


def _by_size(text: str, known: Vocabulary) -> tuple[str, tuple[str, ...]] | None:
    """ "Der kleinste Smart-Tarif" and "the biggest data pack" name one end of a row."""
    if not (found := _EXTREME.search(text)):
        return None
    sort = found["sort"].removesuffix("flat").removesuffix("paket")
    of_data = sort in lexicon.DATA and found[0].endswith(tuple(lexicon.PACKS))
    stems = {
        key.rpartition("-")[0]
        for key in known.offered
        if sort in key.split("-")[:-1] or (of_data and set(known.contents.get(key, ())) == {"data"})
    }
    rows = [row for stem in stems if len(row := row_of(stem, known)) > 1]
    if len(rows) != 1:
        return None
    key = rows[0][0 if found["least"] else -1]
    mark = "PLAN" if key in known.plans else "OPTION"
    return f"{text[: found.start()]} {mark} {text[found.end() :]}", (key,)


def take_product(text: str, vocabulary: Vocabulary) -> tuple[str, tuple[str, ...]]:
    """Folded text with OPTION or PLAN for each name, and the ids that the first one fits."""
    near = vocabulary.held | vocabulary.offered
    index = _index(tuple(vocabulary.products.items()), near, vocabulary.unavailable)
    if sized := _by_size(text, vocabulary):
        return sized
    found = list(_PART.finditer(text))
    parts = [part[0] for part in found]
    providers = {*vocabulary.networks, *map(fold, vocabulary.brands)}
    for start in range(len(parts) if index else 0):
        if parts[start] in _NEVER_FIRST:
            continue
        for end in range(min(len(parts), start + _NAME_WORDS_MAX), start, -1):
            measures = parts[end - 1].isdigit() and _UNITS.intersection(parts[end : end + 1])
            if (measures and end - start < 3) or "".join(parts[start:end]) in providers:
                continue
            if ids := _lookup(parts[start:end], index):
                whole = [key for key in ids if ids[key]]
                booked = (vocabulary.held - vocabulary.plans).intersection(ids)
                keys = list(ids) if booked or not whole else whole
                mark = "PLAN" if vocabulary.plans.issuperset(keys) else "OPTION"
                rest, later = take_product(text[found[end - 1].end() :], vocabulary)
                if later and (vocabulary.held & vocabulary.plans).issuperset(keys):
                    # Beside another name, one's own plan is only the background.
                    keys = list(later)
                return f"{text[: found[start].start()]} {mark} {rest}", tuple(keys)
    return text, ()


def preferred(ids: tuple[str, ...], *groups: frozenset[str]) -> tuple[str, ...]:
    """Those of the ids that are in the first group to hold any."""
    return next((found for g in groups if (found := tuple(i for i in ids if i in g))), ids)


def described(
    usage: Usage, figures: set[str], among: frozenset[str], vocabulary: Vocabulary
) -> tuple[str, ...]:
    """The options that fit "das Datenpaket", "the 100 minutes thing" or "die 500er"."""
    kind = (usage.kind or "").removesuffix("_in")
    size = usage.kb or usage.seconds or usage.count
    found = []
    for key in sorted(among - vocabulary.plans):
        gives = vocabulary.contents.get(key, {})
        name = set(_PART.findall(fold(" ".join(vocabulary.products[key]))))
        fits_kind = not kind or kind in gives
        # Lists count a gigabyte as 1000 MB or as 1024.
        fits_size = size and 0.95 < gives.get(kind, 0) / size < 1.05
        fits_kind = fits_kind and (usage.line != "landline" or bool(name & lexicon.LANDLINE))
        if fits_kind and (fits_size or figures & name or not (size or figures)):
            found.append(key)
    # "Die SMS-Flat" is the option that gives nothing else.
    pure = [key for key in found if set(vocabulary.contents.get(key, ())) == {kind}]
    return tuple(pure or found)
