"""Decides which notices a user gets: each cause once, none that is muted or overtaken."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import assert_never

from bot.services.advice import pace, usual
from bot.services.advice.ahead import is_replaced_by
from bot.services.estimating import estimates, outlook
from bot.services.ledger.side_effects import SideEffects
from bot.services.ledger.sim import Sim
from bot.store import causes
from engine.account.state import Notice, NoticeKind
from engine.account.warnings import renews_for_money
from engine.advice import changes, verdict
from engine.advice.usage.log import usage_log
from engine.advice.usage.stated import with_data
from engine.tariffs.changes import ProductChange
from engine.times import DAY, local


class NoticeGroup(StrEnum):
    """Notices that are muted together."""

    FEES = auto()
    FAILED = auto()
    SHORT = auto()
    LOW = auto()
    ALLOWANCE = auto()
    TIPS = auto()
    PRICES = auto()
    CONTRACT = auto()


GROUPS = tuple(NoticeGroup)
# These speak of a time to come, and are of no use after it.
_AHEAD = (NoticeKind.SHORT, NoticeKind.ALLOWANCE, NoticeKind.REVIEW, NoticeKind.EXPIRING)
_UNPAID = (NoticeKind.FAILED, NoticeKind.GRACE)
_NAME_MISSING_SUM = (NoticeKind.SHORT, *_UNPAID)
_NAME_BALANCE = (NoticeKind.RENEWED, NoticeKind.RESUMED, *_NAME_MISSING_SUM)
NIGHT_HOURS = (22, 23, 0, 1, 2, 3, 4, 5, 6, 7)
_NOTICES_MAX = 10
_FACTS_MAX = 600


@dataclass
class News:
    """All that there is to tell about a SIM, beside the reply to what was asked."""

    notices: list[Notice] = field(default_factory=list)
    # Earlier notices left out after a long pause.
    earlier: int = 0
    drops: list[changes.Drop] = field(default_factory=list)
    repriced: list[ProductChange] = field(default_factory=list)
    side_effects: list[SideEffects] = field(default_factory=list)
    low: bool = False
    runs_out: int | None = None
    last_day: int = 0
    # After a failed debit, the top-up that the estimate's own warnings name.
    advice: outlook.Advice | None = None
    # What is missing, if the money runs out on a debit.
    lacks: int = 0
    # Stands in for a balance that leaves out the use since the last reading.
    estimate: estimates.MoneyEstimate | None = None
    # False below a confirmation, which has given it.
    shows_estimate: bool = True

    @property
    def unlogged(self) -> int:
        """By how much the balance is probably lower than the notices' own figures."""
        return self.estimate.spent if self.estimate else 0

    def lacked(self, notice: Notice) -> int:
        """What a debit lacked by the estimate, whether or not the known balance covered it."""
        if not self.estimate:
            return 0
        before = notice.balance + (notice.amount if notice.kind == NoticeKind.RENEWED else 0)
        # What is still unpaid must be topped up from today's balance.
        time = notice.time if notice.kind == NoticeKind.RENEWED else self.estimate.now
        spent = min(self.estimate.drain.unlogged(time), max(0, before))
        return max(0, notice.amount - before + spent) if spent else 0

    def __bool__(self) -> bool:
        return bool(self.notices or self.drops or self.repriced or self.side_effects or self.low)


def _group(kind: NoticeKind) -> NoticeGroup:
    match kind:
        case (
            NoticeKind.RENEWED
            | NoticeKind.RESUMED
            | NoticeKind.AUTO_TOPUP
            | NoticeKind.ENDED
            | NoticeKind.STILL_BOUND
        ):
            return NoticeGroup.FEES
        case NoticeKind.FAILED | NoticeKind.GRACE | NoticeKind.LAPSED:
            return NoticeGroup.FAILED
        case NoticeKind.SHORT | NoticeKind.EXPIRING | NoticeKind.EXPIRED:
            return NoticeGroup.SHORT
        case NoticeKind.ALLOWANCE:
            return NoticeGroup.ALLOWANCE
        case NoticeKind.REVIEW | NoticeKind.PRESENCE:
            return NoticeGroup.TIPS
        case _:
            assert_never(kind)


def is_night(time: int) -> bool:
    return local(time).hour in NIGHT_HOURS


