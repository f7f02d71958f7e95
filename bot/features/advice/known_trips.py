"""What is said about a trip that has been priced: its day, a pack, a call on it, its end."""

from dataclasses import replace

from bot.chat import abroad, journeys, requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.journeys import Journey
from bot.chat.steps import saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.trips import (
    DAYS,
    complete,
    read_trip,
    reminder,
)
from bot.chat.turn import Turn, Unclear
from bot.services.advice import usual
from bot.words import Intent, Meaning, read_count, read_country
from bot.words.messages.trips import calls_trip_off, first_day_in, tells_of_departure
from bot.words.own.packs import price_a_day, read_pack, read_purchase
from bot.words.subjects import foreign
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.times import Span, add_days

feature = Feature("known_trips", HelpPage.ADVICE)
_BACK_WORDS_MAX = 5
_PACK = Question("trip.pack", Journey)
_FIRST_DAY = Question("trip.first_day", Journey, reads_sentences=True, waits=True)


@feature.command("trip.first_day")
def _ask_for_first_day(turn: Turn, arguments: str) -> None:
    _remind(turn, _of_button(turn, arguments))


def _of_button(turn: Turn, arguments: str) -> Journey:
    country, _, days = arguments.partition(" ")
    return next(iter(journeys.to(turn, country)), Journey(read_country(country), read_count(days)))


@feature.answer(_FIRST_DAY)
def _gave_first_day(turn: Turn, text: str, journey: Journey) -> None:
    start = first_day_in(text, turn.now, journey.start)
    if not start or requests.read(turn, text)[0].best.usage.in_country not in (
        None,
        journey.country,
    ):
        raise Unclear
    _remind(turn, replace(journey, start=start, in_some_month=False))


def _remind(turn: Turn, journey: Journey) -> None:
    journeys.keep(turn, journey)
    if journey.first_day:
        turn.hand_over("remind", reminder(turn, journey.first_day, journey.remind_ahead))
    else:
        turn.ask(
            _FIRST_DAY, journey, turn.texts.render("trips.which_day", ahead=journey.remind_ahead)
        )


def _last_trip(turn: Turn) -> Journey | None:
    """The trip that was just spoken of, or else the dated one that was priced last."""
    told, talk = journeys.told(turn), abroad.route(turn)
    if talk and talk.in_country:
        unpriced = Journey(talk.in_country) if turn.dialogue.about(DAYS) else None
        return next((each for each in told if each.country == talk.in_country), unpriced)
    return next((each for each in told if each.is_ahead(turn.now)), None)


@feature.text(foreign.is_back_home, needs=Needs.PLAN)
def _is_back(turn: Turn, text: str, _: Meaning) -> bool:
    """The trip has been ended already, so this is only for a message that says nothing else."""
    has_left = any(each.first_day and each.first_day < turn.now for each in journeys.told(turn))
    is_all = len(text.split()) <= _BACK_WORDS_MAX and not any(map(str.isdigit, text))
    if not (has_left and is_all) or "?" in text or requests.read(turn, text)[0].sure:
        return False
    turn.say("trips.back")
    return True


def _call_off(turn: Turn, journey: Journey) -> None:
    journeys.forget(turn, journey)
    abroad.note(turn, None, None)
    turn.say("trips.called_off", country=journey.country)
    turn.hand_over("remind.needless", turn.texts.plain("trips.reminder"))


@feature.text(price_a_day, needs=Needs.PLAN)
def _priced_day_pass(turn: Turn, text: str, _: Meaning) -> bool:
    """A trip with "it is 7.99 a day" costs that for each of its days."""
    # One day is that of the price.
    said = next((r.best for r in requests.read(turn, text) if (r.best.days or 0) > 1), None)
    named = read_trip(turn, text).usage
    country = named.in_country or named.to_country
    journey = _last_trip(turn)
    if said and said.usage.in_country:
        start = said.period.start if said.period else None
        journey = Journey(said.usage.in_country, said.days, start, None, said.in_some_month)
    elif (
        not journey
        or country not in (None, journey.country)
        or not (country or _is_subject(turn, journey) or foreign.asks_about_the_trip(text))
    ):
        return False
    elif said:
        journey = replace(journey, days=said.days)
    complete(turn, replace(journey, day_pass=price_a_day(text)))
    return True


