"""A SIM's likely balance today, for someone who logs little or nothing."""

from dataclasses import dataclass

from bot.services.advice import told_bills
from bot.services.advice.pace import Pace, Source
from bot.services.advice.statement import statement_of
from bot.services.estimating import spending
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.debits import amount_due
from engine.account.state import Account
from engine.account.subscription import Standing
from engine.account.warnings import auto_topup_product
from engine.advice.estimate import Drain, Spend
from engine.advice.usage.log import MONTH_DAYS
from engine.records import USAGE_KINDS
from engine.times import DAY, NEVER, end_of_day

_FACTS_MAX = 50
_WAITING = (Standing.UNPAID, Standing.GRACE)
# The time of a debit that the ledger made and the user says has failed.
SAID_FAILED = Kept("debit said to have failed", int, 0)
SAID_PAID = Kept("debit said to have gone through", int, 0)
# That of one which the estimate doubted, and about which a later reading said nothing.
UNCONFIRMED_DEBIT = Kept("unconfirmed debit", int, 0, derived=True)
# That of one which the estimate doubted. The doubt outlasts its period, until a reading comes.
_DOUBTED = Kept("doubted debit", int, 0, derived=True)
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


@dataclass(frozen=True)
class MoneyEstimate(Estimate):
    drain: Spend
    # When the ledger made a debit that probably failed. Then nobody can say what is on the card.
    doubted_debit: int = 0

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.doubted_debit)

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
        return leg.cost if leg.is_one_call and not leg.included else 0

    @property
    def pauses(self) -> list[tuple[int, int]]:
        """Those that bear on the time since the reading."""
        return [each for each in self.drain.pauses if each[1] > self.drain.since]

    @property
    def has_paid_for_minutes(self) -> bool:
        """Whether the usual calls have gone beyond the included minutes in this period."""
        included = self.drain.leg_at(self.now).included
        start = next(included.periods(self.now, self.now + 1))[0] if included else self.now
        return self.drain.used(self.now) > self.drain.used(start)

    @property
    def expects_call_today(self) -> bool:
        tonight = end_of_day(self.now)
        return bool(self.weekly_call) and self.drain.unlogged(tonight) > self.unlogged

    @property
    def recent_pauses(self) -> list[tuple[int, int]]:
        return [each for each in self.pauses if each[1] > self.now - 14 * DAY]


def balance(sim: Sim) -> MoneyEstimate | None:
    """None without a pace, and where the balance is unknown or tops itself up."""
    account = sim.account
    is_known = account.held and account.can_run_short and account.money_gauge.since
    found = spending.pace_of(sim) if is_known else None
    if not found or auto_topup_product(account):
        return None
    usual_pace, drain = found
    doubted = _DOUBTED.get(sim)
    # Within one period, a later start is that very debit, made late.
    is_earlier = account.plan.cycle and account.plan.cycle.after(doubted, 1) <= account.plan.start
    if not (doubted > drain.since and is_earlier):
        doubted = account.plan.start if _has_probably_failed(sim, drain) else 0
    drain = spending.with_entries(sim, drain)
    return MoneyEstimate(account.balance, drain, usual_pace, account.now, doubted)


def spent_in(sim: Sim, start: int, end: int) -> int:
    """The part of the estimated use that falls into this time."""
    if sim.account.held and not sim.account.prepaid:
        # Entries and told bills may hold the stated calls, so beside them nothing is estimated.
        facts = sim.facts.latest(_FACTS_MAX, start, end - 1)
        is_logged = any(fact.record.kind in USAGE_KINDS for fact in facts)
        is_billed = told_bills.beyond_entries(sim, start, end)
        until_then = spending.as_stated(sim, start).used(min(end, sim.now, sim.account.plan.ends))
        return 0 if is_logged or is_billed else until_then
    if not (money := balance(sim)):
        return 0

    def until(time: int) -> int:
        # By then, no more can have gone than the card held before a later top-up.
        later = (each.time for each in sim.account.topups_since_reading if each.time > time)
        drain, times = money.drain, (time, *later)
        gone = (drain.used(each) - spending.accounted_for(sim, drain, each) for each in times)
        return min(money.spent, *gone)

    return max(0, until(end) - until(start))


def _has_probably_failed(sim: Sim, drain: Spend) -> bool:
    """Whether the unlogged use had taken the money that the ledger paid the last debit with."""
    account, plan = sim.account, sim.account.plan
    if not (plan.in_force and plan.period_fee() and plan.start > drain.since):
        return False
    if SAID_FAILED.get(sim) == plan.start:
        return True
    if SAID_PAID.get(sim) == plan.start:
        return False
    later = next((t for t in account.topups_since_reading if t.time > plan.start), None)
    unlogged = drain.used(plan.start) - spending.accounted_for(sim, drain, plan.start)
    return unlogged > max(0, later.balance if later else account.balance)


def has_uncounted_calls(sim: Sim) -> bool:
    """Stated calls may cost while a plan is unpaid, and unseen beside an automatic top-up."""
    account, said = sim.account, statement_of(sim)
    is_unseen = not account.plan.in_force or auto_topup_product(account)
    return bool(account.can_run_short and is_unseen and (said.minutes or said.abroad))


def unpaid(sim: Sim) -> tuple[int, int]:
    """The fees that wait for a top-up, and what today's balance lacks for them."""
    account, money = sim.account, balance(sim)
    waiting = (h for h in account.held if h.status in _WAITING and not h.given_up)
    fees = sum(amount_due(held, account.now) for held in waiting)
    return fees, max(0, fees - (money.left if money else account.balance)) if fees else 0


def may_be_unpaid(sim: Sim) -> bool:
    """Whether the last debit may have failed, by the user's word or by the estimate."""
    money, plan = balance(sim), sim.account.plan
    is_noted = plan.start in (SAID_FAILED.get(sim), UNCONFIRMED_DEBIT.get(sim))
    return (is_noted and plan.in_force) or bool(money and money.doubted_debit == plan.start)


def remember(sim: Sim, money: MoneyEstimate | None) -> None:
    """Keep its doubt, and its pace for the credit that stays behind after a move."""
    if money:
        _DOUBTED.set(sim, money.doubted_debit)
        provider = sim.account.plan.product.provider
        _LAST_DRAINS.set(sim, _LAST_DRAINS.get(sim) | {provider: money.drain})


def left_behind(sim: Sim, before: Account, time: int = NEVER) -> int:
    """The balance that was last shown for a card which has been left.

    With `time`, only the estimated use until then has come off.
    """
    drain = _LAST_DRAINS.get(sim).get(before.plan.product.provider)
    is_its_own = drain and drain.since == before.money_gauge.since
    gone = drain.unlogged(min(time, before.now)) if drain and is_its_own else 0
    return max(0, before.balance - gone)


def balance_after(sim: Sim, cost: int | None) -> int | None:
    """From the figure that /balance gives. None if there is none, or the cost is unknown."""
    account, money = sim.account, balance(sim)
    is_known = account.held and account.can_run_short and not (money and money.is_in_doubt)
    if cost is None or not is_known:
        return None
    return (money.left if money else account.balance) - cost
