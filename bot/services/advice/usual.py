"""A user's usual usage: the best picture from their log, their readings and what they stated."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, assert_never

from bot.services.advice import pace, quotes
from bot.services.advice.pace import Source as Source
from bot.services.advice.statement import (
    CALL_LENGTHS,
    LITTLE_DATA,
    Statement,
    habits_ended,
    statement_of,
)
from bot.services.ledger.sim import Sim
from bot.words import Usage
from engine.account.state import Account
from engine.advice.add_ons import Buys
from engine.advice.usage import stated
from engine.advice.usage.days import at_home
from engine.advice.usage.log import MONTH_DAYS, Family, Log, family, usage_log
from engine.rating.numbers import classify
from engine.records import HOME, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.own_file import read_own_file
from engine.times import DAY, YEAR, local, midnight

RECORDS_MIN = 5
DAYS_MIN = 5
# Taken where an answer needs a figure that nobody gave; the answer then says so.
ASSUMED = Statement(minutes=150, sms=15, kb=1536 * 1024)
LITTLE_KB = 500 * 1024
_FACTS_MAX = 50_000
# As many as can be read inside a transaction.
QUICK_FACTS_MAX = 600
# A longer silence means that nothing was logged, not that the phone was off.
_GAP = 35 * DAY
_RECENT = 28 * DAY
# Records of one kind on this many days are a habit of logging; fewer are samples.
_THOROUGH_DAYS = 10
KINDS = {Family.CALLS: Kind.CALL, Family.MESSAGES: Kind.SMS, Family.DATA: Kind.DATA}


@dataclass(frozen=True)
class Usual:
    """The usage as one log, which may be empty, and how each family of it is known."""

    log: Log
    sources: dict[Family, Source]
    statement: Statement
    # The add-ons that they bought lately.
    buys: Buys = ()
    # The kind of line that stated calls to each country go to; None if it is of no account.
    lines: tuple[tuple[str, str | None], ...] = ()

    def knows(self, *families: Family) -> bool:
        return all(self.sources[each] != Source.UNKNOWN for each in families)

    @property
    def by_source(self) -> list[tuple[Source, list[Family]]]:
        """The families that are known or assumed, for an answer that says how."""
        groups = ((s, [each for each in Family if self.sources[each] == s]) for s in Source)
        return [pair for pair in groups if pair[1] and pair[0] != Source.UNKNOWN]

    @property
    def is_logged(self) -> bool:
        return Source.LOG in self.sources.values()

    @property
    def trips(self) -> list[tuple[str, int]]:
        """The stated days a year in countries that the log does not show."""
        visited = {record.country for record in self.log.records}
        return [trip for trip in self.statement.trips if trip[0] not in visited]

    @property
    def with_trips(self) -> Log:
        """What advice prices."""
        return stated.with_trips(self.log, self.trips)

    @property
    def everyday(self) -> Log:
        """What forecasts and trips carry on: the days at home, or their last four weeks."""
        log = at_home(self.log)
        if log.days <= MONTH_DAYS + 1:
            return log
        recent = usage_log(log.records, log.end - _RECENT, log.end)
        # Four weeks of a sparse log would be a matter of chance.
        kinds = {record.kind for record in log.records} & {*KINDS.values()}
        return recent if all(_is_thorough(recent, kind) for kind in kinds) else log

    def assuming(self, catalog: Catalog, figures: Statement = ASSUMED) -> "Usual":
        """With these figures for the families that are unknown."""
        found = self
        for each, amount in _amounts(figures).items():
            if amount is not None and not self.knows(each):
                found = found._with(catalog, each, amount, Source.ASSUMED)
        return found

    def without(self, catalog: Catalog, kinds: Collection[Kind]) -> "Usual":
        """With none of these kinds of usage, because the user says so."""
        found = self
        for each in (each for each, kind in KINDS.items() if kind in kinds):
            found = found._with(catalog, each, 0, Source.STATED)
        return found

    def _with(self, catalog: Catalog, which: Family, amount: int, source: Source) -> "Usual":
        """With this amount per 30 days, of which what the log shows abroad is a part."""
        abroad = _monthly_amounts(self._replaced(catalog, which, 0))[which]
        log = self._replaced(catalog, which, max(0, amount - abroad))
        return replace(self, log=log, sources=self.sources | {which: source})

    def _replaced(self, catalog: Catalog, which: Family, amount: int) -> Log:
        networks = [name for name, network in catalog.networks.items() if network.prefixes]
        match which:
            case Family.CALLS:
                calls_to = self.statement.calls_to or stated.CallsTo.BOTH
                return stated.with_calls(self.log, amount, networks, calls_to)
            case Family.MESSAGES:
                return stated.with_sms(self.log, amount, networks)
            case Family.DATA:
                return stated.with_data(self.log, amount)
            case _:
                assert_never(which)


def usual(sim: Sim, limit: int = _FACTS_MAX, insist: Collection[Family] = ()) -> Usual:
    """The best picture from the latest `limit` facts.

    For each family a thorough log beats a statement, and so does a sparse one that shows more.
    For the families in `insist` the statement wins anyway, since the user has just made it.
    """
    account, said = sim.account, statement_of(sim)
    records = [fact.record for fact in reversed(sim.facts.latest(limit))]
    if ended := habits_ended(sim):
        records = [r for r in records if r.time > ended.get(classify(r.number).country or "", 0)]
    log = None if {*insist} == {*Family} else _logged(records)
    found = Usual(
        log or stated.blank_month(midnight(local(account.now).date())),
        dict.fromkeys(Family, Source.LOG if log else Source.UNKNOWN),
        said,
        _recent_purchases(account.catalog, records, account.now),
    )
    # Call lists hold no data, which does not mean that none was used.
    if not any(record.kind == Kind.DATA for record in found.log.records):
        found.sources[Family.DATA] = Source.UNKNOWN
    shown, called = _monthly_amounts(found.log), dict(found.log.monthly.abroad)
    for each, amount in _amounts(said).items():
        if amount is None:
            continue
        log_wins = log and (shown[each] > amount or _is_thorough(log, KINDS[each]))
        if each in insist or not log_wins:
            found = found._with(account.catalog, each, amount, Source.STATED)
    for country, minutes in said.abroad:
        if minutes > called.get(country, 0):
            line = dict(said.lines).get(country) or last_line(records, country)
            prices = quotes.quotes(account, Usage(Kind.CALL, to_country=country, seconds=60))
            if not line and len(prices) > 1:
                # The prices differ, so the answer names what it assumes.
                line = "mobile"
            # Short calls spread more evenly, and cost the same unless each has a fee. The same
            # log is priced on the user's offers and earlier plans, so their fees count too.
            has_fee = any(part.rule.connection for part in prices[-1].charge.parts)
            has_fee = has_fee or _knows_a_connection_fee(account)
            length = CALL_LENGTHS.get(sim).get(country) if has_fee else None
            with_them = stated.with_calls_abroad(
                found.log, country, minutes, line or "mobile", length
            )
            found = replace(found, log=with_them, lines=(*found.lines, (country, line)))
    data = None if Family.DATA in insist else pace.of_data(sim)
    if data and data.source == Source.READINGS:
        found = found._with(account.catalog, Family.DATA, data.per_month, Source.READINGS)
    if LITTLE_DATA.get(sim):
        found = found.assuming(account.catalog, Statement(kb=LITTLE_KB))
    return found


def _knows_a_connection_fee(account: Account) -> bool:
    described = read_own_file(account.own_text).products.values()
    return any(offer.call_price for each in described for offer in (each.offer, *each.abroad))


def last_line(records: Sequence[Record], country: str) -> Literal["landline", "mobile"] | None:
    """The kind of line that was entered last for a country, of records in their order."""
    for record in reversed(records):
        if record.number in (f"landline:{country}", f"mobile:{country}"):
            return "landline" if record.number.startswith("landline") else "mobile"
    return None


def entered_lately(sim: Sim) -> Statement | None:
    """The last 30 days' use at home, if it has calls. Only the user can say whether that is all."""
    since = sim.account.now - MONTH_DAYS * DAY
    facts = (fact.record for fact in sim.facts.latest(QUICK_FACTS_MAX))
    records = [record for record in facts if record.time > since and record.country == HOME]
    calls, messages, data = ([r for r in records if r.kind == kind] for kind in KINDS.values())
    if not (minutes := sum(-(-call.seconds // 60) for call in calls)):
        return None
    sms, kb = sum(record.count for record in messages), sum(record.kb for record in data)
    return Statement(minutes, sms, kb or None, stated.CallsTo.BOTH)


def called_lately(sim: Sim) -> set[str]:
    """The other countries that were called from home in the last two months, and still are."""
    facts = sim.facts.latest(QUICK_FACTS_MAX, sim.account.now - 2 * MONTH_DAYS * DAY)
    calls = (f.record for f in facts if f.record.kind == Kind.CALL and f.record.country == HOME)
    return {classify(call.number).country or HOME for call in calls} - {HOME, *habits_ended(sim)}


def _amounts(said: Statement) -> dict[Family, int | None]:
    return {Family.CALLS: said.minutes, Family.MESSAGES: said.sms, Family.DATA: said.kb}


def _monthly_amounts(log: Log) -> dict[Family, int]:
    monthly = log.monthly
    return {
        Family.CALLS: monthly.home_minutes,
        Family.MESSAGES: monthly.sms,
        Family.DATA: monthly.kb,
    }


def _is_thorough(log: Log, kind: Kind) -> bool:
    days = {record.time // DAY for record in log.records if record.kind == kind}
    return len(days) >= _THOROUGH_DAYS


def _recent_purchases(catalog: Catalog, records: Sequence[Record], now: int) -> Buys:
    """Those of the last 30 days. A single purchase in three months is no habit."""
    booked = [r for r in records if r.kind == Kind.BOOK and r.time > now - 3 * MONTH_DAYS * DAY]
    booked = [r for r in booked if (product := catalog.find(r.item)) and product.lasts]
    recent = Counter(r.item for r in booked if r.time > now - MONTH_DAYS * DAY)
    return tuple(recent.items()) if booked[1:] else ()


def _logged(records: Sequence[Record]) -> Log | None:
    """The latest stretch of usage, up to a year; None if it is too little to judge by."""
    usage = usage_log(records).records
    cuts = [n for n, (a, b) in enumerate(pairwise(usage), 1) if b.time - a.time > _GAP]
    for first, stop in reversed(list(pairwise([0, *cuts, len(usage)]))):
        stretch = usage[first:stop]
        if len(stretch) >= RECORDS_MIN:
            log = _trimmed(stretch)
            if log.days >= DAYS_MIN:
                return log
    return None


def _trimmed(records: Sequence[Record]) -> Log:
    """Phones keep years of messages and only weeks of calls; use the time that has both."""
    last = records[-1].time
    times: dict[Family, list[int]] = {}
    for record in records:
        times.setdefault(family(record.kind), []).append(record.time)
    starts = (each[0] for each in times.values() if len(each) >= 20 and last - each[0] > _RECENT)
    start = max(last - YEAR + 1, max(starts, default=0) - 7 * DAY)
    return usage_log(record for record in records if record.time >= start)
