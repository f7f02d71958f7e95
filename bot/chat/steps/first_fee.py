"""A new card's credit that was given before its first fee came off."""

from bot.chat.dialogue import Question
from bot.chat.turn import Turn
from bot.services.estimating import estimates
from bot.services.ledger import entries
from bot.services.ledger.kept import Kept
from bot.store.facts import Fact
from engine.money import EURO
from engine.records import Kind
from engine.times import day_number

_FACTS_MAX = 200
_BESIDE_THE_FEE = 2 * EURO
# The time of the reading that the fee has been taken off.
_TAKEN_OFF = Kept("first fee taken off", int, 0)
CAME_OFF = Question[None]("credit.came_off", yes="came_off", no="leave")


def reading_in_doubt(turn: Turn) -> tuple[Fact, int] | None:
    """The balance given on the day the plan began, if it may still hold the fee, and that fee."""
    account, facts = turn.account, turn.sim.facts.latest(_FACTS_MAX)
    plan = next((fact.record for fact in facts if fact.record.kind == Kind.PLAN), None)
    if not (plan and account.prepaid and (fee := account.plan.product.fee) and fee.amount):
        return None
    day = day_number(plan.since or plan.time)
    readings = (f for f in reversed(facts) if f.record.kind == Kind.BALANCE)
    first = next((f for f in readings if f.record.time >= plan.time), None)
    if not first or day_number(first.record.time) != day or (first.record.amount or 0) < fee.amount:
        return None
    return None if _TAKEN_OFF.get(turn.sim) == first.record.time else (first, fee.amount)


def take_off(turn: Turn, reading: Fact, fee: int) -> None:
    """Lower that reading, so that the fee does not count as use as well."""
    old = turn.sim.facts.of_entry(reading.entry, 10)
    lower = reading.record._replace(amount=(reading.record.amount or 0) - fee)
    records = [lower if fact.order == reading.order else fact.as_typed for fact in old]
    entries.enter(turn.sim, records, reading.message_id, old)
    turn.changed()
    turn.sim.side_effects.clear()
    mark_taken_off(turn, reading.record.time)


def mark_taken_off(turn: Turn, time: int) -> None:
    _TAKEN_OFF.set(turn.sim, time)


def shown_by_reading(turn: Turn, amount: int) -> tuple[Fact, int] | None:
    """A second figure that is lower by about the fee suggests that the first still held it."""
    account = turn.account
    fee, shown = int(account.plan.period_fee()), estimates.balance_after(turn.sim, 0) or 0
    if not fee or amount + fee > account.balance or abs(shown - amount - fee) > _BESIDE_THE_FEE:
        return None
    found = reading_in_doubt(turn)
    return found if found and found[0].record.time == account.last_reading else None


def ask(turn: Turn, reading: Fact, fee: int) -> None:
    text = turn.texts.render("credit.did_fee_come_off", given=reading.record.amount, fee=fee)
    choices = [turn.choice("credit.came_off"), turn.choice("general.leave")]
    turn.ask(CAME_OFF, None, text, choices, typed=False)
