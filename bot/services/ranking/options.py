"""Whether an option pays, and the records that put advice into effect."""

from bot.services.advice import usual
from bot.services.advice.quotes import most_for, quote
from bot.services.advice.usual import Usual
from bot.services.ledger.sim import Sim
from engine.account import booking
from engine.account.fold import step
from engine.account.state import Account
from engine.advice import changes, verdict
from engine.advice.changes import OptionWorth
from engine.advice.combinations import families_served
from engine.advice.customer import booked_options
from engine.advice.forecast import rehearsal
from engine.rating.charge import Reason
from engine.records import Kind, Record
from engine.tariffs.model import Product, Status


def option_worth(account: Account, usage: Usual, option: Product) -> OptionWorth | None:
    """Does a recurring option pay at this usage? None if it cannot be had with the plan."""
    obstacle = None if account.holding(option.id) else booking.obstacle(account, option)
    if option.lasts is not None or (obstacle and obstacle.reason != Reason.CONFLICT):
        return None
    return changes.option_worth(account, verdict.comparison(account, [], usage.with_trips), option)


def break_even(account: Account, option: Product) -> Record | None:
    """The least use of the one kind that an option serves which, without it, costs over its fee."""
    families, fee = list(families_served(option)), option.fee.amount if option.fee else 0
    if account.holding(option.id) or len(families) != 1 or not fee:
        return None
    kind = usual.KINDS.get(families[0], Kind.CALL)
    without, with_it = rehearsal(account), rehearsal(account)
    step(with_it, Record(account.now, Kind.BOOK, item=option.id))
    for number in ("",) if kind == Kind.DATA else ("mobile", "landline"):
        most = most_for(without, Record(account.now, kind, number), fee, more=1)
        # Beyond what the option includes, it would cost more than its fee too.
        if most and quote(with_it, most).total == 0 and (quote(without, most).total or 0) > fee:
            return most
    return None


def switch_records(sim: Sim, plan: str, options: list[str]) -> tuple[list[Record], list[Product]]:
    """The records that make the change, and the options that cannot be booked yet."""
    trial = sim.account.copy()
    now = max(sim.now, trial.now)
    records = []
    if not trial.held or trial.plan.product.id != plan:
        records.append(Record(now, Kind.PLAN, item=plan))
        if step(trial, records[0]).status != Status.OK:
            return records, []
    kept = (*options, *trial.plan.product.starts_with)
    unwanted = [held.product for held in booked_options(trial) if held.product.advise]
    wishes = [Record(now, Kind.CANCEL, item=o.id) for o in unwanted if o.id not in kept]
    wishes += [Record(now, Kind.BOOK, item=option) for option in options]
    waiting = []
    for record in wishes:
        outcome = step(trial, record)
        if outcome.status == Status.OK:
            records.append(record)
        elif record.kind == Kind.BOOK and outcome.reason != Reason.BOOKED:
            waiting.append(trial.catalog.get(record.item))
    return records, waiting
