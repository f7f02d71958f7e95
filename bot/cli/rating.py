"""`tarifbot rate`."""

import gc
import json
import sys
from argparse import Namespace
from collections import Counter

import engine
from bot.cli.arguments import InputError
from bot.cli.progress import working
from bot.cli.tables import print_table
from bot.cli.tariff_files import read_catalog
from bot.cli.usage_files import GivenUsage, read_files
from bot.services.imports.objection import objection_to
from engine.account.replay import PlanError, Replay
from engine.money import money_text
from engine.rating.bill_check import Difference, check_bill
from engine.rating.charge import Charge, Reason
from engine.records import TIMED_KINDS, Kind, Record
from engine.tariffs.model import Status
from engine.tariffs.problems import TariffError
from engine.times import local

_REASONS = {
    Reason.NO_ROW: "the price list names no price",
    Reason.NUMBER: "the number is missing or incomplete",
    Reason.DURATION: "this plan needs the duration",
    Reason.OUTSIDE: "outside --start and --until",
}


def rate(arguments: Namespace) -> int:
    # A replay makes many small objects and no cycles; collecting would only cost time.
    gc.disable()
    catalog = read_catalog()
    usage = read_files(arguments, catalog)
    try:
        with working("Rating"):
            result = engine.rate(
                catalog,
                usage.records,
                arguments.plan,
                options=arguments.option,
                settings=dict(arguments.set),
                balance=arguments.balance,
                start=arguments.start,
                until=arguments.until,
            )
    except (PlanError, TariffError) as error:
        raise InputError(f"{usage.name}: {error}") from None
    differences = check_bill(usage.records, result.charges, usage.charged_step)
    if arguments.json:
        _print_json(result, usage, differences)
    else:
        _print_text(result, usage, differences)
    return 0


def _source(charge: Charge) -> str:
    return ", ".join(map(str, charge.sources))


def _reason(charge: Charge) -> str:
    if charge.status == Status.OK:
        return ""
    note = charge.rule.note.en if charge.rule and charge.rule.note else ""
    return _REASONS.get(charge.reason, charge.reason.replace("_", " ")) or note


def _print_json(result: Replay, usage: GivenUsage, differences: list[Difference]) -> None:
    # Most records share their status and source, so that text is encoded once.
    tails: dict[object, str] = {}
    rows = []
    for charge in result.charges:
        parts = charge.parts
        others = tuple(part.rule for part in parts) if len(parts) > 1 else None
        key = charge.status, charge.rule, charge.via, charge.reason, others
        if (tail := tails.get(key)) is None:
            fields = {"status": charge.status, "source": _source(charge) or None}
            tail = tails[key] = json.dumps(
                fields | ({"reason": r} if (r := _reason(charge)) else {})
            )
        cost = "null" if charge.cost is None else f'"{money_text(charge.cost)}"'
        rows.append(f'{{"cost": {cost}, {tail[1:]}')
    rest: dict[str, object] = {
        "fees": [
            {
                "time": local(fee.time).isoformat(),
                "item": fee.product.id,
                "cost": money_text(fee.cost),
                "kind": fee.kind,
            }
            for fee in result.fees
        ],
        "total": money_text(result.total),
        "balance": None if result.balance is None else money_text(result.balance),
    }
    if usage.charged_step:
        rest["differences"] = [
            {
                **({"file": str(usage.paths[found.position])} if usage.is_merged else {}),
                "line": usage.lines[found.position],
                "charged": money_text(found.charged),
                "cost": money_text(found.cost),
                "source": _source(found.charge),
            }
            for found in differences
        ]
    sys.stdout.write('{"records": [' + ",\n".join(rows) + "],\n" + json.dumps(rest)[1:] + "\n")


def _quantity(record: Record) -> str:
    if record.kind in TIMED_KINDS:
        return f"{record.seconds // 60}:{record.seconds % 60:02d}"
    if record.amount is not None:
        return money_text(record.amount)
    if record.kb:
        return f"{record.kb} KB"
    return f"{record.count}x" if record.count > 1 else ""


def _row(record: Record, charge: Charge) -> tuple[str, ...]:
    what = record.number or (record.item if record.kind != Kind.TARIFF else "")
    status = (
        "" if charge.status == Status.OK else f"{charge.status}: {_reason(charge)}".rstrip(": ")
    )
    cost = "?" if charge.cost is None else money_text(charge.cost)
    remark = "; ".join(text for text in (_source(charge), status) if text)
    return record.kind, what, record.country, _quantity(record), cost, remark


def _print_text(result: Replay, usage: GivenUsage, differences: list[Difference]) -> None:
    rows: list[tuple[int, tuple[str, ...]]] = [
        (fee.time, (f"fee: {fee.kind}", fee.product.id, "", "", money_text(fee.cost), source))
        for fee in result.fees
        for source in [str(fee.price.source) if fee.price else ""]
    ]
    rows += ((r.time, _row(r, c)) for r, c in zip(usage.records, result.charges, strict=True))
    rows.sort(key=lambda row: row[0])
    heading = ("Time", "Kind", "What", "In", "Amount", "Cost €", "Source")
    print_table([heading, *((f"{local(t):%Y-%m-%d %H:%M}", *row) for t, row in rows)], (4, 5))
    print(f"\nTotal: {money_text(result.total)} €")
    if result.balance is not None:
        print(f"Balance: {money_text(result.balance)} €")
    if unpriced := Counter(charge.status for charge in result.charges)[Status.UNPRICED]:
        print(f"Not in the total: {unpriced} without a price")
    if usage.charged_step:
        _print_bill_check(usage, differences)


def _print_bill_check(usage: GivenUsage, differences: list[Difference]) -> None:
    print(f"\nBill check: {len(differences)} records differ from the price list")
    for found in differences:
        file = f"{usage.paths[found.position]}, " if usage.is_merged else ""
        print(
            f"  {file}line {usage.lines[found.position]}: billed {money_text(found.charged)}, "
            f"list {money_text(found.cost)} ({_source(found.charge)})"
        )
    print(f"Billed above the list: {money_text(sum(found.excess for found in differences))} €")
    if objection := objection_to(differences, 0, prepaid=True):
        print(
            f"Object by {local(objection.deadline):%Y-%m-%d}, eight weeks after the first of them; "
            "on a contract, within eight weeks of getting the bill."
        )
    print("Bills often leave out what a flat rate covers, which would skew advice.")
