"""What is said about a trip that has been priced: its day, a pack, a call on it, its end."""

from dataclasses import replace

from bot.chat import abroad, journeys, requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.journeys import REMIND_DAYS_AHEAD, Journey
from bot.chat.steps import saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.trips import (
    complete,
    is_outside,
    read_trip,
    reminder,
)
from bot.chat.steps.usage import country_of_party
from bot.chat.turn import Turn, Unclear
from bot.services.advice import statement, usual
from bot.words import Intent, Meaning, Usage, read_count, read_country
from bot.words.messages.trips import calls_trip_off, first_day_in, tells_of_departure
from bot.words.own.packs import price_of_day_pass, read_pack
from bot.words.subjects import foreign
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.records import HOME
from engine.times import Span, add_days

feature = Feature("known_trips", HelpPage.ADVICE)
_PACK = Question("trip.pack", Journey)
_FIRST_DAY = Question("trip.first_day", Journey, reads_sentences=True, waits=True)


@feature.command("trip.first_day")
def _ask_for_first_day(turn: Turn, arguments: str) -> None:
    country, _, days = arguments.partition(" ")
    dated = (e for e in journeys.told(turn) if e.country == country)
    journey = next(dated, Journey(read_country(country), read_count(days)))
    turn.ask(_FIRST_DAY, journey, turn.texts.render("trips.which_day", ahead=REMIND_DAYS_AHEAD))


@feature.answer(_FIRST_DAY)
def _gave_first_day(turn: Turn, text: str, journey: Journey) -> None:
    start = first_day_in(text, turn.now, journey.start)
    if not start or requests.read(turn, text)[0].best.usage.in_country not in (
        None,
        journey.country,
    ):
        raise Unclear
    journeys.keep(turn, replace(journey, start=start, in_some_month=False))
    turn.hand_over("remind", reminder(turn, start, journey.remind_ahead))


def _last_trip(turn: Turn) -> Journey | None:
    """The trip that was just spoken of, or else the dated one that was priced last."""
    last, dated = requests.last_meaning(turn), journeys.told(turn)
    ahead = next((each for each in dated if each.is_ahead(turn.now)), None)
    talk = abroad.route(turn)
    if talk and (subject := next((e for e in dated if e.country == talk.in_country), None)):
        return subject
    is_trip = last and last.intent == Intent.TRIP and last.usage.in_country
    if last and is_trip and last.usage.in_country != (ahead and ahead.country):
        return Journey(last.usage.in_country, last.days, use=last.trip_use)
    return ahead


