"""One request's text after the scanners have been over it: what rules and classifier work with."""

import re
from dataclasses import dataclass
from functools import cached_property

from bot.words.adverts.brands import find_brand
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues, lexicon, roles
from bot.words.messages.products import take_product
from bot.words.messages.scan import Scan, scan_text
from bot.words.messages.usage import LINE_MAX, as_service, describe
from bot.words.messages.wording.dialect import standard
from bot.words.messages.wording.spelling import mend
from bot.words.values import phones, quantities
from bot.words.values.dates import FAR, MONTH
from bot.words.values.names import take_networks
from bot.words.values.numerals import with_digits
from bot.words.values.periods import is_day_in
from bot.words.values.text import as_typed, fold, pattern, split
from engine.records import INCOMING_KINDS

_MARKS = (
    (pattern(r"\b\d\d?\.\d\d?\.(?:\d{4}|\d\d)?|\b\d{4}-\d\d-\d\d"), "DATE"),
    (quantities.VOLUME, "VOL"),
    (quantities.DURATION, "DUR"),
    (quantities.AMOUNT, "EUR"),
    (quantities.DAYS, "DAYS"),
    (phones.PHONE, "NUM"),
    (pattern(r"\b11\d{1,4}\b"), "NUM"),
    (pattern(r"\b\d+[.,]\d\d\b"), "EUR"),
    (pattern(r"\b\d\d?:\d\d\b"), "DUR"),
    (pattern(rf"\b(?!may\b)(?:{MONTH})\b"), "MONTH"),
    (pattern(r"(?<![a-z])\d+(?:[.,]\d+)*(?:st|nd|rd|th|er)?"), "N"),
)
_WORD = re.compile(r"[A-Z]+|[a-z][a-z0-9]*")
_PERSON = "|".join(sorted(lexicon.PEOPLE - lexicon.NO_OWNERS))
_MINE = r"(?:mein\w*|unser\w*|my|our)"
_SOMEONE = rf"(?:(?:{_MINE} (?:[a-z]+ )?)?(?:{_PERSON})|SIM)"
_PHONE = r"(?:handy|karte|sim|guthaben|tarif|vertrag|phone|card|credit|balance|plan|data|account)"
_DID = r"hat|haben|hatte|has|have|had|just|is|will|braucht|needs|topped|sent|put|spent|[a-z]+ed"
_HABIT = r"(?:telefoniert|schreibt|verbraucht|surft|nutzt|calls|uses|sends)\b(?=.*mon(?:at|th))"
# Someone else does it, owns the phone, or is the one that it is done for.
_WHOSE = (
    pattern(
        r"^(?:(?:und|and|also|gestern|heute|yesterday|today|eine?|die|der"
        rf"|an?) )?({_SOMEONE})(?: of mine)? (?:{_DID})\b"
    ),
    pattern(rf"^({_SOMEONE}) {_HABIT}"),
    pattern(rf"\b(?:hat|haben|has|does|did|braucht|zahlt) ({_SOMEONE})\b(?! \w*angerufen)"),
    pattern(rf"\b(?<!\ba )(?<!borrowed )(?<!nicked )({_SOMEONE}) ?s {_PHONE}"),
    pattern(
        rf"\b{_PHONE} (?:von |of |für |for )?({_MINE} (?:{_PERSON})\w*|(?<=von )(?!uns)[a-z]+"
        r"|SIM)\b"
    ),
    pattern(rf"\b(?:für|for) ({_SOMEONE})\b"),
    pattern(rf"(?<!mit )(?<!von )\b(meine[mr] (?:{_PERSON})) .*(?:geladen|gebucht)"),
    pattern(rf"\btopped (?:up )?({_SOMEONE})"),
    pattern(r"(?:^|\b(?:bei|auf|on) )(SIM)\b(?! angerufen)"),
)
_STRANGER = pattern(
    rf"^(er|sie|he|she|[a-z]{{3,}}) (?:hat|has|just|topped|called|used|sent|{_HABIT})\b"
)
_TO_ME = pattern(
    r"\b(?:mir|mich|me)\b|\b(?:mein\w*|my) (?:handy|karte|guthaben|phone|credit|card|sim)\b"
)
_I_DO = pattern(
    r"(?:[,.;] |\b(?:und|and|so|but) )(?:\w+ ){0,3}(?:ich|wir|i|we|habe?)\b"
    r"(?! (?:glaube?|denke?|meine?|think|guess|believe|mean)\b)(?!.*\b(?:ihre?|seine?|her|his) (?:"
    rf"{_PHONE}))(?=.*(?:\d|\?))"
)
_SAYS_TO_ME = pattern(
    r"\b(?:gesagt|gemeint|geraten|said|says),? (?:dass |that )?(?:ich|i)\b|ja gesagt|erlaubt"
    r"|said yes"
)
_GIVES = pattern(
    r"spendiert|geschenkt|springen lassen|ausgegeben für mich|sent over|gifted|treated"
)
_FROM_A_GIVER = pattern(r"(?:€|euro|eur) guthaben von (?!.*\bist\b)")
_NO_NAME = pattern(r"^dito$|lad|ung$|^wo(?:für|mit|zu)$|nt$(?<!vincent)")
# Before a figure, a name may be an ordinary word, as in "max. 50 Mbit/s".
_NO_OWNER = pattern(rf"{_TO_ME.pattern}|SIM\W*\d")


