"""Finds plans, options, services and networks by the names that the tariff files give them."""

import re
from functools import lru_cache

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from bot.words.messages import lexicon
from bot.words.values import countries
from bot.words.values.text import fold, words

Names = dict[str, tuple[str, ...]]

_PART = re.compile(r"[a-z]+|\d+")
_WORDS_MAX = 40
_SILENT = lexicon.GRAMMAR - words("s m l x d")
# People say what happened to them; price lists say what is sold.
_SAID_AS = {
    word: meant
    for said, meant in (
        (
            "neue neuer neuen neu verloren kaputt defekt defekte geklaut gestohlen ersetzen",
            "ersatz",
        ),
        ("new lost broken stolen replace replacing", "replacement"),
        ("mitnehmen mitzunehmen portieren portierung", "mitnahme"),
        ("sperren sperrung gesperrt", "sperre"),
        ("wechseln ändern änderung", "wechsel"),
        ("block blocking lock bar barred", "barring"),
        ("blocked locked", "block"),
        ("port keep keeping", "porting"),
    )
    for word in words(said)
}


@lru_cache(maxsize=8192)
def _parts(name: str) -> tuple[str, ...]:
    return tuple(_PART.findall(fold(name))[:_WORDS_MAX])


def _spellings(names: Names) -> list[tuple[str, tuple[str, ...]]]:
    return [(key, _parts(name)) for key, known in names.items() for name in (key, *known)]


def _alike(said: str, written: str) -> bool:
    if said == written or _SAID_AS.get(said) == written:
        return True
    shorter = min(len(said), len(written))
    if shorter < 5 or said.isdigit() or said[0] != written[0]:
        return False
    return OSA.distance(said, written, score_cutoff=2) <= (2 if shorter >= 9 else 1)


@lru_cache(maxsize=65_536)
def _within(said: str, written: str) -> bool:
    """Also as a part of a compound: "Mitnahme" in "Rufnummernmitnahme"."""
    meant = _SAID_AS.get(said, said)
    return _alike(said, written) or (len(meant) >= 5 and not meant.isdigit() and meant in written)


def _spelt_out(said: tuple[str, ...], name: tuple[str, ...]) -> bool:
    """The whole name stands in the text, however it is spaced or hyphenated."""
    whole = "".join(name)
    if not whole or whole not in "".join(said):
        return False
    for start in range(len(said)):
        run = ""
        for word in said[start:]:
            run += word
            if run == whole:
                return True
            if not whole.startswith(run):
                break
    return False


def find_names(text: str, names: Names) -> list[str]:
    """An exact id or name gives one result; otherwise the close ones, best first."""
    if text.strip() in names:
        return [text.strip()]
    said = _parts(text[:200])
    whole, spellings = "".join(said), _spellings(names)
    if not whole:
        return []
    exact = [key for key in names if "".join(_parts(key)) == whole]
    exact = exact or [key for key, name in spellings if "".join(name) == whole]
    if exact:
        return list(dict.fromkeys(exact))
    full: dict[str, float] = {}
    close: dict[str, float] = {}
    for key, name in spellings:
        score = fuzz.ratio(whole, "".join(name))
        if all(
            any(_within(a, b) or (len(a) > 2 and a.isalpha() and b.startswith(a)) for b in name)
            for a in said
        ):
            full[key] = max(score, full.get(key, 0))
        elif score >= 75 or (len(whole) >= 5 and fuzz.partial_ratio(whole, "".join(name)) >= 88):
            close[key] = max(score, close.get(key, 0))
    found = full or close
    return sorted(found, key=lambda key: -found[key])[:10]


def named_in_full(text: str, names: Names) -> str | None:
    """The one id whose title, of three words or more, stands whole in the text."""
    said = _parts(text)
    lengths = {
        key: max(found)
        for key, known in names.items()
        if (found := [len(p) for p in map(_parts, known[:2]) if len(p) > 2 and _spelt_out(said, p)])
    }
    longest = [key for key, length in lengths.items() if length == max(lengths.values())]
    return longest[0] if len(longest) == 1 else None


def _telling(word: str) -> bool:
    return word not in lexicon.ORDINARY and len(word) > 2 and word not in countries.table()