@feature.text(intent=Intent.LOG, needs=Needs.PLAN)
def _used_on_the_trip(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A call during a trip outside the EU is not entered at the prices of home unasked."""
    usage = meaning.usage
    if usage.in_country or meaning.doubts:
        return False
    trip = journeys.under_way(turn, usage.time or turn.now)
    there = trip.country if trip else None
    if not (there and is_outside(turn.sim, there)):
        return False
    found = requests.read(turn, text)
    if len(found) > 1 or not found[0].sure:
        return False
    places = [replace(meaning, usage=replace(usage, in_country=each)) for each in (there, HOME)]
    requests.offer(turn, places, turn.texts.render("trips.were_you_there", country=there))
    return True


@feature.text(needs=Needs.PLAN)
def _use_there(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Using the phone in a country is more than one call, and a travel eSIM is not this SIM."""
    if foreign.bought_esim(text) and any(
        turn.now < add_days(each.start or 0, each.days or 0) for each in journeys.told(turn)
    ):
        turn.say("trips.esim")
        return True
    country = meaning.usage.in_country
    is_visit = meaning.intent == Intent.TRIP and not (country or meaning.usage.to_country)
    if is_visit and (home := country_of_party(turn, text)):
        requests.act(turn, replace(meaning, usage=Usage(in_country=home)))
        return True
    if takes := country not in (None, HOME) and foreign.asks_about_use_there(text):
        requests.act(turn, Meaning(Intent.TRIP, Usage(in_country=country), whose=meaning.whose))
    return takes


@feature.text()
def _before_the_trip(turn: Turn, text: str, _: Meaning) -> bool:
    """A reminder, or whether a volume is enough, for the trip that is being spoken of."""
    talk, journey = abroad.route(turn), _last_trip(turn)
    if not (talk and journey) or journey.country != talk.in_country:
        return False
    if ahead := foreign.days_to_remind_before(text):
        journey = replace(journey, remind_ahead=ahead)
        journeys.keep(turn, journey)
        if journey.first_day:
            turn.hand_over("remind", reminder(turn, journey.first_day, ahead))
        else:
            turn.ask(_FIRST_DAY, journey, turn.texts.render("trips.which_day", ahead=ahead))
        return True
    said = read_trip(turn, text)
    kb, days = said.usage.kb, said.days or journey.days
    if not (kb and days and foreign.asks_if_enough(text)):
        return False
    usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX)
    need = usage.log.monthly.kb * days // MONTH_DAYS if usage.knows(Family.DATA) else None
    turn.say("trips.enough", kb=kb, days=days, a_day=kb // days, need=need)
    return True


@feature.text(calls_trip_off)
def _called_off(turn: Turn, _text: str, _: Meaning) -> bool:
    if not (journey := _last_trip(turn)):
        return False
    journeys.forget(turn, journey)
    abroad.note(turn, None, None)
    if journey.country:
        statement.note_trip(turn.sim, 0, 0, journey.country)
    turn.say("trips.called_off", country=journey.country)
    turn.hand_over("remind.needless", turn.texts.plain("trips.reminder"))
    return True


@feature.text(needs=Needs.PLAN)
def _about_the_trip(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Its price once more, or a pack for it, without the country being named again."""
    if not (journey := _last_trip(turn)):
        return False
    talk = abroad.route(turn)
    is_subject = talk and talk.in_country == journey.country
    is_pack = is_subject and meaning.intent == Intent.ADVERT and foreign.names_pack(text)
    is_pack = is_pack and not price_of_day_pass(text)
    wants_less = is_subject and foreign.asks_for_cheaper_way(text) and foreign.points_back(text)
    if not (is_pack or wants_less or foreign.asks_about_the_trip(text)):
        return False
    said = read_trip(turn, text)
    if (said.usage.in_country or said.usage.to_country) not in (None, journey.country):
        return False
    if is_pack:
        _gave_pack(turn, text, journey)
    else:
        days, use = said.days or journey.days, said.trip_use or journey.use
        complete(turn, replace(journey, days=days, use=use))
    return True


@feature.text()
def _leaves_on_another_day(turn: Turn, text: str, _: Meaning) -> bool:
    """ "But I only leave on 13 February" moves the last trip, and its reminder with it."""
    old, talk = _last_trip(turn), abroad.route(turn)
    is_subject = bool(old and talk and talk.in_country == old.country)
    if not (old and tells_of_departure(text, is_subject=is_subject)):
        return False
    said = read_trip(turn, text)
    is_another = (said.usage.in_country or said.usage.to_country) not in (None, old.country)
    if is_another or said.days or not (start := first_day_in(text, turn.now, old.start)):
        return False
    if turn.dialogue.about(_FIRST_DAY) and turn.dialogue.expects_text:
        turn.dialogue.question = None
        _gave_first_day(turn, text, old)
        return True
    journeys.forget(turn, old)
    complete(turn, replace(old, start=start, in_some_month=False))
    if old.start and old.start != start:
        before = add_days(old.start, -old.remind_ahead)
        turn.hand_over("remind.move", f"{before} {reminder(turn, start, old.remind_ahead)}")
    return True


@feature.command("trip.pack")
def _ask_for_pack(turn: Turn, arguments: str) -> None:
    country, _, days = arguments.partition(" ")
    journey = Journey(read_country(country), read_count(days))
    turn.ask(_PACK, journey, turn.texts.render("trips.which_pack"))


@feature.answer(_PACK)
def _gave_pack(turn: Turn, text: str, journey: Journey) -> None:
    """The pack becomes an option of the user's own, whose card has the button that books it."""
    if not (journey.country and any(map(str.isdigit, text))):
        raise Unclear
    pack = replace(read_pack(text, turn.now), in_country=journey.country)
    pack = replace(pack, cycle=pack.cycle or (Span(journey.days, "days") if journey.days else None))
    saving.submit(turn, Draft(Purpose.OPTION, (pack,)))


@feature.text(needs=Needs.PLAN)
def _priced_day_pass(turn: Turn, text: str, _: Meaning) -> bool:
    """A trip with "the day pass is 7.99 a day" costs that for each of its days."""
    if not (price := price_of_day_pass(text)):
        return False
    trips = (each.best for each in requests.read(turn, text))
    # One day is that of the price.
    trip = next((m for m in (*trips, requests.last_meaning(turn)) if m and (m.days or 0) > 1), None)
    if not (trip and trip.days and (country := trip.usage.in_country)):
        return False
    start = trip.period.start if trip.period else None
    complete(turn, Journey(country, trip.days, start, None, trip.in_some_month, price))
    return True
