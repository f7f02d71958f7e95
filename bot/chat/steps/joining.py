"""Joining a plan that is running already.

The plan is entered at once, with its balance and its date unknown. The questions for these follow
and may be ignored; an answer enters the plan again with what is then known.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.steps import leaving
from bot.chat.steps.own_products import account_then
from bot.chat.steps.setting_up import first_request
from bot.chat.turn import Turn
from bot.services.estimating import estimates
from engine.account.allowances import data_period
from engine.account.contract import lacks_term
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.account.switching import same_provider
from engine.money import EURO
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.times import add_days, day_number, local, midnight, month_start

# A plan without a cycle is dated back this far, to make room for an option's running period.
_OPTION_DAYS_MAX = 31
_USUAL_BALANCES = (5, 10, 15, 25)


@dataclass(frozen=True)
class Joining:
    plan: str
    # A new own tariff file that holds the plan, to be stored with it.
    tariff: str = ""
    balance: int | None = None
    since: int | None = None
    # The turn's revision once the plan was entered. While that stands, it is the last entry.
    revision: int | None = None
    needs_date: bool = True
    # The user says that a plan which waits for its fee has been paid.
    is_paid: bool = False
    # `since` is only the day of a contract's last bill, and says nothing of its start.
    is_billing_day: bool = False


BALANCE = Question("start.balance", Joining, sets_up=True, asks_what_is_left=True)
SINCE = Question("start.since", Joining, sets_up=True, reads_sentences=True, waits=True)
STARTS_NOW, UNKNOWN = "new", "unknown"


def begin(turn: Turn, joining: Joining) -> None:
    """Enter the plan unless it is held already, and ask the first question that is open."""
    before = account_then(turn)
    if joining.balance is None and not plan_of(turn, joining).postpaid:
        joining = replace(joining, balance=first_request.take_balance(turn))
    if is_new := _is_new(before, joining):
        joining = enter(turn, joining)
        leaving.tell_of_old_plan(turn, before, turn.now)
    plan, start = plan_of(turn, joining), len(turn.replies)
    advise = [turn.button("start.overpaying", "advise")] if is_new else []
    knows_balance = plan.postpaid or joining.balance is not None
    if turn.replaces or (knows_balance and (joining.since or not (plan.postpaid or plan.cycle))):
        return finish(turn)
    if knows_balance:
        ask_since(turn, joining, advise)
    else:
        ask_balance(turn, joining, advise)
    if is_new:
        turn.prefix(turn.texts.render("start.joined", plan=plan), start)
    return None


def plan_of(turn: Turn, joining: Joining) -> Product:
    account = turn.sim.account
    if not (plan := account.shared.with_own(joining.tariff or account.own_text).find(joining.plan)):
        raise turn.stop("general.question_outdated")
    return plan


def ask_balance(turn: Turn, joining: Joining, first: Sequence[Button] = ()) -> None:
    amounts = [Choice(turn.texts.formats.eur(n * EURO), f"{n} €") for n in _USUAL_BALANCES]
    buttons = [*first, *amounts, turn.choice("start.unknown")]
    turn.ask(BALANCE, joining, turn.texts.render("start.balance"), buttons)


def ask_since(turn: Turn, joining: Joining, first: Sequence[Button] = ()) -> None:
    plan = plan_of(turn, joining)
    buttons = [*first, *since_buttons(turn, plan)]
    if joining.revision == turn.revision or not turn.sim.account.holding(plan.id):
        buttons.append(turn.choice("start.starts_now", STARTS_NOW))
    buttons.append(turn.choice("start.unknown"))
    is_first_time_asking(turn)
    turn.ask(SINCE, joining, turn.texts.render("start.since", product=plan), buttons)


def is_first_time_asking(turn: Turn) -> bool:
    """True once for a plan, so that its day of debit is not asked for unprompted again."""
    account = turn.sim.account
    return bool(account.held) and turn.is_news(f"debit day {account.plan.product.id}")


def since_buttons(turn: Turn, product: Product) -> list[Button]:
    """Likely dates. Their values are times, since a button may be tapped on a later day."""
    # For a contract, a rough date would give an exact, and wrong, last day for notice.
    days = () if product.postpaid else (0, 7, 14, 21)
    return [turn.choice(f"start.days_ago_{n}", f"@{add_days(turn.now, -n)}") for n in days]


def enter(turn: Turn, joining: Joining, *, starts_now: bool = False) -> Joining:
    """Store what is known, in place of the plan's first entry if nothing has happened since."""
    edited = turn.replaces
    if joining.revision == turn.revision:
        turn.replaces = turn.sim.facts.of_entry(turn.sim.last_entry, 10)
    try:
        before = account_then(turn)
        records = _records(turn, before, joining, starts_now)
        is_redated = _enter_back_dated(turn, before, joining, records)
        if records and not is_redated and records != [fact.record for fact in turn.replaces]:
            turn.enter(*records, *_data_left_again(before, joining, records))
    finally:
        turn.replaces = edited
    # An entry that only adds a figure to a plan that was held before is never replaced.
    if not _is_new(before, joining):
        return replace(joining, tariff="", balance=None, revision=None)
    return replace(joining, revision=turn.revision)


