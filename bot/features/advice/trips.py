"""/trip: what some days abroad cost, and the sensible way to have data there."""

from dataclasses import dataclass, replace

from bot.chat import requests
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import texts_for
from bot.chat.steps import saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_file, own_plan_id
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn, Unclear
from bot.services.advice import usual
from bot.services.ledger.sim import Sim
from bot.services.questions import rules
from bot.words import Intent, Meaning, read_count, read_country, read_profile
from bot.words.meaning import TripUse
from bot.words.messages.trips import first_day_in, read_trip_use, tells_of_departure
from bot.words.messages.wording.quoting import prepared
from bot.words.own.packs import price_of_day_pass, read_pack
from bot.words.subjects import phrases
from engine.account.roaming import included_countries, regulated_countries, roaming_data
from engine.advice.trip import Planned, plan_trip
from engine.records import HOME, Kind
from engine.times import DAY, YEAR, Span, add_days, local

feature = Feature("trips", HelpPage.ADVICE)
_AHEAD_MAX = 2 * YEAR
_DAYS_MAX = 120
_POPULAR = ("AT", "CH", "ES", "IT", "TR", "US")
_REMIND_DAYS_AHEAD = 2
_WEEKEND_DAYS = 3
_STAYS_MAX = 5
_DAILY_MAX = {Kind.CALL: DAY, Kind.CALL_IN: DAY, Kind.SMS: 1000, Kind.DATA: 100 * 1024**2}


@dataclass(frozen=True)
class _Journey:
    """A trip, as far as it has been described."""

    country: str | None = None
    days: int | None = None
    start: int | None = None
    use: TripUse | None = None
    in_some_month: bool = False  # of the start, only the month is known


_COUNTRY = Question("trip.country", _Journey)
_DAYS = Question("trip.days", _Journey)
_PACK = Question("trip.pack", _Journey)
_FIRST_DAY = Question("trip.first_day", _Journey, reads_sentences=True)
# The dated trips that were priced last, so that their days are not asked for again.
_DATED = Memory("dated trips", list[_Journey])


@feature.command("trip")
def trip(turn: Turn, arguments: str) -> None:
    meaning = _read(turn, arguments)
    if not _price_stays(turn, arguments, meaning):
        _in_words(turn, meaning)


@feature.text()
def _told_of_stays(turn: Turn, text: str, meaning: Meaning) -> bool:
    is_trip = meaning.intent == Intent.TRIP and turn.sim.account.held
    return bool(is_trip) and _price_stays(turn, text, meaning)


def _price_stays(turn: Turn, text: str, whole: Meaning) -> bool:
    """Price a journey through several countries stay by stay. False if it is not one."""
    stays = _stays(turn, text)
    if len(stays) < 2:
        return False
    if len(stays) > _STAYS_MAX or sum(not stay.days for stay in stays) > 1:
        names = [turn.texts.formats.country(str(stay.country)) for stay in stays[1:4]]
        raise turn.stop("trips.doubts", doubts=names)
    daily = whole.trip_use and TripUse(whole.trip_use.daily, only=whole.trip_use.only)
    start, dated = whole.period and whole.period.start, []
    for stay in stays:
        start = stay.start or start
        dated.append(replace(stay, start=start, use=stay.use or daily))
        start = add_days(start, stay.days) if start and stay.days else None
    turn.dialogue.move_on()
    # A question for the missing days has to come last.
    for stay in sorted(dated, key=lambda stay: not stay.days):
        _complete(turn, stay)
    return True


def _stays(turn: Turn, text: str) -> list[_Journey]:
    """A further country begins a stay if it comes with a length, or after a "then"."""
    texts: list[str] = []
    last = None
    for clause in phrases.clauses_of_journey(text)[: 4 * _STAYS_MAX]:
        stay = _stay(turn, clause)
        is_elsewhere = stay.country not in (None, HOME, last)
        if not texts or (last and is_elsewhere and (stay.days or phrases.says_after_that(clause))):
            texts.append("")
            last = None
        texts[-1] += clause
        last = last or (stay.country if is_elsewhere else None)
    return [_stay(turn, each) for each in texts]


def _stay(turn: Turn, text: str) -> _Journey:
    meaning = _read(turn, text)
    days = meaning.days or (_WEEKEND_DAYS if phrases.says_weekend(text) else None)
    country = meaning.usage.in_country or meaning.usage.to_country
    return _Journey(country, days, meaning.period and meaning.period.start, meaning.trip_use)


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
    _complete(turn, _Journey(country, meaning.days, start, meaning.trip_use, meaning.in_some_month))


def _complete(turn: Turn, journey: _Journey) -> None:
    if turn.account.plan.product.line != "mobile":
        raise turn.stop("trips.fixed_line")
    if (journey.start or 0) > turn.now + _AHEAD_MAX:
        raise turn.stop("trips.too_late")
    country, days = journey.country, journey.days
    if not country or country == HOME:
        buttons = [Choice(turn.texts.formats.country(code), code) for code in _POPULAR]
        return turn.ask(_COUNTRY, journey, turn.texts.render("trips.which_country"), buttons)
    ahead = [each for each in turn.dialogue.recall(_DATED) or () if _is_ahead(each, turn.now)]
    known = next((each for each in ahead if each.country == country), None)
    if known and not (days or journey.start):
        journey, days = replace(known, use=journey.use or known.use), known.days
    if not days or days > _DAYS_MAX:
        buttons = [turn.choice(f"trips.days_{n}", str(n)) for n in (3, 7, 14, 21)]
        outside = country if _is_outside(turn.sim, country) else None
        text = turn.texts.render("trips.how_long", limit=_DAYS_MAX, outside=outside)
        return turn.ask(_DAYS, journey, text, buttons)
    planned = _planned(journey.use)
    if any(p.amount > _DAILY_MAX[p.kind] * (1 if p.is_daily else days) for p in planned):
        raise turn.stop("trips.too_much")
    text = turn.sim.compute_or_restart(_priced, country, days, journey, planned)
    if packs := _with_own_pack(turn, country, days):
        text = packs
    if journey.start:
        others = [each for each in ahead if each.country != country]
        turn.dialogue.keep(_DATED, [journey, *others][:_STAYS_MAX])
    return turn.show(text, _next_steps(turn, journey))


