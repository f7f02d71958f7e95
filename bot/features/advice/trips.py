"""/trip: what some days abroad cost, and the sensible way to have data there."""

from dataclasses import dataclass, replace

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import texts_for
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn, Unclear
from bot.services.advice import usual
from bot.services.ledger.sim import Sim
from bot.services.questions import rules
from bot.words import Intent, Meaning, read_count, read_country, read_profile
from bot.words.meaning import TripUse
from bot.words.messages.quoting import prepared
from bot.words.messages.trips import read_trip_use
from engine.account.roaming import included_countries, regulated_countries
from engine.advice.trip import Planned, plan_trip
from engine.records import HOME, Kind
from engine.times import DAY, YEAR, add_days, local

feature = Feature("trips", HelpPage.ADVICE)
_AHEAD_MAX = 2 * YEAR
_DAYS_MAX = 120
_POPULAR = ("AT", "CH", "ES", "IT", "TR", "US")
_REMIND_DAYS_AHEAD = 2
_DAILY_MAX = {Kind.CALL: DAY, Kind.CALL_IN: DAY, Kind.SMS: 1000, Kind.DATA: 100 * 1024**2}


@dataclass(frozen=True)
class _Journey:
    """A trip, as far as it has been described."""

    country: str | None = None
    days: int | None = None
    start: int | None = None
    use: TripUse | None = None


_COUNTRY = Question("trip.country", _Journey)
_DAYS = Question("trip.days", _Journey)
_PACK = Question("trip.pack", _Journey)


@feature.command("trip")
def trip(turn: Turn, arguments: str) -> None:
    _in_words(turn, _read(turn, arguments))


def _read(turn: Turn, text: str) -> Meaning:
    """A figure of usage is no doubt here: there may be several."""
    plain, meaning = prepared(text), read_usage(turn, text, None)
    if not (use := read_trip_use(plain)):
        return meaning
    doubts = meaning.doubts if len(read_profile(text).trips) > 1 else ()
    return replace(meaning, trip_use=use, doubts=doubts)


@feature.intent(Intent.TRIP)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    country = meaning.usage.in_country or meaning.usage.to_country
    if meaning.doubts and country:
        raise turn.stop("trips.doubts", doubts=meaning.doubts[:3])
    start = meaning.period and meaning.period.start
    _complete(turn, _Journey(country, meaning.days, start, meaning.trip_use))


def _complete(turn: Turn, journey: _Journey) -> None:
    if turn.account.plan.product.line != "mobile":
        raise turn.stop("trips.fixed_line")
    if (journey.start or 0) > turn.now + _AHEAD_MAX:
        raise turn.stop("trips.too_late")
    country, days = journey.country, journey.days
    if not country or country == HOME:
        buttons = [Choice(turn.texts.formats.country(code), code) for code in _POPULAR]
        return turn.ask(_COUNTRY, journey, turn.texts.render("trips.which_country"), buttons)
    if not days or days > _DAYS_MAX:
        buttons = [turn.choice(f"trips.days_{n}", str(n)) for n in (3, 7, 14, 21)]
        outside = country if _is_outside(turn.sim, country) else None
        text = turn.texts.render("trips.how_long", limit=_DAYS_MAX, outside=outside)
        return turn.ask(_DAYS, journey, text, buttons)
    planned = _planned(journey.use)
    if any(p.amount > _DAILY_MAX[p.kind] * (1 if p.is_daily else days) for p in planned):
        raise turn.stop("trips.too_much")
    text = turn.sim.compute_or_restart(_priced, country, days, journey.start, planned)
    return turn.show(text, _next_steps(turn, country, days, journey.start))


def _planned(use: TripUse | None) -> tuple[Planned, ...]:
    parts = ((use.daily, True), (use.total, False)) if use else ()
    return tuple(
        Planned(kind, amount, is_daily)
        for part, is_daily in parts
        for kind, amount in (
            (Kind.CALL, part.seconds),
            (Kind.CALL_IN, part.incoming_seconds),
            (Kind.SMS, part.sms),
            (Kind.DATA, part.kb),
        )
        if amount is not None
    )


def _is_outside(sim: Sim, country: str) -> bool:
    """Whether neither the law nor the plan gives the prices of home there."""
    account = sim.account
    covered = regulated_countries(account.catalog, account.now) | included_countries(account)
    return country not in covered


def _priced(
    sim: Sim, country: str, days: int, start: int | None, planned: tuple[Planned, ...]
) -> str:
    account = sim.account
    usage = usual.usual(sim)
    if not any(each.amount for each in planned):
        # "No internet" alone leaves the calls as they are at home.
        usage = usage.assuming(account.catalog).without(account.catalog, [p.kind for p in planned])
        planned = ()
    _, incoming, _, megabyte = rules.prices_abroad(account, country)
    return texts_for(sim.person.language).render(
        "trips.trip",
        trip=plan_trip(account, usage.everyday, country, days, start, planned),
        is_dated=start is not None,
        is_outside=_is_outside(sim, country),
        incoming=incoming,
        megabyte=megabyte,
        usage=usage,
        account=account,
    )


def _next_steps(turn: Turn, country: str, days: int, start: int | None) -> list[Button]:
    if not _is_outside(turn.sim, country):
        return []
    buttons: list[Button] = [turn.button("trips.pack", f"trip.pack {country} {days}")]
    if start and (time := add_days(start, -_REMIND_DAYS_AHEAD)) > turn.now + DAY:
        command = f"remind {local(time):%Y-%m-%d} {turn.texts.plain('trips.reminder')}"
        buttons.append(turn.button("trips.remind", command, once=True))
    return buttons


@feature.answer(_COUNTRY)
def _gave_country(turn: Turn, value: str, journey: _Journey) -> None:
    if not (country := read_country(value)):
        raise Unclear
    _complete(turn, replace(journey, country=country))


@feature.answer(_DAYS)
def _gave_days(turn: Turn, value: str, journey: _Journey) -> None:
    meaning = _read(turn, value)
    if not (days := meaning.days or read_count(value)):
        raise Unclear
    start = meaning.period.start if meaning.period else journey.start
    _complete(turn, replace(journey, days=days, start=start, use=meaning.trip_use or journey.use))


@feature.command("trip.pack")
def _ask_for_pack(turn: Turn, arguments: str) -> None:
    country, _, days = arguments.partition(" ")
    journey = _Journey(read_country(country), read_count(days))
    turn.ask(_PACK, journey, turn.texts.render("trips.which_pack"))


@feature.answer(_PACK)
def _gave_pack(turn: Turn, text: str, journey: _Journey) -> None:
    """The pack becomes an option of the user's own, whose card has the button that books it."""
    if not (journey.country and any(map(str.isdigit, text))):
        raise Unclear
    days = None if read_usage(turn, text, None).days else journey.days
    line = turn.texts.plain("trips.pack_line", text=text, days=days, country=journey.country)
    turn.hand_over("myplan", line)
