"""When an estimate is worth a message, and how often the bot may ask what the phone shows."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum, auto

from bot.services.advice import standing
from bot.services.advice.ahead import PLANNED
from bot.services.advice.usual import Source
from bot.services.estimating import data_left, outlook
from bot.services.estimating.data_left import DataEstimate
from bot.services.estimating.estimates import Estimate, MoneyEstimate
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.warnings import RENEWAL_WARNING_DAYS, renews_for_money
from engine.advice.estimate import Drain
from engine.advice.usage.log import MONTH_DAYS
from engine.tariffs.model import Product
from engine.times import DAY, HOUR, NEVER, YEAR, add_days, local, midnight

ASK_EVERY = 7 * DAY
# After this many questions without an answer, the bot waits for the user to speak.
IGNORED_MAX = 4
# An estimate can be days off, so its warning comes at least this long before the money ends.
_LEAD_DAYS = 10
# Straight after a reading the user knows the figure better than any estimate.
_FRESH = 3 * DAY
_SAME_NEWS = 4 * DAY
_WARNING_HOUR = 9
_DAYS_EARLY_MIN = 2
_DATA_SHARE_LEFT = 0.25


class ConcernKind(StrEnum):
    LOW = auto()  # the balance is probably low
    SHORT = auto()  # it probably does not cover a renewal
    NO_PACE = auto()  # one more reading would make estimates possible
    DATA_ENDS = auto()  # the volume probably ends before its period does
    DATA_LOW = auto()  # it is probably down to the level that the user asked to hear of
    DATA_USE = auto()  # a reading late in the period would show whether the plan is too big


@dataclass(frozen=True)
class Concern:
    kind: ConcernKind
    # It is raised from `time` on and is pointless from `until` on.
    time: int
    until: int
    # What tells it from an earlier concern of the same kind.
    about: str
    estimate: Estimate | None = None
    product: Product | None = None
    debit: outlook.Debit | None = None

    @property
    def key(self) -> str:
        return f"{self.kind} {self.about}"

    @property
    def is_about_data(self) -> bool:
        return self.kind in (ConcernKind.DATA_ENDS, ConcernKind.DATA_LOW, ConcernKind.DATA_USE)

    @property
    def is_warning(self) -> bool:
        return self.kind in (ConcernKind.LOW, ConcernKind.SHORT, ConcernKind.DATA_ENDS)


@dataclass(frozen=True)
class Asked:
    """The last question about a SIM, and how many in a row have had no answer."""

    time: int = 0
    times: int = 0
    raised: tuple[str, ...] = ()
    # The last warning, which a figure answers even if it came without the question.
    warned: int = 0
    about_data: bool = False


ASKED = Kept("asked_for_reading", Asked, Asked(), derived=True)
# One question a week holds for the person, however many SIMs they have.
PERSON_ASKED = Kept("asked_for_reading_at", int, 0)
# When the user last told the data used, and not the data left.
TOLD_AS_USED = Kept("data told as used", int, 0)
# The KB left at which the user wants a warning; 0 if they named none.
DATA_LEVEL = Kept("data_warning_level", int, 0)


def ignored(sim: Sim) -> int:
    asked, account = ASKED.get(sim), sim.account
    return 0 if max(account.last_reading, account.data_gauge.since) >= asked.time else asked.times


def is_urgent(sim: Sim, concern: Concern) -> bool:
    """Whether a warning is the first since a reading or a top-up, or has a renewal at stake."""
    if concern.kind in (ConcernKind.DATA_LOW, ConcernKind.SHORT):
        return True
    topped_up = concern.kind == ConcernKind.LOW and sim.account.last_topup > ASKED.get(sim).time
    return concern.is_warning and (topped_up or not ignored(sim))


def next_question(sim: Sim) -> int:
    """The earliest time to ask again. Each question that was ignored doubles the pause."""
    if (times := ignored(sim)) >= IGNORED_MAX:
        return NEVER
    own_pause = ASKED.get(sim).time + ASK_EVERY * 2**times
    return int(max(own_pause, PERSON_ASKED.get(sim.person) + ASK_EVERY))


def concerns(sim: Sim, money: MoneyEstimate | None) -> Iterator[Concern]:
    """All that may become worth a message, the most urgent kind first."""
    low = _low(sim, money) if money else None
    # Two warnings within a few days would say the same.
    soon = sim.now + (_SAME_NEWS if low and low.time <= sim.now else 0)
    short = list(_short(sim, money, soon))
    yield from short
    if low and not any(each.debit for each in short):
        yield low
    if not money and _lacks_a_second_reading(sim):
        since = sim.account.last_reading
        yield Concern(ConcernKind.NO_PACE, add_days(since, MONTH_DAYS), NEVER, str(since))
    if data := data_left.estimate(sim):
        yield from _data(data, DATA_LEVEL.get(sim))


def _short(sim: Sim, money: MoneyEstimate | None, soon: int) -> Iterator[Concern]:
    """Without an estimate the ledger warns of what it holds, so only a planned switch is left."""
    if not (money or PLANNED.get(sim)):
        return
    held, use = (sim.account.held, money.drain) if money else ([], None)
    for due, product in outlook.next_debits(sim, held):
        time = add_days(due, -RENEWAL_WARNING_DAYS)
        # A forecast is slow, so a later concern only tells when to look again.
        debit = outlook.debit_at(sim, due, product, use) if time <= soon else None
        if not debit or debit.missing > 0:
            about = f"{product.id} {due}"
            yield Concern(ConcernKind.SHORT, time, due, about, money, product, debit)


def _low(sim: Sim, money: MoneyEstimate) -> Concern | None:
    drain, threshold = money.drain, sim.preferences.threshold
    if money.known < threshold or not drain.per_month:
        return None
    level = max(threshold, drain.per_month * _LEAD_DAYS // MONTH_DAYS)
    # Straight after a reading or the notice of a debit, the user has a figure.
    told = max(drain.since, 0 if money.left else sim.account.plan.start)
    time = max(_morning_after(drain, max(0, money.known - level)), told + _FRESH)
    time = next((end for start, end in drain.pauses if start <= max(time, sim.now) < end), time)
    if time <= sim.now:
        ends = outlook.runs_out(sim, sim.now + YEAR, drain)
        # The card is left, its use ends or a standing top-up comes before its money is gone.
        if not ends or standing.sum_until(sim, ends):
            return None
    # It is raised again for as long as nobody answers, at the pace of `next_question`.
    about = f"{drain.since} {sim.account.last_topup} {ignored(sim)}"
    return Concern(ConcernKind.LOW, time, NEVER, about, money)


def _morning_after(drain: Drain, amount: int) -> int:
    """When to tell that more than this has gone."""
    time = drain.exceeds(amount)
    return time if time == NEVER else max(time, midnight(local(time).date()) + _WARNING_HOUR * HOUR)


def _lacks_a_second_reading(sim: Sim) -> bool:
    """A card that pays for each call, whose owner has named its balance and nothing since."""
    account = sim.account
    gauge = account.money_gauge
    if not (account.can_run_short and account.last_reading and account.balance > 0):
        return False
    silent = not (gauge.counter or gauge.stretches) and sim.preferences.minutes is None
    has_fee = any(renews_for_money(held) or not held.in_force for held in account.held)
    return silent and bool(account.held) and not has_fee


def _data(data: DataEstimate, level: int) -> Iterator[Concern]:
    about = str(data.period_end)
    if level and data.known > 0:
        # Whoever has just read off a figure below their level knows it.
        if data.known > level or data.source == Source.LOG or data.drain.logged:
            time = _morning_after(data.drain, data.known - level - 1)
            yield Concern(ConcernKind.DATA_LOW, time, data.period_end, f"{about} {level}", data)
    elif data.known > 0 and data.days_early >= _DAYS_EARLY_MIN and data.source != Source.LOG:
        nearly = _morning_after(data.drain, data.known - int(data.size * _DATA_SHARE_LEFT))
        time = max(nearly, data.drain.since + _FRESH)
        yield Concern(ConcernKind.DATA_ENDS, time, data.period_end - DAY, about, data)
    elif data.source == Source.READINGS and not data.is_settled and data.has_slack:
        time = add_days(data.period_end, -RENEWAL_WARNING_DAYS)
        if time > data.drain.since + ASK_EVERY:
            yield Concern(ConcernKind.DATA_USE, time, data.period_end, about, data)
