"""Countries by name in both languages, with typos but without guesses."""

from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.words.values import places, towns
from bot.words.values.text import split, words

NAME_WORDS_MAX = 6
_NO_COUNTRIES = frozenset({"EU", "EZ", "UN", "QO", "XA", "XB", "ZZ", "CP", "CQ", "DG", "EA", "IC"})
_ENDINGS = ("", "e", "em", "en", "er", "es")
_LOOKALIKES = words(places.LOOKALIKES)
_SOUNDS = (("ph", "f"), ("th", "t"), ("ck", "k"), ("c", "k"), ("y", "i"), ("w", "v"), ("z", "s"))


class Place(NamedTuple):
    code: str | None  # None for a region, or for a word between two countries
    adjective: bool = False


def _key(name: str) -> str:
    parts = ("st" if word in ("sankt", "saint") else word for word in split(name))
    return " ".join(word for word in parts if word not in ("und", "and"))


def _rows(text: str) -> list[tuple[str, str]]:
    rows = [line.split() for line in text.strip().splitlines()]
    return [(row[0], _key(name)) for row in rows for name in row[1:]]


@cache
def _official() -> dict[str, str]:
    # Imported on first use: most messages name no country.
    from babel import Locale

    return {
        _key(name): code
        for language in ("de", "en")
        for code, name in Locale(language).territories.items()
        if code.isalpha() and code not in _NO_COUNTRIES
    }


@cache
def codes() -> frozenset[str]:
    return frozenset(_official().values())


@cache
def table() -> dict[str, Place]:
    return {name: Place(code) for code, name in _rows(towns.TOWNS)} | _well_known()


@cache
def _well_known() -> dict[str, Place]:
    """The places that are recognised with a typo too."""
    found = {
        stem + ending: Place(code, True)
        for code, stem in _rows(places.ADJECTIVES)
        for ending in (_ENDINGS if stem.endswith("sch") else ("",))
    }
    for name, code in [*_official().items(), *((b, a) for a, b in _rows(places.ALIASES))]:
        found.setdefault(name, Place(code))
        found.setdefault(name.replace(" ", ""), Place(code))
        # "in den Vereinigten Arabischen Emiraten", "in der Dominikanischen Republik"
        if " " in name:
            head, last = name.rsplit(" ", 1)
            bent = " ".join(
                word.removesuffix("s") + "n" if word.endswith(("e", "es")) else word
                for word in head.split()
            )
            for ending in ("", "n"):
                found.setdefault(f"{bent} {last}{ending}", Place(code))
    found["emiraten"] = Place("AE")
    for name in map(_key, places.VAGUE.split()):
        for ending in _ENDINGS if name.endswith(("sch", "nal")) else ("",):
            found[name + ending] = Place(None)
    return found


def _sound(name: str) -> str:
    for letters, sound in _SOUNDS:
        name = name.replace(letters, sound)
    return "".join(char for place, char in enumerate(name) if name[place - 1 : place] != char)


@cache
def _by_sound() -> dict[str, set[Place]]:
    found: dict[str, set[Place]] = {}
    for name, place in _well_known().items():
        found.setdefault(_sound(name), set()).add(place)
    return found


def _length_min(name: str, place: Place) -> int:
    """Short cities and adjectives lie too near ordinary words: "wieder" is not "Wiener"."""
    return 5 if name in _official() or name == "turkey" else 9 if place.adjective else 7


@cache
def _names(shortest: int, longest: int) -> list[str]:
    return [
        name
        for name, place in _well_known().items()
        if shortest <= len(name) <= longest and len(name) >= _length_min(name, place)
    ]


def exact(parts: list[str]) -> Place | None:
    parts = ["st" if word in ("sankt", "saint") else word for word in parts]
    if parts[0] in ("und", "and") or parts[-1] in ("und", "and"):
        return None
    return table().get(" ".join(word for word in parts if word not in ("und", "and")))


@lru_cache(maxsize=4096)
def misspelt(word: str, expected: bool) -> Place | None:
    """Short words count only where a place is `expected`, as after "nach"."""
    if len(word) < (4 if expected else 7) or word in _LOOKALIKES:
        return None
    alike = _by_sound().get(_sound(word), set())
    if len(alike) == 1 and len(word) >= 5:
        return next(iter(alike))
    limit = 2 if len(word) >= (8 if expected else 10) else 1
    names = _names(len(word) - limit - 1, len(word) + limit + 1)
    hits = process.extract(word, names, scorer=OSA.distance, score_cutoff=limit + 1, limit=30)
    near = [
        (name, distance)
        for name, distance, _ in hits
        # In a short name, another letter makes another word; a swap or a gap does not.
        if distance <= (limit if name in _official() and len(name) > 8 else 1)
        and (name[0] == word[0] or sorted(name) == sorted(word) or len(word) >= 9)
        and (len(name) > 5 or set(word) <= set(name))
    ]
    if not near:
        return None
    name, best = near[0]
    place = table()[name]
    # "Australia" with two letters missing is "Austria": near neighbours need a clear lead.
    lead = 1 if place.code in ("AT", "AU", "SK", "SI", "NE", "NG", "IS", "IE", "GM", "ZM") else 0
    rivals = {table()[other].code for other, gap, _ in hits if gap <= min(best + lead, limit)}
    rivals |= {"IR", "IQ"} if word.startswith("ira") and len(word) < 6 else set()
    return place if len(rivals) == 1 else Place(None)
