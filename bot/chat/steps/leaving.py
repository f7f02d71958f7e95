"""The old plan when the next is entered: its contract ends, and its money is accounted for."""

from typing import NamedTuple

from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.estimating import estimates
from bot.services.ledger.kept import Kept
from bot.services.ledger.replaying import account_before
from bot.services.ledger.sim import Sim
from bot.services.tariffs.brands import named_brand, names_another_brand
from bot.store.facts import Fact
from bot.words.own.contracts import names_old_contract
from bot.words.subjects.days import clauses_of, read_past_day
from engine.account.contract import Contract, cancelled_contract, contract_of, payments
from engine.account.fold import advance
from engine.account.plans import rebind
from engine.account.state import Account
from engine.account.switching import keeps_balance, keeps_contract, same_provider
from engine.advice.forecast import rehearsal
from engine.money import round_half_up
from engine.offers.offer import brand_key
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.schema import OWN_PREFIX
from engine.times import DAY, HOUR, NEVER, YEAR, add_days, day_number, local, midnight

_FACTS_MAX = 200
# The revision that noted the end of a cancelled contract.
END_NOTED = Memory("contract end noted", int)
# When to remind of the deadline of a contract that was left without notice.
OLD_DEADLINE = Kept("old contract's deadline", int, 0, derived=True)


class Change(NamedTuple):
    """The entry that brought the present plan, and the account before it."""

    facts: list[Fact]
    time: int
    before: Account


class Left(NamedTuple):
    """A contract that was left for another provider, and may still run, with its account today."""

    change: Change
    account: Account
    contract: Contract


class Switch(NamedTuple):
    before: Account
    new: Product
    starts: int

    @property
    def overlap(self) -> Contract | None:
        """The old contract, if it runs on beside the new plan."""
        old, contract = self.before.plan, contract_of(self.before)
        is_move = old.cancelled or not keeps_contract(old.product, self.new)
        return contract if contract and is_move and contract.ends > self.starts else None


def entered_at(turn: Turn) -> int:
    """When the present plan was last entered or dated. Nothing can take its place before that."""
    replaced = {fact.entry for fact in turn.replaces}
    facts = (fact for fact in turn.sim.facts.latest(_FACTS_MAX) if fact.entry not in replaced)
    return next((f.record.time for f in facts if f.record.kind in (Kind.PLAN, Kind.CONTRACT)), 0)


def note_end(turn: Turn, ends: int | None) -> None:
    """Enter the first moment without the contract, or with None that it runs on.

    An end that has passed is entered before it, so that no later fee stays on the books.
    """
    facts = turn.sim.facts.latest(_FACTS_MAX)
    noted = next((f.record.time for f in facts if f.record.kind == Kind.CONTRACT_END), 0)
    held = turn.account.plan
    time = max(min(turn.now, held.ends - 1, (ends or NEVER) - 1), noted, entered_at(turn))
    if (ends or NEVER) != held.ends:
        turn.enter(Record(time, Kind.CONTRACT_END, item=held.product.id, since=ends))
        # The answer gives the fees as they are now.
        turn.sim.side_effects.clear()


def as_cancelled(account: Account, text: str, now: int) -> tuple[Contract | None, int | None]:
    """The contract as of the day on which the text says that notice was given, and that day."""
    given = read_past_day(next(iter(clauses_of(text)), ""), now)
    then = account.copy()
    then.now = given = given if given and now - given < YEAR / 4 else 0
    return contract_of(then if given else account), given or None


def end_of_contract(turn: Turn, before: Account, new: Product, time: int) -> list[Record]:
    """The records, if any are needed, that end the old plan before `new` is entered at `time`."""
    if not (before.held and before.plan.product.postpaid) or before.holding(new.id):
        return []
    old, cancelled = before.plan.copy(), cancelled_contract(before)
    day = midnight(local(time).date())
    old.anchor_at(old.anchor, add_days(day, 1) - 1)
    if cancelled and cancelled.ends <= time:
        end = cancelled.ends
    elif cancelled and not keeps_contract(old.product, new):
        # It runs on beside the new plan, and its last days are owed.
        return []
    elif old.start >= day and (time < turn.now or time == day):
        # A period that would begin on the new plan's first day does not.
        end = day
    else:
        return []
    if end <= entered_at(turn):
        return []
    records = [Record(end - 1, Kind.CONTRACT_END, item=old.product.id, since=end)]
    if end == old.ends:
        records = []
    elif keeps_contract(old.product, new):
        return records
    return [*records, Record(end, Kind.CANCEL, item=old.product.id, since=end)]


def last_change(sim: Sim) -> Change | None:
    for fact in sim.facts.latest(_FACTS_MAX):
        if fact.record.kind == Kind.PLAN and not fact.imported:
            facts = sim.facts.of_entry(fact.entry, 10)
            before = account_before(sim, facts[0])
            if not before.holding(fact.record.item):
                return Change(facts, fact.record.time, before) if before.held else None
    return None


