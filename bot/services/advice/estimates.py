"""A SIM's likely balance and data today, for someone who logs little or nothing."""

from dataclasses import dataclass, replace
from zlib import crc32

from bot.services.advice import one_offs, pace, standing, usual
from bot.services.advice.pace import MEASURED_MIN, Pace, Source
from bot.services.advice.statement import Statement, habits_ended, statement_of
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.allowances import DataPeriod, Remainder, data_period, data_volumes
from engine.account.state import USAGE_POSTINGS, Account
from engine.account.subscription import Subscription
from engine.account.warnings import auto_topup_product, missing_for
from engine.advice.add_ons import is_free
from engine.advice.estimate import Drain
from engine.advice.forecast import forecast
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.money import CENT, round_half_up
from engine.times import DAY, NEVER, day_number

# Someone whose readings show that they log this share of their use needs no estimate.
_LOGGED_SHARE_MIN = 0.9
# So many days of readings make "you use 6 of 25 GB" a fair statement.
SETTLED_DAYS = 45
# Stated usage is priced over this many months, so that no single renewal decides the pace.
_PRICED_MONTHS = 3
# Less of the volume than this is not worth a remark, however fast it went.
_SPURT_SHARE_MIN = 0.2


@dataclass(frozen=True)
class _StatedCost:
    """What the stated usage costs in 30 days. Pricing it for every message would be too slow."""

    statement: Statement
    stated_at: int
    # The products and tariff version that it was priced on.
    priced_on: str
    per_month: int


_STATED_COST: Kept[_StatedCost | None] = Kept("stated_cost", _StatedCost | None, None)


@dataclass(frozen=True)
class Estimate:
    """A known figure, and the use that has probably lowered it since."""

    known: int
    drain: Drain
    pace: Pace
    now: int

    @property
    def source(self) -> Source:
        return self.pace.source

    @property
    def measured_days(self) -> int:
        return self.pace.seconds // DAY

    @property
    def per_day(self) -> int:
        return self.pace.per_month // MONTH_DAYS

    @property
    def unlogged(self) -> int:
        return self.drain.unlogged(self.now)

    @property
    def left(self) -> int:
        return max(min(0, self.known), self.known - self.unlogged)

    @property
    def ends(self) -> int:
        """When it is used up, unless something is added or debited before."""
        return self.drain.exceeds(self.known - 1)

    def spent_by(self, time: int) -> int:
        """The unlogged use up to then, which cannot be more than there was."""
        return min(self.drain.unlogged(time), max(0, self.known))


@dataclass(frozen=True)
class Spurt:
    """What this period has taken so far, where that is far more than the pace explains."""

    used: int
    # When the rest is gone, if it goes on so.
    ends: int


@dataclass(frozen=True)
class DataEstimate(Estimate):
    size: int
    period_start: int
    period_end: int
    spurt: Spurt | None = None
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
    def ends(self) -> int:
        """To the hour, since the next whole day's step may fall on the day after."""
        drain = self.drain
        time = drain.since + (self.known + drain.logged) * MONTH_DAYS * DAY // drain.per_month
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
        return self.left // max(1, day_number(self.period_end) - day_number(self.now))

    @property
    def per_period(self) -> int:
        return self.drain.per_month * (self.period_end - self.period_start) // (MONTH_DAYS * DAY)

    @property
    def has_slack(self) -> bool:
        """Whether a much smaller volume would do."""
        return self.per_period * 2 <= self.size

    @property
    def is_settled(self) -> bool:
        return self.source == Source.READINGS and self.measured_days >= SETTLED_DAYS


def balance(sim: Sim) -> Estimate | None:
    """None without a pace, and where the balance is unknown or tops itself up."""
    account = sim.account
    gauge = one_offs.usual_gauge(sim)
    if not (account.held and account.can_run_short and gauge.since) or auto_topup_product(account):
        return None
    stated, stopped = _stated_cost(sim), max(habits_ended(sim).values(), default=0)
    # Readings from the time of a habit say nothing about the time after it.
    gauge = gauge.only_since(stopped - DAY) if stopped else gauge
    per_month, stated_at = (stated.per_month or None, stated.stated_at) if stated else (None, 0)
    if (fees_only := one_offs.fees_only_at(sim)) and fees_only >= stated_at:
        per_month, stated_at = 0, fees_only
    if not (found := pace.decide(gauge, per_month, stated_at)):
        return None
    found = found._replace(per_month=round_half_up(found.per_month, CENT))
    _, used, logged = gauge.measured
    if found.source == Source.READINGS and logged >= used * _LOGGED_SHARE_MIN:
        return None
    idle = _while_empty(account, found.per_month)
    # What was logged beyond the pace does not pay for the days to come.
    so_far = Drain(gauge.since, found.per_month, unit=CENT).unlogged(account.now)
    drain = Drain(gauge.since, found.per_month, min(gauge.counter + idle, so_far), CENT)
    return Estimate(account.balance, drain, found, account.now)