@feature.text(needs=Needs.PLAN)
def _about_the_trip(turn: Turn, text: str, meaning: Meaning) -> bool:
    """What is said of the last trip, without its country being named again."""
    if not (journey := _last_trip(turn)):
        return False
    said, is_subject = read_trip(turn, text), _is_subject(turn, journey)
    days, kb = said.days or journey.days, said.usage.kb
    if (said.usage.in_country or said.usage.to_country) not in (None, journey.country):
        return False
    leaves = tells_of_departure(text, is_subject=is_subject) and not said.days
    wants_less = is_subject and foreign.asks_for_cheaper_way(text) and foreign.points_back(text)
    if calls_trip_off(text):
        _call_off(turn, journey)
    elif is_subject and (ahead := foreign.days_to_remind_before(text)):
        _remind(turn, replace(journey, remind_ahead=ahead))
    elif is_subject and kb and days and foreign.asks_if_enough(text):
        usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX)
        need = usage.log.monthly.kb * days // MONTH_DAYS if usage.knows(Family.DATA) else None
        turn.say("trips.enough", kb=kb, days=days, a_day=kb // days, need=need)
    elif is_subject and foreign.names_pack(text) and _is_on_sale(turn, text, meaning):
        _gave_pack(turn, text, journey)
    elif wants_less or foreign.asks_about_the_trip(text):
        complete(turn, replace(journey, days=days, use=said.trip_use or journey.use))
    elif leaves and (start := first_day_in(text, turn.now, journey.start)):
        _move(turn, journey, start)
    else:
        return False
    return True


def _is_on_sale(turn: Turn, text: str, meaning: Meaning) -> bool:
    pack = read_pack(text, turn.now)
    is_whole = pack.fee and pack.kb and not read_purchase(text, turn.now)
    return meaning.intent == Intent.ADVERT or bool(is_whole)


def _is_subject(turn: Turn, journey: Journey) -> bool:
    talk = abroad.route(turn)
    return bool(talk and talk.in_country == journey.country)


def _move(turn: Turn, old: Journey, start: int) -> None:
    """The trip's reminder moves with it. If one was just asked for, this is its day."""
    new = replace(old, start=start, in_some_month=False)
    journeys.forget(turn, old)
    if turn.dialogue.about(_FIRST_DAY):
        turn.dialogue.question = None
        return _remind(turn, new)
    complete(turn, new)
    if old.start and old.start != start:
        before = add_days(old.start, -old.remind_ahead)
        turn.hand_over("remind.move", f"{before} {reminder(turn, start, old.remind_ahead)}")
    return None


@feature.command("trip.pack")
def _ask_for_pack(turn: Turn, arguments: str) -> None:
    turn.ask(_PACK, _of_button(turn, arguments), turn.texts.render("trips.which_pack"))


@feature.answer(_PACK)
def _gave_pack(turn: Turn, text: str, journey: Journey) -> None:
    """The pack becomes an option of the user's own, and the trip is priced with it."""
    if not (journey.country and any(map(str.isdigit, text))):
        raise Unclear
    pack = replace(read_pack(text, turn.now), in_country=journey.country)
    pack = replace(pack, cycle=pack.cycle or (Span(journey.days, "days") if journey.days else None))
    pack = replace(pack, name=turn.texts.plain("packs.name", pack=pack))
    journeys.keep(turn, journey := replace(journey, day_pass=None))
    revision = turn.revision
    saving.submit(turn, Draft(Purpose.OPTION, (pack,)))
    if turn.revision != revision and journey.days:
        complete(turn, journey)
