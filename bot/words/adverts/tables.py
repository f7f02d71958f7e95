"""Turns any table into lines of "label: value", however its cells were copied."""

import re
from itertools import groupby, pairwise

from bot.words.values.text import fold, pattern

_BORDER = re.compile(r" *[|\t│] *|(?<=\S);(?=\S)")
_GAP = re.compile(r" {2,}")
_EACH_PERIOD = r"monat|mtl|month|laufend|wiederkehrend|recurring|wochen|weeks|tage|days"
_ONCE = r"einmal|einm\.|one[ -]?(?:off|time)|once|upfront"
_OF_MONEY = pattern(
    rf"preis|kosten|gebühr|entgelt|betrag|summe|price|cost|fee|charge|anschluss|bereitstellung"
    rf"|aktivierung|einrichtung|activation|set-?up|bonus|cashback|guthaben|zahl|\bpay|versand"
    rf"|starter|durchschnitt|effektiv|{_EACH_PERIOD}|{_ONCE}"
)
_OF_DATA = pattern(r"dat[ea]|volum|internet|surf")
_OF_CALLS = pattern(r"\btel|minut|\bmins?\b|sms|anruf|gespräch|call|text|einheiten|all-?net|flat")
_OF_TIME = pattern(r"laufzeit|frist|gültig|dauer|bindung|term|length|notice|valid|contract")
_OF_OTHERS = pattern(r"^(?:tarif|paket|produkt|plan|name|anbieter|provider|netz|network)\w*$|speed")
_KINDS = (_OF_MONEY, _OF_DATA, _OF_CALLS, _OF_TIME, _OF_OTHERS)
_FIGURE = pattern(
    r"(?:(?:nur|ab|only|just|einmalig|mtl\.?|\+|-) ?)*(?:€ ?)?\d[\d.,-]* ?[a-z€/. ]{0,16}"
)
_IN_WORDS = pattern(
    r"flat(?:rate)?|inklusive|inkl\.?|included|unbegrenzt|unlimit\w+|keine?|none|kostenlos|free"
    r"|entfällt|gratis|ja|yes|nein|no|€"
)
_MONEY = pattern(r"€|\beuro?\b|\d[,.]\d\d\b|\d,-")
_A_PERIOD = pattern(
    r"(?:/|\b(?:pro|je|per|alle|every|für|for)\b) ?\d+ (?:tage|wochen|days|weeks)"
    r"|(?:monate?|months?) \d\d?(?: ?(?:-|bis|to) ?\d\d?)?\b"
    r"|(?:\d\d?\.? ?(?:-|bis) ?)?\d\d?\. monat"
)
_NOTHING = pattern(r"-*|0(?:[,.]00)? ?€?|€ ?0(?:\.00)?")
_UNIT_IN_LABEL = re.compile(r"(?i)^(.+?) *(?:[(\[](?:in )?|in )(GB|MB|€|EUR|Euro|ct|Cent|Monaten?)"
                            r"( ?(?:/|pro ).*?)?[)\]]?: *(\d[\d.,]*)$")  # fmt: skip
_GOES_ON = re.compile(r"[a-zäöü]+ .*\.( |$)")
_WRAPPED_MIN = 50
_LABEL_WORDS_MAX = 4


def without_tables(lines: list[str]) -> list[str]:
    # Two spaces in a single line are a slip of the thumb.
    has_gaps = sum(bool(_GAP.search(line.strip())) for line in lines) > 1
    rows = [_cells(line, has_gaps=has_gaps) for line in _mended(lines)]
    result: list[str] = []
    for is_table, group in groupby(rows, lambda row: len(row) > 1):
        block = list(group)
        result += _table(block) if is_table else _paired(_unstacked([r[0] for r in block]))
    result = [re.sub(r"^([GM]B): (\d+)$", r"\2 \1", line) for line in result]
    return [_UNIT_IN_LABEL.sub(r"\1: \4 \2\3", line) for line in result if line]


def _mended(lines: list[str]) -> list[str]:
    """Joins the lines of a wrapped sentence, and gives comma-separated values their borders."""
    if (
        lines
        and len(head := lines[0].split(",")) > 2
        and sum(map(is_known_label, head)) > 2
        and ", " not in lines[0]
    ):
        return [line.replace(",", "|") for line in lines]
    result = lines[:1]
    for above, line in pairwise(lines):
        if (
            len(above) > _WRAPPED_MIN
            and above[-1].isalpha()
            and not _BORDER.search(above)
            and _GOES_ON.match(line)
        ):
            result[-1] += f" {line}"
        else:
            result.append(line)
    return result


def _cells(line: str, *, has_gaps: bool) -> list[str]:
    line = line.strip(" |│")
    cells = _BORDER.split(line)
    if (
        len(pair := re.split(" [-–—] ", line)) == 2
        and is_known_label(pair[0])
        and _is_value(pair[1])
    ):
        return pair
    return _GAP.split(line) if has_gaps and len(cells) == 1 else cells


