"""/trip: what some days abroad cost, and the sensible way to have data there."""

from dataclasses import replace

from bot.chat import abroad
from bot.chat.feature import Feature, HelpPage
from bot.chat.journeys import STAYS_MAX, Journey
from bot.chat.steps.trips import COUNTRY, DAYS, complete, in_the_week_of, read_trip
from bot.chat.steps.usage import country_of_party
from bot.chat.turn import Turn, Unclear
from bot.words import Intent, Meaning, read_count, read_country
from bot.words.meaning import TripUse
from bot.words.messages.trips import names_only_weekdays, tells_of_past_stay
from bot.words.subjects import phrases
from engine.records import HOME
from engine.times import add_days

feature = Feature("trips", HelpPage.ADVICE)


@feature.command("trip")
def trip(turn: Turn, arguments: str) -> None:
    meaning = read_trip(turn, arguments)
    if not arguments:
        complete(turn, Journey())
    elif not _price_stays(turn, arguments, meaning):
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
    if len(stays) > STAYS_MAX or sum(not stay.days for stay in stays) > 1:
        names = [turn.texts.formats.country(str(stay.country)) for stay in stays[1:4]]
        raise turn.stop("trips.doubts", doubts=names)
    daily = whole.trip_use and TripUse(whole.trip_use.daily, only=whole.trip_use.only)
    start, dated = whole.period and whole.period.start, []
    is_rough = whole.in_some_month
    for stay in stays:
        start, is_rough = (stay.start, stay.in_some_month) if stay.start else (start, is_rough)
        dated.append(replace(stay, start=start, use=stay.use or daily, in_some_month=is_rough))
        start = add_days(start, stay.days) if start and stay.days else None
    turn.dialogue.move_on()
    # A question for the missing days has to come last.
    for stay in sorted(dated, key=lambda stay: not stay.days):
        complete(turn, stay)
    return True


def _stays(turn: Turn, text: str) -> list[Journey]:
    """A further country begins a stay if it comes with a length, or after a "then"."""
    texts: list[str] = []
    last = None
    for clause in phrases.clauses_of_journey(text)[: 4 * STAYS_MAX]:
        stay = Journey.of(read_trip(turn, clause))
        is_elsewhere = stay.country not in (None, HOME, last)
        if not texts or (last and is_elsewhere and (stay.days or phrases.says_after_that(clause))):
            texts.append("")
            last = None
        texts[-1] += clause
        last = last or (stay.country if is_elsewhere else None)
    return [Journey.of(read_trip(turn, each)) for each in texts]


@feature.intent(Intent.TRIP)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    country = meaning.usage.in_country or meaning.usage.to_country
    if meaning.doubts and country:
        raise turn.stop("trips.doubts", doubts=meaning.doubts[:3])
    if not Journey.of(meaning).first_day and tells_of_past_stay(turn.text):
        raise turn.stop("trips.is_over")
    # A visit goes to where someone lives.
    visited = country_of_party(turn, turn.text)
    country = country or (None if visited == HOME else visited) or abroad.stay(turn)
    complete(turn, replace(Journey.of(meaning), country=country))


@feature.answer(COUNTRY)
def _gave_country(turn: Turn, value: str, journey: Journey) -> None:
    if not (country := read_country(value)):
        raise Unclear
    complete(turn, replace(journey, country=country))


@feature.answer(DAYS)
def _gave_days(turn: Turn, value: str, journey: Journey) -> None:
    said = Journey.of(read_trip(turn, value))
    if not (days := said.days or read_count(value)):
        raise Unclear
    if names_only_weekdays(value):
        said = in_the_week_of(journey, said, turn.now)
    if said.start:
        journey = replace(journey, start=said.start, in_some_month=said.in_some_month)
    complete(turn, replace(journey, days=days, use=said.use or journey.use))
