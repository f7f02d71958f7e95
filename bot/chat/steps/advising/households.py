"""Sums over several SIMs: what they cost, what must be topped up, and what a switch saves."""

from dataclasses import dataclass

from bot.chat import requests, sims
from bot.chat.dialogue import Memory
from bot.chat.steps import leaving
from bot.chat.steps.advising import span_cost
from bot.chat.steps.advising.named_plans import last_shown, plan_named
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.advice.bills import usual_bill
from bot.services.estimating.outlook import outlook
from bot.services.ledger.sim import Sim
from bot.services.ranking import advising
from bot.services.ranking.scope import Scope
from bot.services.sims import several
from bot.services.sims.overview import coming_fees, fees_from
from bot.services.sims.owners import speaks_of_self
from bot.words import Intent, Meaning, Period
from bot.words.own.weighing import looks_back
from bot.words.subjects.groups import says_as_well
from bot.words.values.periods import coming_day
from bot.words.values.text import any_of, fold
from engine.money import as_lacking
from engine.times import local, midnight, month_start

_FROM = any_of(r"ab|from|starting")


@dataclass(frozen=True)
class ForSeveral:
    meaning: Meaning
    sims: list[int]  # their numbers


LAST_SUM = Memory("family.last sum", ForSeveral)


def step_aside(turn: Turn) -> None:
    """A question of the set-up stays open, so that its answer may follow a look at the whole."""
    if not turn.kind_of(turn.dialogue.question).sets_up:
        turn.dialogue.move_on()


def monthly_top_ups(turn: Turn, members: list[Sim]) -> bool:
    prepaid = [each for each in members if each.account.held and each.account.prepaid]
    return usual_months(turn, prepaid, of_top_ups=True)


def usual_months(turn: Turn, members: list[Sim], *, of_top_ups: bool = False) -> bool:
    if not members:
        return False
    turn_to_all(turn, members)
    bills = zip(members, map(usual_bill, members), strict=True)
    rows = [(sim, bill.fees, bill.usage_cost) for sim, bill in bills]
    total = sum(fees + use for _, fees, use in rows)
    tell(turn, "monthly", rows=rows, total=total, of_top_ups=of_top_ups)
    return True


def needed_together(turn: Turn, until: int, members: list[Sim]) -> None:
    rows: list[tuple[Sim, int | None, int]] = []
    moves: list[tuple[Sim, int]] = []
    for sim in (each for each in members if each.account.held and each.account.prepaid):
        ahead = outlook(sim, until)
        is_known = sim.account.balance_known and not (ahead.estimate and ahead.estimate.is_in_doubt)
        amount = as_lacking(ahead.forecast.top_up) if is_known else None
        rows.append((sim, amount, ahead.top_up_by))
        moves += [(sim, ahead.ahead.leaves)] if ahead.ahead.leaves <= until else []
    total = sum(amount or 0 for _, amount, _ in rows)
    tell(turn, "needed", rows=rows, total=total, until=until, moves=moves)


def tell(turn: Turn, macro: str, **values: object) -> None:
    turn.say(f"together.{macro}", [turn.button("sims.all", "sim")], **values)
    sims.for_household(turn)


def turn_to_all(turn: Turn, members: list[Sim]) -> None:
    """Leave the open question aside, and bring each account up to date."""
    step_aside(turn)
    for each in (*members, turn.household.selected):
        sims.turn_to(turn, each)


def from_day(turn: Turn) -> int | None:
    said = fold(turn.text)
    day = coming_day(said, turn.now) if _FROM.search(said) else None
    # In April, "from April" would be read as next year's.
    is_ahead = day and turn.now < day < month_start(turn.now, 12)
    return midnight(local(day).date()) if day and is_ahead else None


def fixed_costs(turn: Turn, members: list[Sim], *, per_year: bool) -> bool:
    turn_to_all(turn, members)
    months, day = 12 if per_year else 1, from_day(turn)
    sums = [(each, fees_from(each, day, months)) for each in members]
    total, later = sum(amount for _, amount in sums), coming_fees(members, day, months)
    tell(turn, "fixed_costs", rows=sums, total=total, per_year=per_year, later=later, start=day)
    requests.remember(turn, asked := Meaning(Intent.SIMS))
    turn.dialogue.keep(LAST_SUM, ForSeveral(asked, [each.number for each in members]))
    return True


def cost_together(turn: Turn, meaning: Meaning, members: list[Sim]) -> None:
    start, end = meaning.period or (month_start(turn.now), turn.now + 1)
    period = span_cost.span_ahead(turn, meaning) or Period(start, min(end, turn.now + 1))
    costs: dict[Sim, span_cost.SpanCost] = {}
    for sim in (each for each in members if each.account.held):
        sims.turn_to(turn, sim)
        costs[sim] = span_cost.cost_in(turn, period)
    sims.turn_to(turn, turn.household.selected)
    is_unknown = all((cost.since or 0) >= period.end for cost in costs.values())
    rows = [(sim, costs.get(sim), ahead_of(sim)) for sim in members]
    total = sum(cost.total for cost in costs.values())
    tell(turn, "span", rows=rows, period=period, total=total, is_unknown=is_unknown)
    requests.remember(turn, meaning)
    turn.dialogue.keep(LAST_SUM, ForSeveral(meaning, [each.number for each in members]))


def saved_together(turn: Turn, text: str, members: list[Sim]) -> bool:
    """Each SIM is held against the plan that is named, that it moves to, or that is in view."""
    if says_as_well(text):
        members = list(turn.household.sims)
    elif speaks_of_self(text) and not several.named_in(turn.household, text):
        # "What do we save if I switch?" moves only that SIM.
        members = [turn.sim]
    held = [sim for sim in members if sim.account.held]
    named = plan_named(turn, text) if turn.sim.account.held else None
    planned = [ahead_of(sim).plan for sim in held]
    in_view = next(filter(None, (named, *planned, *last_shown(turn, is_fresh=True))), None)
    is_made = looks_back(text) or not in_view
    if is_made or not in_view:
        plans = [(sim, made.new) for sim in held if (made := leaving.the_switch(sim))]
    else:
        plans = [(sim, named or own or in_view) for sim, own in zip(held, planned, strict=True)]
    if not plans:
        return False
    turn_to_all(turn, held)
    rows = [(sim, plan, *sim.compute_or_restart(_saving, plan.id, is_made)) for sim, plan in plans]
    total = sum(saving or 0 for _, _, saving, _ in rows)
    tell(turn, "saved", rows=rows, total=total, is_made=is_made)
    return True


def _saving(sim: Sim, plan: str, is_made: bool) -> tuple[int | None, bool]:
    switch = leaving.the_switch(sim) if is_made else None
    found = advising.compare(sim, Scope(offer=plan), switch.before if switch else None)
    return (found.saving, found.includes_less_data) if found else (None, False)
