"""Ends the old contract when the next plan is entered, so that it is not billed beyond its end."""

from bot.chat.turn import Turn
from bot.services.advice.cancellation import cancelled_contract
from engine.account.state import Account
from engine.account.switching import keeps_contract
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.times import add_days, local, midnight

_FACTS_MAX = 200


def entered_at(turn: Turn) -> int:
    """When the present plan was last entered or dated. Nothing can take its place before that."""
    replaced = {fact.entry for fact in turn.replaces}
    facts = (fact for fact in turn.sim.facts.latest(_FACTS_MAX) if fact.entry not in replaced)
    return next((f.record.time for f in facts if f.record.kind in (Kind.PLAN, Kind.CONTRACT)), 0)


def end_of_contract(turn: Turn, before: Account, new: Product, time: int) -> list[Record]:
    """The record, if one is needed, that ends the old plan before `new` is entered at `time`."""
    if not (before.held and before.plan.product.postpaid) or before.holding(new.id):
        return []
    old, cancelled = before.plan.copy(), cancelled_contract(turn.sim, before)
    day = midnight(local(time).date())
    old.anchor_at(old.anchor, add_days(day, 1) - 1)
    if cancelled and cancelled.ends <= time:
        end = cancelled.ends
    elif old.start >= day and time < turn.now and not keeps_contract(old.product, new):
        # A period that would begin on the new plan's first day does not.
        end = day
    else:
        return []
    is_possible = end > entered_at(turn)
    return [Record(end, Kind.CANCEL, item=old.product.id, since=end)] if is_possible else []