def _is_value(text: str) -> bool:
    said = _A_PERIOD.sub("tage", fold(text))
    return bool(_FIGURE.fullmatch(said) or _IN_WORDS.fullmatch(said))


def _is_label(text: str) -> bool:
    said = _A_PERIOD.sub("tage", fold(text))
    is_short = 0 < len(said.split()) <= _LABEL_WORDS_MAX
    return is_short and not re.search(r"\d", said) and not _is_value(text)


def is_known_label(text: str) -> bool:
    return _is_label(text) and any(kind.search(fold(text)) for kind in _KINDS)


def _table(rows: list[list[str]]) -> list[str]:
    result: list[str] = []
    head: list[str] = []
    for n, row in enumerate(rows):
        if _is_head(row, rows[n + 1 :]):
            head = row
        elif _splits_by_time(head) and len(row) > 2:
            result += _by_time(head, row)
        elif len(row) == len(head) and not _splits_by_time(head):
            result += (f"{label}: {cell}" for label, cell in zip(head, row, strict=True) if cell)
        elif (len(rows) > 1 or len(row) == 2) and ":" not in row[0][:-1] and not _is_value(row[0]):
            result += [f"{row[0].rstrip(':')}: {row[1]}", *row[2:]]
        else:
            result += row
    return result


def _is_head(row: list[str], below: list[list[str]]) -> bool:
    if not below or sum(map(is_known_label, row)) < 2 or any(map(_is_value, row)):
        return False
    return _splits_by_time(row) or not is_known_label(below[0][0]) or len(below) == 1 < len(row) - 1


def _splits_by_time(head: list[str]) -> bool:
    """Whether the columns are what is paid again and again, and what is paid once."""
    last = [fold(cell) for cell in head[-2:]]
    has_both = all(any(map(pattern(when).search, last)) for when in (_EACH_PERIOD, _ONCE))
    return has_both and not any(kind.search(fold(" ".join(head))) for kind in (_OF_DATA, _OF_CALLS))


def _by_time(head: list[str], row: list[str]) -> list[str]:
    """A zero beside a price only fills its column."""
    cells = list(zip(head[-2:], row[-2:], strict=True))
    filled = [(when, cell) for when, cell in cells if not _NOTHING.fullmatch(fold(cell))]
    return [
        f"{row[0]} {when if _MONEY.search(fold(cell)) else ''}: {cell}"
        for when, cell in filled or [max(cells, key=lambda each: len(each[1]))]
    ]


def _unstacked(lines: list[str]) -> list[str]:
    """A table that was copied cell by cell gives all its labels, and then all its values."""
    for start in range(2, len(lines)):
        if not (is_known_label(lines[start - 1]) and _is_value(lines[start])):
            continue
        count = next(
            (n for n, x in enumerate(lines[start:]) if not _is_value(x)), len(lines) - start
        )
        labels, values = lines[max(start - count, 0) : start], lines[start : start + count]
        if (
            len(labels) == count > 1
            and all(map(is_known_label, labels))
            and all(map(_fits, labels, values))
        ):
            pairs = [
                f"{label.rstrip(':')}: {cell}" for label, cell in zip(labels, values, strict=True)
            ]
            return [*lines[: start - count], *pairs, *lines[start + count :]]
    return lines


def _fits(label: str, value: str) -> bool:
    """Whether the label is known for such a value: "Telefon-Flat" is none for 9,99 €."""
    said, value = fold(label), fold(value)
    if re.match(r"0[,.](?!00)|\d+ ?(?:ct|cent)", value):
        return bool(_OF_CALLS.search(said) or _OF_DATA.search(said))
    if _MONEY.search(value):
        return bool(_OF_MONEY.search(said)) and not _OF_DATA.search(said)
    if re.search(r"\d ?[gm]b\b", value):
        return bool(_OF_DATA.search(said))
    if re.search(r"\d (?:mon|tag|day|woch|week|jahr|year)", value):
        return bool(_OF_TIME.search(said))
    return is_known_label(label)


def _paired(lines: list[str]) -> list[str]:
    """Web pages break the line between a value and its label, in either order."""
    result: list[str] = []
    # What the line above is, while it still lacks its other half.
    waiting = ""
    for above, line, below in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        is_value, is_label = _is_value(line), _is_label(line)
        heads_next = is_label and _is_value(below) and _fits(line, below)
        if above.endswith(":") or (is_value and waiting == "label" and _fits(above, line)):
            joins, waiting = True, "labelled value"
        elif is_label and waiting.endswith("value") and _fits(line, above):
            joins = waiting == "value" or not heads_next or line.startswith("/")
            waiting = "" if joins else "label"
        else:
            joins = False
            waiting = "value" if is_value else "label" if is_label else ""
        if joins:
            result[-1] += f" {line}"
        else:
            result.append(line)
    return result
