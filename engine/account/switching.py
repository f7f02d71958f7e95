"""What it takes to get from one plan to another.

A change keeps the contract and follows the provider's `change` rules. A move ends the contract by
its term and notice, gets nothing back, and starts a new one with its own one-off fees.
"""

from typing import NamedTuple

from engine.account.contract import contract_of
from engine.account.state import Account
from engine.rating.charge import Charge, Detail, Reason, refused
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Change, Price, Product
from engine.tariffs.own_file import OFFER
from engine.tariffs.schema import OWN_PREFIX
from engine.times import local, midnight


class SwitchTerms(NamedTuple):
    same_provider: bool
    # When the new plan can take over, and the day on which notice for that is due: now if
    # none is needed, and 0 if it has been given.
    earliest: int
    notice_by: int
    # The fee for the change, or what a newcomer pays once; negative if the credits are higher.
    one_off: int
    # False if the provider rules this change out, so that it takes a new contract.
    allowed: bool = True


def same_provider(one: Product, other: Product) -> bool:
    """Plans that name no provider share one if they share a list.

    A user's own file holds their plan beside offers from anywhere, so there each stands alone.
    """
    if one.provider and other.provider:
        return _letters(one.provider) == _letters(other.provider)
    if one.id.startswith(OWN_PREFIX):
        return one.id == other.id
    return one.price_list.id == other.price_list.id


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def keeps_contract(old: Product, new: Product) -> bool:
    """Whether this is a change. From prepaid to a monthly bill is a move even at one provider."""
    return same_provider(old, new) and (old.billing, old.line) == (new.billing, new.line)


def keeps_balance(old: Product, new: Product) -> bool:
    """Whether the new plan is paid from the old one's credit. One without a provider is."""
    is_another = old.provider and new.provider and not same_provider(old, new)
    return not (old.postpaid or new.postpaid or is_another)


def change_rule(old: Product, new: Product) -> Change | None:
    return next((change for change in old.change if not change.to or new.id in change.to), None)


def stated_one_offs(catalog: Catalog, plan: Product) -> list[tuple[Price, int]]:
    """What an offer that the user has entered costs once, also at their own provider.

    The market table's set-up fee is for newcomers.
    """
    offer = catalog.offer_of(plan.id) if plan.id.startswith(OFFER) else None
    row = catalog.market.offers.get(offer.market_id or "") if offer else None
    return plan.one_offs if offer and not (row and row.setup == offer.setup) else []


def change_obstacle(account: Account, plan: Product) -> Charge | None:
    """Why the provider would not change to this plan of theirs now."""
    old = account.plan
    if old.product.id == plan.id:
        return None if old.given_up else refused(Reason.SAME_PLAN)
    change = change_rule(old.product, plan)
    if change and not change.allowed:
        return refused(Reason.NO_CHANGE)
    if change and change.after:
        possible = change.after.after(old.contract_start or account.started)
        if account.now < possible:
            return refused(Reason.TOO_EARLY, Detail(time=possible))
    return None


def switch_terms(account: Account, plan: Product) -> SwitchTerms:
    """When the account could have another plan at the earliest, and what that costs."""
    now, old = account.now, account.plan.product
    contract = contract_of(account)
    changes, change = keeps_contract(old, plan), change_rule(old, plan)
    allowed = not (changes and change and not change.allowed)
    one_off = plan.one_off_cost
    if changes and allowed:
        one_off = change.fee.amount if change and change.fee else 0
        one_off += sum(cost for _, cost in stated_one_offs(account.catalog, plan))
        in_term = contract and contract.term_end and local(now).date() <= contract.term_end
        # Only a rule of the provider's lets someone out of a running term.
        if change or not in_term:
            obstacle = change_obstacle(account, plan)
            earliest = max(now, obstacle.detail.time if obstacle else 0)
            return SwitchTerms(True, earliest, now, one_off)
    same = same_provider(old, plan)
    if not contract:
        return SwitchTerms(same, now, now, one_off, allowed)
    notice_by = 0 if contract.is_cancelled else max(now, midnight(contract.notice_by))
    return SwitchTerms(same, max(now, contract.ends), notice_by, one_off, allowed)
