"""/forecast: what the coming days cost, and how long the balance lasts."""

from dataclasses import replace

from bot.chat.feature import Feature, HelpPage
from bot.chat.render import charts
from bot.chat.render.texts import texts_for
from bot.chat.replies import Picture
from bot.chat.steps import failed_debit
from bot.chat.turn import Turn
from bot.services.advice import quotes, statement
from bot.services.estimating import estimates
from bot.services.estimating.outlook import Outlook, outlook, until_debit
from bot.services.ledger.sim import Sim
from bot.services.questions import rules
from bot.services.sims.overview import fees_per_month
from bot.words import Intent, Meaning, read_time
from bot.words.subjects import lasting, pace
from bot.words.subjects.lasting import Asks
from bot.words.values import quantities
from bot.words.values.numerals import with_digits
from bot.words.values.rates import rate_in
from bot.words.values.text import fold
from engine.account.fold import advance, step
from engine.account.state import PostingKind
from engine.records import Kind, Record
from engine.times import YEAR, add_days, add_months, end_of_day, local

feature = Feature("forecast", HelpPage.ADVICE)
_HORIZON_MAX = 2 * YEAR
# Long enough to hold the next monthly fee.
_DEFAULT_DAYS = 31


@feature.command("forecast")
def show_forecast(turn: Turn, arguments: str) -> None:
    now = turn.account.now
    time = read_time(arguments, now, future=True) if arguments else add_days(now, _DEFAULT_DAYS)
    _show(turn, time, 0, arguments, Asks.OPEN)


@feature.intent(Intent.FORECAST)
def _forecast_in_words(turn: Turn, meaning: Meaning) -> None:
    account, plain = turn.account, with_digits(fold(meaning.text))
    if rate_in(plain) and quantities.DURATION.search(plain):
        # A habit that had been counted would no longer be part of the question.
        raise turn.stop("forecast.habit_first")
    now = estimates.balance_after(turn.sim, 0)
    asked = lasting.what_is_asked(meaning.text)
    doubts_sum = asked == Asks.MUST_TOP_UP and meaning.amount and not meaning.until
    if doubts_sum and now is not None and (debit := until_debit(turn.sim, account.held)):
        buttons = [turn.button("words.how_long", "forecast")]
        values = {"amount": meaning.amount, "is_why": pace.asks_why(turn.text)}
        return turn.say("forecast.must_it_be", buttons, debit=debit, **values)
    waits = account.can_run_short and not account.plan.in_force
    if waits and asked == Asks.OPEN and meaning.until and meaning.text:
        return _say_restart(turn, meaning.until, meaning.amount or 0)
    if meaning.asks_balance and meaning.amount and now is not None:
        values = {"amount": meaning.amount, "after": now + meaning.amount}
        buttons = [turn.button("words.how_long", "forecast")]
        return turn.say("forecast.after_topup", buttons, guessed=now != account.balance, **values)
    if away := lasting.days_away(turn.text, turn.now):
        statement.note_trip(turn.sim, *away, "")
        meaning = replace(meaning, until=max(meaning.until or 0, away.end - 1))
    if counted := quantities.COUNTED.search(plain):
        meaning = replace(meaning, until=_time_of(turn, int(counted[1]), of_calls=bool(counted[2])))
    time = meaning.until or add_days(turn.account.now, _DEFAULT_DAYS)
    asks = lasting.what_is_asked(meaning.text) if meaning.until else None
    return _show(turn, time, meaning.amount or 0, meaning.text, asks)


def _say_restart(turn: Turn, time: int, amount: int) -> None:
    """An unpaid plan waits for its top-up, so its periods depend on that day."""
    then, (fee, lacks) = turn.account.copy(), estimates.unpaid(turn.sim)
    advance(then, max(time, then.now))
    step(then, Record(then.now, Kind.TOPUP, amount=fee))
    turn.say("forecast.restart", time=time, plan=then.plan, lacks=lacks, amount=amount)


def _time_of(turn: Turn, count: int, *, of_calls: bool) -> int:
    """When so many of the weekly calls or of the debits will have been made."""
    money, plan = estimates.balance(turn.sim), turn.account.plan
    if of_calls and money and money.weekly_call:
        times = [time for time, _ in money.drain.steps(turn.now, turn.now + YEAR)]
        if 0 < count <= len(times):
            return times[count - 1]
    elif not of_calls and plan.cycle and plan.in_force:
        return plan.cycle.after(plan.end, count - 1)
    raise turn.stop("forecast.cannot_count", account=turn.account)


