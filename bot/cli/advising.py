"""`tarifbot advise`."""

import gc
import json
import sys
import time
from argparse import Namespace

from bot.cli.arguments import InputError
from bot.cli.progress import working
from bot.cli.tables import print_table
from bot.cli.tariff_files import read_catalog
from bot.cli.usage_files import read_files
from engine.advice.choice import Choice
from engine.advice.customer import assumed_setup
from engine.advice.ranking import Comparison, comparable_plans
from engine.advice.usage.log import usage_log
from engine.advice.usage.stated import with_data
from engine.money import CENT, money_text, round_half_up
from engine.records import Kind
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import local


def advise(arguments: Namespace) -> int:
    # A replay makes many small objects and no cycles; collecting would only cost time.
    gc.disable()
    catalog = read_catalog()
    usage = read_files(arguments, catalog)
    log = usage_log(usage.records, arguments.start, arguments.until)
    if not log.records:
        within = " between --start and --until" if arguments.start or arguments.until else ""
        raise InputError(f"{usage.name}: no calls, messages or data{within}")
    plans = _market_plans(arguments, catalog) if arguments.market else _listed(arguments, catalog)
    if arguments.data is not None:
        log = with_data(log, arguments.data)
    elif arguments.line == "mobile" and not any(r.kind == Kind.DATA for r in log.records):
        _note('the file holds no data volume; add yours with --data "2 GB"')
    with working("Comparing plans"):
        comparison = Comparison(catalog, plans, log)
        ranking = comparison.ranking()
    if arguments.json:
        print(json.dumps({"ranking": [_as_json(choice) for choice in ranking]}, indent=1))
    else:
        print(f"{len(log.records)} records in {log.days} days from {local(log.start):%Y-%m-%d}")
        if arguments.market:
            print(f"A selection of {len(plans)} plans, not the whole market.")
        _print_ranking(catalog, ranking)
        _print_footnotes(catalog, ranking, comparison.cheapest_at_any_speed())
    return 0


def _note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


def _listed(arguments: Namespace, catalog: Catalog) -> list[Product]:
    plans = comparable_plans(catalog, arguments.line, business=arguments.business)
    has_market = arguments.line == "mobile" and catalog.market.offers
    if not plans:
        hint = "; --market ranks the plans of market.csv" if has_market else ""
        raise InputError(f"the tariffs have no plan for --line {arguments.line}{hint}")
    if has_market:
        _note("this ranks the price lists; for the plans of today add --market")
    return plans


def _market_plans(arguments: Namespace, catalog: Catalog) -> list[Product]:
    if arguments.business or arguments.line != "mobile":
        raise InputError("--market has mobile plans for everyone; leave out --business and --line")
    if not catalog.market.offers:
        raise InputError("--market needs a market.csv in the tariff folder, and there is none")
    if catalog.market.is_stale(int(time.time())):
        _note(f"the newest price is of {catalog.market.newest}; ask the provider for today's")
    return list(catalog.market_plans())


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


def _megabytes(kb: int) -> str:
    return f"{-(-kb // 1024)} MB"


def _remarks(catalog: Catalog, choice: Choice) -> str:
    remarks = [f"{count}x {name}" for name, count in choice.add_ons.items()]
    if choice.shortage.throttled:
        remarks.append(f"{_megabytes(choice.shortage.throttled)} throttled")
    if choice.shortage.blocked:
        remarks.append(f"{_megabytes(choice.shortage.blocked)} blocked")
    if choice.unpriced:
        remarks.append(f"{choice.unpriced} without a price")
    if choice.plan.term and (minimum := choice.plan.term.minimum):
        remarks.append(f"minimum term {minimum.length} {minimum.unit}")
    if setup := assumed_setup(catalog, choice.plan):
        remarks.append(f"set-up taken as {_cents(setup)}")
    if (offer := catalog.market.offers.get(choice.plan.id)) and offer.promotion:
        remarks.append("promotion")
    return ", ".join(remarks)


def _print_ranking(catalog: Catalog, ranking: list[Choice]) -> None:
    rows = [("#", "Plan and options", "Per 30 days €", "This period €", "List of", "Remarks")]
    for place, choice in enumerate(ranking, 1):
        costs = _cents(choice.per_30_days), _cents(choice.total)
        date = str(choice.plan.price_list.date or "undated")
        rows.append((str(place), _title(choice), *costs, date, _remarks(catalog, choice)))
    print()
    print_table(rows, (0, 2, 3))
    print()


def _print_footnotes(catalog: Catalog, ranking: list[Choice], slow: Choice) -> None:
    best = ranking[0]
    print("Per 30 days counts fees by the day and spreads one-off fees over 24 months.")
    if any(assumed_setup(catalog, choice.plan) for choice in ranking):
        print("There, an unknown set-up fee is the highest known for its kind of billing.")
    if any(choice.unpriced for choice in ranking):
        print("There, a record without a price counts at the dearest plan's price, if any has one.")
    if any(choice.shortage.total or choice.gap_share for choice in ranking):
        print("Plans that lack data or prices come after the others. Their MB are per 30 days.")
    if best.shortage.throttled or best.shortage.blocked:
        print("No plan gives all of this data at full speed; the first one lacks the least.")
    if best.unpriced:
        print("The first plan has no price for some records, so it will cost more than shown.")
    if slow.shortage.throttled and slow.per_30_days < best.per_30_days:
        print(f"Cheaper but throttled: {_title(slow)}, {_cents(slow.per_30_days)} € per 30 days.")
    if any(choice.plan.price_list.historic for choice in ranking):
        print("These price lists are historic; the plans may no longer be offered.")