def named_in(text: str, names: Names, *, whole: bool, sure: bool = False) -> list[str]:
    """The ids that a sentence names; several when it does not tell them apart.

    Words of any call, SMS or data question never carry a match alone. With `whole`, every word of
    a name must be there. With `sure`, the sentence is known to be about one of the names.
    """
    said = _parts(text)
    content = [word for word in said if word not in _SILENT or word in _SAID_AS]
    telling = [word for word in content if (sure or _telling(word)) and not word.isdigit()]
    if not telling:
        return []
    scores: dict[str, tuple[float, ...]] = {}
    spellings = _spellings(names)
    # Many names share their words, so each word is compared once.
    hinted = {
        b
        for b in {word for _, name in spellings for word in name} - _SILENT - {"option"}
        if any(_within(a, b) or (_within(b, a) and _telling(b)) for a in telling)
    }
    for key, name in spellings:
        if _spelt_out(said, name) and (sure or any(_telling(w) and w.isalpha() for w in name)):
            scores[key] = max(scores.get(key, ()), (2, len("".join(name)), 0))
            continue
        if hinted.isdisjoint(name):
            continue
        wanted = [word for word in name if word not in _SILENT and word != "option"]
        met = [b for b in wanted if any(_within(a, b) or _within(b, a) for a in content)]
        used = [a for a in content if any(_within(a, b) or _within(b, a) for b in wanted)]
        # "Ersatz" and "SIM" are both in "Ersatzsimkarte", but "Karte" alone is too little of it.
        covered = min(len("".join(met)), len("".join(_SAID_AS.get(a, a) for a in used)))
        share = covered / len("".join(wanted))
        missed = [a for a in telling if a not in used and a not in lexicon.KNOWN]
        digits = {a for a in content if a.isdigit()}
        clash = digits and any(b.isdigit() and b not in digits for b in wanted)
        weak = (
            all(a in lexicon.KNOWN and a != "sim" for a in used) and len(used) < 2 and share < 0.8
        )
        if clash or weak or (whole and share < 0.85) or (missed and share < 0.6):
            continue
        scores[key] = max(scores.get(key, ()), (1, len(set(used)), share >= 0.85))
    best = max(scores.values(), default=())
    return [key for key, score in scores.items() if score == best]


_OWN_PROVIDER = lexicon.OWN | words(
    "bei mit with von from habe hab have verlangt berechnet nimmt does"
)
_PARTY = lexicon.NUMBER_NOUNS | lexicon.MOBILE | words("netz network customer")


def take_networks(tokens: list[str], networks: Names) -> tuple[list[str], list[tuple[str, str]]]:
    """The tokens with NET for each network, and the other party's networks as id and word."""
    if not networks or not any(word.islower() for word in tokens):
        return tokens, []
    table = {"".join(name): key for key, name in _spellings(networks)}
    kept: list[str] = []
    found: list[tuple[str, str]] = []
    start = 0
    while start < len(tokens):
        size = next((n for n in (3, 2, 1) if "".join(tokens[start : start + n]) in table), 0)
        word = "".join(tokens[start : start + (size or 1)])
        if word.isdigit() and word == tokens[start]:
            # "1&1" is two tokens, and "11" is a number.
            size = 0
        if not size and len(word) >= 6 and word not in lexicon.KNOWN:
            stem = word.removesuffix("netz").removesuffix("nummer").removesuffix("handy")
            stem, limit = stem.replace("ph", "f"), int(len(stem) >= 6)
            if hit := process.extractOne(
                stem, list(table), scorer=OSA.distance, score_cutoff=limit
            ):
                size, word = 1, hit[0]
        start += size or 1
        if not size:
            kept.append(word)
            continue
        lead = kept[-1] if kept else ""
        theirs = _PARTY.intersection(tokens[start : start + 1]) and lead not in lexicon.OWN
        theirs = theirs or (lead == "bei" and (lexicon.PEOPLE | {"NUM"}).intersection(kept[-4:]))
        if theirs or lead not in _OWN_PROVIDER:
            found.append((table[word], word))
        kept.append("NET")
    return kept, found
