"""What the provider says is left: pasted balance replies and data readings."""

import re

from bot.words.intent import Intent
from bot.words.meaning import Meaning
from bot.words.values import quantities
from bot.words.values.numerals import NUMBER
from bot.words.values.text import any_of, pattern
from engine.records import AMOUNT_MAX

_CREDIT = pattern(r"guthaben|kontostand|\bkonto\b|saldo|balance|credit|bonus|restbetrag")
_HOLDS = any_of(r"noch|übrig|drauf|verfügbar|left|remaining|you have|auf der karte|sie haben")
_TOTAL = pattern(r"gesamt|total|zusammen(?! aus)|summe")
# Next to these, an amount is a price, a limit or the past.
_NOT_BEFORE = pattern(
    r"\b(?:kostet|kosten|costs?|für|for|ab|unter|below|under|weniger|less|mindestens|least|um"
    r"|davon|darin|inkl\w*|including|which|alte[sr]?|old|previous|vorher\w*|bisherig\w*|lade\w*"
    r"|aufladung|aufladen|top|sichern?|erhalten?|get|maximal|limit|option|flat|paket|tarif)\b"
    r"|preis|gebühr|\bfee|price"
)
_NOT_AFTER = pattern(
    r"^ ?(?:/|pro\b|je\b|per\b|im monat|monatlich|mtl|a month|für \d|for \d)"
    r"|aufgeladen|aufladen|geladen|abgebucht|abgezogen|berechnet|gutgeschrieben|verbraucht|topped"
    r"|added|charged|deducted|debited|gekauft|geschenkt|sichern|ausgegeben|spent|bezahlt"
)
_BREAK = pattern(r"[.!?;](?: |$)|, | und | and | sowie | plus | \+ ")
_SENTENCE = pattern(r"(?<!\d)(?<!inkl)(?<!zzgl)[.!?;](?: |$)|(?<=\d{4})\. ")
_MENU = pattern(r"(?:^|[ .])1[ .):=>-]+[a-z].*?\b2[ .):=>-]+[a-z]")
_NO_CURRENCY = pattern(
    r"\b(\w*guthaben|kontostand|balance|credit)(?: ist| is| beträgt| jetzt| noch| now|:| =)* ?"
    r"(-?\d{1,5}[.,]\d\d?(?![\d:]|[.,]\d| ?[a-z€])(?!\. ?\w)|\d{1,3}$)"
)
_LEFT = pattern(
    r"\b(?:noch|übrig|rest\w*|verbleib\w*|verfügbar\w*|verfügung|left|remaining|remains?|frei"
    r"|available|über|still (?:have|got|on|at))\b"
)
_USED = pattern(r"verbraucht|genutzt|verwendet|\bused\b|gesurft|versurft|\bweg\b")
_OF = pattern(
    rf"({NUMBER}) ?({quantities.VOLUME_UNIT})? ?(?:von|of|out of|/) ?"
    rf"(?:(?:ihren|deinen|meinen|insgesamt|your|my) )*(\d[\d.,]*) ?({quantities.VOLUME_UNIT})\b"
)
_NO_READING = any_of(r"brauche?|need|für|for|buchen?|book|kaufen?|buy|will|möchte|want")


def _credit(text: str) -> tuple[int | None, list[str]]:
    text = _NO_CURRENCY.sub(r"\1 \2 €", text)
    parts: list[int] = []
    amounts = list(quantities.AMOUNT.finditer(text))
    if amounts and (menu := _MENU.search(text, amounts[0].end())):
        text = text[: menu.start()]
        amounts = [found for found in amounts if found.end() <= len(text)]
    start, counted = 0, False
    for place, found in enumerate(amounts):
        end = amounts[place + 1].start() if place + 1 < len(amounts) else len(text)
        between = text[start : found.start()]
        sentence = _SENTENCE.split(between)[-1]
        # Words straight after the last amount were about that one.
        before = _BREAK.split(sentence, 1)[-1] if place and sentence == between else sentence
        after = _BREAK.split(text[found.end() : end])[0]
        start = found.end()
        credit = list(_CREDIT.finditer(before))
        close = before[credit[-1].start() :] if credit and not place else before
        close = (
            " ".join(before[: credit[-1].start()].split()[-2:]) + " " + close if credit else close
        )
        if credit:
            close = _IN_PLAN.sub("", close)
        named = bool(credit or _CREDIT.search(after))
        held = not place and (_HOLDS.search(before) or _HOLDS.search(after))
        listed = counted and bool(_ALSO.fullmatch(between))
        counted = bool(named or held or listed) and not (
            _NOT_BEFORE.search(close) or _NOT_AFTER.search(after)
        )
        if not counted:
            continue
        amount = quantities.amount_of(found)
        if amount is None:
            return None, [found[0]]
        if _TOTAL.search(before):
            return amount, []
        parts.append(amount)
    if abs(sum(parts)) > AMOUNT_MAX:
        return None, [amounts[-1][0]]
    return (sum(parts) if parts else None), []


_IN_PLAN = pattern(r"\b(?:für|for) (?:die|ihre|deine|your|\+?\d)|\bim tarif\b|\bum \d\d?[:.]\d\d")
_ALSO = pattern(r" ?(?:\+|plus|und|and|sowie) ?")


def _data_left(text: str) -> tuple[int | None, list[str]]:
    if found := _OF.search(text):
        part = quantities.kb_of(found[1], found[2] or found[4])
        whole = quantities.kb_of(found[3], found[4])
        if part is None or whole is None or part > whole:
            return None, [found[0]]
        clause = _around(text, found)
        if _USED.search(clause):
            return whole - part, []
        if _LEFT.search(clause):
            return part, []
    for found in quantities.VOLUME.finditer(text):
        clause = _around(text, found)
        whole_pack = text[: found.start()].endswith(("von ", "of ", "von ihren ", "von deinen "))
        if _LEFT.search(clause) and not (_USED.search(clause) or whole_pack):
            if _NO_READING.search(clause):
                continue
            kb = quantities.kb_of(found[1], found[2])
            return kb, [found[0]] if kb is None else []
    return None, []


def _around(text: str, found: re.Match[str]) -> str:
    before = text[max(0, found.start() - 80) : found.start()]
    return f"{_BREAK.split(before)[-1]} {_BREAK.split(text[found.end() : found.end() + 80])[0]}"


# The sum in "noch 12 GB und 21 Euro" or "12.50 and 9 GB left".
_BESIDE_DATA = pattern(
    r"[gm]b (?:und|and) (\d+(?:[.,]\d\d)?) ?(?:€|euros?)(?: übrig| left)?\W*$"
    r"|^(?:noch |i have )?(\d+[.,]\d\d|\d+(?= ?[€e])) ?(?:€|euros?)? (?:und|and) [\d.,]+ ?[gm]b"
)


_AFTER_A_SUM = pattern(rf"(?:€|euros?) (?:und|and) ({NUMBER}) ?([gm]b)\W*$")


def read_reading(text: str) -> Meaning | None:
    """Takes folded text."""
    amount, doubts = _credit(text)
    kb, more = _data_left(text)
    if amount is None and kb is not None and (found := _BESIDE_DATA.search(text)):
        amount = quantities.money_of(found[1] or found[2])
    if amount is not None and kb is None and (found := _AFTER_A_SUM.search(text)):
        kb = quantities.kb_of(found[1], found[2])
    if amount is None and kb is None and not doubts + more:
        return None
    return Meaning(Intent.READING, amount=amount, kb_left=kb, doubts=tuple(doubts + more))
