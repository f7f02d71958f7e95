"""Questions about the past: what was spent and used, on what, and why something was debited."""

from collections.abc import Callable
from dataclasses import replace

from bot.chat import requests
from bot.chat.buttons import Button
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.render.texts import texts_for
from bot.chat.steps import leaving
from bot.chat.steps.advising import span_cost
from bot.chat.turn import Turn
from bot.services.advice import bills, told_bills
from bot.services.advice.statement import ABSENCES
from bot.services.estimating import data_left, estimates
from bot.services.ledger import history
from bot.services.ledger.replaying import replay_or_restart
from bot.services.ledger.sim import Sim
from bot.services.questions import past
from bot.services.questions.providers import spent_by_provider
from bot.words import Intent, Meaning, Usage
from bot.words.meaning import Period
from bot.words.requests.filling.past import sum_of_top_ups
from bot.words.subjects import phrases
from engine.account.switching import same_provider
from engine.money import CENT, round_half_up
from engine.offers.offer import brand_key
from engine.records import INCOMING_KINDS, TIMED_KINDS, Kind
from engine.times import add_months, local, midnight, month_start

feature = Feature("past", HelpPage.ACCOUNT)
_RANKED = 3
_LISTED = 10
_SUMS = ("spent", "spent_at", "spent_on", "used")
# Where no period is named, the search for an entry goes back this far.
_SEARCHED_MONTHS = 12
# Words a question's answer. It may run in the worker process.
_Answerer = Callable[[Sim, Period, Meaning], str]


def _answer(turn: Turn, answerer: _Answerer, period: Period, meaning: Meaning) -> None:
    sim = turn.sim
    if meaning.doubts:
        raise turn.stop("past.doubts", doubts=meaning.doubts[:3])
    if period.start > sim.account.now:
        raise turn.stop("past.not_yet", period=period)
    text = replay_or_restart(sim, period.start - 1, _nearest, answerer, period, meaning)
    buttons: list[Button] = [turn.button("history.history", "history")]
    if period != _searched(turn):
        buttons.insert(0, turn.button("history.statement", f"statement {_in_words(period)}"))
    turn.show(text, buttons)


def _nearest(sim: Sim, answerer: _Answerer, period: Period, meaning: Meaning) -> str:
    """ "What has Switzerland cost?" may mean calls to it as well as use there."""
    asked = meaning.usage
    other = replace(asked, to_country=asked.in_country, in_country=asked.to_country)
    is_empty = other != asked and not past.review(sim, period, asked).lines
    is_turned = is_empty and past.review(sim, period, other).lines
    return answerer(sim, period, replace(meaning, usage=other) if is_turned else meaning)


def _running(turn: Turn) -> Period:
    """This month, or the running period of a bill."""
    if not turn.sim.account.held:
        raise turn.needs_set_up()
    return Period(*history.billing_period(turn.sim, None))


def _searched(turn: Turn) -> Period:
    now = turn.account.now
    return Period(add_months(midnight(local(now).date()), -_SEARCHED_MONTHS), now + 1)


def _summed(turn: Turn, meaning: Meaning) -> Period:
    """Without a period, a sum is for the running one, unless empty or a stay is meant."""
    if not (meaning.period or meaning.usage.in_country) and phrases.names_the_trip(turn.text):
        return _last_trip(turn)
    running = meaning.period or _running(turn)
    if meaning.period or not (past.is_narrowed(meaning.usage) or turn.account.prepaid):
        return running
    has_any = replay_or_restart(turn.sim, running.start - 1, _has_any, running, meaning.usage)
    return running if has_any and not meaning.usage.in_country else _searched(turn)


def _last_trip(turn: Turn) -> Period:
    begun = [Period(start, end) for start, end, _ in ABSENCES.get(turn.sim) if start < turn.now]
    if not begun or phrases.dates_by_a_trip(turn.text):
        raise turn.stop("past.which_days")
    return max(begun)


