"""A SIM's likely data volume today, for someone who logs little or nothing."""

from dataclasses import dataclass, replace

from bot.services.advice import pace, statement
from bot.services.advice.pace import MEASURED_MIN, Pace, Source
from bot.services.estimating.estimates import Estimate
from bot.services.ledger.sim import Sim
from engine.account.allowances import DataPeriod, Remainder, data_period, data_volumes
from engine.account.roaming import included_countries
from engine.account.state import Account
from engine.advice.add_ons import is_free
from engine.advice.estimate import Drain, Leg, Pauses
from engine.advice.usage.log import MONTH_DAYS
from engine.records import Kind
from engine.times import DAY, NEVER, day_number

# So many days of readings make "you use 6 of 25 GB" a fair statement.
SETTLED_DAYS = 45
# A smaller share of the volume, or difference between two paces, is not worth a remark.
_SHARE_MIN = 0.2
_FACTS_MAX = 20


@dataclass(frozen=True)
class DataEstimate(Estimate):
    size: int
    period_start: int
    period_end: int
    refills_free: bool = False
    # The products and names of the allowances that it takes together.
    volumes: frozenset[tuple[str, str]] = frozenset()

    def covers(self, rest: Remainder) -> bool:
        """Whether this allowance's own figure is outdated by the estimate."""
        return bool(self.unlogged) and (rest.product.id, rest.name) in self.volumes

    def lasts_until(self, time: int) -> bool:
        """Whether there is data on every day before this one."""
        if time >= self.period_end and self.days_early:
            return False
        if time > self.period_end and day_number(time) > day_number(self.period_end):
            next_ends = self.period_end + self.size * MONTH_DAYS * DAY // self.drain.per_month
            return self.left > 0 and (self.per_period <= self.size or next_ends >= time)
        return self.left > 0 and day_number(self.ends) >= day_number(time)

    @property
    def used(self) -> int:
        return self.size - self.left

    @property
    def read_as_used(self) -> int:
        return self.size - self.known

    @property
    def ends(self) -> int:
        """To the hour, since the next whole day's step may fall on the day after."""
        drain = self.drain
        time = drain.since + (self.known + drain.logged) * MONTH_DAYS * DAY // drain.per_month
        for start, end in drain.pauses:
            time += max(0, end - max(start, drain.since)) if start < time else 0
        return min(NEVER, max(time, self.now) if self.left else time)

    @property
    def days_early(self) -> int:
        return max(0, day_number(self.period_end) - day_number(min(self.ends, self.period_end)))

    @property
    def to_spare(self) -> int:
        """What would be left at the period's end."""
        return max(0, self.known - self.drain.unlogged(self.period_end))

    @property
    def per_day_left(self) -> int:
        """How much a day would make the volume last."""
        days = Leg(self.now, 0).steps(self.now, self.period_end, self.drain.pauses)
        return self.left // max(1, days)

    @property
    def trips(self) -> Pauses:
        """Those that take days off the rest of the period."""
        return tuple(p for p in self.drain.pauses if p[0] < self.period_end and p[1] > self.now)

    @property
    def per_period(self) -> int:
        return Drain(self.period_start, self.drain.per_month).used(self.period_end)

    @property
    def by_this_period(self) -> "DataEstimate | None":
        """At the pace of the running period alone, if that is clearly another."""
        seconds, used = self.drain.since - self.period_start, self.read_as_used
        has_paused = any(end > self.period_start for _, end in self.drain.pauses)
        if seconds < 2 * DAY or has_paused or used < self.size * _SHARE_MIN:
            return None
        per_month = used * MONTH_DAYS * DAY // seconds
        if abs(per_month - self.pace.per_month) < self.pace.per_month * _SHARE_MIN:
            return None
        drain = replace(self.drain, per_month=per_month)
        return replace(self, drain=drain, pace=Pace(per_month, Source.READINGS, seconds))

    @property
    def has_slack(self) -> bool:
        """Whether a much smaller volume would do."""
        return self.per_period * 2 <= self.size

    @property
    def is_settled(self) -> bool:
        return self.source == Source.READINGS and self.measured_days >= SETTLED_DAYS


def estimate(sim: Sim) -> DataEstimate | None:
    """None without a pace, and on a plan that has no volume for a period."""
    account, gauge = sim.account, sim.account.data_gauge
    period = data_period(account) if account.held else None
    if not period or period.is_guessed:
        return None
    since, logged = period.since_reading(gauge)
    found, seconds = pace.of_data(sim), account.now - since
    if logged > 0 and seconds >= MEASURED_MIN:
        # Entries may be incomplete, so they count only where they show more.
        by_entries = Pace(logged * MONTH_DAYS * DAY // seconds, Source.LOG, seconds)
        found = by_entries if not found or by_entries.per_month > found.per_month else found
    if not found or not found.per_month:
        return None
    since = account.now if found.source == Source.LOG else since
    # Where the plan holds as at home, its data is used as ever.
    away = statement.pauses(sim, trips=True, unless_in=included_countries(account))
    drain = Drain(since, found.per_month, pauses=away)
    if logged > 0 and found.source != Source.LOG:
        # As with money, entries count towards the pace only up to the last of them.
        times = (f.record.time for f in sim.facts.latest(_FACTS_MAX) if f.record.kind == Kind.DATA)
        logged = min(logged, drain.used(next(times, account.now)))
    drain = drain if found.source == Source.LOG else replace(drain, logged=logged)
    drain = _without_throttled_time(account, period, drain)
    volumes = frozenset((held.product.id, name) for held, name in data_volumes(account))
    of_period = period.size, period.start, period.end
    data = DataEstimate(period.left, drain, found, account.now, *of_period, volumes=volumes)
    is_short = data.days_early or not data.left
    return replace(data, refills_free=_refills_free(account)) if is_short else data


def _without_throttled_time(account: Account, period: DataPeriod, drain: Drain) -> Drain:
    """Use from before a pack was bought cannot have come out of that pack."""
    packs = sorted(
        (held.start, max(0, int(held.left(name, account.now))))
        for held, name in data_volumes(account)
        if held.start > drain.since
    )
    there = period.left - sum(left for _, left in packs)
    for bought, left in packs:
        drain = replace(drain, logged=drain.logged + max(0, drain.unlogged(bought) - there))
        there += left
    return drain


def _refills_free(account: Account) -> bool:
    options = account.catalog.options_for(account.plan.product)
    return any(o.refill and any(map(account.holding, o.requires)) and is_free(o) for o in options)
