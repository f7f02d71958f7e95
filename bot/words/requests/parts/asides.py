"""Limits a denial or a plan to its own clause, so that it does not hide the request beside it.

In "WLAN ging nicht, deshalb 150 MB verbraucht" the first clause is an aside. In "20 € aufgeladen,
hat aber nicht geklappt" the second is none, because it speaks of the first.
"""

import re
from collections.abc import Callable

from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests.parts.cuts import Clause, as_statement, clauses_of
from bot.words.values.text import any_of, pattern, words

_Read = Callable[[str], Sentence]
_VALUES = frozenset({"DUR", "VOL", "EUR", "N", "NUM", "OPTION", "PLAN"})
_REASONS = words("nachdem um to ob weil damit sodass wegen denn because cause cuz coz since so")
_BUT = words("aber but though allerdings jedoch obwohl although")
_OTHERS = words("er sie he she")
_SEQUELS = words("und and dann then")
# These reach into the clause beside them, wherever they stand.
_GOVERNS = pattern(
    r"\b(?:wenn|falls|sobald|(?<!see )(?<!ask )(?<!check )if|once|unless|angeblich|behaupte\w*"
    r"|claim\w*|deny|geträumt"
    r"|dreamt|supposedly|überleg\w*|thinking|considering|vielleicht|maybe"
    rf"|{cues.SUPPOSING.pattern})\b"
)
_DISMISSES_PRICE = any_of(r"egal,? (?:was|wie)|never mind the|whatever it costs|no matter")
_IS_DOWN = any_of(r"weg|aus|tot|kaputt|ausgefallen|spinnt|down|dead|out|broken?")
_INFINITIVE = pattern(r"(?:\bzu \w+|\w+zu\w+|buch|kündig|bestell|aktivier|wechsel)e?n\W*$")
_OWN_SUBJECT = pattern(r"^(?:\w+ )?(?:ich|habe?|wir|i|ive|we)\b")
# Words with which a later clause speaks of the deed itself.
_OF_THE_DEED = pattern(
    r"klapp|funktion|geht|ging|durch|angekommen|\bkam|erreich|\b(?:d?ran|abgenommen|besetzt)|stimmt"
    r"|zähl|gutgeschr|code|karte|guthaben|zahlung|bank|automat|verbind|\b(?:das|es|jetzt|noch"
    r"|erst)\b"
    r"|work|through|connect|arriv|\bsend|show|accept|answer|pick|count|true|happen|card|credit|pay"
    r"|\b(?:it|that|this|yet|now|until)\b"
)
_SUBJECTS = lexicon.TOPICS | lexicon.USAGE | lexicon.MONEY | lexicon.PRICE
_INDIRECT = pattern(r"^(?:um zu|to|ob|mal (?:sehen|schauen|gucken)|soll dir|weil|because)\b")
_NO_THING = pattern(r"^no (?:reply|problem|answer|worries|issues?)\b")
_OF_HEDGES = (
    lexicon.GRAMMAR
    | lexicon.DENIALS
    | lexicon.LATER
    | words("bloß fall ever yet sure sicher vergessen")
)
_SAYS_NOTHING = (lexicon.GRAMMAR | lexicon.DENIALS | lexicon.LATER) - words("lang lange long mehr")


def _is_hedged(said: Sentence) -> bool:
    """Whether it denies, plans, or speaks of another way than the SIM."""
    wish = cues.POLITE.sub(" ", said.plain) if _has_value(said) else said.plain
    elsewhere = said.says(cues.NOT_ON_THE_SIM) or said.says(cues.CALLING_APP)
    unreal = cues.UNREAL.search(wish) or cues.SUBJUNCTIVE.search(said.text)
    return bool(unreal or elsewhere or said.says(cues.DENIED) or said.says(_DISMISSES_PRICE))


def _has_value(said: Sentence) -> bool:
    return not _VALUES.isdisjoint(said.words) or not lexicon.PACKS.isdisjoint(said.words)


def is_bare_hedge(said: Sentence) -> bool:
    """Whether it has nothing of its own to deny or put off, as "bloß nicht" and "next month"."""
    bare = (
        said.only_has(_OF_HEDGES)
        and lexicon.PRICE.isdisjoint(said.words)
        and all(map(str.islower, said.words))
    )
    hedges = any(map(said.says, (cues.DENIED, cues.UNREAL)))
    return (
        bare
        and hedges
        and not said.says(_NO_THING)
        and said.words not in (["no"], ["nicht", "vergessen"])
    )


def _is_done(said: Sentence) -> bool:
    return said.says(cues.HAPPENED) or said.says(cues.TOPPED_UP)


def _is_chat(said: Sentence) -> bool:
    """Whether a clause with "wann" or "ob" asks nothing of the bot: "wann der Laden aufmacht"."""
    about_us = _has_value(said) or not _SUBJECTS.isdisjoint(said.words)
    return "?" not in said.text and not about_us and bool(said.says(_INDIRECT))


def _is_order(said: Sentence) -> bool:
    return any(map(said.says, (cues.BOOK, cues.CANCEL, cues.SWITCH, cues.UNDO)))


