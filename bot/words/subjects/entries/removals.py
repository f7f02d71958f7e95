"""Reads which entry is to go: "delete the 1 minute call to India from yesterday"."""

from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages.sentence import read_sentence
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import any_of, fold, pattern
from engine.records import Kind

_REMOVE = pattern(
    r"\b(?:lösch(?:e|en)?|streich(?:e|en)?|entfern(?:e|en)?|rausnehmen|delete|remove|erase|undo"
    r"|scrap|get rid of|rückgängig)\b|\b(?:nimm|take)\b.*\b(?:raus|zurück|out|off)\b"
    r"|\b(?:muss|kann|soll) (?:wieder )?(?:weg|raus)\b"
)
_SOMETHING_ELSE = pattern(
    r"erinner|remind|option|flat|paket|\bpack|\balle[sn]?\b|\ball\b|automat|\bauto\b|import|liste?\b"
    r"|\b(?:nicht|dont|not) (?:lösch|delete|remove)|\blösche? .*\bnicht\W*$"
)
_KINDS = {
    Kind.TOPUP: any_of(r"aufladung|top[ -]?up|recharge"),
    Kind.BALANCE: any_of(r"(?:konto|guthaben)?stand|korrektur|reading|correction"),
    Kind.CALL: any_of(r"\w*anruf|\w*gespräch|telefonat|call"),
    Kind.SMS: any_of(r"sms|text"),
    Kind.DATA: any_of(r"\d+ ?[gm]b"),
}
_ANY_ENTRY = any_of(r"eintrag|entry")
_LATEST = any_of(r"letzten?|last")


def read_removal(text: str, now: int) -> Meaning | None:
    """What is said of the entry. None if there is no such order, or if it means the last entry."""
    said = with_digits(fold(text))
    if not _REMOVE.search(said) or _SOMETHING_ELSE.search(said):
        return None
    kind = next((kind for kind, word in _KINDS.items() if word.search(said)), None)
    when = take_time(said, now)
    if not kind and not (_ANY_ENTRY.search(said) and (when.time or not _LATEST.search(said))):
        return None
    sentence = read_sentence(when.text.replace("TIME", ""), now, Vocabulary())
    if kind == Kind.BALANCE:
        # Its sum may be the balance or the difference that it made.
        return Meaning(Intent.UNDO, Usage(kind, time=when.time))
    if kind == Kind.TOPUP:
        return Meaning(Intent.UNDO, Usage(kind, time=when.time), sentence.amount)
    return Meaning(Intent.UNDO, replace(sentence.usage, kind=kind, time=when.time))
