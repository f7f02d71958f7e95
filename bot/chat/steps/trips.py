"""Pricing a trip, after asking for what its description lacks."""

from dataclasses import dataclass, replace

from bot.chat import abroad
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.render.texts import texts_for
from bot.chat.steps.own_products import own_file, own_plan_id
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn
from bot.services.advice import statement, usual
from bot.services.ledger.sim import Sim
from bot.services.questions import rules
from bot.words import Meaning, read_profile
from bot.words.meaning import TripUse
from bot.words.messages.trips import read_trip_use
from bot.words.messages.wording.quoting import prepared
from engine.account.roaming import included_countries, regulated_countries, roaming_data
from engine.advice.trip import Planned, plan_trip
from engine.records import HOME, Kind
from engine.times import DAY, YEAR, add_days, local, midnight

_AHEAD_MAX = 2 * YEAR
_DAYS_MAX = 120
_POPULAR = ("AT", "CH", "ES", "IT", "TR", "US")
REMIND_DAYS_AHEAD = 2
STAYS_MAX = 5
_DAILY_MAX = {Kind.CALL: DAY, Kind.CALL_IN: DAY, Kind.SMS: 1000, Kind.DATA: 100 * 1024**2}


@dataclass(frozen=True)
class Journey:
    """A trip, as far as it has been described."""

    country: str | None = None
    days: int | None = None
    start: int | None = None
    use: TripUse | None = None
    in_some_month: bool = False  # of the start, only the month is known
    day_pass: int | None = None  # its price, if the user has named one
    remind_ahead: int = REMIND_DAYS_AHEAD


COUNTRY = Question("trip.country", Journey)
DAYS = Question("trip.days", Journey)
# The trips that were priced last, so that their days are not asked for again.
DATED = Memory("dated trips", list[Journey])


def complete(turn: Turn, journey: Journey) -> None:
    if turn.account.plan.product.line != "mobile":
        raise turn.stop("trips.fixed_line")
    if (journey.start or 0) > turn.now + _AHEAD_MAX:
        raise turn.stop("trips.too_late")
    country, days = journey.country, journey.days
    if not country or country == HOME:
        buttons = [Choice(turn.texts.formats.country(code), code) for code in _POPULAR]
        return turn.ask(COUNTRY, journey, turn.texts.render("trips.which_country"), buttons)
    ahead = [each for each in turn.dialogue.recall(DATED) or () if is_ahead(each, turn.now)]
    talk = abroad.route(turn)
    if is_subject := bool(talk and talk.in_country == country):
        ahead += [each for each in turn.dialogue.recall(DATED) or () if not each.start]
    known = next((each for each in ahead if each.country == country), None)
    if known and not (days or journey.start):
        journey, days = replace(known, use=journey.use or known.use), known.days
    elif known and not journey.start and is_subject:
        # Another length for the trip that is being spoken of.
        journey = replace(journey, start=known.start, in_some_month=known.in_some_month)
        journey = replace(journey, day_pass=journey.day_pass or known.day_pass)
    if not days or days > _DAYS_MAX:
        buttons = [turn.choice(f"trips.days_{n}", str(n)) for n in (3, 7, 14, 21)]
        outside = country if is_outside(turn.sim, country) else None
        text = turn.texts.render("trips.how_long", limit=_DAYS_MAX, outside=outside)
        return turn.ask(DAYS, journey, text, buttons)
    planned = _planned(journey.use)
    if any(p.amount > _DAILY_MAX[p.kind] * (1 if p.is_daily else days) for p in planned):
        raise turn.stop("trips.too_much")
    text = turn.sim.compute_or_restart(_priced, country, days, journey, planned)
    if price := journey.day_pass:
        values = {"country": country, "days": days, "times": days, "price": price}
        text = turn.texts.render("trips.with_own_pack", total=days * price, **values)
    elif packs := _with_own_pack(turn, country, days):
        text = packs
    if journey.start or not (known and known.start):
        others = [each for each in turn.dialogue.recall(DATED) or () if each.country != country]
        turn.dialogue.keep(DATED, [journey, *others][:STAYS_MAX])
    if journey.start and not journey.in_some_month and is_outside(turn.sim, country):
        # The usual calls are not made from there.
        first = midnight(local(journey.start).date())
        statement.pause(turn.sim, first, add_days(first, days), country)
    return turn.show(text, next_steps(turn, journey))


def _with_own_pack(turn: Turn, country: str, days: int) -> str:
    """Where the plan has no price, the cost is that of the pack described last, bought in a row."""
    account = turn.account
    if not (plan := own_plan_id(account)) or not is_outside(turn.sim, country):
        return ""
    own = own_file(account).products
    if any(prices.in_country == country for prices in own[plan].abroad):
        return ""
    for key, described in reversed(list(own.items())):
        pack = described.offer
        is_for_it = described.plan == plan and pack.in_country == country
        if is_for_it and pack.fee and pack.cycle and not account.holding(key):
            times = -(-days * DAY // pack.cycle.mean_seconds)
            values = {"country": country, "days": days, "times": times, "price": pack.fee}
            return turn.texts.render("trips.with_own_pack", total=times * pack.fee, **values)
    return ""


def is_ahead(journey: Journey, now: int) -> bool:
    return (journey.start or 0) + DAY > now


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


def is_outside(sim: Sim, country: str) -> bool:
    """Whether neither the law nor the plan gives the prices of home there."""
    account = sim.account
    covered = regulated_countries(account.catalog, account.now) | included_countries(account)
    return country not in covered


def _priced(
    sim: Sim, country: str, days: int, journey: Journey, planned: tuple[Planned, ...]
) -> str:
    account, start = sim.account, journey.start
    usage = usual.usual(sim)
    if not any(each.amount for each in planned):
        # "No internet" alone leaves the calls as they are at home.
        usage = usage.assuming(account.catalog).without(account.catalog, [p.kind for p in planned])
        planned = ()
    _, incoming, _, megabyte = rules.prices_abroad(account, country)
    return texts_for(sim.person.language).render(
        "trips.trip",
        trip=plan_trip(account, usage.everyday, country, days, start, planned),
        dated=start and ("month" if journey.in_some_month else "day"),
        is_outside=is_outside(sim, country),
        incoming=incoming,
        megabyte=megabyte,
        included=roaming_data(account, country),
        usage=usage,
        account=account,
    )


def next_steps(turn: Turn, journey: Journey) -> list[Button]:
    if not is_outside(turn.sim, journey.country or HOME):
        return []
    stay = f"{journey.country} {journey.days}"
    buttons: list[Button] = [turn.button("trips.pack", f"trip.pack {stay}")]
    if journey.in_some_month:
        buttons.append(turn.button("trips.remind", f"trip.first_day {stay}"))
    elif journey.start and add_days(journey.start, -REMIND_DAYS_AHEAD) > turn.now + DAY:
        command = f"remind {reminder(turn, journey.start)}"
        buttons.append(turn.button("trips.remind", command, once=True))
    return buttons


def reminder(turn: Turn, start: int, ahead: int = REMIND_DAYS_AHEAD) -> str:
    day = local(add_days(start, -ahead))
    return f"{day:%Y-%m-%d} {turn.texts.plain('trips.reminder')}"


def read_trip(turn: Turn, text: str) -> Meaning:
    """A figure of usage is no doubt here: there may be several."""
    plain, meaning = prepared(text), read_usage(turn, text, None)
    if not (use := read_trip_use(plain)):
        return meaning
    doubts = meaning.doubts if len(read_profile(text).trips) > 1 else ()
    return replace(meaning, trip_use=use, doubts=doubts)
