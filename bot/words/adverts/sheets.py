"""Product information sheets and contract summaries, boiled down to the text of an advert.

The law fixes what they say, but not the layout, and text from a PDF may put a value before its
label. So each value is looked for by itself, and the addresses and legal prose are left behind.
"""

import re
from typing import NamedTuple

from bot.words.adverts.brands import find_brand
from bot.words.adverts.tables import without_tables

_HEADING = re.compile(r"(?i)produkt-?informations-?blatt|vertragszusammenfassung")
_PRODUCT = (
    r"(?m)^\W*(?:Produkt(?:name)?|Tarif(?:name)?|Name|Dienste?)\s*:\s*(?:\w+tarif )?(.+)$",
    r"(?m)^\s*(.{3,70}?)\s*\([^)\n]*(?:Mobilfunk|Festnetz|Prepaid)[^)\n]*\)",
    r"(?:Das Produkt|Der Tarif|Im Tarif)\s+(.{3,60}?)\s+(?:ist|beinhaltet|enthält|haben|umfasst)\b",
)
_NO_NAME = re.compile(
    r"(?i)produkt-?inform|vertragszus|transparenz|gmbh|vermarkt|§|, |\d{5}"
    r"|^\W*(?:internet|stand|diese)"
)
_PRICE_LABEL = re.compile(r"(?i)entgelt|listenpreis|grundpreis|grundgebühr|paketpreis|^preis")
_AMOUNT = re.compile(r"(?<![\d.,])\d{1,3}(?:,\d\d|,-)(?![\d.])|(?<![\d.,])\d{1,3}(?= ?(?:€|Euro))")
_PHASE = re.compile(r"(?i)Monat\s*1\s*(?:-|–|bis)\s*(\d\d?)|1\.\s*(?:-|–|bis)\s*(\d\d?)\.\s*Monat")
_COUNT = r"(?:\d+|ein(?:e[mnrs]?)?|zwei|drei|vier|sechs|zwölf)"
_TIME = rf"{_COUNT}\s*(?:Monat|Woche|Tag|Jahr)(?:en|e|s)?"
_VOLUME = r"(\d+(?:[.,]\d+)?\s*[GM]B)(?!it|/s)"
# In a contract summary, the lines that hold a price or an allowance.
_TELLING = re.compile(r"(?i)€|\beuro?\b|\d ?[GM]B\b|flat|minuten|\bsms\b|unbegrenzt|unlimited")


class Sheet(NamedTuple):
    name: str
    provider: str | None
    advert: str
    # The fields of the offer that the sheet leaves open, and `advert` fills with what is usual.
    assumed: tuple[str, ...]


def read_sheet(text: str) -> Sheet | None:
    """None if the text is neither kind of sheet."""
    if not (heading := _HEADING.search(text)):
        return None
    # A PDF's text marks a word that was split between lines with U+FFFE.
    lines = [" ".join(line.split()) for line in text.replace("\ufffe", "").splitlines()]
    lines = [line for line in lines if line]
    name, prose = _name(lines), " ".join(lines)
    provider = find_brand(name) or find_brand(prose)
    parts = _term(prose)
    if heading[0].lower().startswith("vertrag"):
        rows = without_tables(
            [row for row in text.replace("\ufffe", "").splitlines() if row.strip()]
        )
        parts += (row.replace(name, "") for row in rows if _TELLING.search(row))
        return Sheet(name, provider, "\n".join(parts), ())
    price, period = _price(lines), _period(prose)
    volume = re.search(rf"(?i)Verbrauch\s*von\s*{_VOLUME}", prose) or re.search(_VOLUME, prose)
    if re.search(r"(?i)volumen(?: Inland)?\W+(?:unbegrenzt|unlimit)", prose):
        volume = None
    parts += [f"{price} {period or 'pro Monat'}" if price else ""]
    parts += re.findall(
        r"(?i)(?:einmalig\w*|anschluss\w*|bereitstellung\w*)[a-z :]{0,20}[\d,]+ ?€", prose
    )
    parts += [volume[1] if volume else "unbegrenzt Daten"]
    parts += ["Prepaid"] if re.search(r"(?i)prepaid", prose) else ["Postpaid"]
    assumed = [] if period else ["cycle"]
    counted = re.findall(r"(?i)\b\d+ (?:Frei-?|Inklusiv-?)?(?:Minuten|SMS|Einheiten)\b", prose)
    if counted and not re.search(r"(?i)allnet|(?:sprach|telefon\w*)[ -]*flat", prose):
        parts += counted
    elif re.search(
        r"(?i)(?:allnet|sprach|sms|telefon\w*)[ -]*flat|flat(?:rate)? (?:für|in alle)|pauschal",
        prose,
    ):
        parts.append("Allnet-Flat")
    elif re.search(r"(?i)telefonie", prose) and price not in ("", "0,00 €", "0 €"):
        parts.append("Allnet-Flat")
        assumed += ["minutes", "sms"]
    return Sheet(name, provider, "\n".join(parts), tuple(assumed))