def _data_left_again(before: Account, joining: Joining, records: list[Record]) -> list[Record]:
    """Dating a running plan begins its volume afresh, but a reading since that day still holds."""
    dated = next((record for record in records if record.kind == Kind.PLAN), None)
    period = None if _is_new(before, joining) else data_period(before)
    is_read_since = joining.since and joining.since <= before.data_gauge.since
    if dated and period and period.is_guessed and is_read_since:
        return [Record(dated.time, Kind.DATA_LEFT, kb=period.left)]
    return []


def _enter_back_dated(turn: Turn, before: Account, joining: Joining, records: list[Record]) -> bool:
    """Date a prepaid plan from before the debit that is told, so that the ledger makes it.

    That debit takes the place of the nearest one that was expected, or of all that were guessed.
    """
    plan, since = plan_of(turn, joining), joining.since
    if not (since and plan.cycle and before.prepaid) or _is_new(before, joining) or turn.replaces:
        return False
    held = before.plan
    if joining.tariff or not records or records[0].kind != Kind.PLAN:
        return False
    time = leaving.entered_at(turn)
    if day_number(since) == day_number(before.last_topup):
        # A top-up of that day came first.
        since = min(max(since, before.last_topup + 1), turn.now)
    if day_number(since) == day_number(before.last_reading):
        # A balance of that day is taken to have paid it.
        since = min(since, before.last_reading - 1)
    if time >= since:
        return False
    if not held.renewal_guessed:
        nearest = since - plan.cycle.mean_seconds // 2
        # A plan that is running is not debited again days early, and at a top-up.
        is_restart = day_number(before.last_topup) == day_number(since) < day_number(held.end) - 3
        if held.start < since < held.end and (is_restart or estimates.may_be_unpaid(turn.sim)):
            # The plan had paused, so this is the last debit made late, and no further one.
            nearest = min(nearest, held.start - 1)
        elif time > nearest and day_number(time) == day_number(held.start):
            # The nearest debit is the first one, which cannot be taken back, only dated anew.
            return False
        time = max(time, nearest)
        if time >= since or not held.in_force or day_number(held.start) == day_number(since):
            return False
    start = next(t for n in count() if (t := plan.cycle.after(since, -n)) <= time)
    turn.enter(Record(time, Kind.PLAN, item=plan.id, since=start), *records[1:])
    told = Subscription(plan, since)
    told.anchor_at(since, turn.account.now)
    held = turn.account.plan
    if held.in_force and day_number(held.end) == day_number(told.end):
        return True
    if (
        since < told.start
        and not held.in_force
        and day_number(held.start) >= day_number(told.start)
    ):
        # The debit that was told went through, and a later one did not.
        return True
    # The ledger lacks the money for it, so a top-up went untold. The plain record replaces this.
    turn.replaces = turn.sim.facts.of_entry(turn.sim.last_entry, 10)
    turn.sim.side_effects.clear()
    return False


