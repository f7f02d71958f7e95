"""Finds the SIM that a name or a word such as "my daughter" stands for."""

import re

from bot.services.ledger.household import Household
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from bot.words.messages import lexicon
from bot.words.values.text import fold

NAME_LENGTH_MAX = 24
_WORDS_MAX = 3
_NICKNAMES_MAX = 10
# Other words that its owner uses for a SIM, as `plain` gives them.
_NICKNAMES: Kept[list[str]] = Kept("nicknames", list[str], [], derived=True)
_ARTICLES = re.compile(
    r"(?i)^(?:(?:für|for|von|of|auf|on|(?:mein|unser)(?:e[mnrs]?)?|my|our|d(?:e[mnrs]|ie|as)|the)\s+)+"
)
# "Can" and "Will" are names too.
_VERB = re.compile(
    r"(?i)\b(?:(?:can|will) (?:i|you|we|s?he|it|my|that|ich)|(?:i|you|we|ich) (?:can|will))\b"
)
_GENITIVE = re.compile(r"(?:'s?|e?s)$")
_OWN = {"ich", "mich", "mir", "meine", "meins", "me", "mine", "myself", "sim"}
_SAME_RELATIVE = (
    {"vater", "papa", "papi", "vati", "father", "dad", "daddy"},
    {"mutter", "mama", "mami", "mutti", "mother", "mum", "mom"},
    {"oma", "omi", "großmutter", "grandma", "granny", "grandmother", "gran"},
    {"opa", "opi", "großvater", "grandpa", "grandad", "grandfather"},
)
_FAMILY = {fold(word) for kin in _SAME_RELATIVE for word in kin} | {
    *("sohn", "tochter", "mann", "frau", "enkel", "enkelin", "schwiegermutter"),
    *("son", "daughter", "husband", "wife"),
}
# After these a name is the other end of a call, or a place.
_NOT_THE_OWNER = {"mit", "with", "an", "to", "nach", "zu", "in", "bei", "from", "von", "aus"}


def bare(words: str) -> str:
    """The words without articles and punctuation around them: "Tochter" for "meine Tochter"."""
    return _ARTICLES.sub("", " ".join(words.split()).strip(' :,.!?"„“”'))


def plain(words: str) -> str:
    """The form in which names are compared."""
    return bare(words).casefold().replace("’", "'")


def is_own(words: str) -> bool:
    """Whether the writer means the SIM that has no name, which is their own."""
    return plain(words) in _OWN


def is_valid(name: str) -> bool:
    """A name starts with a letter, so that it is never taken for an amount or a number."""
    fits = len(name) <= NAME_LENGTH_MAX and len(name.split()) <= _WORDS_MAX
    return fits and name[:1].isalpha() and name.isprintable()


def called(household: Household, words: str) -> Sim | None:
    """The SIM that has exactly this name or nickname."""
    if is_own(words):
        return next((sim for sim in household.sims if not sim.name), None)
    wanted = plain(words)
    by_name = (sim for sim in household.sims if sim.name and plain(sim.name) == wanted)
    by_nickname = (sim for sim in household.sims if wanted in _NICKNAMES.get(sim))
    return next(by_name, None) or next(by_nickname, None)


def meant_by(household: Household, words: str) -> Sim | None:
    """Like `called`, but also in the genitive ("Lenas"), and by another word for a relative."""
    said = plain(words)
    forms = list(dict.fromkeys([said, said.removesuffix("s"), _GENITIVE.sub("", said)]))
    forms += [other for kin in _SAME_RELATIVE if not kin.isdisjoint(forms) for other in kin]
    forms += [name] if (name := relative_and_name(words)[1]) else []
    return next((sim for form in forms if (sim := called(household, form))), None)


def relative_and_name(words: str) -> tuple[str, str]:
    """ "Sohn" and "Jonas" for "mein Sohn Jonas"; the name is empty if there is none."""
    relative, _, name = bare(words).replace(",", "").partition(" ")
    return (relative, name) if fold(relative) in lexicon.PEOPLE else (bare(words), "")


def is_relation(word: str) -> bool:
    return fold(plain(word)) in lexicon.PEOPLE


def is_of_family(words: str) -> bool:
    """A first name or a close relative. A friend's plan is more likely one to compare with."""
    first = fold(relative_and_name(words)[0])
    return first in _FAMILY or first in lexicon.FIRST_NAMES


def may_be(sim: Sim, words: str) -> bool:
    """Whether words that name no SIM could still mean this one, as "my son" could mean Tim's."""
    first, name = relative_and_name(words)
    said = {is_relation(word) for word in (first, name) if word}
    return said.isdisjoint(map(is_relation, names_of(sim)))


def is_anothers(sim: Sim) -> bool:
    """Whether the writer has said that "he", "she" or a relative is this SIM's user."""
    return any(is_pronoun(word) or is_relation(word) for word in _NICKNAMES.get(sim))


def is_elder(word: str) -> bool:
    """Parents and grandparents go by these words, and need no other name."""
    return any(plain(word) in kin for kin in _SAME_RELATIVE)


def is_pronoun(words: str) -> bool:
    return plain(words) in ("er", "sie", "he", "she")


def all_in(household: Household, text: str) -> dict[Sim, str]:
    """The SIMs that a text names, each with its word."""
    said = (word for word in re.findall(r"[^\W\d_]+", _VERB.sub("", text[:400])) if len(word) > 2)
    # "Both SIMs" is no genitive of "my SIM".
    names = (word for word in said if not is_own(word.removesuffix("s")) and not is_own(word))
    return {sim: word for word in names if (sim := meant_by(household, word))}


def names_of(sim: Sim) -> list[str]:
    return [name for name in (sim.name, *_NICKNAMES.get(sim)) if name]


def all_names(household: Household) -> tuple[str, ...]:
    return tuple(name for sim in household.sims for name in names_of(sim))


def split_off(household: Household, arguments: str, *, at_end: bool) -> tuple[Sim | None, str]:
    """Take a SIM's name from the start of a command's arguments, or else `at_end`."""
    if len(household.sims) == 1 and not household.sims[0].name:
        return None, arguments
    words = list(re.finditer(r"\S+", arguments))
    # Two more words than a name has, for "für meine".
    sizes = range(min(len(words), _WORDS_MAX + 2), 0, -1)
    for size in sizes:
        if sim := _owner(household, arguments[: words[size - 1].end()]):
            return sim, arguments[words[size - 1].end() :].strip()
    for size in sizes if at_end else ():
        start = words[-size].start()
        around = {word[0].casefold() for word in words[-size - 1 :][:2]}
        if sim := _owner(household, arguments[start:]):
            return (
                (None, arguments) if around & _NOT_THE_OWNER else (sim, arguments[:start].strip())
            )
    return None, arguments


def _owner(household: Household, words: str) -> Sim | None:
    # "SIM" alone is part of too many other phrases, as in "SIM only".
    return None if words.casefold() == "sim" else meant_by(household, words)


def add_nickname(sim: Sim, words: str) -> None:
    _NICKNAMES.set(sim, [*_NICKNAMES.get(sim), plain(words)][-_NICKNAMES_MAX:])


def drop_nicknames(sim: Sim) -> None:
    _NICKNAMES.set(sim, [])
