"""Alembic revisions, and the means to run them without a configuration file.

Alembic is imported only when there is something to migrate, since it takes 11 MB.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect

from bot.settings import SetupError

if TYPE_CHECKING:
    from alembic.config import Config

_FOLDER = Path(__file__).parent


def configuration(connection: Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


def known_revisions() -> list[str]:
    """Oldest first. The file of revision 0001 is named r0001_….py."""
    return sorted(file.name[1:5] for file in _FOLDER.glob("versions/r*.py"))


def revision(connection: Connection) -> str | None:
    """None for a database that tarifbot has not set up."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()


def is_current(connection: Connection) -> bool:
    """Whether nothing is left to migrate. A revision unknown to this version is refused."""
    found, known = revision(connection), known_revisions()
    if found is not None and found not in known:
        raise SetupError(
            f"The database was written by a newer tarifbot (revision {found}) and is left "
            "untouched. Upgrade tarifbot, or restore a backup made by this version."
        )
    return found == known[-1]


def upgrade(connection: Connection) -> None:
    """Migrate inside the caller's transaction, so that a failure leaves the old schema whole."""
    if not is_current(connection):
        from alembic import command

        command.upgrade(configuration(connection), "head")
