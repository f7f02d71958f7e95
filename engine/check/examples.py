"""Worked examples: a small usage log and the figures that the price list gives for it."""

import csv
import io
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal, InvalidOperation
from typing import Annotated

from pydantic import BeforeValidator, Field

from engine.account.fold import schedule
from engine.account.replay import PlanError, Replay, open_account, replay
from engine.account.state import NoticeKind
from engine.money import from_euros, money_text
from engine.rating.charge import Charge
from engine.readers.errors import UsageError
from engine.readers.reader import read_usage
from engine.records import Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Status
from engine.tariffs.problems import TariffError
from engine.tariffs.schema import Table
from engine.times import instant, local

_STATUSES = frozenset(Status)
_Plans = Annotated[
    list[str], BeforeValidator(lambda plan: [plan] if isinstance(plan, str) else plan)
]


class Example(Table):
    name: str
    plan: _Plans = Field(min_length=1)
    own: str = ""
    options: tuple[str, ...] = ()
    set: tuple[str, ...] = ()
    balance: Decimal | None = None
    start: datetime | None = None
    until: datetime | None = None
    log: str = ""
    fees: list[str] | None = None
    notices: list[str] | None = None
    total: Decimal | None = None
    left: Decimal | None = None


class Examples(Table):
    example: list[Example] = Field(min_length=1)


def run_example(example: Example, plan: str, catalog: Catalog) -> tuple[Replay | None, list[str]]:
    """The replay, and each way in which it differs from the example."""
    try:
        records, expected = _read_log(example.log.strip())
        times = [record.time for record in records]
        times += (instant(time) for time in (example.start, example.until) if time)
        if not times:
            return None, ["it needs a `log`, or `start` and `until`"]
        account = open_account(
            catalog,
            plan,
            instant(example.start) if example.start else min(times),
            example.options,
            dict(setting.partition("=")[::2] for setting in example.set),
            None if example.balance is None else from_euros(example.balance),
            example.own,
        )
        account.keeps_notices = example.notices is not None
        schedule(account)
        result = replay(account, records, instant(example.until) if example.until else max(times))
        return result, list(_differences(example, expected, result))
    except (PlanError, TariffError, UsageError) as error:
        return None, [str(error)]
    except InvalidOperation:
        return None, ['an `expect` cell or a fee is no amount; write "0.18" or "0 throttled"']


def _read_log(log: str) -> tuple[list[Record], list[str]]:
    if not log:
        return [], []
    reading = read_usage(log.encode())
    if reading.problems:
        raise reading.problems[0]
    rows = csv.DictReader(io.StringIO(log), restval="")
    return reading.records, [row.get("expect", "") for row in rows]


def _differences(example: Example, expected: list[str], result: Replay) -> Iterator[str]:
    for row, (cell, charge) in enumerate(zip(expected, result.charges, strict=False), 1):
        if not _agrees(cell, charge):
            cost = "" if charge.cost is None else money_text(charge.cost)
            yield f"log row {row}: expected {cell or '0'}, got {cost} {charge.status}"
    if example.fees is not None:
        fees = sorted((_minute(fee.time), fee.cost) for fee in result.fees)
        if fees != sorted((fee[:16], from_euros(Decimal(fee[17:]))) for fee in example.fees):
            yield f"fees: got {[f'{time} {money_text(cost)}' for time, cost in fees]}"
    if example.notices is not None:
        notices = [
            f"{_minute(notice.time)} {notice.kind} {notice.detail}".strip()
            for notice in result.account.notices
            if notice.kind != NoticeKind.REVIEW
        ]
        if notices != example.notices:
            yield f"notices: got {notices}"
    for key, wanted, got in (
        ("total", example.total, result.total),
        ("left", example.left, result.balance),
    ):
        if wanted is not None and from_euros(wanted) != got:
            yield f"{key}: expected {wanted}, got {'none' if got is None else money_text(got)}"


def _agrees(cell: str, charge: Charge) -> bool:
    words = cell.split()
    status = next((word for word in words if word in _STATUSES), "ok")
    cost = from_euros(Decimal(next((word for word in words if word not in _STATUSES), "0")))
    return (charge.cost, charge.status) == (None if status == Status.UNPRICED else cost, status)


def _minute(time: int) -> str:
    return f"{local(time):%Y-%m-%d %H:%M}"
