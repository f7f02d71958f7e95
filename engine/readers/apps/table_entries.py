"""A phone's log as a table: told from other tables by Android's times, codes or names."""

import re

from engine.readers.apps.android import EPOCH, PhoneLog
from engine.readers.apps.fields import Entry, Field, field_of, is_entry, layout
from engine.readers.choices import Choices, Role
from engine.readers.collector import Collector
from engine.readers.tables.headers import heading
from engine.readers.tables.table import Table, select
from engine.readers.usage_file import Format, UsageFile

# What the general table reader knows and a phone's log never has.
_OTHER_ROLES = {Role.CHARGED, Role.NET, Role.VOLUME, Role.QUANTITY, Role.COUNT, Role.UNIT}
_CONSTANT = r"CallType\.\w+|(?:INCOMING|OUTGOING|MISSED)(?:_TYPE)?|(?i:inbox)"


def read_phone_table(table: Table, choices: Choices) -> UsageFile | None:
    names = [name for name in table.header if field_of(name)]
    if not is_entry(names) or len(set(names)) < len(names) or not _is_phone_log(table, names):
        return None
    collector = Collector(Format.PHONE_LOG, choices)
    when = layout(tuple(names))[Field.TIME][0]
    columns = select(table, {name: table.header.index(name) for name in names}, when, collector)
    log = PhoneLog(collector, columns.of(when), in_table=True)
    columns.feed(collector, lambda row: log.read(Entry(0, row)))
    return log.finish()


def _is_phone_log(table: Table, names: list[str]) -> bool:
    def sample(field: Field) -> list[str]:
        indexes = map(table.header.index, layout(tuple(names)).get(field, ()))
        return [cell.strip() for i in indexes for row in table.sample for cell in row[i : i + 1]]

    unknown = {heading(name).role for name in table.header if name not in names}
    if not unknown.isdisjoint({*_OTHER_ROLES, Role.DURATION, Role.DIRECTION, Role.NUMBER}):
        return False
    if any(heading(name).name.startswith("roam") for name in table.header):
        return False
    types = {cell.removesuffix(".0") for cell in sample(Field.TYPE)}
    if any(map(EPOCH.fullmatch, sample(Field.TIME))):
        return True
    # A router has codes too, with other meanings, but gives no duration in bare seconds.
    in_seconds = not any(":" in cell for cell in sample(Field.DURATION))
    has_codes = in_seconds and "0" not in types and not types.isdisjoint("12")
    return has_codes or any(re.fullmatch(_CONSTANT, cell) for cell in types)
