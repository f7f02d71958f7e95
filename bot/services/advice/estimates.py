"""A SIM's likely balance and data today, for someone who logs little or nothing."""

from dataclasses import dataclass
from zlib import crc32

from bot.services.advice import usual
from bot.services.advice.statement import Statement, data_stated_at, statement_of
from bot.services.advice.usual import Source
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.allowances import data_period
from engine.account.gauges import Gauge
from engine.account.state import USAGE_POSTINGS
from engine.account.warnings import auto_topup_product
from engine.advice.estimate import Drain
from engine.advice.forecast import forecast
from engine.advice.log import MONTH_DAYS, Family
from engine.times import DAY, day_number

# Readings closer together than this say less than what the user has stated.
_MEASURED_MIN = 5 * DAY
# Someone whose readings show that they log this share of their use needs no estimate.
_LOGGED_SHARE_MIN = 0.9
# So many days of readings make "you use 6 of 25 GB" a fair statement.
SETTLED_DAYS = 45
# Stated usage is priced over this many months, so that no single renewal decides the pace.
_PRICED_MONTHS = 3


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
    source: Source
    now: int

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
class DataEstimate(Estimate):
    size: int
    period_start: int
    period_end: int
    # How many days of use the readings cover.
    measured_days: int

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
    gauge = account.money_gauge
    if not (account.held and account.can_run_short and gauge.since) or auto_topup_product(account):
        return None
    stated = _stated_cost(sim)
    pace = _pace(gauge, stated.per_month if stated else None, stated.stated_at if stated else 0)
    if not pace:
        return None
    drain = Drain(gauge.since, pace[0], gauge.counter)
    if account.last_topup > gauge.since:
        # Nothing was spent while the card was empty.
        excess = drain.unlogged(account.last_topup) - max(0, account.balance_before_topup)
        drain = Drain(gauge.since, pace[0], gauge.counter + max(0, excess))
    return Estimate(account.balance, drain, pace[1], account.now)


def data(sim: Sim) -> DataEstimate | None:
    """None without a pace, and on a plan that has no volume for a period."""
    account, gauge = sim.account, sim.account.data_gauge
    stated = sim.preferences.kb
    if not (account.held and (stated or gauge.stretches)):
        return None
    period, pace = data_period(account), _pace(gauge, stated, data_stated_at(sim))
    if not (period and pace) or period.is_guessed:
        return None
    since, logged = period.since_reading(gauge)
    drain, days = Drain(since, pace[0], logged), gauge.measured.seconds // DAY
    return DataEstimate(
        period.left, drain, pace[1], account.now, period.size, period.start, period.end, days
    )


def data_by_entries(sim: Sim) -> DataEstimate | None:
    """The pace of the running period by what is known to be used, for want of a better one."""
    account = sim.account
    period = data_period(account)
    if not period or period.is_guessed or (seconds := account.now - period.start) < _MEASURED_MIN:
        return None
    if not (used := period.size - period.left):
        return None
    drain = Drain(account.now, used * MONTH_DAYS * DAY // seconds)
    return DataEstimate(
        period.left, drain, Source.READINGS, account.now, period.size, period.start, period.end, 0
    )


def _pace(gauge: Gauge, stated: int | None, stated_at: int) -> tuple[int, Source] | None:
    """The use per 30 days: by the readings, unless they are few or older than the statement."""
    seconds, used, logged = gauge.measured
    is_measured = seconds >= (_MEASURED_MIN if stated else 2 * DAY)
    if not is_measured or (stated and stated_at > gauge.since):
        return (stated, Source.STATED) if stated else None
    if logged >= used * _LOGGED_SHARE_MIN:
        return None
    return used * MONTH_DAYS * DAY // seconds, Source.READINGS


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