def _has_any(sim: Sim, period: Period, wanted: Usage) -> bool:
    found = past.review(sim, period, wanted)
    is_gone = found.unlogged and not past.is_narrowed(wanted)
    return bool(found.lines or is_gone or (found.unlogged_kb and wanted.kind == Kind.DATA))


def _in_words(period: Period) -> str:
    """The period as /statement reads it."""
    first, last = local(period.start), local(period.end - 1)
    if period == (month_start(period.start), month_start(period.start, 1)):
        return f"{first:%Y-%m}"
    return f"{first:%Y-%m-%d} to {last:%Y-%m-%d}"


def _render(sim: Sim, macro: str, found: past.Review, wanted: Usage, **values: object) -> str:
    texts = texts_for(sim.person.language)
    # A period that is still running is named up to today.
    period = Period(found.period.start, min(found.period.end, sim.account.now + 1))
    since = past.counted_since(sim, period) if macro in _SUMS else None
    if since and period.start < month_start(since) and since < period.end:
        # A sum must not read as that of months in which nothing was counted.
        period = Period(since, period.end)
    narrowed = wanted if past.is_narrowed(wanted) else None
    scope = texts.export("past.scope")(period, narrowed, sim.account.catalog)
    return texts.render(f"past.{macro}", scope=scope, review=found, account=sim.account, **values)


@feature.intent(Intent.STATEMENT)
def _statement(turn: Turn, meaning: Meaning) -> None:
    start, is_running = len(turn.replies), meaning.period is None or turn.now < meaning.period.end
    turn.hand_over("statement", _in_words(meaning.period) if meaning.period else "")
    if is_running and (bill := bills.bill_beyond_entries(turn.sim)):
        turn.prefix(turn.texts.render("past.before_entries", bill=bill), start)


@feature.text(intent=Intent.STATEMENT, needs=Needs.POSTPAID)
def _asked_for_last_bill(turn: Turn, text: str, _: Meaning) -> bool:
    """That is the closed one."""
    if not phrases.asks_for_last_bill(text, is_ending=bool(turn.account.plan.cancelled)):
        return False
    turn.hand_over("statement", f"{local(month_start(_running(turn).start, -1)):%Y-%m}")
    return True


@feature.text()
def _asked_for_top_ups(turn: Turn, text: str, meaning: Meaning) -> bool:
    if meaning.intent == Intent.HISTORY or not (asked := sum_of_top_ups(text, turn.now)):
        return False
    requests.act(turn, asked)
    return True


@feature.intent(Intent.HISTORY)
def _history(turn: Turn, meaning: Meaning) -> None:
    if not (meaning.period or past.is_narrowed(meaning.usage)):
        return turn.hand_over("history")
    return _answer(turn, _entries, meaning.period or _searched(turn), meaning)


def _entries(sim: Sim, period: Period, meaning: Meaning) -> str:
    found = past.review(sim, period, meaning.usage)
    shown = found.lines[-_LISTED:]
    if meaning.usage.kind == Kind.TOPUP:
        total = sum(record.amount or 0 for record in found.records)
        return _render(sim, "topups", found, meaning.usage, lines=shown, total=total)
    return _render(sim, "entries", found, meaning.usage, lines=shown)


@feature.intent(Intent.SPENDING)
def _spending(turn: Turn, meaning: Meaning) -> None:
    if period := span_cost.span_ahead(turn, meaning):
        return span_cost.show(turn, period)
    period = _summed(turn, meaning)
    _answer(turn, _spent, period, meaning)
    change = None if past.is_narrowed(meaning.usage) else leaving.last_change(turn.sim)
    if change and not same_provider(change.before.plan.product, turn.account.plan.product):
        first, last = (estimates.left_behind(turn.sim, change.before, time) for time in period)
        if first > last:
            turn.say("past.on_left_card", plan=change.before.plan.product, guessed=first - last)
    if not (meaning.kinds or past.is_narrowed(meaning.usage)):
        turn.hand_over("phone.beside", f"{period.start} {min(period.end, turn.now)}")
    return None


