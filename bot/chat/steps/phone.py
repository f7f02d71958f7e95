"""A phone's instalments. Every answer that counts them reads `instalments`."""

from itertools import count, takewhile
from typing import NamedTuple

from bot.chat.steps import leaving
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from engine.account.contract import Contract, contract_of
from engine.account.state import Account
from engine.times import NEVER, add_months, local, midnight


class Instalments(NamedTuple):
    amount: int  # 0 if nobody has named it
    contract: Contract
    # Without it, the end of the minimum term stands in.
    is_told: bool
    # When each is billed, and of these the ones to come. None if their end is unknown.
    days: tuple[int, ...]
    coming: tuple[int, ...] | None
    # From then on they are no part of a fee, since their contract is over or replaced.
    alone_from: int

    def alone(self, start: int, end: int = NEVER) -> list[int]:
        """Those in a span that no fee holds, and that a total must add."""
        return [time for time in self.days if max(start, self.alone_from) <= time < end]


def bought_with(turn: Turn) -> Account | None:
    """The account of the contract that came with the phone: the present one, or the one before."""
    account = turn.account
    change = None if account.plan.product.instalment else leaving.last_change(turn.sim)
    if change and (change.before.plan.product.instalment or not contract_of(account)):
        account = change.before
    return account if contract_of(account) else None


def instalments(turn: Turn) -> Instalments | None:
    account = bought_with(turn)
    if not (account and (contract := contract_of(account))):
        return None
    held = account.plan
    every = (midnight(local(add_months(held.anchor, number)).date()) for number in count())
    days = tuple(takewhile(lambda time: time < held.instalments_end, every))
    coming = tuple(time for time in days if time > turn.now) if held.instalments_end else None
    if account is turn.account:
        ahead = ahead_of(turn.sim)
        goes_on = ahead.plan and ahead.plan.pays_off_phone_of(held.product)
        alone_from = ahead.ends if ahead.is_move else NEVER if goes_on else ahead.first
        alone_from = min(alone_from, held.ends)
    else:
        left = leaving.left_contract(turn)
        contract = left.contract if left else contract
        alone_from = contract.ends if left else leaving.entered_at(turn)
    amount, is_told = held.product.instalment, bool(held.phone_paid)
    return Instalments(amount, contract, is_told, days, coming, alone_from)


def show_if_they_outlast(turn: Turn, contract: Contract) -> None:
    """What is owed on a contract is not all that is owed."""
    phone = instalments(turn)
    is_known = phone and (phone.amount or phone.is_told)
    if phone and is_known and phone.coming and phone.coming[-1] >= contract.ends:
        turn.hand_over("phone.show")
