"""The rating engine: pure, with time as an argument.

The names below are the public Python API; docs/architecture.md lists the fields that belong to it.
"""

from engine.account.replay import PlanError, rate
from engine.readers.errors import UsageError
from engine.readers.reader import read_usage
from engine.tariffs.catalog import load_catalog
from engine.tariffs.problems import TariffError

__all__ = ["PlanError", "TariffError", "UsageError", "load_catalog", "rate", "read_usage"]