def _spent(sim: Sim, period: Period, meaning: Meaning) -> str:
    found = past.review(sim, period, meaning.usage)
    if meaning.kinds:
        parts = {kind: found.only(kind) for kind in meaning.kinds}
        found = found.only(*meaning.kinds)
        return _render(sim, "spent_on", found, meaning.usage, parts=parts)
    guessed = estimates.spent_in(sim, *period)
    if past.is_narrowed(meaning.usage):
        unentered = found.unlogged_money + guessed
        return _render(sim, "spent_on", found, meaning.usage, unentered=unentered)
    sums = spent_by_provider(sim, found, told_bills.extras(sim, *period)) if meaning.name else {}
    others = {p: cost for p, cost in sums.items() if brand_key(p) != brand_key(meaning.name or "")}
    if others and "" not in others:
        cost = sum(sums.values()) - sum(others.values())
        return _render(
            sim, "spent_at", found, meaning.usage, name=meaning.name, cost=cost, others=others
        )
    # The statement's own figures, so that the two never differ by a rounded cent.
    statement = history.statement(sim, *period)
    total = past.total(sim, period)
    since = past.counted_since(sim, period)
    kinds = past.adding_up(statement.by_kind, statement.gross)
    months = past.adding_up(found.by_month(with_unlogged=True), total)
    if billed := told_bills.beyond_entries(sim, *period):
        # A bill does not say in which month its extra was used.
        months = {}
    values = {"kinds": kinds, "months": months, "total": total, "since": since, "guessed": guessed}
    values |= {"billed": billed, "paid_before": past.paid_before_entry(sim, period)}
    values["in_doubt"] = estimates.may_be_unpaid(sim) and sim.account.plan.start in range(*period)
    return _render(sim, "spent", found, meaning.usage, **values)


@feature.intent(Intent.USED)
def _usage(turn: Turn, meaning: Meaning) -> None:
    _answer(turn, _used, _summed(turn, meaning), meaning)


def _used(sim: Sim, period: Period, meaning: Meaning) -> str:
    wanted = meaning.usage
    found = past.review(sim, period, wanted)
    totals = found.totals(incoming=wanted.kind in INCOMING_KINDS)
    counts_data = not past.is_narrowed(wanted) or (
        wanted.kind == Kind.DATA and not wanted.in_country
    )
    by_readings = found.unlogged_kb if counts_data else 0
    totals = totals._replace(kb=totals.kb + by_readings)
    text = _render(sim, "used", found, wanted, totals=totals, by_readings=by_readings)
    is_of_data = counts_data and wanted.kind == Kind.DATA and period.end > sim.account.now
    if is_of_data and (data := data_left.estimate(sim)) and data.unlogged:
        guess = texts_for(sim.person.language).render("estimates.data_used", estimate=data)
        return f"{guess}\n\n{text}" if totals.kb else guess
    return text


@feature.intent(Intent.DEAREST)
def _dearest(turn: Turn, meaning: Meaning) -> None:
    _answer(turn, _dearest_lines, meaning.period or _searched(turn), meaning)


def _dearest_lines(sim: Sim, period: Period, meaning: Meaning) -> str:
    found = past.review(sim, period, meaning.usage)
    return _render(sim, "dearest", found, meaning.usage, lines=found.dearest(_RANKED))


@feature.intent(Intent.LONGEST)
def _longest(turn: Turn, meaning: Meaning) -> None:
    _answer(turn, _longest_calls, meaning.period or _searched(turn), meaning)


def _longest_calls(sim: Sim, period: Period, meaning: Meaning) -> str:
    kind = meaning.usage.kind
    wanted = replace(meaning.usage, kind=kind if kind in TIMED_KINDS else Kind.CALL)
    found = past.review(sim, period, wanted)
    return _render(sim, "longest", found, wanted, lines=found.longest(_RANKED))


