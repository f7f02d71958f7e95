"""Chooses the log and the plans for a user's advice, and turns the advice into facts."""

from dataclasses import dataclass

from bot.services.advice import usual
from bot.services.advice.usual import Usual
from bot.services.ledger.sim import Sim
from engine.account.fold import step
from engine.account.state import Account
from engine.advice import verdict
from engine.advice.log import MONTH_DAYS, Log, usage_log
from engine.advice.ranking import Choice, comparable_plans
from engine.records import Record
from engine.tariffs.model import Product
from engine.times import add_days


@dataclass(frozen=True)
class Scope:
    """What the user asked to have compared."""

    line: str | None = None
    business: bool = False
    historic: bool = False
    # Use what they have just stated, even if there is a log.
    stated: bool = False
    kb: int | None = None
    # Only this offer, beside the present plan.
    offer: str | None = None


@dataclass(frozen=True)
class Compared:
    log: Log
    basis: str
    offer: Choice
    present: Choice | None


def is_of_today(account: Account) -> bool:
    return bool(account.held) and not account.plan.product.price_list.historic


def line_of(sim: Sim, scope: Scope) -> str:
    account = sim.account
    return scope.line or (account.plan.product.line if account.held else "mobile")


def log_for(sim: Sim, scope: Scope) -> Usual:
    chosen = sim.preferences
    if scope.stated:
        said = usual.stated(sim, chosen.minutes or 0, chosen.sms or 0, chosen.kb or 0)
        return Usual(said, "stated")
    log, basis, projected = usual.usual(sim)
    if log and scope.kb is not None and basis != "nothing":
        return Usual(log.with_data(scope.kb), "log" if basis == "no_data" else basis)
    # A fixed line's data is included, so nobody needs to know how much it is.
    included = basis == "no_data" and line_of(sim, scope) == "fixed"
    return Usual(log, "log" if included else basis, projected)


def advise(sim: Sim, scope: Scope, log: Log) -> verdict.Verdict | None:
    account, line = sim.account, line_of(sim, scope)
    present = account.catalog.get(account.plan.product.id) if account.held else None
    plans = comparable_plans(account.catalog, line, business=scope.business)
    if is_of_today(account) and not (scope.historic or scope.business or scope.line == "fixed"):
        plans = [plan for plan in plans if not plan.price_list.historic]
    if present and present.line == line and present not in plans:
        plans.append(present)
    return verdict.judge(account, plans, log) if plans else None


def compare(sim: Sim, scope: Scope) -> Compared | None:
    """With too little usage the fees still compare, and the answer says what is missing."""
    account = sim.account
    offer = account.catalog.products.get(scope.offer or "")
    if not offer or not offer.is_plan:
        return None
    log, basis, _ = log_for(sim, scope)
    if not log:
        start = add_days(account.now + 1, -MONTH_DAYS)
        log = usage_log((f.record for f in sim.facts.between(start)), start, account.now + 1)
    compared = verdict.comparison(account, [offer], log)
    choice = next(choice for choice in compared.ranking() if choice.plan is offer)
    other = account.held and account.plan.product.id != offer.id
    return Compared(
        log, basis, choice, verdict.present_choice(account, compared) if other else None
    )


def switch_records(sim: Sim, plan: str, options: list[str]) -> tuple[list[Record], list[Product]]:
    """The facts that make the change, and the options that cannot be booked yet."""
    trial = sim.account.copy()
    now = max(sim.now, trial.now)
    records = []
    if not trial.held or trial.plan.product.id != plan:
        records.append(Record(now, "plan", item=plan))
        if step(trial, records[0]).status != "ok":
            return records, []
    kept = (*options, *trial.plan.product.starts_with)
    unwanted = [held.product for held in verdict.booked_options(trial) if held.product.advise]
    wishes = [Record(now, "cancel", item=option.id) for option in unwanted if option.id not in kept]
    wishes += [Record(now, "book", item=option) for option in options]
    waiting = []
    for record in wishes:
        outcome = step(trial, record)
        if outcome.status == "ok":
            records.append(record)
        elif record.kind == "book" and outcome.reason != "booked":
            waiting.append(trial.catalog.get(record.item))
    return records, waiting
