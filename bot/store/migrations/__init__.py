"""Alembic revisions, and the means to run them without a configuration file."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from bot.settings import SetupError


def configuration(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config


def revision(connection: Connection) -> str | None:
    """None for a database that tarifbot has not set up."""
    return MigrationContext.configure(connection).get_current_revision()


def is_current(connection: Connection) -> bool:
    """Whether nothing is left to migrate. A revision unknown to this version is refused."""
    scripts = ScriptDirectory.from_config(configuration(connection))
    found = revision(connection)
    if found is not None and found not in {each.revision for each in scripts.walk_revisions()}:
        raise SetupError(
            f"The database was written by a newer tarifbot (revision {found}) and is left "
            "untouched. Upgrade tarifbot, or restore a backup made by this version."
        )
    return found == scripts.get_current_head()


def upgrade(connection: Connection) -> None:
    """Migrate inside the caller's transaction, so that a failure leaves the old schema whole."""
    if not is_current(connection):
        command.upgrade(configuration(connection), "head")