def the_switch(sim: Sim) -> Switch | None:
    """The one that is noted, or else the last one. The account before it knows both plans."""
    if (ahead := ahead_of(sim)).plan:
        return Switch(sim.account, ahead.plan, ahead.starts)
    change, catalog = last_change(sim), sim.account.catalog
    if not (change and catalog.find(change.before.plan.product.id)):
        return None
    before = change.before.copy()
    rebind(before, catalog)
    return Switch(before, sim.account.plan.product, change.time)


def left_contract(turn: Turn) -> Left | None:
    change = last_change(turn.sim)
    if not change or keeps_contract(change.before.plan.product, turn.account.plan.product):
        return None
    old = rehearsal(change.before)
    advance(old, turn.now)
    contract = contract_of(old)
    return Left(change, old, contract) if contract else None


def left_contract_in(turn: Turn, text: str) -> Left | None:
    """The contract that was left, if the text calls it the old one or names its provider."""
    if not names_another_brand(text, turn.account):
        return left_contract(turn) if names_old_contract(text) else None
    left, named = left_contract(turn), named_brand(text, turn.account.catalog.market)
    is_its = (
        left and named and brand_key(named.brand) == brand_key(left.account.plan.product.provider)
    )
    return left if is_its else None


def new_card(account: Account, plan: Product, time: int, *, is_dated: bool = False) -> list[Record]:
    """Old credit stays with the old provider, and nobody has said what is on the new SIM."""
    if not account.held or plan.postpaid:
        return []
    old = account.plan.product
    is_another = old.provider and plan.provider and not same_provider(old, plan)
    follows_contract = not account.prepaid and (is_dated or account.balance)
    return [Record(time, Kind.BALANCE_UNKNOWN)] if is_another or follows_contract else []


def credit_left(turn: Turn, before: Account) -> int:
    """What stays behind on a prepaid SIM that was left."""
    is_left = not keeps_balance(before.plan.product, turn.account.plan.product)
    return estimates.left_behind(turn.sim, before) if is_left and before.can_run_short else 0


def fee_of_the_day(before: Account, new: Product, time: int) -> int:
    """The fee of a renewal on the day of a change, which the provider may not have taken."""
    old = before.plan
    is_own = old.product.id.startswith(OWN_PREFIX) and new.id.startswith(OWN_PREFIX)
    is_renewal = old.in_force and day_number(old.booked) < day_number(old.start) == day_number(time)
    fits = is_own and before.prepaid and not new.postpaid and same_provider(old.product, new)
    # A change that is dated before the renewal leaves no such fee.
    return round_half_up(old.period_fee()) if fits and is_renewal and old.start <= time else 0


def offer_fee_back(turn: Turn, before: Account, fee: int) -> None:
    button = turn.button("left_plan.fee_back", "plan.fee_back", once=True)
    turn.say("left_plan.charged_twice", [button], plan=before.plan.product, fee=fee)


def final_bill_text(turn: Turn, before: Account, time: int) -> str:
    """Empty unless the old contract was cancelled, and over at `time`."""
    contract = cancelled_contract(before)
    if not (contract and contract.ends <= time and before.plan.cycle):
        return ""
    values = {"contract": contract, "due": payments(before, contract)}
    return turn.texts.render("bills.final", plan=before.plan.product, **values)


def tell_of_old_plan(turn: Turn, before: Account, time: int) -> None:
    """After a change, say what has become of the old plan's money."""
    after = turn.account
    if not before.held or before.holding(after.plan.product.id):
        return
    contract = None if before.plan.cancelled else contract_of(before)
    if contract and contract.ends_with_term and contract.start_known:
        OLD_DEADLINE.set(turn.sim, add_days(midnight(contract.notice_by), -7) + 10 * HOUR)
    # The change may be dated before a renewal that `before` has made.
    change = last_change(turn.sim)
    if left := credit_left(turn, change.before if change else before):
        turn.say("credit.payout", left=left, plan=before.plan.product)
    elif fee := fee_of_the_day(before, after.plan.product, time):
        offer_fee_back(turn, before, fee)


def just_taken(turn: Turn, *, or_joined: bool = False) -> Account | None:
    """The account before the last entry, if that is a change of plan made in the last days.

    With `or_joined`, the new plan may also have been entered as running already.
    """
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 10)
    changes = (f for f in facts if f.record.kind == Kind.PLAN)
    change = next((f for f in changes if or_joined or not f.record.since), None)
    is_recent = change and not change.imported and turn.now - change.record.time <= 7 * DAY
    before = account_before(turn.sim, facts[0]) if is_recent else None
    is_change = change and before and before.held and not before.holding(change.record.item)
    return before if is_change else None
