"""Reads `market.csv`: one plan a row, as an operator keeps it in a spreadsheet."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from engine.offers.offer import Offer, brand_key
from engine.offers.rows import REFILL_ENDING
from engine.tariffs import market_cells as cells
from engine.tariffs.market import Market
from engine.tariffs.problems import TariffError, did_you_mean
from engine.tariffs.schema import OWN_PREFIX, Network

_PROBLEMS_MAX = 20
_ID_LENGTH_MAX = 40
_TEXT_LENGTH_MAX = 80
_SOURCE_LENGTH_MAX = 300
_REQUIRED = ("id", "brand", "name", "billing", "fee", "checked")
# The field of the offer that each column fills.
_FIELDS = {
    "id": "market_id", "brand": "provider", "name": "name", "network": "network",
    "billing": "postpaid", "fee": "fee", "period": "cycle", "data": "kb", "calls": "minutes",
    "sms": "sms", "minute_price": "minute_price", "sms_price": "sms_price", "mb_price": "mb_price",
    "setup": "setup", "start_credit": "start_credit", "bonus": "bonus", "term": "term_months",
    "notice": "notice_months", "refill": "refill_kb", "eu_data": "eu_kb", "promotion": "promotion",
    "checked": "checked", "url": "url", "source": "source", "assumed": "assumed",
}  # fmt: skip
_PRICES = ("fee", "minute_price", "sms_price", "mb_price", "setup", "start_credit", "bonus")


@dataclass(frozen=True)
class _Row:
    """A line's cells by column name, in the file's order of columns."""

    file: str
    line: int
    cells: dict[str, str]

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def problem(self, column: str, message: str) -> str:
        if column not in self.cells:
            return f"{self.place}: {column}: {message}"
        more, last = divmod(list(self.cells).index(column), 26)
        letters = (chr(ord("A") + more - 1) if more else "") + chr(ord("A") + last)
        return f"{self.place}, cell {letters}{self.line}: {column}: {message}"


def read_market(
    files: Mapping[str, str], networks: Mapping[str, Network], taken: Mapping[str, str]
) -> Market:
    """The market in these tables. Raises TariffError with each bad cell.

    `taken` holds the ids that the price lists use, each with its place.
    """
    offers: dict[str, Offer] = {}
    places, brands = dict(taken), dict[str, str]()
    problems: list[str] = []
    for name, text in sorted(files.items()):
        rows = list(_rows(name, text))
        # Most cells of a long table repeat.
        readers = {key: cache(read) for key, read in _cell_readers(rows, networks).items()}
        for row in rows:
            if not (offer := _offer(row, readers, problems)):
                continue
            row_id = offer.market_id or ""
            for product_id in (row_id, row_id + REFILL_ENDING) if offer.refill_kb else (row_id,):
                if other := places.get(product_id):
                    problems.append(row.problem("id", f'"{product_id}" is taken by {other}'))
                    break
                places[product_id] = row.place
            # A brand is spelt as in its first row.
            brand = brands.setdefault(brand_key(offer.provider or ""), offer.provider or "")
            offers[row_id] = offer if brand == offer.provider else replace(offer, provider=brand)
    if problems:
        raise TariffError(problems[:_PROBLEMS_MAX])
    return Market(offers, {row_id: places[row_id] for row_id in offers})


def _rows(file: str, text: str) -> Iterator[_Row]:
    header, lines = _header_and_lines(file, text)
    for line, values in lines:
        row = _Row(file, line, dict(zip(header, values + [""] * len(header), strict=False)))
        if any(values[len(header) :]):
            message = "it has more cells than the header; put a cell that holds a comma in quotes"
            raise TariffError([f"{row.place}: {message}"])
        if any(values):
            yield row


def _header_and_lines(file: str, text: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The column names and the numbered lines below them. A title may stand above the header."""
    for delimiter in ",;\t|":
        try:
            table = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise TariffError([f"{file}: not a valid CSV file: {error}"]) from None
        for index, values in enumerate(table[:10]):
            names = [re.sub(r"[\s-]+", "_", value.strip().lower()) for value in values]
            if len(set(names) & _FIELDS.keys()) > 2:
                # Rows are counted as the spreadsheet does, also where a cell has several lines.
                below = enumerate(table[index + 1 :], index + 2)
                lines = [(n, [" ".join(cell.split()) for cell in row]) for n, row in below]
                return _checked_header(names, f"{file}, line {index + 1}"), lines
    raise TariffError([f"{file}, line 1: there is no header with {', '.join(_REQUIRED)}"])


