"""The tariffs that a command works with."""

import os
from pathlib import Path

from bot.cli.arguments import InputError
from engine.tariffs.catalog import Catalog, load_catalog
from engine.tariffs.problems import TariffError


def tariff_folder() -> Path | None:
    """TARIFBOT_TARIFFS alone: these commands must work whatever the other settings hold."""
    folder = os.environ.get("TARIFBOT_TARIFFS")
    if folder is None and Path(".env").is_file():
        from dotenv import dotenv_values

        folder = dotenv_values(".env").get("TARIFBOT_TARIFFS")
    return Path(folder).expanduser() if folder else None


def read_catalog() -> Catalog:
    try:
        return load_catalog(tariff_folder())
    except TariffError as error:
        raise InputError(str(error)) from None
