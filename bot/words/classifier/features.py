"""What the classifier sees of a sentence. Training and running share it."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import combinations, pairwise, product

from bot.words.classifier.sentences import SYNONYMS_FILE
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.values.text import fold, words

# These join the groups of synonyms.txt.
_LEXICON_GROUPS = {
    "call": lexicon.CALL,
    "sms": lexicon.SMS | lexicon.MMS,
    "data": lexicon.DATA,
    "minute": lexicon.MINUTE,
    "price": lexicon.PRICE,
    "stay": lexicon.TRAVEL,
    "person": lexicon.PEOPLE,
    "own": lexicon.OWN,
    "pack": lexicon.PACKS,
    "app": lexicon.APPS,
    "not": lexicon.DENIALS,
    "later": lexicon.LATER,
    "earlier": lexicon.EARLIER,
}
_FORMS = {
    "asks": cues.QUESTION,
    "past": cues.PAST,
    "happened": cues.HAPPENED,
    "unreal": cues.UNREAL,
    "denied": cues.DENIED,
    "cost": cues.ASKS_COST,
    "topped": cues.TOPPED_UP,
    "book": cues.BOOK,
    "cancel": cues.CANCEL,
    "undo": cues.UNDO,
    "corrects": cues.SECOND_THOUGHTS,
}
# Courtesy and filling, which any request may carry.
_PADDING = lexicon.ARTICLES | words("""
hallo hi hey moin servus sehr geehrte geehrter damen herren freundlichen grüßen gruß grüße lg mfg
hochachtungsvoll bitte mal denn eigentlich halt ähm äh also digga alter ey bro lol hello dear sir
madam kindly please pls plz regards sincerely um uh erm mate dude
""")
_CLAUSE_END = re.compile(r"[,.;:!?] ")


def _source_of(member: str) -> str:
    start, end = "" if member[0] == "*" else "^", "" if member[-1] == "*" else "$"
    return start + member.strip("*").replace("*", ".*").replace("?", ".") + end


@cache
def _synonyms() -> dict[str, re.Pattern[str]]:
    groups: dict[str, list[str]] = defaultdict(list)
    for line in SYNONYMS_FILE.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            name, _, members = line.partition(": ")
            groups[name] += map(_source_of, fold(members).split())
    return {name: re.compile("|".join(members)) for name, members in groups.items()}


@lru_cache(maxsize=4096)
def _groups_of(word: str) -> tuple[str, ...]:
    """The groups that a word is in. A mark such as DUR is a group of its own."""
    if word.isupper():
        return (word,)
    names = {name for name, group in _LEXICON_GROUPS.items() if word in group}
    names |= {name for name, group in _synonyms().items() if group.search(word)}
    return tuple(f"<{name}>" for name in sorted(names))


@lru_cache(maxsize=2048)
def _pieces(word: str) -> tuple[str, ...]:
    """Runs of three to five letters, which survive typos, endings and compounds."""
    padded = f"_{word}_"
    sizes = (3, 4, 5)
    return tuple(padded[i : i + n] for n in sizes for i in range(len(padded) - n + 1))


def features_of(sentence: Sentence) -> set[str]:
    """The features of a sentence. The first character of each says which kind it is."""
    said = [word for word in sentence.words if word not in _PADDING] or sentence.words
    groups = {group for word in said for group in _groups_of(word)}
    forms = {name for name, cue in _FORMS.items() if sentence.says(cue)}
    grouped = [("^",), *(_groups_of(word) or (word,) for word in said), ("$",)]
    last = _CLAUSE_END.split(sentence.plain.rstrip(" ,.;:!?"))[-1]
    ending = set(re.findall(r"\w+", last)).intersection(said)
    kinds = {
        "w": {word for word in said if not word.isupper()},
        "g": groups,
        "f": forms,
        "b": map(" ".join, pairwise(["^", *said, "$"])),
        "n": (f"{a} {b}" for pair in pairwise(grouped) for a, b in product(*pair)),
        "p": map(" ".join, combinations(sorted(groups), 2)),
        "x": map(" ".join, product(forms or {"bare"}, groups)),
        "l": (group for word in ending for group in _groups_of(word) or (word,)),
        "#": (piece for word in said if word.islower() for piece in _pieces(word)),
    }
    return {kind + feature for kind, features in kinds.items() for feature in features}
