"""Compares a provider's notice with the account, and gives the records that reconcile them."""

from enum import StrEnum, auto
from typing import NamedTuple, assert_never

from bot.services.ledger.sim import Sim
from bot.words.notices import NoticeSubject, ProviderNotice
from engine.account.allowances import data_volumes
from engine.account.debits import amount_due
from engine.account.state import Account
from engine.account.subscription import Standing, Subscription
from engine.records import KB_MAX, Kind, Record
from engine.times import DAY

# A provider may debit, and write, some hours or days off the time that its price list gives.
_NEAR = 3 * DAY
_RECENT_FACTS_MAX = 200


class Finding(StrEnum):
    """How a notice relates to the account. Each has a sentence in the templates."""

    DATA_LEFT = auto()
    NO_FIGURE = auto()
    NO_VOLUME = auto()
    OTHER_ALLOWANCE = auto()
    TOP_UP = auto()
    TOP_UP_KNOWN = auto()
    TOP_UP_WITHOUT_AMOUNT = auto()
    POSTPAID = auto()
    NO_PACKAGE = auto()
    RENEWAL_KNOWN = auto()
    RENEWAL_MOVED = auto()
    FAILURE_KNOWN = auto()
    FAILURE_NEEDS_BALANCE = auto()
    FAILURE_UNDOES_DEBIT = auto()
    OTHER_DATE = auto()


class Proposal(NamedTuple):
    finding: Finding
    records: tuple[Record, ...] = ()
    # The plan or option that was to be renewed, and its fee.
    package: Subscription | None = None
    fee: int = 0
    # The volume that a percentage was taken of.
    whole_kb: int = 0


def proposal_for(sim: Sim, notice: ProviderNotice) -> Proposal:
    account, now = sim.account, sim.now
    match notice.subject:
        case NoticeSubject.PARTLY_USED | NoticeSubject.USED_UP:
            return _data_left(account, notice, now)
        case NoticeSubject.OTHER_ALLOWANCE:
            return Proposal(Finding.OTHER_ALLOWANCE)
        case NoticeSubject.TOPPED_UP:
            return _top_up(sim, notice) if account.prepaid else Proposal(Finding.POSTPAID)
        case NoticeSubject.RENEWED | NoticeSubject.NOT_RENEWED:
            if not account.prepaid:
                return Proposal(Finding.POSTPAID)
            if not (package := _package(account, notice, now)):
                return Proposal(Finding.NO_PACKAGE, _reading(notice, now))
            compare = _renewal if notice.subject is NoticeSubject.RENEWED else _failure
            finding, records = compare(package, notice, now)
            return Proposal(finding, records, package, amount_due(package, now))
        case _:
            assert_never(notice.subject)


def _reading(notice: ProviderNotice, time: int) -> tuple[Record, ...]:
    return () if notice.balance is None else (Record(time, Kind.BALANCE, amount=notice.balance),)


def _data_left(account: Account, notice: ProviderNotice, now: int) -> Proposal:
    whole = sum(int(held.size(name)) for held, name in data_volumes(account))
    if not 0 < whole < KB_MAX:
        return Proposal(Finding.NO_VOLUME)
    if notice.kb_left is not None:
        return Proposal(Finding.DATA_LEFT, (Record(now, Kind.DATA_LEFT, kb=notice.kb_left),))
    if notice.percent is None:
        return Proposal(Finding.NO_FIGURE)
    record = Record(now, Kind.DATA_LEFT, kb=whole * (100 - notice.percent) // 100)
    return Proposal(Finding.DATA_LEFT, (record,), whole_kb=whole)


def _top_up(sim: Sim, notice: ProviderNotice) -> Proposal:
    reading = _reading(notice, sim.now)
    if not notice.amount or notice.amount < 0:
        return Proposal(Finding.TOP_UP_WITHOUT_AMOUNT, reading)
    top_up = Record(sim.now, Kind.TOPUP, amount=notice.amount)
    recent = sim.facts.latest(_RECENT_FACTS_MAX, sim.now - DAY, sim.now + DAY)
    if any(f.record.kind == Kind.TOPUP and f.record.amount == notice.amount for f in recent):
        return Proposal(Finding.TOP_UP_KNOWN, reading)
    return Proposal(Finding.TOP_UP, (top_up, *reading))


def _package(account: Account, notice: ProviderNotice, now: int) -> Subscription | None:
    """The one that the notice is most likely about: by its fee, then by what is due about now."""

    def unlikeliness(held: Subscription) -> tuple[bool, int]:
        distance = min(abs(held.start - now), abs(held.end - now))
        has_other_fee = notice.amount not in (None, amount_due(held, now))
        return has_other_fee, distance if held.status == Standing.PAID else 0

    recurring = (held for held in account.held if held.cycle and amount_due(held, now))
    return min(recurring, key=unlikeliness, default=None)


def _renewal(
    package: Subscription, notice: ProviderNotice, now: int
) -> tuple[Finding, tuple[Record, ...]]:
    reading, is_paid = _reading(notice, now), package.status == Standing.PAID
    # A balance from after the fee must not meet our own debit of it a day later.
    is_imminent = abs(package.end - now) <= _NEAR and not reading
    if is_paid and (now - package.start <= _NEAR or is_imminent):
        return Finding.RENEWAL_KNOWN, reading
    if not package.product.is_plan:
        return Finding.OTHER_DATE, reading
    return Finding.RENEWAL_MOVED, (
        Record(now, Kind.PLAN, item=package.product.id, since=now),
        *reading,
    )


def _failure(
    package: Subscription, notice: ProviderNotice, now: int
) -> tuple[Finding, tuple[Record, ...]]:
    reading = _reading(notice, now)
    if package.status != Standing.PAID:
        return Finding.FAILURE_KNOWN, reading
    if not 0 <= now - package.start <= _NEAR or package.periods_paid < 2:
        return Finding.OTHER_DATE, reading
    if notice.balance is None:
        return Finding.FAILURE_NEEDS_BALANCE, ()
    if notice.balance >= amount_due(package, now):
        return Finding.OTHER_DATE, reading
    # Too little was there before the renewal already, so the replay lets that debit fail.
    return Finding.FAILURE_UNDOES_DEBIT, (*_reading(notice, package.start - 1), *reading)