def _while_empty(account: Account, per_month: int) -> int:
    """The use at this pace that cannot have happened, since the card was empty."""
    since, idle = account.money_gauge.since, 0
    for top_up in account.topups_since_reading:
        drain, there = Drain(since, per_month, top_up.logged + idle, CENT), max(0, top_up.balance)
        if top_up.debit_time > since and drain.unlogged(top_up.debit_time) > there:
            # At this pace the debit failed, so its money stayed on the card until the top-up.
            there += top_up.debit
        idle += max(0, drain.unlogged(top_up.time) - there)
    return idle


def missing(sim: Sim, money: Estimate | None, renewing: Subscription) -> int:
    """What a renewal will lack, counting the unlogged use until then. Below 0 if some is spare."""
    coming = standing.sum_until(sim, renewing.end)
    spent = 0
    if money:
        to_come = money.drain.unlogged(renewing.end) - money.unlogged
        spent = money.spent_by(money.now) + min(to_come, max(0, money.left) + coming)
    return missing_for(sim.account, renewing) + spent - coming


def needed(sim: Sim, money: Estimate | None, renewing: Subscription) -> int:
    """The top-up that pays for a renewal and for the use until then, as in a forecast."""
    use = (
        money.spent_by(money.now) + money.drain.unlogged(renewing.end) - money.unlogged
        if money
        else 0
    )
    return missing(sim, None, renewing) + use


def data(sim: Sim) -> DataEstimate | None:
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
    drain = Drain(since, found.per_month, logged)
    if found.source == Source.LOG or logged > Drain(since, found.per_month).unlogged(account.now):
        # Use goes on from today, and does not wait for the pace to catch up with the entries.
        drain = Drain(account.now, found.per_month)
    drain = _without_throttled_time(account, period, drain)
    spurt = _spurt(period, found, gauge.since, account.now)
    estimate = DataEstimate(
        period.left, drain, found, account.now, period.size, period.start, period.end, spurt
    )
    volumes = frozenset((held.product.id, name) for held, name in data_volumes(account))
    estimate = replace(estimate, volumes=volumes)
    is_short = estimate.days_early or not estimate.left
    return replace(estimate, refills_free=_refills_free(account)) if is_short else estimate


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


def _spurt(period: DataPeriod, usual_pace: Pace, read_at: int, now: int) -> Spurt | None:
    used, seconds = period.size - period.left, read_at - period.start
    if seconds <= 0 or now - read_at >= DAY or used < period.size * _SPURT_SHARE_MIN:
        return None
    ends = read_at + period.left * seconds // used
    is_faster = used * MONTH_DAYS * DAY > 2 * usual_pace.per_month * seconds
    return Spurt(used, ends) if is_faster and period.left and ends < period.end else None


def _stated_cost(sim: Sim) -> _StatedCost | None:
    account, said = sim.account, statement_of(sim)
    if not (said.minutes or said.sms or said.kb or said.abroad):
        return None
    in_force = [held.product.key for held in account.held if held.in_force]
    priced_on = repr([in_force, sim.versioned.priced_by, crc32(account.own_text.encode())])
    known = _STATED_COST.get(sim)
    if known and (known.statement, known.priced_on) == (said, priced_on):
        return known
    log = usual.usual(sim, 0, insist=tuple(Family)).everyday
    ahead = forecast(account.unused_copy(), log, account.now + _PRICED_MONTHS * MONTH_DAYS * DAY)
    cost = ahead.usage_cost + sum(fee.cost for fee in ahead.fees if fee.kind in USAGE_POSTINGS)
    stated_at = known.stated_at if known and known.statement == said else sim.now
    _STATED_COST.set(sim, known := _StatedCost(said, stated_at, priced_on, cost // _PRICED_MONTHS))
    return known
