"""`tarifbot advise`."""

import gc
import json
import sys
from argparse import Namespace

from bot.cli.arguments import InputError
from bot.cli.tables import print_table
from bot.cli.tariff_files import check_networks, read_catalog
from bot.cli.usage_files import read_file
from engine.advice.log import Log, usage_log
from engine.advice.ranking import Choice, Comparison, comparable_plans
from engine.money import CENT, money_text, round_half_up
from engine.times import local


def advise(arguments: Namespace) -> int:
    # A replay makes many small objects and no cycles; collecting would only cost time.
    gc.disable()
    catalog, reading = read_catalog(), read_file(arguments)
    check_networks(arguments.file, reading, catalog)
    log = usage_log(reading.records, arguments.start, arguments.until)
    if not log.records:
        within = " between --start and --until" if arguments.start or arguments.until else ""
        raise InputError(f"{arguments.file}: no calls, messages or data{within}")
    plans = comparable_plans(catalog, arguments.line, business=arguments.business)
    if not plans:
        raise InputError(f"the tariffs have no plan for --line {arguments.line}")
    if arguments.data is not None:
        log = log.with_data(arguments.data)
    elif arguments.line == "mobile" and not log.per_month("data"):
        print('note: the file holds no data volume; add yours with --data "2 GB"', file=sys.stderr)
    comparison = Comparison(catalog, plans, log)
    ranking = comparison.ranking()
    if arguments.json:
        print(json.dumps({"ranking": [_as_json(choice) for choice in ranking]}, indent=1))
    else:
        _print_text(log, ranking, comparison.cheapest_at_any_speed())
    return 0


def _as_json(choice: Choice) -> dict[str, object]:
    return {
        "plan": choice.plan.id,
        "options": [option.id for option in choice.options],
        "total": money_text(choice.total),
        "per_30_days": money_text(choice.per_30_days),
        "throttled_kb": choice.throttled_kb,
        "unpriced": choice.unpriced,
        "add_ons": dict(choice.add_ons),
    }


def _cents(amount: int) -> str:
    return money_text(round_half_up(amount, CENT))[:-2]


def _title(choice: Choice) -> str:
    return " + ".join(product.id for product in (choice.plan, *choice.options))


def _remarks(choice: Choice) -> str:
    remarks = [f"{count}x {name}" for name, count in choice.add_ons.items()]
    if choice.throttled_kb:
        remarks.append(f"{-(-choice.throttled_kb // 1024)} MB throttled or blocked")
    if choice.unpriced:
        remarks.append(f"{choice.unpriced} without a price")
    if choice.plan.term and (minimum := choice.plan.term.minimum):
        remarks.append(f"minimum term {minimum.length} {minimum.unit}")
    return ", ".join(remarks)


def _print_text(log: Log, ranking: list[Choice], slow: Choice) -> None:
    print(f"{len(log.records)} records in {log.days} days from {local(log.start):%Y-%m-%d}\n")
    rows = [("#", "Plan and options", "Per 30 days €", "This period €", "List of", "Remarks")]
    for place, choice in enumerate(ranking, 1):
        costs = _cents(choice.per_30_days), _cents(choice.total)
        date = str(choice.plan.price_list.date or "undated")
        rows.append((str(place), _title(choice), *costs, date, _remarks(choice)))
    print_table(rows, (0, 2, 3))
    print("\nPer 30 days counts fees by the day and spreads one-off fees over the contract.")
    if any(choice.unpriced for choice in ranking):
        print("There, a record without a price counts at the dearest plan's price.")
    if slow.throttled_kb and slow.per_30_days < ranking[0].per_30_days:
        print(f"Cheaper but throttled: {_title(slow)}, {_cents(slow.per_30_days)} € per 30 days.")
    if any(choice.plan.price_list.historic for choice in ranking):
        print("These price lists are historic; the plans may no longer be offered.")
