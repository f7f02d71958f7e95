"""What is said about a trip that has been priced: its day, a pack, a call on it, its end."""

import re
from dataclasses import replace

from bot.chat import abroad, journeys, reminding, requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.journeys import Journey
from bot.chat.sentences import free_text
from bot.chat.steps.own_products import card_buttons, card_of, pack_as_option
from bot.chat.steps.trips import complete, read_trip, reminder
from bot.chat.turn import Turn, Unclear
from bot.services.advice import usual
from bot.services.tariffs.brands import names_another_brand
from bot.words import Meaning, read_count, read_country
from bot.words.adverts.abroad import places_in
from bot.words.messages import cues
from bot.words.messages.trips import calls_trip_off, first_day_in, tells_of_departure
from bot.words.own.packs import read_on_sale, read_pack
from bot.words.requests.fragments import only_names_span
from bot.words.subjects import foreign
from bot.words.values.text import fold
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.offers.offer import Offer
from engine.times import Span, add_days

feature = Feature("known_trips", HelpPage.ADVICE)
_BACK_WORDS_MAX = 5
_AND = re.compile(r"(?i),? (?:und|and) ")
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
    if there := abroad.stay(turn):
        return journeys.last_to(turn, there)
    return next((each for each in journeys.told(turn) if each.is_ahead(turn.now)), None)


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


@feature.text(needs=Needs.PLAN)
def _described_pack(turn: Turn, text: str, _: Meaning) -> bool:
    """A travel pack that is on sale, or "it is 7.99 a day", of the country named or spoken of."""
    if not (pack := read_on_sale(text, turn.now)) or names_another_brand(text, turn.account):
        return False
    if len({place.code for place in places_in(fold(text))}) > 1 and _AND.search(text):
        parts = sorted(_AND.split(text), key=lambda part: not read_on_sale(part, turn.now))
        free_text.respond(turn, free_text.APART.join(parts))
        return True
    last = _last_trip(turn)
    is_meant = abroad.stay(turn) or foreign.asks_about_the_trip(text)
    country = pack.in_country or (last.country if last and is_meant else None)
    journey = journeys.last_to(turn, country)
    # The days of a pack with a volume are its own, and one day is that of the price.
    said = (r.best for r in requests.read(turn, text) if not pack.kb and (r.best.days or 0) > 1)
    if trip := next(said, None):
        start = trip.period.start if trip.period else journey.start
        journey = replace(journey, days=trip.days, start=start, in_some_month=trip.in_some_month)
    if not country or ("?" in text and not journey.days):
        return False
    _keep_pack(turn, pack, journey)
    return True


@feature.text(needs=Needs.PLAN)
def _about_the_trip(turn: Turn, text: str, meaning: Meaning) -> bool:
    """What is said of the last trip, without its country being named again."""
    if not (journey := _last_trip(turn)):
        return False
    said, is_subject = read_trip(turn, text), bool(abroad.stay(turn))
    days, kb = said.days or journey.days, said.usage.kb
    if (said.usage.in_country or said.usage.to_country) not in (None, journey.country):
        return False
    is_its_day = is_subject and not journey.first_day and only_names_span(text)
    is_its_day = is_its_day and not reminding.was_just_set(turn)
    leaves = (is_its_day or tells_of_departure(text, is_subject=is_subject)) and not said.days
    wants_less = is_subject and foreign.asks_for_cheaper_way(text) and foreign.points_back(text)
    if calls_trip_off(text):
        _call_off(turn, journey)
    elif is_subject and (ahead := foreign.days_to_remind_before(text)):
        _remind(turn, replace(journey, remind_ahead=ahead))
    elif is_subject and kb and days and foreign.asks_if_enough(text):
        usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX)
        need = usage.log.monthly.kb * days // MONTH_DAYS if usage.knows(Family.DATA) else None
        turn.say("trips.enough", kb=kb, days=days, a_day=kb // days, need=need)
    elif said.period and said.days and is_subject and cues.PRICE.search(fold(text)):
        complete(turn, replace(Journey.of(said), country=journey.country))
    elif wants_less or foreign.asks_about_the_trip(text):
        complete(turn, replace(journey, days=days, use=said.trip_use or journey.use))
    elif leaves and (start := first_day_in(text, turn.now, journey.start)):
        is_rough = bool(said.period) and said.in_some_month
        _move(turn, journey, replace(journey, start=start, in_some_month=is_rough))
    else:
        return False
    return True


def _move(turn: Turn, old: Journey, new: Journey) -> None:
    """The trip's reminder moves with it. If one was just asked for, this is its day."""
    journeys.forget(turn, old)
    if turn.dialogue.about(_FIRST_DAY):
        turn.dialogue.question = None
        return _remind(turn, new)
    complete(turn, new)
    if old.start and new.first_day and old.start != new.first_day:
        before = add_days(old.start, -old.remind_ahead)
        turn.hand_over("remind.move", f"{before} {reminder(turn, new.first_day, old.remind_ahead)}")
    return None


@feature.command("trip.pack")
def _ask_for_pack(turn: Turn, arguments: str) -> None:
    turn.ask(_PACK, _of_button(turn, arguments), turn.texts.render("trips.which_pack"))


@feature.answer(_PACK)
def _gave_pack(turn: Turn, text: str, journey: Journey) -> None:
    pack = read_on_sale(text, turn.now) or read_pack(text, turn.now)
    if not (journey.country and pack.fee and (pack.includes_something or pack.cycle)):
        raise Unclear
    _keep_pack(turn, pack, journey)


def _keep_pack(turn: Turn, pack: Offer, journey: Journey) -> None:
    """It becomes the country's pack, and the trip is priced with it."""
    cycle = pack.cycle or (Span(journey.days, "days") if journey.days else None)
    pack = replace(pack, in_country=journey.country, cycle=cycle)
    key, records = pack_as_option(turn, pack, turn.now)
    if records:
        turn.enter(*records)
    abroad.note(turn, None, journey.country)
    if journey.days:
        complete(turn, journey)
    turn.show(card_of(turn, key), [] if journey.days else card_buttons(turn, key))
