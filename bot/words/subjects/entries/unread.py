"""The clauses beside a change that ask and state nothing known, and so may take it back."""

import re

from bot.words.classifier.model import trained_model
from bot.words.meaning import Vocabulary
from bot.words.messages import cues, lexicon
from bot.words.messages.remarks import agrees, read_remark
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.requests.parts.judging import CONFIRMS, ORDERS_OR_ASKS
from bot.words.values.text import pattern, words

_BREAK = re.compile(r"(?:(?<=[,;!?])|(?<=\D\.)|(?<= -))\s+|(?<=\d\.)\s+(?=[A-ZÄÖÜ])| and | und ")
_HAS_A_PLAN = pattern(r"\b(?:ha[stv]e?|habe?)\b.*(?:paket|package|tarif|plan)")
_VALUES = frozenset({"DUR", "VOL", "EUR", "N", "NUM", "DATE", "OPTION", "PLAN", "BRAND", "SIM"})
_OF_A_CONTRACT = pattern(r"bestätig|confirm|\b(?:start|beg[iao]nn?|ende?[st]?\b)")
_ORDERS = (ORDERS_OR_ASKS, cues.CANCEL, cues.KEEP, cues.SWITCH, cues.ADOPT)
_DEEDS = (*_ORDERS, cues.HAPPENED, cues.TOPPED_UP, CONFIRMS, _OF_A_CONTRACT)
_COURTESY = pattern(r"\b(?:dank|thank|grüß|gruß|lg\b|regards|cheers|tschü|ciao|bye|frohe|merry)")
_ORDINARY = (
    lexicon.KNOWN | lexicon.STATING | lexicon.DENIALS | lexicon.FIRST_NAMES | words("nah nee")
)
_LAUGHS = words("haha hahaha hehe lol")
_THE_OTHER_PARTY = words("er sie wir he she we hes shes")


def unread_in(text: str, now: int, vocabulary: Vocabulary, *, is_costly: bool) -> list[str]:
    """Before an entry there is only its story. After it, "Also im Traum" is enough to undo it.

    A costly change also minds what comes before it, such as that another person wants it.
    """
    parts = _BREAK.split(text.strip())
    clauses = [read_sentence(part, now, vocabulary) for part in parts] if parts[1:] else []
    read = [place for place, clause in enumerate(clauses) if _is_read(clause, is_costly)]
    unread = []
    for place, clause in enumerate(clauses if read else ()):
        if is_costly:
            is_plain = clause.only_has(_ORDINARY - lexicon.PEOPLE)
        elif place > read[-1] and clause.says(_HAS_A_PLAN):
            is_plain = False
        elif place < read[-1] or _THE_OTHER_PARTY.intersection(clause.words[:1]):
            is_plain = True
        elif parts[place - 1].endswith((".", "!", "?")):
            is_plain = clause.only_has(_ORDINARY)
        else:
            is_plain = clause.only_has((_ORDINARY | trained_model().words) - _LAUGHS)
        is_remark = agrees(clause.text) or read_remark(clause.text) or clause.says(_COURTESY)
        if not (is_plain or is_remark or place in read):
            unread.append(clause.text.strip(" ,;.!-"))
    return unread


def _is_read(clause: Sentence, is_costly: bool) -> bool:
    is_deed = any(map(clause.says, _DEEDS)) and (is_costly or not clause.says(_HAS_A_PLAN))
    return is_deed or not _VALUES.isdisjoint(clause.words)
