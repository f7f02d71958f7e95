"""An advert while it is being read. Amounts and volumes stand in it as marks (E0, V1)."""

import re
from typing import Any

from bot.words.values import quantities
from bot.words.values.text import pattern
from engine.times import Span

_CYCLE_WORDS = [
    (pattern(rf"\b(?:{source})\b"), target)
    for source, target in (
        (r"halbjährlich\w*|halbjahr\w*|half-?yearly|semi-?annual\w*", "6 monate"),
        (r"vierteljährlich\w*|quartal\w*|quarterly|quarter", "3 monate"),
        (r"jährlich\w*|jahres(?:paket|tarif|preis)|yearly|annual\w*|p\. ?a", "12 monate"),
        (
            r"monatlich\w*(?! kündbar)|mtl(?!\.? kündbar)|monats(?:paket|preis)|monthly"
            r"|p\. ?m|(?<=/)mo?",
            "1 monat",
        ),
        (r"(?:4|vier)[ -]?wöchentlich\w*|4-weekly", "4 wochen"),
        (r"wöchentlich\w*|weekly|wochen(?=pass)", "1 woche"),
        (r"täglich\w*|daily(?! flat)", "1 tag"),
        (r"tagespass|day ?pass", "1 tag pass"),
        (r"wochenpass|week ?pass", "1 woche pass"),
    )
]
_MARK = re.compile(r"[EV]\d+")
_BARE_AMOUNT = re.compile(r"(?<![\w,.$£])\d+[.,]\d\d(?![\w]|[,.]\d| ?[$£])")
_HARMLESS = pattern(r"\b[2-5]g\b|\b\d[\d,.]* ?[kmg]bit(?:/s)?|\b\d+ ?mbps\b|\blte ?\d+\b|\b1&1\b")


def span_of(digits: str | None, unit: str) -> Span | None:
    length = float((digits or "1").replace(",", "."))
    if unit[0] in "sh":
        span = Span(round(length), "hours")
    elif unit[0] in "tdw":
        days = round(length * (7 if unit[0] == "w" else 1))
        span = Span(24, "hours") if days == 1 else Span(days, "days")
    else:
        length *= 1 if unit[0] == "m" else 12
        span = Span(int(length) if length % 1 == 0 else 0, "months")
    return span if 0 < span.mean_seconds <= Span(60, "months").mean_seconds else None


class Advert:
    def __init__(self, text: str) -> None:
        self.fields: dict[str, Any] = {}
        self.doubts: list[str] = []
        self.marks: dict[str, tuple[int | None, str]] = {}
        self.intro: Span | None = None
        text = quantities.VOLUME.sub(
            lambda found: self._mark("V", quantities.kb_of(found[1], found[2]), found[0]),
            _HARMLESS.sub(" ", text),
        )
        self.text = quantities.AMOUNT.sub(
            lambda found: self._mark("E", quantities.amount_of(found), found[0]), text
        )
        if not any(mark[0] == "E" for mark in self.marks):
            self.text = _BARE_AMOUNT.sub(
                lambda found: self._mark("E", quantities.money_of(found[0]), found[0]), self.text
            )
        for rule, target in _CYCLE_WORDS:
            self.text = rule.sub(target, self.text)
        self.text = " ".join(self.text.split())

    def _mark(self, letter: str, value: int | None, piece: str) -> str:
        mark = f"{letter}{len(self.marks)}"
        self.marks[mark] = (None if value is None or value < 0 else value), piece
        return f" {mark} "

    def take(self, source: str) -> re.Match[str] | None:
        found = pattern(source).search(self.text)
        if found:
            self.text = f"{self.text[: found.start()]} ; {self.text[found.end() :]}"
        return found

    def put(self, name: str, value: object, piece: str) -> None:
        if value is None or self.fields.setdefault(name, value) != value:
            self.doubts.append(_MARK.sub(lambda mark: self.marks[mark[0]][1], piece))

    def rule(self, source: str, *names: str, **fixed: object) -> bool:
        """The groups that took part fill `names` in order; one group may fill several."""
        found = self.take(source)
        if found:
            groups = [group for group in found.groups() if group]
            for name, group in zip(
                names, groups * len(names) if len(groups) == 1 else groups, strict=False
            ):
                value = self.marks[group][0] if group in self.marks else quantities.count_of(group)
                self.put(name, value, group)
            for name, setting in fixed.items():
                self.fields.setdefault(name, setting)
        return found is not None

    def months(self, name: str, source: str) -> None:
        if found := self.take(source):
            span = span_of(found[1], found[2])
            months = round(span.mean_seconds / Span(1, "months").mean_seconds) if span else None
            self.put(name, months, found[0])
