"""Decides which column of a table plays which role, and asks where the names do not tell."""

import re

from engine.readers.cells import terms
from engine.readers.cells.dates import has_day
from engine.readers.choices import NONE, Choices, Role
from engine.readers.errors import Problem, Question, UsageError
from engine.readers.tables.headers import Heading, heading
from engine.readers.tables.table import Table

REMARKS = ("first remark", "second remark")

_OPTIONS_MAX = 20


def assign_roles(table: Table, choices: Choices) -> dict[str, int]:
    positions = {
        role: _position(table, name)
        for role, name in choices.columns.items()
        if name.lower() != NONE
    }
    headings = {
        index: _by_content(heading(cell), _sample(table, index))
        for index, cell in enumerate(table.header)
        if index not in positions.values()
    }
    for role in Role:
        tiers = {index: found.tier for index, found in headings.items() if found.role == role}
        if role in choices.columns or not tiers:
            continue
        best = [index for index, tier in tiers.items() if tier == min(tiers.values())]
        # A net amount is of no use beside a gross one, and an empty column of none at all.
        if role == Role.NET and Role.CHARGED in positions:
            continue
        best = [index for index in best if _sample(table, index)] or best[:1]
        if role == Role.DURATION and len(best) > 1:
            best = [i for i in best if headings[i].unit == "seconds" != headings[i].name] or best
        if len(best) > 1:
            raise column_question(table, role, best)
        positions[role] = best[0]
    times = _sample(table, positions[Role.TIME]) if Role.TIME in positions else [""]
    if Role.DATE not in positions and (not times or any(map(has_day, times))):
        positions[Role.DATE] = positions.pop(Role.TIME)
    if Role.DATE not in positions:
        if not (unused := unused_columns(table, positions)) or Role.DATE in choices.columns:
            raise UsageError(Problem.NO_HEADER)
        raise column_question(table, Role.DATE, unused)
    # Beside the kind, a service or a status may say "WhatsApp" or Skip.MISSED.
    remarks = [
        index
        for index, found in headings.items()
        if index not in positions.values()
        and (found.name == "status" or (found.role == Role.KIND and found.tier != 2))
    ]
    return positions | dict(zip(REMARKS, remarks, strict=False))


def _sample(table: Table, index: int) -> list[str]:
    return [row[index].strip() for row in table.sample if index < len(row) and row[index].strip()]


def _by_content(found: Heading, cells: list[str]) -> Heading:
    """`Tag` may hold weekdays, `Ziel` a town, and any column words like "eingehend"."""
    if cells and not found.role and all(len(cell) < 30 for cell in cells):
        if all(map(terms.usage_kind, cells)) and len(set(map(terms.usage_kind, cells))) > 1:
            return Heading(found.name, Role.KIND, 3)
        if any(map(terms.direction, cells)) and all(
            terms.direction(cell) or terms.skip_reason(cell) for cell in cells
        ):
            return Heading(found.name, Role.DIRECTION, 1)
    digits = any(re.search(r"\d", cell) for cell in cells)
    if (
        cells
        and not digits
        and found.role in (Role.DATE, Role.TIME, Role.VOLUME, Role.COUNT, Role.QUANTITY)
    ):
        return Heading(found.name)
    if cells and not digits and found.role == Role.NUMBER:
        return found._replace(tier=found.tier + 3)
    return found


def unused_columns(table: Table, positions: dict[str, int]) -> list[int]:
    return [
        index
        for index in range(len(table.header))
        if index not in positions.values()
        and any(re.search(r"\d", cell) for cell in _sample(table, index))
    ]


def column_question(table: Table, role: str, candidates: list[int]) -> Question:
    options = [_option(table, index) for index in candidates[:_OPTIONS_MAX]]
    return Question(f"column:{role}", options + [NONE] * (role != Role.DATE), table.line, role=role)


def _option(table: Table, index: int) -> str:
    name = table.header[index]
    plain = 0 < len(name) <= 40 and name.isprintable() and name.lower() != NONE and name[0] != "#"
    return name if plain and table.header.count(name) == 1 else f"#{index + 1}"


def _position(table: Table, name: str) -> int:
    if re.fullmatch(r"#[0-9]{1,4}", name) and 1 <= int(name[1:]) <= len(table.header):
        return int(name[1:]) - 1
    if name in table.header:
        return table.header.index(name)
    if (folded := heading(name).name) and folded in table.names:
        return table.names.index(folded)
    expected = ", ".join(_option(table, i) for i in range(min(len(table.header), _OPTIONS_MAX)))
    raise UsageError(Problem.BAD_CHOICE, table.line, key="column", value=name, expected=expected)