def _may_precede(aside: Sentence, lead: str, core: Sentence) -> bool:
    """Whether the core stands by itself after this clause. `lead` is the word between them."""
    denied, told = aside.says(cues.DENIED), core.says(cues.PAST) or core.says(cues.NOTE_IT)
    if is_bare_hedge(aside) or "dass" in aside.words:
        return False
    if lead in _SEQUELS and not (core.says(_OWN_SUBJECT) and told):
        # In "I didn't go and top up 20" the denial covers both verbs.
        return False
    if core.is_measured and not core.items and not (denied or aside.says(_IS_DOWN)):
        return told and not (aside.says(cues.NOT_ON_THE_SIM) or aside.says(cues.CALLING_APP))
    planned = not denied and core.says(_INFINITIVE) and "bitte" not in core.words
    return not planned and (told or _is_order(core) or core.says(cues.POLITE))


def _may_follow(aside: Sentence, lead: str, core: Sentence) -> bool:
    """Whether this clause leaves what the core has said as it is."""
    elsewhere = aside.says(cues.NOT_ON_THE_SIM) or aside.says(cues.CALLING_APP)
    is_use = core.is_measured and not core.items
    if is_use and elsewhere and not (aside.says(cues.DENIED) or aside.says(_IS_DOWN)):
        return False
    if lead in _REASONS:
        return "stimmt" not in aside.words
    if _is_done(core) and _is_done(aside) and aside.usage.kind not in (None, core.usage.kind):
        # "…, aber keine SMS geschickt" denies another deed.
        return not aside.says(_OF_THE_DEED)
    if lead in _BUT and _OTHERS.isdisjoint(aside.words) and lexicon.PEOPLE.isdisjoint(aside.words):
        return False
    if _is_done(core) and not (aside.says(cues.DENIED) or cues.SUBJUNCTIVE.search(aside.text)):
        # What will or should be does not undo what has happened.
        return not aside.says(cues.SECOND_THOUGHTS)
    empty = aside.only_has(_SAYS_NOTHING) and _OTHERS.isdisjoint(aside.words)
    if empty or (aside.says(cues.SECOND_THOUGHTS) and not aside.says(_NO_THING)):
        return False
    if core.items and (_BUT.intersection(aside.words) or not aside.says(cues.DENIED)):
        # An order may be put off: "buch die Flat, aber erst morgen".
        return elsewhere
    failed = aside.says(cues.DENIED) and aside.says(cues.PAST) and "mehr" not in aside.words
    return not (failed or aside.says(_OF_THE_DEED) or _has_value(aside))


def _with_product(order: Sentence, rest: list[Sentence]) -> str | None:
    """In "I never use the data pack, cancel it", the order lacks only what the reason names."""
    verb = cues.CANCEL.search(order.plain) or cues.BOOK.search(order.plain)
    named = [said for said in rest if _has_value(said)]
    if not verb or len(named) != 1 or named[0].says(cues.KEEP) or named[0].says(cues.BOOK):
        return None
    others = set(order.words) - set(verb[0].split())
    if not others <= lexicon.GRAMMAR or not (name := _name_of_product(named[0])):
        return None
    return f"{order.text.strip(' ,.')}: {name}"


def _name_of_product(said: Sentence) -> str:
    known = said.vocabulary
    if len(ids := known.held.intersection(said.items) or said.items) == 1:
        return known.products[next(iter(ids))][0]
    packs = lexicon.PACKS.intersection(said.words)
    return " ".join(w for w in said.words if packs and w in lexicon.ABOUT_USE | packs)


def without_asides(whole: Sentence, read: _Read) -> str | None:
    """The text without the clauses that only hedge something else; None if it has none."""
    wonders = whole.says(cues.QUESTION) and "?" not in whole.text and _is_done(whole)
    if not (wonders or _is_hedged(whole)) or whole.says(_GOVERNS) or whole.says(cues.CALLS_IT_OFF):
        return None
    clauses = clauses_of(whole.text)
    if clauses and clauses[0].lead in _REASONS | {"da", "obwohl"}:
        clauses[1:2] = [
            each._replace(text=f" {as_statement(each.text.strip())}") for each in clauses[1:2]
        ]
    said = [read(clause.text) for clause in clauses] if len(clauses) > 1 else []
    plain = [n for n, each in enumerate(said) if not (_is_hedged(each) or each.says(cues.QUESTION))]
    valued = [n for n in plain if _has_value(said[n])]
    if (place := next(iter(valued or [n for n in plain if _is_order(said[n])]), None)) is None:
        return None
    core = read(_joined([clauses[n] for n in plain]))
    kept = []
    for n, (clause, each) in enumerate(zip(clauses, said, strict=True)):
        asks = each.says(cues.QUESTION) and not each.says(_DISMISSES_PRICE)
        asks = asks and not (_is_done(core) and _is_chat(each))
        wants = each.says(cues.POLITE) and not lexicon.TOPICS.isdisjoint(each.words)
        if n in plain or asks or (n > place and (wants or _has_value(each))):
            kept.append(clause)
        elif (each.says(cues.NOTE_IT) and each.says(cues.DENIED)) or not (
            _may_precede(each, clauses[n + 1].lead, core)
            if n < place
            else _may_follow(each, clause.lead, core)
        ):
            return None
    if len(kept) == len(clauses):
        return None
    completed = None if valued else _with_product(said[place], said[:place])
    return completed or _joined(kept)


def _joined(clauses: list[Clause]) -> str:
    return re.sub(
        r"^\W+|[ ,]+$| (?:instead|stattdessen)\b", "", "".join(clause.text for clause in clauses)
    )
