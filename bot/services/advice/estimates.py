"""A SIM's likely balance and data today, for someone who logs little or nothing."""

from dataclasses import dataclass, replace

from bot.services.advice import pace, spending, statement
from bot.services.advice.pace import MEASURED_MIN, Pace, Source
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.allowances import DataPeriod, Remainder, data_period, data_volumes
from engine.account.state import Account
from engine.account.warnings import auto_topup_product
from engine.advice.add_ons import is_free
from engine.advice.estimate import Drain, Spend
from engine.advice.usage.log import MONTH_DAYS
from engine.records import Kind
from engine.times import DAY, NEVER, day_number

# So many days of readings make "you use 6 of 25 GB" a fair statement.
SETTLED_DAYS = 45
# Less of the volume than this is not worth a remark, however fast it went.
_SPURT_SHARE_MIN = 0.2
_FACTS_MAX = 20
# The time of a debit that the ledger made and the user says has failed.
SAID_FAILED = Kept("debit said to have failed", int, 0)
# That of one which the estimate doubted, and about which a later reading said nothing.
UNCONFIRMED_DEBIT = Kept("unconfirmed debit", int, 0, derived=True)
_LAST_DRAINS: Kept[dict[str, Spend]] = Kept("last drains", dict[str, Spend], {})
# After this long without a reading, an estimate says that it may be far off.
_STALE = 90 * DAY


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


@dataclass(frozen=True)
class MoneyEstimate(Estimate):
    drain: Spend
    # The ledger's last debit probably failed. Then nobody can say what is on the card.
    is_in_doubt: bool = False

    @property
    def spent(self) -> int:
        """The unlogged use, which cannot be more than there was."""
        return self.known - self.left

    @property
    def is_stale(self) -> bool:
        return self.now - self.drain.since > _STALE

    @property
    def weekly_call(self) -> int:
        """Its cost, if that is all the use."""
        leg = self.drain.leg_at(self.now)
        return 0 if leg.weekday is None else leg.cost

    @property
    def pauses(self) -> list[tuple[int, int]]:
        """Those that bear on the time since the reading."""
        return [each for each in self.drain.pauses if each[1] > self.drain.since]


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
        return self.left // max(1, day_number(self.period_end) - day_number(self.now))

    @property
    def per_period(self) -> int:
        return Drain(self.period_start, self.drain.per_month).used(self.period_end)

    @property
    def is_spurting(self) -> bool:
        """Whether this period has taken far more so far than the pace explains."""
        usual = Drain(self.period_start, self.drain.per_month).used(self.now + DAY)
        return self.used > max(2 * usual, self.size * _SPURT_SHARE_MIN)

    @property
    def has_slack(self) -> bool:
        """Whether a much smaller volume would do."""
        return self.per_period * 2 <= self.size

    @property
    def is_settled(self) -> bool:
        return self.source == Source.READINGS and self.measured_days >= SETTLED_DAYS


def balance(sim: Sim) -> MoneyEstimate | None:
    """None without a pace, and where the balance is unknown or tops itself up."""
    account = sim.account
    is_known = account.held and account.can_run_short and account.money_gauge.since
    found = spending.pace_of(sim) if is_known else None
    if not found or auto_topup_product(account):
        return None
    usual_pace, drain = found
    is_in_doubt = _has_probably_failed(sim, drain)
    drain = replace(drain, logged=spending.accounted_for(sim, drain))
    return MoneyEstimate(account.balance, drain, usual_pace, account.now, is_in_doubt)


def _has_probably_failed(sim: Sim, drain: Spend) -> bool:
    """Whether the unlogged use had taken the money that the ledger paid the last debit with."""
    account, plan = sim.account, sim.account.plan
    if not (plan.in_force and plan.period_fee() and plan.start > drain.since):
        return False
    if SAID_FAILED.get(sim) == plan.start:
        return True
    later = next((t for t in account.topups_since_reading if t.time > plan.start), None)
    unlogged = drain.used(plan.start) - spending.accounted_for(sim, drain, plan.start)
    return unlogged > max(0, later.balance if later else account.balance)


def may_be_unpaid(sim: Sim) -> bool:
    """Whether the last debit may have failed, by the user's word or by the estimate."""
    money, plan = balance(sim), sim.account.plan
    is_noted = plan.start in (SAID_FAILED.get(sim), UNCONFIRMED_DEBIT.get(sim))
    return (is_noted and plan.in_force) or bool(money and money.is_in_doubt)


def remember(sim: Sim, money: MoneyEstimate | None) -> None:
    """Keep the estimate by provider, for the credit that stays behind after a move."""
    if money:
        provider = sim.account.plan.product.provider
        _LAST_DRAINS.set(sim, _LAST_DRAINS.get(sim) | {provider: money.drain})


def left_behind(sim: Sim, before: Account) -> int:
    """The balance that was last shown for a card which has been left."""
    drain = _LAST_DRAINS.get(sim).get(before.plan.product.provider)
    is_its_own = drain and drain.since == before.money_gauge.since
    return max(0, before.balance - (drain.unlogged(before.now) if drain and is_its_own else 0))


def balance_after(sim: Sim, cost: int | None) -> int | None:
    """From the figure that /balance gives. None if there is none, or the cost is unknown."""
    account, money = sim.account, balance(sim)
    is_known = account.held and account.can_run_short and not (money and money.is_in_doubt)
    if cost is None or not is_known:
        return None
    return (money.left if money else account.balance) - cost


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
    since = account.now if found.source == Source.LOG else since
    drain = Drain(since, found.per_month, pauses=statement.pauses(sim, trips_only=True))
    if logged > 0 and found.source != Source.LOG:
        # As with money, entries count towards the pace only up to the last of them.
        times = (f.record.time for f in sim.facts.latest(_FACTS_MAX) if f.record.kind == Kind.DATA)
        logged = min(logged, drain.used(next(times, account.now)))
    drain = drain if found.source == Source.LOG else replace(drain, logged=logged)
    drain = _without_throttled_time(account, period, drain)
    volumes = frozenset((held.product.id, name) for held, name in data_volumes(account))
    of_period = period.size, period.start, period.end
    estimate = DataEstimate(period.left, drain, found, account.now, *of_period, volumes=volumes)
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
