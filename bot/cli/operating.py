"""`tarifbot verify`, `backup`, `restore` and `health`."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager

from bot.cli.arguments import InputError
from bot.runtime.health import healthy
from bot.settings import SetupError, load_settings
from bot.store import backup as backups
from bot.store import migrations
from bot.store.database import Database


@contextmanager
def reporting_setup_errors() -> Iterator[None]:
    try:
        yield
    except SetupError as error:
        raise InputError(str(error)) from None


def verify(arguments: Namespace) -> int:
    # Imported here, so that the health check stays light.
    from bot.services.ledger import verifying

    checked = wrong = 0
    with reporting_setup_errors():
        database = Database(load_settings().database_url, migrate=False)
        with closing(database):
            with database.reading() as connection:
                if not migrations.is_current(connection):
                    raise SetupError("The database needs a migration. Start the bot once first.")
            for person_id, problems, number in verifying.verify(database, repair=arguments.repair):
                checked += 1
                if problems:
                    wrong += 1
                    sim = f", SIM {number}" if number > 1 else ""
                    print(f"user {person_id}{sim}: {', '.join(problems)}")
    outcome = "were rebuilt" if arguments.repair else "differ from their replay"
    print(f"{checked} accounts checked, {wrong} {outcome}")
    return 1 if wrong and not arguments.repair else 0


def backup(arguments: Namespace) -> int:
    with reporting_setup_errors():
        backups.backup(load_settings().database_url, arguments.file)
    print(f"Saved to {arguments.file}")
    return 0


def restore(arguments: Namespace) -> int:
    with reporting_setup_errors():
        backups.restore(arguments.file, load_settings().database_url)
    print(f"Restored from {arguments.file}")
    return 0


def health(_: Namespace) -> int:
    # Docker reserves exit status 2, so every kind of trouble is 1 here.
    try:
        problem = healthy(load_settings())
    except SetupError as error:
        problem = str(error)
    print(problem or "healthy", file=sys.stderr if problem else sys.stdout)
    return 1 if problem else 0