def collect(sim: Sim, balance_before: int) -> News:
    """Take the notices that the account has gathered, and note them as told."""
    account, versioned, muted = sim.account, sim.versioned, sim.person.preferences.muted
    gathered = {n.cause: n for notice in account.notices if (n := _current(sim, notice))}
    repriced = {f"prices {version} {c.product.id}": c for version, c in versioned.repriced}
    account.notices, versioned.repriced = [], []
    news = News(side_effects=sim.side_effects)
    sim.side_effects = []
    if gathered or repriced:
        times = {cause: notice.time for cause, notice in gathered.items()}
        times |= dict.fromkeys(repriced, account.now)
        new = causes.claim(sim.connection, sim.id, times)
        notices = [n for c, n in gathered.items() if c in new and _group(n.kind) not in muted]
        news.drops = [d for n in notices if n.kind == NoticeKind.REVIEW for d in _review(sim, n)]
        notices = [n for n in notices if n.kind != NoticeKind.REVIEW and not _is_void(sim, n)]
        if any(notice.kind in _NAME_BALANCE for notice in notices):
            news.estimate = estimates.balance(sim)
        if news.estimate and any(notice.kind == NoticeKind.FAILED for notice in notices):
            news.advice = outlook.advice(sim, news.estimate)
        news.notices, news.earlier = notices[-_NOTICES_MAX:], max(0, len(notices) - _NOTICES_MAX)
        if NoticeGroup.PRICES not in muted:
            news.repriced = [change for cause, change in repriced.items() if cause in new]
    _watch_threshold(sim, news, balance_before)
    return news


def _is_void(sim: Sim, notice: Notice) -> bool:
    """The ledger renews a plan past its end, and takes that back when the next one is entered."""
    return notice.kind == NoticeKind.RENEWED and is_replaced_by(sim, notice.product, notice.time)


def _current(sim: Sim, notice: Notice) -> Notice | None:
    """A warning helps nobody once its time has passed or its cause is gone."""
    account = sim.account
    if notice.kind == NoticeKind.SHORT and is_replaced_by(sim, notice.product, notice.about):
        return None
    if notice.kind in _UNPAID and is_replaced_by(sim, notice.product, notice.time):
        # That fee was never due. The next plan's own debit is told when it is entered.
        return None
    if notice.kind in _AHEAD and notice.about <= account.now:
        return None
    if notice.kind == NoticeKind.ALLOWANCE and any(_outdoes(n, notice) for n in account.notices):
        return None
    if notice.kind != NoticeKind.SHORT:
        return notice
    if estimates.balance(sim):
        # The estimate's own warning counts the unlogged use too.
        return None
    held = account.holding(notice.product.id)
    missing = outlook.missing_by_entries(sim, held) if held and renews_for_money(held) else 0
    return notice._replace(amount=missing) if missing > 0 else None


def _outdoes(one: Notice, other: Notice) -> bool:
    is_alike = (one.kind, one.product, one.detail) == (other.kind, other.product, other.detail)
    return is_alike and one.amount > other.amount


def _watch_threshold(sim: Sim, news: News, balance_before: int) -> None:
    account, preferences = sim.account, sim.preferences
    if not (account.held and account.prepaid):
        return
    if is_replaced_by(sim, account.plan.product, account.now):
        # The balance holds a fee that was never due.
        return
    below = account.balance_known and account.balance < preferences.threshold
    fell = below and not preferences.below_threshold and account.balance < balance_before
    preferences.below_threshold = below
    # A warning that names the sum missing says it better.
    renewed = (notice for notice in news.notices if notice.kind == NoticeKind.RENEWED)
    said = any(n.kind in _NAME_MISSING_SUM for n in news.notices) or any(map(news.lacked, renewed))
    if fell and not said and NoticeGroup.LOW not in sim.person.preferences.muted:
        news.low, news.estimate, use = True, estimates.balance(sim), outlook.use_of(sim)
        news.runs_out = outlook.runs_out(sim, account.now + 60 * DAY, use)
        news.last_day = outlook.last_day(news.runs_out or 0, account.now)
        news.lacks = outlook.debit_lacks(sim, news.runs_out, use)


def _review(sim: Sim, notice: Notice) -> list[changes.Drop]:
    """Has the option paid for itself in the last weeks? Too little log gives no verdict."""
    account = sim.account
    start = max(account.started, account.now - 28 * DAY)
    facts = sim.facts.latest(_FACTS_MAX, start)
    log = usage_log((fact.record for fact in facts), start, account.now)
    if not usual.RECORDS_MIN <= len(log.records) <= len(facts) < _FACTS_MAX:
        return []
    if (data := pace.of_data(sim)) and data.source == pace.Source.READINGS:
        log = with_data(log, data.per_month)
    found = changes.drops(account, verdict.comparison(account, [], log))
    return [d for d in found if d.option.id == notice.product.id and d.ends <= notice.about]
