"""The user's word that they have cancelled their contract, and to which day."""

from dataclasses import dataclass
from datetime import date

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.contract import Contract, contract_of
from engine.account.state import Account


@dataclass(frozen=True)
class _Note:
    plan: str
    provider: str
    noted: int
    last_day: date


_NOTE: Kept[_Note | None] = Kept("contract_cancelled", _Note | None, None)


def note(sim: Sim, last_day: date) -> None:
    plan = sim.account.plan.product
    _NOTE.set(sim, _Note(plan.id, plan.provider, sim.now, last_day))


def forget(sim: Sim) -> None:
    _NOTE.set(sim, None)


def cancelled_contract(sim: Sim, account: Account | None = None) -> Contract | None:
    """The contract with the day on which it does end; None unless the present one is cancelled."""
    account, kept = account or sim.account, _NOTE.get(sim)
    if not (kept and account.held and (contract := contract_of(account))):
        return None
    held = account.plan
    is_same = (held.product.id, held.product.provider) == (kept.plan, kept.provider)
    is_newer = (held.contract_start or held.booked) > kept.noted
    return contract._replace(last_day=kept.last_day) if is_same and not is_newer else None
