"""Turns an advert as it was pasted into clauses: tables, ticks and footnote marks go."""

import re

from bot.words.adverts.tables import without_tables

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "0123456789")
_RAISED_CENTS = re.compile(rf"(?<![\d,.])(\d{{1,3}})[,.]? ?([{_RAISED}]{{2}})(?![{_RAISED}])")
_FOOTNOTE = re.compile(
    rf"[{_RAISED}]+(?:,[{_RAISED}]+)*[⁾)]?|[*†‡®™]+|\[\d\d?\]|(?<=€)\d\)|(?<=GB)\d\)"
    r"| ?\(\d\)"
)
_STRUCK = re.compile(r"~~[^~\n]{1,30}~~|<(?:s|del)>[^<\n]{1,30}</(?:s|del)>|(?:.\u0336)+")
# A web page's price tag or volume comes apart into lines when it is copied.
_TORN = (
    (re.compile(r"(?m)^(\d{1,3})[,.]?\s*\n\s*[,.]?(\d\d)\s*(?=€|Euro|EUR)"), r"\1,\2 "),
    (re.compile(r"(?m)^(\d{1,3})\s*\n\s*[,.](\d\d)$"), r"\1,\2"),
    (re.compile(r"(?<=\d)\s*\n\s*(?=(?:GB|MB|€|Euro|Monate)(?![^\W\d]| ?\d))"), " "),
)
# A tick or a cross that is a cell's whole value.
_TICK = re.compile(r"(?m)(?<=[\t|: ])([✔✓✅☑✗✘❌✖])\ufe0f?(?= *(?:[\t|]|$))")
_ANSWERED = re.compile(r"\? (?=\d[\d,.]* ?€[.!]?(?:$|\s+[A-Z])|Flat\b)", re.MULTILINE)
_LINK = re.compile(r"(?:https?://|www\.)\S+")
_LIST_MARK = re.compile(r"^(?:[^\w€£$\"„“»«(\[/]+|\d[.)] (?=[^\W\d])(?!Monat|Jahr))")
# A full stop ends a sentence unless it ends an ordinal number, a date or one of these short forms.
_FULL_STOP = re.compile(
    r"(?i:\b(?:mtl|monatl|inkl|incl|zzgl|exkl|excl|eff|max|min|mind|dt|bzw|ca|rechn|einm|int|ggf"
    r"|vs|gem|z|b|p|m|a|mon|rufn|nat|abzgl|mo|(?<![,.])(?:(?:[0-2]?\d|3[01])\.(?:0?[1-9]|1[0-2])|\d\d?))\.)"
    r"|(?P<stop>\.)(?= +[A-ZÄÖÜ\d€;]|$|(?<=\d[.,]\d\d\.) )"
)
_BREAK = re.compile(
    r"(?<!\bja)!(?! [SML]\b)|(?<!: )[✔✓✅☑]|[?;•·●▪►👉]|\s[–—-]\s(?!\d\d?\b(?![,.]\d| ?€))|\s/{2}\s"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ADDS_ON = re.compile(
    r"(?i)(?:bis|bis zu|max\.?|up to|fair use:?) ?\d+ ?GB|\d+ (?:Wochen|Tage)$|\d[a-z]$"
    r"|[^€,;]*(?:Monat|month)[^€,;]*(?<!,\d\d)$"
)


def clauses_of(text: str) -> str:
    """The text on one line, with ";" between its lines and sentences and "," around brackets."""
    text = re.sub(r" *\.{4,}", ":", _STRUCK.sub(" ", text))
    text = _TICK.sub(lambda tick: "nein" if tick[1] in "✗✘❌✖" else "ja", text)
    text = re.sub(r"[Øø⌀∅]", "effektiv ", text).replace("\xa0", " ").replace("∞", "unbegrenzt")
    text = re.sub(r"\. (?=\(\d\) )", ".\n", _ANSWERED.sub(": ", text))
    if re.search(f"[{_RAISED}]", text):
        # The number before a footnote's text is seldom raised like its mark.
        text = re.sub(
            r"(?m)^\d (?=[A-ZÄÖÜ][a-zäöü])(?!Monat|Jahr|Euro|Cent|Gig|Min|Tag|Woch)", "", text
        )
    for number in re.findall(r"(?m)^(\d)\) ", text):
        # Where a line explains "2)", that is a mark in the other lines too.
        text = re.sub(rf"(?m)(?<=\S) {number}\)(?= |$)", "", text)
    for torn, whole in _TORN:
        text = torn.sub(whole, text)
    text = _FOOTNOTE.sub(_without_mark, _RAISED_CENTS.sub(_with_cents, _LINK.sub(" ", text)))
    lines = [_LIST_MARK.sub("", line) for line in text.splitlines() if re.search(r"[\w€]", line)]
    joined = _BRACKETS.sub(_opened, " ; ".join(without_tables(lines)))
    joined = _FULL_STOP.sub(lambda found: " ; " if found["stop"] else found[0], joined)
    return _BREAK.sub(" ; ", joined)


def _with_cents(found: re.Match[str]) -> str:
    return f"{found[1]},{found[2].translate(_LOWERED)}"


def _without_mark(found: re.Match[str]) -> str:
    """A space only where the mark parted two words, since two spaces part cells."""
    around = (
        found.string[max(found.start() - 1, 0) : found.start()] + found.string[found.end() :][:1]
    )
    return "" if " " in around else " "


def _opened(found: re.Match[str]) -> str:
    """Brackets with a figure say something of their own; others only add a word."""
    adds_on = not re.search(r"\d", found[1]) or _ADDS_ON.match(found[1])
    return f" {found[1]} " if adds_on else f" , {found[1]} , "