def _name(lines: list[str]) -> str:
    titled = re.match(r"(?i)\S+(?:blatt|fassung) ?[:–-] (.{3,60})$", lines[0])
    if titled and not _NO_NAME.search(titled[1]):
        return titled[1]
    text = "\n".join(line for line in lines if not _HEADING.search(line))
    found = next(filter(None, (re.search(source, text) for source in _PRODUCT)), None)
    name = found[1] if found else next((x for x in lines[:8] if not _NO_NAME.search(x)), "")
    return re.sub(r"\s*\(.*|\s+Vermarkt.*", "", name)[:60]


def _term(prose: str) -> list[str]:
    parts = []
    term = re.search(
        rf"(?i)laufs?zeit(?:en)?\W*(?:beträgt|von)?\W*({_COUNT}\s*Monate?n?)\b"
        rf"|({_COUNT}\s*Monate?n?) Mindest|\b((?:12|24) Monate)\b",
        prose,
    )
    if re.search(r"(?i)(?:keine|ohne)\s*(?:Mindest|Vertrags)+laufzeit|laufzeit\W*keine", prose):
        parts.append("keine Mindestlaufzeit")
    elif term:
        parts.append(f"Mindestlaufzeit {term[1] or term[2] or term[3]}")
    notice = re.search(
        rf"(?i)frist\b[^.\d]{{0,50}}?\b({_TIME})\b|({_TIME}) vor Vertragsende", prose
    )
    return parts + ([f"Kündigungsfrist {notice[1] or notice[2]}"] if notice else [])


def _price(lines: list[str]) -> str:
    """The first price from the price's label on: further columns include a phone."""
    start = next((n for n, line in enumerate(lines) if _PRICE_LABEL.search(line)), 0)
    order = [*lines[start:], *reversed(lines[:start])]
    amounts = next(filter(None, map(_AMOUNT.findall, order)), None)
    if not amounts:
        return ""
    phase = _PHASE.search(" ".join(lines[start:]))
    later = _AMOUNT.findall(" ".join(lines[start:]))[1:2]
    if not (phase and later):
        return f"{amounts[0]} €"
    return f"Monat 1-{phase[1] or phase[2]}: {amounts[0]} €, danach {later[0]} €"


def _period(prose: str) -> str:
    """Monthly, unless the sheet names another period, as a prepaid plan's term may."""
    price = rf"(?:€|Euro|EUR\)?)\s*(?:/|pro|je|alle|für)\s*({_TIME}|Jahr)"
    other = re.search(rf"(?i){price}|\b((?:4|vier)\s*Wochen|(?:28|365|180)\s*Tage)", prose)
    notice = other and re.search(r"(?i)frist[^.,]{0,20}$", prose[: other.start()])
    if other and not notice:
        return f"pro {other[1] or other[2]}"
    return "pro Monat" if re.search(r"(?i)(?:/|pro|je|im)\s*Monat|monatlich|mtl", prose) else ""
