"""One spelling for everything: lower case, no accents, and "ü", "ue" and "u" alike."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

LENGTH_MAX = 4096
# Many readers prepare the same message and its parts, so each step keeps this many results.
RECENT = 64
# Readers also name patterns and word lists inside their functions. This holds all of them.
_SOURCES_MAX = 4096

_EARLY = str.maketrans(
    {"ß": "ss", "ı": "i", "ø": "o", "ł": "l", "²": "^2", "³": "^3", "¹": "^1", "→": " -> "}
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("’‘`´", "'")
    | {"×": "x", "➡": " -> "}
)
_HALF = re.compile(r"(?:(\d) ?)?½")
# "UAE" and "VAE" would shrink to the codes of other countries.
_DIGRAPH = re.compile(r"([aou])e(?<!\b[uv]ae\b)")
# "Neuen" would shrink to the number "neun".
_NEW = re.compile(r"\bneuen\b")
_LONG_RUN = re.compile(r"(\d{24})\d+|([a-z]{48})[a-z]+")
_WORD = re.compile(r"[a-z0-9]+")
_AS_TYPED = re.compile(r"[^\W_]+")


def _plain(char: str) -> str:
    if char.isascii() or char in "€£":
        return char
    if char.isdecimal():
        return str(unicodedata.decimal(char))
    category = unicodedata.category(char)
    if category in ("Mn", "Cf"):
        return ""
    if category == "Sc":
        return "$"
    # Other scripts stay visible as a word that nothing knows.
    return "q" if category[0] == "L" else " "


@lru_cache(maxsize=RECENT)
def fold(text: str) -> str:
    """Upper case never survives, which leaves it free for the marks that scanning puts in."""
    text = text[:LENGTH_MAX].lower()
    if not text.isascii():
        text = _HALF.sub(lambda found: f"{found[1] or 0},5", text.translate(_EARLY))
        # One ligature can stand for 18 letters, and would carry a text past every reader's bound.
        longest = min(LENGTH_MAX, 4 * len(text))
        text = "".join(map(_plain, unicodedata.normalize("NFKD", text)[:longest])).lower()
    text = _NEW.sub("neu", text) if "neuen" in text else text
    text = _DIGRAPH.sub(r"\1", " ".join(text.replace("'", "").split()))
    return _LONG_RUN.sub(r"\1\2", text) if len(text) > 24 else text


def split(text: str) -> list[str]:
    return _WORD.findall(fold(text))


@lru_cache(maxsize=_SOURCES_MAX)
def words(text: str) -> frozenset[str]:
    return frozenset(_DIGRAPH.sub(r"\1", text.translate(_UMLAUTS)).split())


_UMLAUTS = str.maketrans({"ä": "a", "ö": "o", "ü": "u", "ß": "ss"})


@lru_cache(maxsize=_SOURCES_MAX)
def pattern(source: str) -> re.Pattern[str]:
    """A pattern written in ordinary spelling, for folded text."""
    return re.compile(_DIGRAPH.sub(r"\1", source.translate(_UMLAUTS)), re.ASCII)


def any_of(source: str) -> re.Pattern[str]:
    return pattern(rf"\b(?:{source})\b")


def finds(source: str) -> Callable[[str], bool]:
    """A test of whether a text, once folded, has the pattern."""
    search = pattern(source).search
    return lambda text: bool(search(fold(text)))


def finds_word(source: str) -> Callable[[str], bool]:
    return finds(rf"\b(?:{source})\b")


def as_typed(pieces: list[str], text: str) -> tuple[str, ...]:
    """Folded pieces in the user's own spelling, each once, for quoting back."""
    if not pieces:
        return ()
    typed = {fold(word): word for word in _AS_TYPED.findall(text[:LENGTH_MAX])}
    spelt = (_WORD.sub(lambda word: typed.get(word[0], word[0]), piece) for piece in pieces)
    return tuple(dict.fromkeys(piece.strip()[:60] for piece in spelt))[:8]
