"""/forecast: what the coming days cost, and how long the balance lasts."""

from bot.chat.feature import Feature, HelpPage
from bot.chat.render import charts
from bot.chat.render.texts import texts_for
from bot.chat.replies import Picture
from bot.chat.turn import Turn
from bot.services.advice import estimates
from bot.services.advice.outlook import outlook
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning, read_time
from engine.times import YEAR, add_days, add_months, local, midnight

feature = Feature("forecast", HelpPage.ADVICE)
_HORIZON_MAX = 2 * YEAR
# Long enough to hold the next monthly fee.
_DEFAULT_DAYS = 31


@feature.command("forecast")
def show_forecast(turn: Turn, arguments: str) -> None:
    now = turn.account.now
    time = read_time(arguments, now, future=True) if arguments else add_days(now, _DEFAULT_DAYS)
    _show(turn, time, 0, arguments)


@feature.intent(Intent.FORECAST)
def _forecast_in_words(turn: Turn, meaning: Meaning) -> None:
    account = turn.account
    if meaning.asks_balance and meaning.amount and account.prepaid and account.balance_known:
        estimate = estimates.balance(turn.sim)
        now = estimate.left if estimate and estimate.unlogged else account.balance
        values = {"amount": meaning.amount, "after": now + meaning.amount}
        buttons = [turn.button("words.how_long", "forecast")]
        return turn.say("forecast.after_topup", buttons, guessed=now != account.balance, **values)
    time = meaning.until or add_days(turn.account.now, _DEFAULT_DAYS)
    return _show(turn, time, meaning.amount or 0, meaning.text, is_open=not meaning.until)


def _show(turn: Turn, time: int | None, planned: int, typed: str, *, is_open: bool = False) -> None:
    now = turn.account.now
    end_of_day = _end_of_day(time) if time else 0
    if not now < end_of_day <= add_days(now + _HORIZON_MAX, 1):
        raise turn.stop("forecast.bad_date", text=typed[:60])
    text, chart = turn.sim.compute_or_restart(_forecast, end_of_day, planned, is_open)
    if chart:
        turn.attach(Picture("forecast.png", chart))
    later = {f"forecast.in_months_{n}": local(add_months(now, n)) for n in (3, 6, 12)}
    buttons = [turn.button(label, f"forecast {day:%Y-%m-%d}") for label, day in later.items()]
    if turn.account.prepaid and not turn.account.balance_known:
        buttons.insert(0, turn.button("forecast.give_balance", "start.ask_balance"))
    turn.show(text, buttons)


def _end_of_day(time: int) -> int:
    return add_days(midnight(local(time).date()), 1) - 1


def _forecast(sim: Sim, until: int, planned: int, is_open: bool) -> tuple[str, bytes | None]:
    account, texts = sim.account, texts_for(sim.person.language)
    found = outlook(sim, until, planned)
    ends = found.runs_out if is_open and not planned else None
    to_the_end = bool(ends and (found.lacks or ends > until))
    if ends and to_the_end:
        # Whoever names no day asks for the one on which the money ends, and for no second one.
        found = outlook(sim, _end_of_day(ends))
    text = texts.render("forecast.forecast", outlook=found, account=account, to_the_end=to_the_end)
    return text, charts.course(found.forecast, account, texts)
