"""When a prepaid SIM expires: by its tariff's rule, or by the date that the user has read."""

from dataclasses import dataclass
from typing import NamedTuple

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.warnings import sim_expiry
from engine.times import NEVER, Span, local, midnight


@dataclass(frozen=True)
class _Stated:
    day: int
    said_at: int
    # If it is this long after the last top-up, each top-up moves it.
    span: Span | None = None


class Expiry(NamedTuple):
    day: int
    is_stated: bool = False
    # There was a top-up after the user stated it, which usually moves it.
    may_have_moved: bool = False


_STATED: Kept[_Stated | None] = Kept("sim_expiry", _Stated | None, None)


def state_expiry(sim: Sim, day: int | None, span: Span | None = None) -> None:
    _STATED.set(sim, None if day is None else _Stated(day, sim.account.now, span))


def expiry_of(sim: Sim) -> Expiry | None:
    """A stated date holds until a top-up lets the tariff's rule give a newer one."""
    account, stated = sim.account, _STATED.get(sim)
    if not (account.held and account.prepaid):
        return None
    by_tariff = sim_expiry(account)
    if stated and stated.span:
        return Expiry(midnight(local(stated.span.after(account.last_topup)).date()), True)
    if stated:
        topped_up = account.last_topup > stated.said_at
        if not topped_up or by_tariff == NEVER:
            return Expiry(stated.day, True, topped_up)
    return None if by_tariff == NEVER else Expiry(by_tariff)