def _with_own_pack(turn: Turn, country: str, days: int) -> str:
    """Where the plan has no price, the cost is that of the pack described last, bought in a row."""
    account = turn.account
    if not (plan := own_plan_id(account)) or not _is_outside(turn.sim, country):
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


def _is_ahead(journey: _Journey, now: int) -> bool:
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


def _is_outside(sim: Sim, country: str) -> bool:
    """Whether neither the law nor the plan gives the prices of home there."""
    account = sim.account
    covered = regulated_countries(account.catalog, account.now) | included_countries(account)
    return country not in covered


def _priced(
    sim: Sim, country: str, days: int, journey: _Journey, planned: tuple[Planned, ...]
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
        is_outside=_is_outside(sim, country),
        incoming=incoming,
        megabyte=megabyte,
        included=roaming_data(account, country),
        usage=usage,
        account=account,
    )


def _next_steps(turn: Turn, journey: _Journey) -> list[Button]:
    if not _is_outside(turn.sim, journey.country or HOME):
        return []
    stay = f"{journey.country} {journey.days}"
    buttons: list[Button] = [turn.button("trips.pack", f"trip.pack {stay}")]
    if journey.in_some_month:
        buttons.append(turn.button("trips.remind", f"trip.first_day {stay}"))
    elif journey.start and add_days(journey.start, -_REMIND_DAYS_AHEAD) > turn.now + DAY:
        command = f"remind {_reminder(turn, journey.start)}"
        buttons.append(turn.button("trips.remind", command, once=True))
    return buttons


def _reminder(turn: Turn, start: int) -> str:
    day = local(add_days(start, -_REMIND_DAYS_AHEAD))
    return f"{day:%Y-%m-%d} {turn.texts.plain('trips.reminder')}"


@feature.command("trip.first_day")
def _ask_for_first_day(turn: Turn, arguments: str) -> None:
    country, _, days = arguments.partition(" ")
    dated = (e for e in turn.dialogue.recall(_DATED) or () if e.country == country)
    journey = next(dated, _Journey(read_country(country), read_count(days)))
    turn.ask(_FIRST_DAY, journey, turn.texts.render("trips.which_day"))


@feature.answer(_FIRST_DAY)
def _gave_first_day(turn: Turn, text: str, journey: _Journey) -> None:
    if not (start := first_day_in(text, turn.now, journey.start)):
        raise Unclear
    others = [each for each in turn.dialogue.recall(_DATED) or () if each != journey]
    turn.dialogue.keep(_DATED, [replace(journey, start=start, in_some_month=False), *others])
    turn.hand_over("remind", _reminder(turn, start))


@feature.text()
def _leaves_on_another_day(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "But I only leave on 13 February" moves the last trip, and its reminder with it."""
    last, dated = requests.last_meaning(turn), turn.dialogue.recall(_DATED) or []
    old = next((each for each in dated if _is_ahead(each, turn.now)), None)
    if last and last.intent == Intent.TRIP and last.usage.in_country != (old and old.country):
        old = _Journey(last.usage.in_country, last.days, use=last.trip_use)
    if not (old and old.country and tells_of_departure(text)) or turn.replaces:
        return False
    said = _read(turn, text)
    is_another = (said.usage.in_country or said.usage.to_country) not in (None, old.country)
    if is_another or said.days or not (start := first_day_in(text, turn.now, old.start)):
        return False
    turn.dialogue.move_on()
    _complete(turn, replace(old, start=start, in_some_month=False))
    if old.start and old.start != start:
        before = add_days(old.start, -_REMIND_DAYS_AHEAD)
        turn.hand_over("remind.move", f"{before} {_reminder(turn, start)}")
    return True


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
    pack = replace(read_pack(text, turn.now), in_country=journey.country)
    pack = replace(pack, cycle=pack.cycle or (Span(journey.days, "days") if journey.days else None))
    saving.submit(turn, Draft(Purpose.OPTION, (pack,)))


@feature.text()
def _priced_day_pass(turn: Turn, text: str, _: Meaning) -> bool:
    """A trip with "the day pass is 7.99 a day" costs that for each of its days."""
    if not (turn.sim.account.held and (price := price_of_day_pass(text))):
        return False
    trips = (each.best for each in requests.read(turn, text))
    trip = next((m for m in (*trips, requests.last_meaning(turn)) if m and m.days), None)
    if not (trip and trip.days and (country := trip.usage.in_country)):
        return False
    turn.dialogue.move_on()
    start = trip.period.start if trip.period else None
    if start:
        others = [each for each in turn.dialogue.recall(_DATED) or () if each.country != country]
        turn.dialogue.keep(_DATED, [_Journey(country, trip.days, start), *others][:_STAYS_MAX])
    buttons = _next_steps(turn, _Journey(country, trip.days, start, None, trip.in_some_month))
    turn.say(
        "trips.with_own_pack",
        buttons,
        country=country,
        days=trip.days,
        times=trip.days,
        price=price,
        total=trip.days * price,
    )
    return True
