"""A top-up that comes on a fixed day of each month, and that the bot enters by itself."""

from calendar import monthrange
from dataclasses import dataclass, replace

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.records import Kind, Record
from engine.times import YEAR, local, midnight, month_start

# A forecast reaches two years, and looks one further for the end of the money.
_MONTHS_AHEAD = 3 * 12 + 2


@dataclass(frozen=True)
class StandingTopUp:
    amount: int
    day: int
    # Those up to this time have been entered, or came before it was set up.
    counted_until: int
    # It does not follow the user to another provider.
    provider: str

    def times(self, until: int) -> list[int]:
        """A day that a month lacks is that month's last."""
        found, month = [], month_start(self.counted_until)
        while month <= until:
            first = local(month).date()
            day = min(self.day, monthrange(first.year, first.month)[1])
            found.append(midnight(first.replace(day=day)))
            month = month_start(month, 1)
        return [time for time in found if self.counted_until < time <= until]

    @property
    def next(self) -> int:
        return self.times(month_start(self.counted_until, 2))[0]


_STANDING: Kept[StandingTopUp | None] = Kept("standing top-up", StandingTopUp | None, None)


def of(sim: Sim) -> StandingTopUp | None:
    if not (standing := _STANDING.get(sim)):
        return None
    account = sim.account
    applies = account.held and account.prepaid
    return standing if applies and account.plan.product.provider == standing.provider else None


def proposed(sim: Sim, amount: int, day: int, *, with_today: bool = True) -> StandingTopUp:
    """One that is due today counts, unless a top-up has been entered today."""
    today = midnight(local(sim.now).date())
    since = today - 1 if with_today and sim.account.last_topup < today else sim.now
    return StandingTopUp(amount, day, since, sim.account.plan.product.provider)


def start(sim: Sim, standing: StandingTopUp) -> None:
    _STANDING.set(sim, standing)


def stop(sim: Sim) -> None:
    _STANDING.set(sim, None)


def coming(sim: Sim, until: int = 0) -> tuple[tuple[int, int], ...]:
    """The time and the amount of each one to come."""
    if not (standing := of(sim)):
        return ()
    times = standing.times(until or month_start(sim.account.now, _MONTHS_AHEAD))
    return tuple((time, standing.amount) for time in times if time > sim.account.now)


def sum_until(sim: Sim, time: int) -> int:
    return sum(amount for _, amount in coming(sim, time))


def take_due(sim: Sim) -> list[Record]:
    """Those that have fallen due, which then count as entered."""
    if sim.household.read_only or not (standing := _STANDING.get(sim)) or standing.next > sim.now:
        return []
    if not of(sim):
        stop(sim)
        return []
    _STANDING.set(sim, replace(standing, counted_until=sim.now))
    times = (time for time in standing.times(sim.now) if time > sim.now - 2 * YEAR)
    return [Record(time, Kind.TOPUP, amount=standing.amount) for time in times]
