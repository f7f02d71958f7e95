"""Decides which notices a user gets: each cause once, none that is muted or overtaken."""

from dataclasses import dataclass, field

from bot.services.advice import usual
from bot.services.ledger.side_effects import SideEffects
from bot.services.ledger.sim import Sim
from bot.store import causes
from engine.account.state import Account, Notice
from engine.account.warnings import missing_for, renews_for_money
from engine.advice import changes, verdict
from engine.advice.forecast import forecast
from engine.advice.log import usage_log
from engine.advice.stated import with_data
from engine.tariffs.changes import ProductChange
from engine.times import DAY, local

GROUPS = {
    "fees": ("renewed", "resumed", "ended", "auto_topup", "still_bound"),
    "failed": ("failed", "grace", "lapsed"),
    "short": ("short", "expiring", "expired"),
    "low": (),
    "allowance": ("allowance",),
    "tips": ("review", "presence"),
    "prices": (),
}
_GROUP_OF = {kind: group for group, kinds in GROUPS.items() for kind in kinds}
NIGHT_HOURS = (22, 23, 0, 1, 2, 3, 4, 5, 6, 7)
_NOTICES_MAX = 10
_FACTS_MAX = 600


@dataclass
class News:
    notices: list[Notice] = field(default_factory=list)
    # Earlier notices left out after a long pause.
    earlier: int = 0
    drops: list[changes.Drop] = field(default_factory=list)
    repriced: list[ProductChange] = field(default_factory=list)
    side_effects: list[SideEffects] = field(default_factory=list)
    low: bool = False
    runs_out: int | None = None

    def __bool__(self) -> bool:
        return bool(self.notices or self.drops or self.repriced or self.side_effects or self.low)


def is_night(time: int) -> bool:
    return local(time).hour in NIGHT_HOURS


def collect(sim: Sim, balance_before: int) -> News:
    """Take the notices that the account has gathered, and note them as told."""
    account, versioned, muted = sim.account, sim.versioned, sim.person.preferences.muted
    gathered = {n.cause: n for notice in account.notices if (n := _current(account, notice))}
    repriced = {f"prices {version} {c.product.id}": c for version, c in versioned.repriced}
    account.notices, versioned.repriced = [], []
    news = News(side_effects=sim.side_effects)
    sim.side_effects = []
    if gathered or repriced:
        times = {cause: notice.time for cause, notice in gathered.items()}
        times |= dict.fromkeys(repriced, account.now)
        new = causes.claim(sim.connection, sim.id, times)
        notices = [n for c, n in gathered.items() if c in new and _GROUP_OF[n.kind] not in muted]
        news.drops = [d for n in notices if n.kind == "review" for d in _review(sim, n)]
        notices = [notice for notice in notices if notice.kind != "review"]
        news.notices, news.earlier = notices[-_NOTICES_MAX:], max(0, len(notices) - _NOTICES_MAX)
        if "prices" not in muted:
            news.repriced = [change for cause, change in repriced.items() if cause in new]
    _watch_threshold(sim, news, balance_before)
    return news


def _current(account: Account, notice: Notice) -> Notice | None:
    """A warning helps nobody once its time has passed or its cause is gone."""
    if notice.kind in ("short", "allowance", "review", "expiring") and notice.about <= account.now:
        return None
    if notice.kind != "short":
        return notice
    held = account.holding(notice.product.id)
    missing = missing_for(account, held) if held and renews_for_money(held) else 0
    return notice._replace(amount=missing) if missing > 0 else None


def _watch_threshold(sim: Sim, news: News, balance_before: int) -> None:
    account, preferences = sim.account, sim.preferences
    if not (account.held and account.prepaid):
        return
    below = account.balance_known and account.balance < preferences.threshold
    fell = below and not preferences.below_threshold and account.balance < balance_before
    preferences.below_threshold = below
    # A warning that names the sum missing says it better.
    said = any(notice.kind in ("short", "failed", "grace") for notice in news.notices)
    if fell and not said and "low" not in sim.person.preferences.muted:
        news.low = True
        log = usual.usual(sim, _FACTS_MAX).everyday
        news.runs_out = forecast(account, log, account.now + 60 * DAY, stop_when_out=True).runs_out


def _review(sim: Sim, notice: Notice) -> list[changes.Drop]:
    """Has the option paid for itself in the last weeks? Too little log gives no verdict."""
    account = sim.account
    start = max(account.started, account.now - 28 * DAY)
    facts = sim.facts.latest(_FACTS_MAX, start)
    log = usage_log((fact.record for fact in facts), start, account.now)
    if not usual.RECORDS_MIN <= len(log.records) <= len(facts) < _FACTS_MAX:
        return []
    if (kb := usual.data_from_readings(account)) is not None:
        log = with_data(log, kb)
    found = changes.drops(account, verdict.comparison(account, [], log))
    return [d for d in found if d.option.id == notice.product.id and d.ends <= notice.about]
