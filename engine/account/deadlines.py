"""When to remind someone of their plan's dates: the deadline for notice, a price rise, the end."""

from datetime import date, datetime, time, timedelta
from enum import StrEnum, auto
from typing import NamedTuple

from engine.account.contract import Contract, contract_of
from engine.account.state import Account
from engine.times import DAY, instant, local, midnight

_WEEKS_BEFORE_DEADLINE = (4, 1)
_WEEK = timedelta(weeks=1)
_HOUR_OF_DAY = time(10)
# Missing the deadline of a shorter term costs days, which is not worth a message.
_TERM_SECONDS_MIN = 80 * DAY


class Occasion(StrEnum):
    NOTICE = auto()  # the last day on which notice ends the contract with its term
    PRICE_RISE = auto()  # the first regular fee after an introductory price
    ENDING = auto()  # the last day of a cancelled contract is near
    ENDED = auto()  # it has passed


class Reminder(NamedTuple):
    occasion: Occasion
    # The day that it speaks of.
    day: date
    # It is due from the first time, and pointless from the second.
    due: int
    stale: int

    @property
    def cause(self) -> str:
        return f"contract {self.occasion} {self.day} {self.due}"


def reminders(account: Account) -> list[Reminder]:
    """The reminders of the plan that are due or still to come."""
    plan = account.plan.product
    if not (plan.term or plan.intro_fee):
        return []
    contract = contract_of(account)
    found = [*_of_notice(account, contract), *_of_price_rise(account, contract)]
    return [reminder for reminder in found if account.now < reminder.stale]


def reminders_once_cancelled(contract: Contract) -> list[Reminder]:
    """Two weeks leave time for a new SIM and for moving the number, which stays for a month."""
    day, ends = contract.last_day, contract.ends
    return [
        Reminder(Occasion.ENDING, day, _morning(day - 2 * _WEEK), ends),
        Reminder(Occasion.ENDED, day, _morning(day + timedelta(days=1)), ends + 28 * DAY),
    ]


def price_rise(account: Account) -> int | None:
    """When the regular fee is first charged, while a lower introductory one is running."""
    held, plan = account.plan, account.plan.product
    to_come = held.intro_periods_left
    if not (held.cycle and held.in_force and plan.fee and plan.intro_fee and to_come >= 0):
        return None
    rises = plan.fee.amount > plan.intro_fee.amount
    return held.cycle.after(held.anchor, held.index + 1 + to_come) if rises else None


def _of_notice(account: Account, contract: Contract | None) -> list[Reminder]:
    term = account.plan.product.term
    if not (contract and term and term.minimum and (contract.ends_with_term or term.renews)):
        return []
    if term.minimum.mean_seconds < _TERM_SECONDS_MIN:
        return []
    day = contract.notice_by
    times = [_morning(day - weeks * _WEEK) for weeks in _WEEKS_BEFORE_DEADLINE]
    # Each gives way to the next, so that nobody gets two at once.
    ends = [*times[1:], midnight(day + timedelta(days=1))]
    return [Reminder(Occasion.NOTICE, day, *pair) for pair in zip(times, ends, strict=True)]


def _of_price_rise(account: Account, contract: Contract | None) -> list[Reminder]:
    """A week ahead; and a week before notice is due, where notice could avoid the new price."""
    if not (rise := price_rise(account)):
        return []
    day = local(rise).date()
    last = _morning(day - _WEEK)
    found = [Reminder(Occasion.PRICE_RISE, day, last, rise)]
    if contract and not contract.term_end and contract.ends <= rise:
        notice_by = local(contract.notice.after(midnight(day), -1)).date()
        found.append(Reminder(Occasion.PRICE_RISE, day, _morning(notice_by - _WEEK), last))
    return found


def _morning(day: date) -> int:
    return instant(datetime.combine(day, _HOUR_OF_DAY))
