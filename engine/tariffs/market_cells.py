"""Reads single cells of the market table, as people type them and as spreadsheets rewrite them.

Each function raises ValueError with a message that shows what works.
"""

import re
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from engine.countries import COUNTRIES
from engine.money import EURO, from_euros
from engine.offers.offer import UNLIMITED, brand_key
from engine.tariffs.quantities import UNIT_SECONDS, parse_size, parse_span
from engine.times import DAY, Span

# Anything higher is a slip, or a price that a spreadsheet took for a date.
_EUROS_MAX = 2000
_FLAT = ("flat", "unlimited")
_YES = ("yes", "ja", "true", "wahr", "x", "1")
_NO = ("no", "nein", "false", "falsch", "0")
_MONTHS = "jan feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez".split()  # noqa: SIM905
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30)
_CLOCK = re.compile(r"[ T,]+\d{1,2}:\d\d.*")
_EITHER_ORDER = re.compile(r"(\d{1,2})[/-](\d{1,2})[/-](\d{4}|\d\d)")


def money(cell: str) -> int:
    figure = re.sub(r"(?i)€|eur|\s", "", cell)
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", figure):
        raise ValueError(f'"{cell}" can be read in two ways; write two decimals, as in 9.99')
    if not re.fullmatch(r"[0-9]{1,9}([.,][0-9]{1,20})?|[.,][0-9]{1,4}", figure):
        hint = "write euros, such as 9.99 or 9,99"
        if re.search(r"[^\W\d]{3}|\d[./-]\d+[./-]\d", figure):
            hint += "; if the spreadsheet has made a date of it, format the column as a number"
        raise ValueError(f'"{cell}" is no price; {hint}')
    if (amount := from_euros(Decimal(figure.replace(",", ".")))) > _EUROS_MAX * EURO:
        raise ValueError(f'"{cell}" is more than {_EUROS_MAX} €; write euros, such as 9.99')
    return amount


def volume(cell: str) -> int:
    """A data volume in KB."""
    if re.search(r"[1-9][.,][0-9]{3}(?![0-9])", cell):
        raise ValueError(f'"{cell}" can be read in two ways; leave out the thousands separator')
    if not re.fullmatch(r"(?i)[0-9]+([.,][0-9]+)?\s*[kmg]b", cell):
        raise ValueError(f'"{cell}" is no data volume; write one such as "25 GB" or "500 MB"')
    return parse_size(cell.replace(",", ".")).amount


def included_data(cell: str) -> int:
    return UNLIMITED if cell.lower() in _FLAT else volume(cell)


def period(cell: str) -> Span:
    span = parse_span(cell)
    if span.mean_seconds < DAY:
        raise ValueError(f'"{cell}" is too short; a period lasts 24 hours at least')
    return span


def months(cell: str) -> int:
    if cell == "0":
        return 0
    span = parse_span(cell)
    if span.unit != "months":
        raise ValueError(f'"{cell}" is not in months; write one such as "24 months"')
    return span.length


def is_postpaid(cell: str) -> bool:
    if cell.lower() not in ("prepaid", "postpaid"):
        raise ValueError(f'"{cell}" is no kind of billing; write prepaid or postpaid')
    return cell.lower() == "postpaid"


def is_yes(cell: str) -> bool:
    if cell.lower() not in _YES + _NO:
        raise ValueError(f'"{cell}" is neither yes nor no; write yes, or leave it empty')
    return cell.lower() in _YES


def link(cell: str) -> str:
    if not re.fullmatch(r"https?://[^\s<>\"]{1,300}", cell):
        raise ValueError(f'"{cell}" is no web address; it begins with https://')
    return cell


def network(cell: str, networks: Mapping[str, str]) -> str:
    """`networks` holds the id for the `brand_key` of each spelling."""
    if not (found := networks.get(brand_key(cell))):
        known = ", ".join(dict.fromkeys(networks.values()))
        raise ValueError(f'there is no network "{cell}"; known: {known}')
    return found


