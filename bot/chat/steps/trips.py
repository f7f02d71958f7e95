"""Pricing a trip, after asking for what its description lacks."""

from dataclasses import replace

from bot.chat import abroad, journeys, requests
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.journeys import REMIND_DAYS_AHEAD, Journey
from bot.chat.render.texts import texts_for
from bot.chat.steps.own_products import travel_packs
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn
from bot.services.advice import statement, usual
from bot.services.advice.ahead import ahead_of, at_the_switch
from bot.services.estimating import outlook
from bot.services.ledger.sim import Sim
from bot.services.questions import rules
from bot.words import Meaning, read_profile
from bot.words.meaning import TripUse
from bot.words.messages.trips import dated, names_only_weekdays, read_trip_use
from bot.words.messages.wording.quoting import prepared
from engine.account.contract import cancelled_contract
from engine.account.fold import advance
from engine.account.roaming import included_countries, regulated_countries, roaming_data
from engine.account.state import Account, Posting
from engine.advice.estimate import NO_USE
from engine.advice.forecast import rehearsal
from engine.advice.trip import Planned, plan_trip
from engine.offers.offer import UNLIMITED, Offer
from engine.records import HOME, Kind
from engine.times import DAY, YEAR, add_days, day_number, local, midnight

_AHEAD_MAX = 2 * YEAR
_DAYS_MAX = 120
_POPULAR = ("AT", "CH", "ES", "IT", "TR", "US")
_DAILY_MAX = {Kind.CALL: DAY, Kind.CALL_IN: DAY, Kind.SMS: 1000, Kind.DATA: 100 * 1024**2}


COUNTRY = Question("trip.country", Journey)
DAYS = Question("trip.days", Journey, waits=True)


def complete(turn: Turn, journey: Journey) -> None:
    if turn.account.plan.product.line != "mobile":
        raise turn.stop("trips.fixed_line")
    if (journey.start or 0) > turn.now + _AHEAD_MAX:
        raise turn.stop("trips.too_late")
    country = journey.country
    if not country or country == HOME:
        buttons = [Choice(turn.texts.formats.country(code), code) for code in _POPULAR]
        return turn.ask(COUNTRY, journey, turn.texts.render("trips.which_country"), buttons)
    now_on = journeys.under_way(turn, turn.now)
    if now_on and now_on.start and journey == Journey(now_on.country):
        back = add_days(now_on.start, (now_on.days or 1) - 1)
        button = turn.button("roaming.trip", f"trip {country} {now_on.days} days")
        return turn.say(
            "trips.under_way", [button], country=country, back=back, account=turn.account
        )
    journey = _with_what_is_known(turn, journey)
    days = journey.days
    abroad.note(turn, None, country)
    if not days or days > _DAYS_MAX:
        buttons = [turn.choice(f"trips.days_{n}", str(n)) for n in (3, 7, 14, 21)]
        values = {"country": country, "is_outside": is_outside(turn.sim, country)}
        text = turn.texts.render("trips.how_long", limit=_DAYS_MAX, **values)
        return turn.ask(DAYS, journey, text, buttons)
    planned = _planned(journey.use)
    if any(p.amount > _DAILY_MAX[p.kind] * (1 if p.is_daily else days) for p in planned):
        raise turn.stop("trips.too_much")
    journeys.keep(turn, journey)
    left = None if ahead_of(turn.sim).plan else cancelled_contract(turn.account)
    if left and add_days(journey.start or turn.now, days) > left.ends:
        raise turn.stop("trips.plan_ends", plan=turn.account.plan.product, day=left.ends - 1)
    if journey.first_day:
        first = midnight(local(journey.first_day).date())
        is_pause = _is_pause(turn.sim, country, first)
        statement.note_trip(turn.sim, first, add_days(first, days), country, is_pause=is_pause)
        if add_days(first, days) <= turn.now:
            raise turn.stop("trips.is_over")
        # Of a trip that has begun, the remaining days are priced.
        days -= max(0, day_number(turn.now) - day_number(first))
    kb = sum(p.amount * (days if p.is_daily else 1) for p in planned if p.kind == Kind.DATA)
    text = priced_with_pack(turn, journey, kb) or turn.sim.compute_or_restart(
        _priced, country, days, journey, planned
    )
    return turn.show(text, next_steps(turn, journey))


def _with_what_is_known(turn: Turn, journey: Journey) -> Journey:
    """Add what was said of this very trip before. Whoever names a time may mean another."""
    is_subject, there = abroad.stay(turn) == journey.country, journeys.to(turn, journey.country)
    known = next((e for e in there if e.is_ahead(turn.now) or (is_subject and not e.start)), None)
    if is_subject and there and names_only_weekdays(turn.text):
        journey = in_the_week_of(there[0], journey, turn.now)
    if not known or journey.in_some_month or journey.start not in (None, known.start):
        return journey
    if not journey.days:
        return replace(known, use=journey.use or known.use)
    return replace(known, days=journey.days, use=journey.use) if is_subject else journey


def in_the_week_of(known: Journey, said: Journey, now: int) -> Journey:
    """Weekdays do not move a trip into this week that was told for a later or a rough time."""
    is_later = known.in_some_month or (known.start or 0) > add_days(now, 7)
    return replace(said, start=known.start, in_some_month=True) if is_later else said


