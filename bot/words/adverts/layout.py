"""Turns an advert as it was pasted into clauses: tables, ticks and footnote marks go."""

import re
from itertools import pairwise

from bot.words.values.text import fold, pattern

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "0123456789")
_RAISED_CENTS = re.compile(rf"(?<![\d,.])(\d{{1,3}})[,.]? ?([{_RAISED}]{{2}})(?![{_RAISED}])")
_FOOTNOTE = re.compile(
    rf"[{_RAISED}]+(?:,[{_RAISED}]+)*[⁾)]?|[*†‡®™]+|\[\d\d?\]|(?<=€)\(?\d\)|(?<=GB)\(?\d\)"
)
_STRUCK = re.compile(r"~~[^~\n]{1,30}~~|<(?:s|del)>[^<\n]{1,30}</(?:s|del)>|(?:.\u0336)+")
# A web page's price tag or volume comes apart into lines when it is copied.
_TORN = (
    (re.compile(r"(?m)^(\d{1,3})[,.]?\s*\n\s*[,.]?(\d\d)\s*(?=€|Euro|EUR)"), r"\1,\2 "),
    (re.compile(r"(?m)^(\d{1,3})\s*\n\s*[,.](\d\d)$"), r"\1,\2"),
    (re.compile(r"(?<=\d)\s*\n\s*(?=(?:GB|MB|€|Euro|Monate)(?![^\W\d]| ?\d))"), " "),
)
_LINK = re.compile(r"(?:https?://|www\.)\S+")
_LIST_MARK = re.compile(r"^(?:[^\w€£$\"„“»«(\[]+|\d[.)] (?=[^\W\d])(?!Monat|Jahr))")
_CELL_BORDER = re.compile(r"\s*[|\t│]\s*")
# A full stop ends a sentence unless it ends an ordinal number, a date or one of these short forms.
_FULL_STOP = re.compile(
    r"(?i:\b(?:mtl|monatl|inkl|incl|zzgl|exkl|excl|eff|max|min|mind|dt|bzw|ca|rechn|einm|int|ggf"
    r"|vs|gem|z|b|p|m|a|mon|rufn|nat|abzgl|mo|(?<![,.])(?:(?:[0-2]?\d|3[01])\.(?:0?[1-9]|1[0-2])|\d\d?))\.)"
    r"|(?P<stop>\.)(?= [A-ZÄÖÜ\d]|$)"
)
_BREAK = re.compile(
    r"(?<!\bja)!(?! [SML]\b)|[?;•·●▪►✔✓✅☑👉]|\s[–—-]\s(?!\d\d?\b(?![,.]\d| ?€))|\s/{2}\s"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LIMIT = re.compile(r"(?i)(?:bis|bis zu|max\.?|up to|fair use:?) ?\d+ ?GB|\d+ (?:Wochen|Tage)$")
_ONLY_A_VALUE = pattern(
    r"(?:(?:nur|ab|only|just|einmalig|mtl\.?) )?(?:€ ?)?\d[\d.,-]* ?[a-z€/. ]{0,16}"
    r"|flat(?:rate)?|inklusive|inkl\.?|included|unbegrenzt|unlimited|keine?|none|kostenlos|free"
    r"|entfällt|gratis|ja|€"
)
_LABEL_WORDS_MAX = 4


def clauses_of(text: str) -> str:
    """The text on one line, with ";" between its lines and sentences and "," around brackets."""
    text = re.sub(r"\.{4,}", ":", _STRUCK.sub(" ", text))
    for torn, whole in _TORN:
        text = torn.sub(whole, text)
    text = _FOOTNOTE.sub(" ", _RAISED_CENTS.sub(_with_cents, _LINK.sub(" ", text)))
    lines = [_LIST_MARK.sub("", line).strip(" |\t") for line in text.splitlines()]
    lines = _without_tables([line for line in lines if re.search(r"[\w€]", line)])
    joined = "".join(lines[:1])
    for above, line in pairwise(lines):
        joined += (" " if _belong_together(above, line) else " ; ") + line
    joined = _BRACKETS.sub(_opened, joined)
    joined = _FULL_STOP.sub(lambda found: " ; " if found["stop"] else found[0], joined)
    return _BREAK.sub(" ; ", joined)


def _with_cents(found: re.Match[str]) -> str:
    return f"{found[1]},{found[2].translate(_LOWERED)}"


def _has_digit(text: str) -> bool:
    return any(char.isdecimal() for char in text)


def _opened(found: re.Match[str]) -> str:
    """Brackets with a figure say something of their own; others only add a word."""
    adds_on = not _has_digit(found[1]) or _LIMIT.match(found[1])
    return f" {found[1]} " if adds_on else f" , {found[1]} , "


def _without_tables(lines: list[str]) -> list[str]:
    """Puts each value of a table behind its label, which heads its column or its row."""
    rows = [_CELL_BORDER.split(line) for line in lines]
    is_table = sum(len(row) > 1 for row in rows) > 1
    result: list[str] = []
    head: list[str] = []
    for row in rows:
        if len(row) == len(head):
            result += (f"{label}: {cell}" for label, cell in zip(head, row, strict=True))
        elif is_table and len(row) > 2 and not _has_digit("".join(row)) and _heads_columns(rows):
            head = row
        elif is_table and len(row) > 1 and not _has_digit(row[0]):
            result += [f"{row[0].rstrip(':')}: {row[1]}", *row[2:]]
        else:
            result += row
    return result


def _heads_columns(rows: list[list[str]]) -> bool:
    """Under a row of labels each column has its own unit; beside a label they share one."""
    return any("€" in "".join(row) and "GB" in "".join(row) for row in rows)


def _belong_together(above: str, below: str) -> bool:
    """Web pages break the line between a value and its label, in either order."""

    def is_value(line: str) -> bool:
        return bool(_ONLY_A_VALUE.fullmatch(fold(line)))

    def is_label(line: str) -> bool:
        return not _has_digit(line) and len(line.split()) <= _LABEL_WORDS_MAX

    if above.endswith(":"):
        return True
    if is_value(above) and not _has_digit(above):
        # "Flat" has found its label already, or stands before it.
        return False
    return (is_label(above) and is_value(below)) or (is_value(above) and is_label(below))