def included_calls(cell: str, networks: Mapping[str, str]) -> dict[str, Any]:
    """The offer's fields for "flat", "200 units", "50 min, flat to NETWORK", "60 min to TR IN"."""
    values: dict[str, Any] = {}
    for part in re.split(r"\s*[,;+]\s*", cell):
        amount, _, target = (words.strip() for words in part.lower().partition(" to "))
        found = re.fullmatch(r"([1-9][0-9]{0,5})\s*(min|units)", amount)
        if not (found or amount in _FLAT):
            raise ValueError(f'"{cell}" names no calls; write "flat", "50 min" or "200 units"')
        size = parse_size(amount).amount // UNIT_SECONDS if found else UNLIMITED
        countries = tuple(target.upper().split())
        if not target:
            new: dict[str, Any] = {"units" if "units" in amount else "minutes": size}
        elif {*countries} <= {*COUNTRIES, "EU"} - {"DE"} and "units" not in amount:
            new = {"abroad_minutes": size, "abroad_countries": countries}
        elif not found:
            new = {"flat_to_network": network(target, networks)}
        else:
            raise ValueError(f'"{part}" needs country codes, as in "60 min to TR IN"')
        if new.keys() & values.keys():
            raise ValueError(f'"{cell}" names the same kind of calls twice')
        values |= new
    return values


def included_sms(cell: str, networks: Mapping[str, str]) -> dict[str, Any]:
    """The offer's fields for "flat", "100 SMS" or "50 SMS, flat to NETWORK"."""
    values: dict[str, Any] = {}
    for part in re.split(r"\s*[,;+]\s*", cell.lower()):
        amount, _, target = part.partition(" to ")
        found = re.fullmatch(r"([1-9][0-9]{0,5})\s*(sms)?", part)
        if amount in _FLAT and target:
            values["sms_flat_to_network"] = network(target, networks)
        elif (found or part in _FLAT) and "sms" not in values:
            values["sms"] = int(found[1]) if found else UNLIMITED
        else:
            raise ValueError(f'"{cell}" names no SMS; write "flat" or "100 SMS"')
    return values


def day_comes_first(cells: Iterable[str]) -> bool | None:
    """How a column writes dates such as 04/11/2026; None if its cells do not tell."""
    found = [match for cell in cells if (match := _EITHER_ORDER.fullmatch(_CLOCK.sub("", cell)))]
    day_first, month_first = (any(int(match[n]) > 12 for match in found) for n in (1, 2))
    return None if day_first == month_first else day_first


def day(cell: str, day_first: bool | None) -> date:
    text = _CLOCK.sub("", cell).lower()
    if re.fullmatch(r"[3-6][0-9]{4}", text):
        return _SPREADSHEET_DAY_ZERO + timedelta(days=int(text))
    if found := _EITHER_ORDER.fullmatch(text):
        if day_first is None and int(found[1]) != int(found[2]):
            raise ValueError(f'"{cell}" can be read in two ways; write dates as 2026-11-04')
        text = found.expand(r"\1.\2.\3" if day_first else r"\2.\1.\3")
    try:
        year, month, day_of_month = _date_parts(text)
        read = date(year + 2000 * (year < 100), month, day_of_month)
    except ValueError:
        read = date.min
    if not 1990 <= read.year < 2100:
        raise ValueError(f'"{cell}" is no date; write one such as 2026-11-04')
    return read


def _date_parts(text: str) -> tuple[int, int, int]:
    """Year, month and day of a date whose order is plain from its form."""
    numbers = [int(digits) for digits in re.findall(r"[0-9]{1,5}", text)]
    if re.fullmatch(r"\d{4}[-/.]\d\d?[-/.]\d\d?", text):
        return numbers[0], numbers[1], numbers[2]
    if re.fullmatch(r"\d\d?\. ?\d\d?\. ?(\d\d){1,2}", text):
        return numbers[2], numbers[1], numbers[0]
    (month,) = (n for n, name in enumerate(_MONTHS, 1) if re.search(rf"\b({name})", text))
    day_of_month, year = numbers
    return year, month, day_of_month