def _is_new(account: Account, joining: Joining) -> bool:
    held = account.holding(joining.plan)
    return not held or (joining.is_paid and not held.in_force)


def _keeps_balance(account: Account, plan: Product) -> bool:
    """Whether the account has a balance that the user gave, and that holds for this plan too."""
    if not (account.held and account.prepaid and same_provider(account.plan.product, plan)):
        return False
    return bool(account.last_reading or (account.balance and account.plan.in_force))


def _records(turn: Turn, before: Account, joining: Joining, starts_now: bool) -> list[Record]:
    now, plan = max(turn.now, before.now), plan_of(turn, joining)
    is_new, since = _is_new(before, joining), None if starts_now else joining.since or now
    time = period_start(turn, before, plan, since)
    if joining.since and is_new and _follows_another(turn, before, plan, joining.since):
        time = midnight(local(joining.since).date())
    records = leaving.end_of_contract(turn, before, plan, time)
    if joining.tariff and (is_new or joining.revision is None):
        records.append(Record(time, Kind.TARIFF, item=joining.tariff))
    if is_new and not plan.postpaid and joining.balance is None:
        records += [] if _keeps_balance(before, plan) else [Record(time, Kind.BALANCE_UNKNOWN)]
    reading = [] if joining.balance is None else [Record(now, Kind.BALANCE, amount=joining.balance)]
    if starts_now and before.prepaid:
        # Before the plan, so that its first fee finds the money.
        records, reading = records + reading, []
    if is_new or starts_now or (joining.since and (joining.is_billing_day or not plan.postpaid)):
        records.append(Record(time, Kind.PLAN, item=plan.id, since=since and min(since, time)))
    if plan.postpaid and (starts_now or joining.since) and not joining.is_billing_day:
        records.append(Record(time, Kind.CONTRACT, item=plan.id, since=since or now))
    elif is_new and (plan.cycle or plan.starts_with) and not (starts_now or joining.since):
        records.append(Record(time, Kind.RENEWAL_UNKNOWN))
    return records + reading


def _follows_another(turn: Turn, before: Account, plan: Product, since: int) -> bool:
    """Whether a contract began or ended on a day on which the old plan was on the books."""
    if not before.held or plan.auto_topup or (before.prepaid and not plan.postpaid):
        return False
    return midnight(local(since).date()) > leaving.entered_at(turn)


def period_start(turn: Turn, account: Account, product: Product, since: int | None) -> int:
    """When to date a product that is running already.

    From the start of its period, calls logged for the days since then use up its allowances.
    """
    now = max(turn.now, account.now)
    set_up_before = product.is_plan and (account.held or account.own_text)
    if since is None or product.auto_topup or set_up_before:
        return now
    cycle = product.cycle or next((account.catalog.get(o).cycle for o in product.starts_with), None)
    if not cycle:
        return add_days(now, -_OPTION_DAYS_MAX) if product.is_plan else now
    running = Subscription(replace(product, cycle=cycle), since)
    running.anchor_at(month_start(since) if product.align == "calendar" else since, now)
    if product.is_plan:
        return max(since, running.start)
    changed = (f.record.time for f in turn.sim.facts.latest(100) if f.record.kind == Kind.PLAN)
    return max(since, running.start, next(changed, now))


def finish(turn: Turn) -> None:
    account = turn.account
    turn.person.preferences.knows_it_is_a_mirror = True
    buttons = [turn.button("start.overpaying", "advise"), turn.button("money.balance", "balance")]
    buttons += [turn.button("start.contract", "contract")] if account.plan.contract_start else []
    text = turn.render("start.ready", account=account)
    if lacks_term(account):
        text += "\n\n" + turn.texts.render("told.which_term")
    turn.show(text, [*buttons, turn.button("own_plans.my_plan", "plan")])
    first_request.take_up(turn)