def _show(turn: Turn, time: int | None, planned: int, typed: str, asks: Asks | None) -> None:
    """`asks` is None for a question that names no day."""
    now = turn.account.now
    day_ends = end_of_day(time) if time else 0
    if not now < day_ends <= add_days(now + _HORIZON_MAX, 1):
        raise turn.stop("forecast.bad_date", text=typed[:60])
    failed_debit.stop_if_in_doubt(turn)
    wants = lasting.what_is_asked(typed)
    text, chart = turn.sim.compute_or_restart(_forecast, day_ends, planned, asks, wants)
    if chart:
        turn.attach(Picture("forecast.png", chart))
    later = {f"forecast.in_months_{n}": local(add_months(now, n)) for n in (3, 6, 12)}
    buttons = [turn.button(label, f"forecast {day:%Y-%m-%d}") for label, day in later.items()]
    if turn.account.prepaid and not turn.account.balance_known:
        buttons.insert(0, turn.button("forecast.give_balance", "start.ask_balance"))
    turn.show(text, buttons)
    turn.hand_over("pack.beside")
    if not turn.account.prepaid:
        turn.hand_over("phone.beside", f"{turn.now} {day_ends}")


def _forecast(
    sim: Sim, until: int, planned: int, asks: Asks | None, wants: Asks
) -> tuple[str, bytes | None]:
    account, texts = sim.account, texts_for(sim.person.language)
    found = outlook(sim, until, planned)
    until = _horizon(sim, found, asks)
    if until != found.forecast.until:
        found = outlook(sim, max(until, account.now + 1), planned)
    is_soon = found.runs_out and found.runs_out <= add_days(account.now, _DEFAULT_DAYS)
    is_of_top_up = wants == Asks.HOW_MUCH or (wants == Asks.MUST_TOP_UP and is_soon)
    if asks is None and is_of_top_up and found.forecast.top_up and not planned:
        asks = wants
    has_cost = found.forecast.total or found.runs_out or fees_per_month(account)
    if account.can_run_short and not (has_cost or found.usage.by_source or found.estimate):
        call, left = rules.sample(account, Kind.CALL), account.balance + planned
        most, price = quotes.most_for(account, call, left), quotes.quote(account, call).total
        minutes = most.seconds // 60 if most else 0
        return texts.render("forecast.no_pace", left=left, price=price, minutes=minutes), None
    to_the_end = asks is None and bool(found.lacks or (found.runs_out or 0) >= until)
    text = texts.render(
        "forecast.forecast", outlook=found, account=account, to_the_end=to_the_end, asks=asks
    )
    # The chart shows the balance without any top-up.
    return text, None if found.forecast.topped_up else charts.course(found.forecast, account, texts)


def _horizon(sim: Sim, found: Outlook, asks: Asks | None) -> int:
    """A question about the balance ends with a move, since it does not pay the next provider."""
    until = _time_that_matters(sim, found) if asks is None else found.forecast.until
    is_about_cost = asks == Asks.OPEN or (asks == Asks.HOW_MUCH and not found.forecast.top_up)
    is_cut = sim.account.can_run_short and not is_about_cost
    return min(until, found.ahead.leaves - 1) if is_cut else until


def _time_that_matters(sim: Sim, found: Outlook) -> int:
    """Whoever names no day asks when the money ends, or for the debit or the move after that."""
    ends, until, fees = found.runs_out, found.forecast.until, found.forecast.fees
    if not ends:
        is_unknown = sim.account.prepaid and not sim.account.balance_known
        return fees[0].time if fees and is_unknown else until
    later = add_days(ends, _DEFAULT_DAYS)
    if found.planned or found.lacks:
        return ends
    if found.ahead.leaves <= later:
        return found.ahead.leaves
    fees = outlook(sim, later).forecast.fees if ends <= until else []
    debits = (fee.time for fee in fees if fee.kind == PostingKind.PERIOD and fee.time >= ends)
    return min(debits, default=max(ends, until))