def asks_if_it_was_there(turn: Turn, entry: Meaning) -> bool:
    """Ask before a use during a stay is entered at the prices of home, if they may differ."""
    usage, country = entry.usage, abroad.stay_at(turn, entry.usage.time or turn.now)
    if not country or usage.in_country or turn.replaces:
        return False
    if usage.to_country in (None, HOME) and not is_outside(turn.sim, country):
        return False
    if usage.to_country == country and not journeys.to(turn, country):
        # The country was only spoken of, and now it is called.
        return False
    places = [replace(entry, usage=replace(usage, in_country=c)) for c in (country, HOME)]
    requests.offer(turn, places, turn.texts.render("trips.were_you_there", country=country))
    return True


def packs_for(pack: Offer, days: int | None) -> int:
    return -(-(days or 1) * DAY // pack.cycle.mean_seconds) if pack.cycle else 1


def priced_with_pack(turn: Turn, journey: Journey, kb: int) -> str:
    """Where data has no price, the country's pack is bought as often as the days and `kb` need."""
    account, country = turn.account, journey.country or HOME
    key, pack = travel_packs(account).get(country, ("", None))
    if not (pack and pack.fee) or account.holding(key):
        return ""
    if rules.prices_abroad(_account_on(turn.sim, journey.start), country)[-1].total is not None:
        return ""
    times = max(packs_for(pack, journey.days), -(-kb // pack.kb) if pack.kb and pack.kb > 0 else 1)
    sums = {"times": times, "total": times * pack.fee, "kb": kb}
    return turn.texts.render("trips.with_own_pack", journey=journey, pack=pack, **sums)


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


def _is_pause(sim: Sim, country: str, start: int | None) -> bool:
    """Whether the usual calls stop costing what they do from home.

    Within the EU that holds for calls abroad, so it is a pause if no others cost anything.
    """
    said, account = statement.statement_of(sim), sim.account
    offer = account.catalog.offer_of(account.plan.product.id)
    are_free = not said.minutes or (offer and offer.minutes == UNLIMITED)
    return is_outside(sim, country, start) or bool(said.abroad and are_free)


def _account_on(sim: Sim, start: int | None) -> Account:
    """The account with the plan that is held when the trip starts."""
    ahead = ahead_of(sim)
    is_switched = start and ahead.plan and day_number(ahead.starts) <= day_number(start)
    return (at_the_switch(sim) if is_switched else None) or sim.account


def _debits_during(sim: Sim, journey: Journey, days: int) -> list[Posting]:
    """Those of a prepaid balance, which is hard to top up from abroad."""
    start, account = journey.first_day, sim.account
    if not (start and account.prepaid) or account.plan.renewal_guessed:
        return []
    first = midnight(local(start).date())
    fees = outlook.look_ahead(sim, add_days(first, days) - 1, NO_USE).fees
    return [fee for fee in fees if fee.time >= first and fee.cost]


def is_outside(sim: Sim, country: str, start: int | None = None) -> bool:
    """Whether neither the law nor the plan gives the prices of home there."""
    account = _account_on(sim, start)
    covered = regulated_countries(account.catalog, account.now) | included_countries(account)
    return country not in covered


def _priced(
    sim: Sim, country: str, days: int, journey: Journey, planned: tuple[Planned, ...]
) -> str:
    account, start = _account_on(sim, journey.start), journey.start
    usage = usual.usual(sim)
    if not any(each.amount for each in planned):
        # "No internet" alone leaves the calls as they are at home.
        usage = usage.assuming(account.catalog).without(account.catalog, [p.kind for p in planned])
        planned = ()
    # Calls to a third country outside the EU have prices of their own, which would hide the rest.
    called = () if planned else (each for each, _ in usage.everyday.monthly.abroad)
    apart = [each for each in called if each != country and is_outside(sim, each, start)]
    then = rehearsal(account)
    advance(then, max(start or 0, then.now))
    _, incoming, _, megabyte = rules.prices_abroad(account, country)
    return texts_for(sim.person.language).render(
        "trips.trip",
        trip=plan_trip(account, usage.everyday, country, days, start, planned, apart),
        apart=apart,
        whole=journey if journey.days != days else None,
        dated=start and ("month" if journey.in_some_month else "day"),
        is_outside=is_outside(sim, country, start),
        has_habit=statement.statement_of(sim).abroad and _is_pause(sim, country, start),
        is_switched=account is not sim.account,
        debits=_debits_during(sim, journey, days),
        incoming=incoming,
        megabyte=megabyte,
        included=roaming_data(then, country, start),
        is_unpaid=account.prepaid and not account.plan.in_force,
        usage=usage,
        account=account,
    )


def next_steps(turn: Turn, journey: Journey) -> list[Button]:
    if not is_outside(turn.sim, journey.country or HOME, journey.start):
        return []
    stay = f"{journey.country} {journey.days}"
    key, _ = travel_packs(turn.account).get(journey.country or HOME, ("", None))
    label, command = ("options.book", f"book {key}") if key else ("trips.pack", f"trip.pack {stay}")
    buttons: list[Button] = [turn.button(label, command)]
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
    plain = prepared(text)
    meaning = dated(read_usage(turn, text, None), plain, turn.now)
    if not (use := read_trip_use(plain)):
        return meaning
    doubts = meaning.doubts if len(read_profile(text).trips) > 1 else ()
    return replace(meaning, trip_use=use, doubts=doubts)