@dataclass(frozen=True)
class Sentence:
    text: str  # as typed
    # Folded and mended, with digits for number words and OPTION, PLAN, BRAND and SIM for names.
    plain: str
    # The words of `plain` with a mark for every value, which is what the classifier reads.
    words: list[str]
    items: tuple[str, ...]  # the ids that the name of a plan or option fits
    brand: str | None
    sim: str | None
    now: int
    vocabulary: Vocabulary
    follows_report: bool = False  # and so is in the past without a verb of its own

    def says(self, cue: re.Pattern[str]) -> bool:
        if (found := self._cues_tried.get(cue.pattern)) is None:
            found = self._cues_tried[cue.pattern] = bool(cue.search(self.plain))
        return found

    @cached_property
    def _cues_tried(self) -> dict[str, bool]:
        """Many rules ask a sentence for the same cue."""
        return {}

    @cached_property
    def scan(self) -> Scan:
        cues_of_past = (cues.TOPPED_UP, cues.PAST_PRICE, cues.HAPPENED)
        past = self.follows_report or any(map(self.says, cues_of_past))
        past = past or (self.says(cues.PAST) and not self.says(cues.QUESTION))
        scan = scan_text(self.plain, self.now, None, future=not past)
        # A day that has only just passed is not meant for next year.
        is_far = not past and (scan.time or 0) > self.now + FAR
        return scan_text(self.plain, self.now, None, future=False) if is_far else scan

    @cached_property
    def priced(self) -> Meaning:
        """The sentence read as a question for the price of a call, a message or data."""
        return describe(self.scan.copied(), self.text, self.vocabulary, None, False)

    @property
    def usage(self) -> Usage:
        return self.priced.usage

    @cached_property
    def service(self) -> Meaning | None:
        """The sentence read as a question for the price of a service, if it names one."""
        return as_service(self.text, self.priced, self.vocabulary)

    @property
    def is_measured(self) -> bool:
        return (self.usage.seconds, self.usage.kb, self.usage.count) != (None,) * 3

    @property
    def loose_figures(self) -> list[str]:
        """The numbers that have no unit."""
        return [token.removesuffix("er") for token in self.scan.tokens if token[0].isdigit()]

    @property
    def amount(self) -> int | None:
        """The sum of money, also where it is the only number and lacks its currency."""
        # "One" is a pronoun far more often than a euro.
        is_word = self.loose_figures == ["1"] and "1" not in self.text
        if self.scan.amount is None and len(self.loose_figures) == 1 and not is_word:
            figure = self.loose_figures[0]
            is_other = is_day_in(self.plain, figure) or quantities.counts_things(self.plain)
            return None if is_other else quantities.money_of(figure)
        return self.scan.amount

    @property
    def names_own_provider(self) -> bool:
        known = self.vocabulary
        titles = (" ".join(known.products.get(key, ())) for key in known.held & known.plans)
        return bool(self.brand) and any(fold(self.brand or "") in fold(each) for each in titles)

    def only_has(self, known: frozenset[str]) -> bool:
        """Whether these words and the scanned values are all that the sentence consists of."""
        return all(word in known or not word.islower() for word in self.words)

    @cached_property
    def whose(self) -> str | None:
        """Whose phone it is about, as typed, unless it is the writer's."""
        found = next(filter(None, (rule.search(self.plain) for rule in _WHOSE)), None)
        if not found and self.sim and not (self.usage.kind or self.says(_NO_OWNER)):
            # Without a call or a message, a SIM's name cannot be the other party.
            return self.sim
        if not found and (found := _STRANGER.match(self.plain)):
            is_brand = found[1] in (self.brand or "").casefold().split()
            ordinary = found[1] in lexicon.KNOWN or "VOL" in self.words or is_brand
            ordinary = ordinary or bool(_NO_NAME.search(found[1]))
            found = None if ordinary and found[1] not in ("er", "sie", "he", "she") else found
        if not found or (self.usage.kind in INCOMING_KINDS and found[1] != "SIM"):
            return None
        is_for = found[0].startswith(("fur", "for"))
        if (self.says(_TO_ME) and not is_for) or self.says(_FROM_A_GIVER):
            return None
        # The subject of one clause says nothing about another that has the writer for its subject.
        only_subject = found.start() == 0 and found[1] != "SIM" and found.re not in _WHOSE[3:]
        if only_subject and (self.says(_I_DO) or self.says(_GIVES) or self.says(_SAYS_TO_ME)):
            return None
        return self.sim if found[1] == "SIM" else as_typed([found[1]], self.text)[0]


def _take_name(text: str, names: list[str], mark: str) -> tuple[str, str | None]:
    for name in names:
        first, *rest = split(name) or [name]
        spelling = re.escape(first) + "".join(f"(?:\\W*{word})?" for word in rest)
        marked, count = re.subn(rf"\b{spelling}(?=s?\b)", f"{mark} ", text)
        if count:
            return " ".join(marked.split()), name
    return text, None


def read_sentence(text: str, now: int, vocabulary: Vocabulary) -> Sentence:
    folded = with_digits(standard(fold(text[:LINE_MAX])[:LINE_MAX]))
    folded, items = take_product(folded, vocabulary)
    unlike_words = [name for name in vocabulary.sims if fold(name) not in lexicon.GRAMMAR]
    folded, sim = _take_name(folded, unlike_words, "SIM")
    known = find_brand(text[:LINE_MAX])
    brands = [known] if known else [b for b in vocabulary.brands if fold(b) in folded]
    branded, brand = _take_name(folded, brands, "BRAND")
    marked = with_digits(mend(" ".join(branded.split())))
    # A network's name may say whom one calls, so the scanners must see it.
    is_network = brand and fold(brand) in vocabulary.networks
    plain = with_digits(mend(" ".join(folded.split()))) if is_network else marked
    for rule, mark in _MARKS:
        marked = rule.sub(f" {mark} ", marked)
    words, _ = take_networks(_WORD.findall(marked), vocabulary.networks)
    words, _ = roles.take_places(words, frozenset())
    return Sentence(text, plain, words, items, brand, sim, now, vocabulary)
