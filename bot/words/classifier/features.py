"""What the classifier sees of a sentence. Training and running share it."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from bot.words.messages import lexicon
from bot.words.values.text import words

# Words of one group stand in for each other, also those that no example uses.
_GROUPS = {
    "call": lexicon.CALL,
    "sms": lexicon.SMS | lexicon.MMS,
    "data": lexicon.DATA,
    "minute": lexicon.MINUTE,
    "price": lexicon.PRICE,
    "travel": lexicon.TRAVEL,
    "person": lexicon.PEOPLE,
    "own": lexicon.OWN,
    "pack": lexicon.PACKS,
    "money": lexicon.MONEY,
    "app": lexicon.APPS,
    "not": lexicon.DENIALS,
    "later": lexicon.LATER,
    "earlier": lexicon.EARLIER,
    "left": words(
        "übrig rest restlich restliche restlichen verbleibend left remaining remain spare"
    ),
    "expire": words("verfällt verfallen verloren futsch expire expires lapse rollover carry"),
    "slow": words("langsam lahm gedrosselt drossel drosselung slow throttled sluggish crawling"),
    "cheap": words("""
        günstiger günstigeres günstigste billiger billigeres billigste preiswerter sparen cheaper
        cheapest save
        """),
    "why": words("warum wieso weshalb wofür why whys"),
    "enough": words("reicht reichen langt genügt hält genug enough last lasts suffice"),
    "debit": words("abgebucht abgezogen abbuchung eingezogen debited deducted debit deduction"),
    "spent": words("ausgegeben ausgaben vertelefoniert spent spend spending expenses"),
    "show": words("zeig zeige anzeigen liste auflisten show list view display"),
    "plan": words("tarif tarife tarifs plan plans tariff deal"),
}
_GROUP_OF = {word: f"<{name}>" for name, group in _GROUPS.items() for word in group}


@lru_cache(maxsize=2048)
def _pieces(word: str) -> tuple[str, ...]:
    """Runs of three to five letters, which survive typos, endings and compounds."""
    padded = f"_{word}_"
    sizes = (3, 4, 5)
    return tuple("#" + padded[i : i + n] for n in sizes for i in range(len(padded) - n + 1))


def features_of(said: Sequence[str]) -> set[str]:
    """The words, their pairs, their groups and their pieces. Marks such as DUR are upper case."""
    kept = [word for word in said if word not in lexicon.ARTICLES]
    found = set(said)
    for row in (kept, [_GROUP_OF.get(word, word) for word in kept]):
        found.update(row)
        found.update(map(" ".join, pairwise(["^", *row, "$"])))
    for word in said:
        found.update(_pieces(word) if word.islower() else ())
    return found


def weight_of(feature: str) -> float:
    """A word has a dozen pieces, so each counts for less than the word or a mark."""
    return 0.45 if feature[0] == "#" else 1.5 if feature.isupper() else 1.0