def _checked_header(names: list[str], place: str) -> list[str]:
    """Other columns are the operator's own notes, unless they look like a misspelt one."""
    absent = [name for name in _FIELDS if name not in names]
    problems = [f'the column "{name}" is missing' for name in _REQUIRED if name in absent]
    for name in filter(None, names):
        if name in _FIELDS and names.count(name) > 1:
            problems.append(f'the column "{name}" is there twice')
        elif name not in _FIELDS and (meant := _misspelt(name, absent)):
            problems.append(f'there is no column "{name}"; did you mean "{meant}"?')
    if problems:
        raise TariffError([f"{place}: {problem}" for problem in problems])
    return [name if name in _FIELDS else f"#{index}" for index, name in enumerate(names)]


def _misspelt(name: str, known: list[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(name, known, n=1, cutoff=0.75)), None)


def _cell_readers(
    rows: list[_Row], networks: Mapping[str, Network]
) -> dict[str, Callable[[str], Any]]:
    """For each column, what turns its cell into a value, or into several fields by name."""
    spellings = {
        brand_key(word): network_id
        for network_id, network in networks.items()
        for word in (network_id, network.name.en, *network.words)
    }
    day_first = cells.day_comes_first(row.cells["checked"] for row in rows)
    return {
        **dict.fromkeys(_PRICES, cells.money),
        "id": _id,
        "brand": _text,
        "name": _text,
        "network": partial(cells.network, networks=spellings),
        "billing": cells.is_postpaid,
        "period": cells.period,
        "data": cells.included_data,
        "calls": partial(cells.included_calls, networks=spellings),
        "sms": partial(cells.included_sms, networks=spellings),
        "term": cells.months,
        "notice": cells.months,
        "refill": cells.volume,
        "eu_data": cells.volume,
        "promotion": cells.is_yes,
        "checked": partial(cells.day, day_first=day_first),
        "url": cells.link,
        "source": partial(_text, length_max=_SOURCE_LENGTH_MAX),
        "assumed": _assumed,
    }


def _offer(
    row: _Row, readers: Mapping[str, Callable[[str], Any]], problems: list[str]
) -> Offer | None:
    """The row's offer; or None, with what is wrong added to `problems`."""
    values: dict[str, Any] = {"term_months": 0}
    found = [row.problem(name, "it must not be empty") for name in _REQUIRED if not row.cells[name]]
    for column, cell in row.cells.items():
        if cell and column in readers:
            try:
                value = readers[column](cell)
            except ValueError as error:
                found.append(row.problem(column, str(error)[:300]))
            else:
                values |= value if isinstance(value, dict) else {_FIELDS[column]: value}
    offer = Offer(**values)
    found = found or [row.problem(*problem) for problem in _contradictions(offer)]
    problems += found
    return None if found else offer


def _contradictions(offer: Offer) -> Iterator[tuple[str, str]]:
    if not offer.cycle and (offer.fee or offer.includes_something or offer.postpaid):
        yield "period", 'a fee, a bill or an included amount needs one, such as "28 days"'
    if offer.refill_kb and (offer.kb or 0) <= 0:
        yield "refill", "a refill needs a volume in the column data"
    if offer.refill_kb and len(f"{offer.market_id}{REFILL_ENDING}") > _ID_LENGTH_MAX:
        yield "id", f"with a refill it has {_ID_LENGTH_MAX - len(REFILL_ENDING)} characters at most"


def _id(cell: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]*", cell) or len(cell) > _ID_LENGTH_MAX:
        raise ValueError(
            f'"{cell}" is no id; use up to {_ID_LENGTH_MAX} lower-case letters, digits and hyphens'
        )
    if cell.startswith(OWN_PREFIX):
        raise ValueError(f'only users\' own ids begin with "{OWN_PREFIX}"')
    return cell


def _text(cell: str, length_max: int = _TEXT_LENGTH_MAX) -> str:
    if len(cell) > length_max:
        raise ValueError(f"it is longer than {length_max} characters")
    if re.search(r"[\x00-\x1f\x7f]", cell):
        raise ValueError("it holds an invisible control character; type the cell again")
    return cell


def _assumed(cell: str) -> tuple[str, ...]:
    columns = re.findall(r"[^\s,;]+", cell.lower())
    for column in columns:
        if column not in _FIELDS:
            raise ValueError(f'there is no column "{column}"; {did_you_mean(column, [*_FIELDS])}')
    return tuple(_FIELDS[column] for column in columns)
