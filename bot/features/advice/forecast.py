"""/forecast and /trip."""

from dataclasses import dataclass

from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.render import charts
from bot.chat.render.texts import texts_for
from bot.chat.replies import Picture
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn, Unclear
from bot.services.advice import usual
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning, read_count, read_country, read_time
from engine.account.warnings import auto_topup_product
from engine.advice.forecast import forecast
from engine.advice.trip import plan_trip
from engine.records import HOME
from engine.times import YEAR, add_days, add_months, local, midnight

feature = Feature("forecast", HelpPage.ADVICE)
_HORIZON_MAX = 2 * YEAR
# Long enough to hold the next monthly fee.
_DEFAULT_DAYS = 31
_TRIP_DAYS_MAX = 120
_POPULAR = ("AT", "CH", "ES", "IT", "TR", "US")
# Minutes, SMS and KB per 30 days, for someone whose usage is unknown; the answer says so.
_ASSUMED = (150, 15, 1536 * 1024)


@dataclass(frozen=True)
class _Trip:
    country: str | None
    days: int | None


_COUNTRY = Question("trip.country", _Trip)
_DAYS = Question("trip.days", _Trip)


@feature.command("forecast")
def show_forecast(turn: Turn, arguments: str) -> None:
    now = turn.account.now
    time = read_time(arguments, now, future=True) if arguments else add_days(now, _DEFAULT_DAYS)
    if time is None or not now < time <= now + _HORIZON_MAX:
        raise turn.stop("forecast.bad_date", text=arguments[:60])
    end_of_day = add_days(midnight(local(time).date()), 1) - 1
    text, chart = turn.sim.offload(_forecast, end_of_day)
    turn.attach(Picture("forecast.png", chart))
    later = {f"forecast.in_months_{n}": local(add_months(now, n)) for n in (3, 6, 12)}
    turn.show(
        text, [turn.button(label, f"forecast {day:%Y-%m-%d}") for label, day in later.items()]
    )


def _forecast(sim: Sim, until: int) -> tuple[str, bytes]:
    account, texts = sim.account, texts_for(sim.person.language)
    log, basis, _ = usual.usual(sim)
    log = usual.recent(log, account.now)
    found = forecast(account, log, until)
    far = found if found.runs_out else forecast(account, log, until + YEAR, stop_when_out=True)
    text = texts.render(
        "forecast.forecast",
        forecast=found,
        runs_out=far.runs_out,
        log=log,
        basis=basis,
        account=account,
        automatic=bool(auto_topup_product(account)),
    )
    return text, charts.course(found, account, texts)


@feature.command("trip")
def trip(turn: Turn, arguments: str) -> None:
    _asked(turn, read_usage(turn, arguments, None))


@feature.intent(Intent.TRIP)
def _asked(turn: Turn, meaning: Meaning) -> None:
    if meaning.doubts and (meaning.usage.in_country or meaning.usage.to_country):
        raise turn.stop("forecast.trip_doubts", doubts=meaning.doubts[:3])
    _complete(turn, meaning.usage.in_country or meaning.usage.to_country, meaning.days)


def _complete(turn: Turn, country: str | None, days: int | None) -> None:
    if turn.account.plan.product.line != "mobile":
        raise turn.stop("forecast.trip_fixed_line")
    known = _Trip(country, days)
    if country in (None, HOME):
        buttons = [Choice(turn.texts.formats.country(code), code) for code in _POPULAR]
        return turn.ask(_COUNTRY, known, turn.texts.render("forecast.which_country"), buttons)
    if not days or days > _TRIP_DAYS_MAX:
        buttons = [turn.choice(f"forecast.days_{n}", str(n)) for n in (3, 7, 14, 21)]
        text = turn.texts.render("forecast.how_long", limit=_TRIP_DAYS_MAX)
        return turn.ask(_DAYS, known, text, buttons)
    turn.show(turn.sim.offload(_trip, str(country), days))


@feature.answer(_COUNTRY)
def _gave_country(turn: Turn, value: str, known: _Trip) -> None:
    if not (country := read_country(value)):
        raise Unclear
    _complete(turn, country, known.days)


@feature.answer(_DAYS)
def _gave_days(turn: Turn, value: str, known: _Trip) -> None:
    if not (days := read_usage(turn, value, None).days or read_count(value)):
        raise Unclear
    _complete(turn, known.country, days)


def _trip(sim: Sim, country: str, days: int) -> str:
    account = sim.account
    log, basis, _ = usual.usual(sim)
    if not log or basis == "nothing":
        kb = log.per_month("data") if log else _ASSUMED[2]
        log = usual.stated(sim, *_ASSUMED[:2], kb)
    elif basis == "no_data":
        log = log.with_data(_ASSUMED[2])
    log = usual.recent(log, account.now)
    return texts_for(sim.person.language).render(
        "forecast.trip",
        trip=plan_trip(account, log, country, days),
        country=country,
        days=days,
        log=log,
        basis=basis,
        account=account,
    )