@feature.intent(Intent.MOST_CALLED)
def _most_called(turn: Turn, meaning: Meaning) -> None:
    _answer(turn, _numbers, meaning.period or _searched(turn), meaning)


def _numbers(sim: Sim, period: Period, meaning: Meaning) -> str:
    wanted = replace(meaning.usage, kind=meaning.usage.kind or Kind.CALL)
    found = past.review(sim, period, wanted)
    return _render(sim, "most_called", found, wanted, numbers=found.most_called()[:_RANKED])


@feature.intent(Intent.PAST_COST)
def _past_cost(turn: Turn, meaning: Meaning) -> None:
    _answer(turn, _latest, meaning.period or _searched(turn), meaning)


def _latest(sim: Sim, period: Period, meaning: Meaning) -> str:
    wanted = meaning.usage
    found = past.review(sim, period, wanted)
    lines = [line for line in found.lines if line.record or wanted.item]
    # "The 20-minute call" picks one among several; a figure that none has is only a rough memory.
    sized = [x for x in lines if x.record and wanted.seconds and x.record.seconds == wanted.seconds]
    lines = sized or lines
    return _render(
        sim, "latest", found, wanted, line=lines[-1] if lines else None, count=len(lines)
    )


@feature.intent(Intent.WHY_DEBITED)
def _why_debited(turn: Turn, meaning: Meaning) -> None:
    period = meaning.period or _searched(turn)
    if meaning.amount and period.start <= turn.now < period.end and not turn.account.prepaid:
        # The bill that has just come is for the time before.
        period = Period(min(period.start, add_months(_running(turn).start, -1)), period.end)
    _answer(turn, _debits, period, meaning)
    if not (meaning.amount and turn.account.can_run_short) or "?" in turn.text:
        return
    # A charge that is told, and that nothing explains, may still have to come off.
    if not replay_or_restart(turn.sim, period.start - 1, _is_known, period, meaning.amount):
        turn.hand_over("pack.charge", str(meaning.amount))


def _is_known(sim: Sim, period: Period, amount: int) -> bool:
    found = past.review(sim, period, Usage())
    is_fee = amount == sim.account.plan.period_fee()
    is_read = round_half_up(found.unlogged_money, CENT) == amount
    return bool(is_fee or is_read or found.debits(amount) or found.debits_together(amount))


def _bill_of(sim: Sim, found: past.Review, amount: int) -> list[history.Line]:
    """The debits of the running or the last billing period, if they are few and come to that."""
    running, end = history.billing_period(sim, None)
    for first, last in ((running, end), (add_months(running, -1), running)):
        lines = [line for line in found.debits() if first <= line.time < last]
        if len(lines) <= _RANKED and round_half_up(sum(x.cost for x in lines), CENT) == amount:
            return lines
    return []


def _debits(sim: Sim, period: Period, meaning: Meaning) -> str:
    found, amount = past.review(sim, period, meaning.usage), meaning.amount
    causes = (found.debits(amount)[:1] or found.debits_together(amount)) if amount else []
    if amount and not causes and not sim.account.prepaid:
        causes = _bill_of(sim, found, amount)
    products = (held.product for held in sim.account.held)
    same_fee = next((p for p in products if amount and p.fee and p.fee.amount == amount), None)
    values = {"causes": causes, "same_fee": same_fee, "latest": found.debits()[:_RANKED]}
    bill = bills.bill_beyond_entries(sim) if amount and not (causes or same_fee) else None
    # Usage explains only an amount above the fees.
    bill = bill if bill and (amount or 0) > bill.fees else None
    fee = 0 if sim.account.prepaid else sim.account.plan.period_fee()
    has_only_fees = all(line.cost == fee for line in found.debits())
    if amount and 0 < fee < amount and has_only_fees and not (same_fee or bill):
        return texts_for(sim.person.language).render("past.dearer_bill", more=amount - fee)
    return _render(sim, "why", found, meaning.usage, amount=amount, bill=bill, **values)
