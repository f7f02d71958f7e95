"""The commands and their flags."""

from argparse import ArgumentParser, ArgumentTypeError
from datetime import datetime
from decimal import Decimal, InvalidOperation
from pathlib import Path

from engine.money import from_euros, to_euros
from engine.readers.choices import CHOICE_FLAGS
from engine.records import AMOUNT_MAX, TIME_MAX, TIME_MIN
from engine.tariffs.quantities import Measure, Size, parse_size
from engine.times import instant


class InputError(Exception):
    """Bad input: printed without a traceback, with exit status 2."""


def _time(text: str) -> int:
    try:
        time = instant(datetime.fromisoformat(text.strip()))
    except (ValueError, OverflowError):
        time = 0
    if not TIME_MIN <= time <= TIME_MAX:
        raise ArgumentTypeError(
            f'"{text}" is no time from 1990 to 2099; write 2014-03-01 or "2014-03-01 10:00"'
        )
    return time


def _euros(text: str) -> int:
    try:
        euros = Decimal(text.replace("€", "").replace(",", ".").strip())
        if abs(euros) <= to_euros(AMOUNT_MAX):
            return from_euros(round(euros, 6))
    except InvalidOperation:
        pass
    raise ArgumentTypeError(f'"{text}" is no amount up to 100000; write 15 or 12.34')


def _volume(text: str) -> int:
    try:
        size = Size(0, Measure.KB) if text.strip() == "0" else parse_size(text.replace(",", "."))
        if size.measure == Measure.KB:
            return size.amount
    except ValueError:
        pass
    raise ArgumentTypeError(f'"{text}" is no volume; write "500 MB", "1.5 GB" or 0')


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f'"{text}" is no setting; write KEY=VALUE, such as cards=3')
    return key.strip(), value.strip()


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="tarifbot", description="The ledger of a German phone tariff.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, module: str, summary: str) -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(target=(module, name))
        return sub

    command("run", "serving", "run the bot and its scheduler; without a token, open `chat`")
    command("chat", "serving", "talk to the bot in the terminal")

    rate = _with_files(command("rate", "rating", "replay usage files on one plan"))
    rate.add_argument(
        "--plan", required=True, metavar="ID", help="an unknown ID, such as none, lists all"
    )
    rate.add_argument("--option", action="append", default=[], metavar="ID", help="book it first")
    rate.add_argument(
        "--set",
        action="append",
        default=[],
        type=_setting,
        metavar="KEY=VALUE",
        help="a setting of the plan",
    )
    rate.add_argument("--balance", type=_euros, metavar="EUR", help="default: never runs short")
    _with_period(rate, "included")

    advise = _with_files(command("advise", "advising", "rank plans and options for usage files"))
    advise.add_argument("--line", choices=("mobile", "fixed"), default="mobile")
    advise.add_argument("--business", action="store_true", help="include business plans")
    advise.add_argument("--market", action="store_true", help="rank today's plans of market.csv")
    advise.add_argument("--data", type=_volume, metavar="SIZE", help='per 30 days, such as "2 GB"')
    _with_period(advise, "excluded")

    _with_files(command("convert", "usage_files", "print any usage files as one usage CSV"))

    check = command("check", "checking", "validate tariff files and run their examples")
    check.add_argument("dir", nargs="?", type=Path, metavar="DIR")
    check.add_argument("--strict", action="store_true", help="fail on a price without an example")
    command("schema", "checking", "print the JSON Schema of tariff files")

    command("verify", "operating", "compare every stored account with a fresh replay").add_argument(
        "--repair", action="store_true", help="rebuild the accounts that differ"
    )
    command("backup", "operating", "copy the database to a file").add_argument("file", type=Path)
    restore = command("restore", "operating", "fill an empty database from a backup")
    restore.add_argument("file", type=Path)
    command("health", "operating", "exit with 0 if the running bot is well")
    return parser


def _with_files(parser: ArgumentParser) -> ArgumentParser:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="any supported usage files, or -"
    )
    group = parser.add_argument_group("where a file is ambiguous")
    for flag, key, summary in CHOICE_FLAGS:
        group.add_argument(
            flag, dest=f"choice_{key}", action="append", default=[], metavar="VALUE", help=summary
        )
    return parser


def _with_period(parser: ArgumentParser, until: str) -> None:
    parser.add_argument("--start", type=_time, metavar="TIME", help="default: the first record")
    parser.add_argument("--until", type=_time, metavar="TIME", help=f"{until}; default: the last")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
