"""What the bot can do: one module for each group of commands.

A feature imports neither another feature, nor the store, nor aiogram.
"""

from importlib import import_module
from pkgutil import walk_packages

from bot.chat.feature import Features


def find_features() -> Features:
    """Collect the `feature` of every module below this package, so that no list needs keeping."""
    modules = (import_module(found.name) for found in walk_packages(__path__, f"{__name__}."))
    return Features(module.feature for module in modules if hasattr(module, "feature"))
