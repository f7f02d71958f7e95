"""`tarifbot check` and `tarifbot schema`."""

import json
from argparse import Namespace

from bot.cli.arguments import InputError
from bot.cli.tariff_files import tariff_folder
from engine.check.report import check_files
from engine.tariffs.files import read_folder
from engine.tariffs.problems import TariffError
from engine.tariffs.schema import PriceList


def check(arguments: Namespace) -> int:
    try:
        report = check_files(read_folder(arguments.dir or tariff_folder()))
    except TariffError as error:
        raise InputError(str(error)) from None
    problems = report.problems + (report.unreached if arguments.strict else [])
    if problems or not report.catalog:
        raise InputError("the tariff files have problems:\n" + "\n".join(problems))
    for line in report.unreached:
        print(f"note: {line}")
    plans = len(report.catalog.plans)
    print(
        f"OK: {plans} plans, {len(report.catalog.products) - plans} options, "
        f"{report.prices} prices ({report.misprints} marked as misprints), "
        f"{report.examples} example runs, {len(report.unreached)} prices or rows without an example"
    )
    market = report.catalog.market
    if market.offers:
        old = len(market.offers) - len(market.current)
        print(
            f"Market: {len(market.offers)} plans of {len(market.brands)} brands, "
            f"the newest of {market.newest}, {old} too old to be ranked"
        )
    return 0


def schema(_: Namespace) -> int:
    print(json.dumps(PriceList.model_json_schema(), indent=1, ensure_ascii=False))
    return 0
