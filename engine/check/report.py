"""Checks a set of tariff files: format, net against gross, examples, and what they reach."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from engine.account.replay import Replay
from engine.check.examples import Example, Examples, run_example
from engine.tariffs.catalog import Catalog, build_catalog
from engine.tariffs.files import is_examples, parse
from engine.tariffs.model import Price, Rule
from engine.tariffs.problems import Place, TariffError


@dataclass
class Report:
    problems: list[str] = field(default_factory=list)
    # Prices and rows that no example reaches. They do not stop a reload.
    unreached: list[str] = field(default_factory=list)
    catalog: Catalog | None = None
    examples: int = 0
    prices: int = 0
    misprints: int = 0


def check_files(files: Mapping[str, str]) -> Report:
    try:
        catalog = build_catalog(files)
        for row_id in catalog.market.offers:
            catalog.get(row_id)
    except TariffError as error:
        return Report(error.problems)
    report = Report(catalog=catalog)
    reached: set[Price | Rule | None] = set()
    for name, text in sorted(files.items()):
        if is_examples(name):
            reached.update(_run_file(Place(name, text), catalog, report))
    for linker in catalog.lists.values():
        if linker.info.file not in files:
            continue
        for price, place in linker.prices:
            report.prices += 1
            report.misprints += bool(price.misprint)
            if problem := _vat_problem(price):
                report.problems.append(place.problem(problem))
            # A fee of 0 is never posted, so nothing could reach it.
            if price.euros and price not in reached:
                report.unreached.append(place.problem("no example reaches this price"))
        report.unreached += [
            place.problem("no example reaches this row")
            for rule, place in linker.rules.items()
            if rule not in reached and not (rule.price and rule.price.euros)
        ]
    return report


def _run_file(place: Place, catalog: Catalog, report: Report) -> Iterator[Price | Rule | None]:
    try:
        examples = parse(Examples, place).example
    except TariffError as error:
        report.problems += error.problems
        return
    for index, example in enumerate(examples):
        for plan in example.plan:
            report.examples += 1
            result, differences = run_example(example, plan, catalog)
            here = place.at("example", index)
            report.problems += [here.problem(f"{example.name} ({plan}): {d}") for d in differences]
            if result:
                yield from _reached(result, example)


def _reached(result: Replay, example: Example) -> Iterator[Price | Rule | None]:
    """Only what an example states counts: its rows always, its fees if it lists or totals them."""
    if example.fees is not None or example.total is not None:
        yield from (fee.price for fee in result.fees)
    for charge in result.charges:
        yield from (charge.rule, *charge.via)
        for part in charge.parts:
            yield from (part.rule, part.price)


def _vat_problem(price: Price) -> str | None:
    if price.net is None:
        return "`misprint` needs the printed `net`" if price.misprint else None
    factor = 1 + price.source.price_list.vat / 100
    # Lists round or cut the net figure at its last digit, and the gross one at the fourth.
    last_digit = Decimal(1).scaleb(min(-2, int(price.net.as_tuple().exponent)))
    agrees = abs(price.net * factor - price.euros) <= last_digit * factor + Decimal("0.0001")
    if agrees and price.misprint:
        return "it is marked as a misprint, but net and gross agree"
    if agrees or price.misprint:
        return None
    return (
        f"net {price.net} with VAT is {price.net * factor:.4f}, not {price.euros}; "
        "if the list prints it so, say that in `misprint`"
    )
