"""/forecast and /trip: what the coming days cost, at home or abroad."""

from dataclasses import dataclass, replace

from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.render import charts
from bot.chat.render.texts import texts_for
from bot.chat.replies import Picture
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn, Unclear
from bot.services.advice import usual
from bot.services.advice.outlook import outlook
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning, read_count, read_country, read_time
from engine.advice.trip import plan_trip
from engine.records import HOME
from engine.times import YEAR, add_days, add_months, local, midnight

feature = Feature("forecast", HelpPage.ADVICE)
_HORIZON_MAX = 2 * YEAR
# Long enough to hold the next monthly fee.
_DEFAULT_DAYS = 31
_TRIP_DAYS_MAX = 120
_POPULAR = ("AT", "CH", "ES", "IT", "TR", "US")


@dataclass(frozen=True)
class _Journey:
    """A trip, as far as it has been described."""

    country: str | None = None
    days: int | None = None
    start: int | None = None


_COUNTRY = Question("trip.country", _Journey)
_DAYS = Question("trip.days", _Journey)


@feature.command("forecast")
def show_forecast(turn: Turn, arguments: str) -> None:
    now = turn.account.now
    time = read_time(arguments, now, future=True) if arguments else add_days(now, _DEFAULT_DAYS)
    _show(turn, time, 0, arguments)


@feature.intent(Intent.FORECAST)
def _forecast_in_words(turn: Turn, meaning: Meaning) -> None:
    time = meaning.until or add_days(turn.account.now, _DEFAULT_DAYS)
    _show(turn, time, meaning.amount or 0, meaning.text)


def _show(turn: Turn, time: int | None, planned: int, typed: str) -> None:
    now = turn.account.now
    end_of_day = add_days(midnight(local(time).date()), 1) - 1 if time else 0
    if not now < end_of_day <= add_days(now + _HORIZON_MAX, 1):
        raise turn.stop("forecast.bad_date", text=typed[:60])
    text, chart = turn.sim.compute_or_restart(_forecast, end_of_day, planned)
    if chart:
        turn.attach(Picture("forecast.png", chart))
    later = {f"forecast.in_months_{n}": local(add_months(now, n)) for n in (3, 6, 12)}
    buttons = [turn.button(label, f"forecast {day:%Y-%m-%d}") for label, day in later.items()]
    if turn.account.prepaid and not turn.account.balance_known:
        buttons.insert(0, turn.button("forecast.give_balance", "start.ask_balance"))
    turn.show(text, buttons)


def _forecast(sim: Sim, until: int, planned: int) -> tuple[str, bytes | None]:
    account, texts = sim.account, texts_for(sim.person.language)
    found = outlook(sim, until, planned)
    text = texts.render("forecast.forecast", outlook=found, account=account)
    return text, charts.course(found.forecast, account, texts)


@feature.command("trip")
def trip(turn: Turn, arguments: str) -> None:
    _trip_in_words(turn, read_usage(turn, arguments, None))


@feature.intent(Intent.TRIP)
def _trip_in_words(turn: Turn, meaning: Meaning) -> None:
    country = meaning.usage.in_country or meaning.usage.to_country
    if meaning.doubts and country:
        raise turn.stop("forecast.trip_doubts", doubts=meaning.doubts[:3])
    _complete(turn, _Journey(country, meaning.days, meaning.period and meaning.period.start))


def _complete(turn: Turn, journey: _Journey) -> None:
    if turn.account.plan.product.line != "mobile":
        raise turn.stop("forecast.trip_fixed_line")
    if (journey.start or 0) > turn.now + _HORIZON_MAX:
        raise turn.stop("forecast.trip_too_late")
    if not journey.country or journey.country == HOME:
        buttons = [Choice(turn.texts.formats.country(code), code) for code in _POPULAR]
        return turn.ask(_COUNTRY, journey, turn.texts.render("forecast.which_country"), buttons)
    if not journey.days or journey.days > _TRIP_DAYS_MAX:
        buttons = [turn.choice(f"forecast.days_{n}", str(n)) for n in (3, 7, 14, 21)]
        text = turn.texts.render("forecast.how_long", limit=_TRIP_DAYS_MAX)
        return turn.ask(_DAYS, journey, text, buttons)
    turn.show(turn.sim.compute_or_restart(_trip, journey.country, journey.days, journey.start))
    return None


@feature.answer(_COUNTRY)
def _gave_country(turn: Turn, value: str, journey: _Journey) -> None:
    if not (country := read_country(value)):
        raise Unclear
    _complete(turn, replace(journey, country=country))


@feature.answer(_DAYS)
def _gave_days(turn: Turn, value: str, journey: _Journey) -> None:
    meaning = read_usage(turn, value, None)
    if not (days := meaning.days or read_count(value)):
        raise Unclear
    start = meaning.period.start if meaning.period else journey.start
    _complete(turn, replace(journey, days=days, start=start))


def _trip(sim: Sim, country: str, days: int, start: int | None) -> str:
    account = sim.account
    usage = usual.usual(sim).assuming(account.catalog)
    log = usage.everyday
    return texts_for(sim.person.language).render(
        "forecast.trip",
        trip=plan_trip(account, log, country, days, start),
        is_dated=start is not None,
        usage=usage,
        log=log,
        account=account,
    )
