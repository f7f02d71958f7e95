"""What the provider says is left: pasted balance replies and data readings."""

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
_UNIT = quantities.VOLUME_UNIT
_CLOSES = rf"(?=$|[,.!] |\.$|WHOLE|{_USED.pattern}|{_LEFT.pattern})"
# The allowance that a figure is a part of, wherever it stands: "von den 50 GB", "out of 25".
_WHOLE = pattern(
    r"(?:\b(?:von|of|out of)|/) ?(?:(?:ihren|deinen|meinen|den|insgesamt|your|my|the) )*"
    rf"({NUMBER}) ?(?:({_UNIT})\b|{_CLOSES})"
)
_PART = pattern(rf"({NUMBER}) ?(?:({_UNIT})\b|{_CLOSES})")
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
    """Each volume has the role that its own words give it: the whole, what is used, or left."""
    clauses = _BREAK.split(text)
    for clause in clauses:
        whole, is_used = _WHOLE.search(clause), _USED.search(clause)
        if not whole or not (is_used or _LEFT.search(clause)):
            continue
        # One unit serves both figures.
        parts = [p for p in _PART.finditer(_WHOLE.sub("WHOLE", clause)) if p[2] or whole[2]]
        if len(parts) == 1:
            part = quantities.kb_of(parts[0][1], parts[0][2] or whole[2])
            size = quantities.kb_of(whole[1], whole[2] or parts[0][2])
            if part is None or size is None or part > size:
                return None, [clause]
            return size - part if is_used else part, []
    for clause in clauses:
        volumes = list(quantities.VOLUME.finditer(_WHOLE.sub("", clause)))
        is_other = _USED.search(clause) or _NO_READING.search(clause)
        if volumes and _LEFT.search(clause) and not is_other:
            volumes = [v for v in volumes if v.string.endswith("noch ", 0, v.start())] or volumes
            kb = quantities.kb_of(volumes[0][1], volumes[0][2])
            return kb, [each[0] for each in volumes] if kb is None or volumes[1:] else []
    return None, []


def has_one_volume_at_most(text: str) -> bool:
    """Otherwise only the words beside each can say which is left."""
    return len(quantities.VOLUME.findall(text)) < 2 and not any(w[2] for w in _WHOLE.finditer(text))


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
