"""How long a user's balance lasts, with or without a top-up that they plan."""

from dataclasses import dataclass

from bot.services.advice.usual import Usual
from engine.account.state import Account
from engine.account.warnings import auto_topup_product
from engine.advice.forecast import Forecast, forecast
from engine.advice.log import Log
from engine.times import YEAR


@dataclass(frozen=True)
class Outlook:
    forecast: Forecast
    planned: int
    # It may lie up to a year beyond the forecast's end.
    runs_out: int | None
    usage: Usual
    # The part of the usage that was carried on.
    log: Log
    has_auto_topup: bool


def outlook(account: Account, usage: Usual, until: int, planned: int = 0) -> Outlook:
    """The planned top-up lasts until `until` if `forecast.top_up` is 0."""
    log = usage.everyday
    found = far = forecast(account, log, until, top_up=planned)
    if account.prepaid and account.balance_known and not found.runs_out:
        far = forecast(account, log, until + YEAR, top_up=planned, stop_when_out=True)
    return Outlook(found, planned, far.runs_out, usage, log, bool(auto_topup_product(account)))
