"""/trip: what some days abroad cost, and the sensible way to have data there."""

from dataclasses import replace

from bot.chat import abroad, requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import saving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.trips import (
    COUNTRY,
    DATED,
    DAYS,
    REMIND_DAYS_AHEAD,
    STAYS_MAX,
    Journey,
    complete,
    is_ahead,
    is_outside,
    reminder,
)
from bot.chat.steps.usage import read_usage
from bot.chat.turn import Turn, Unclear
from bot.words import Intent, Meaning, Usage, read_count, read_country, read_profile
from bot.words.meaning import TripUse
from bot.words.messages.trips import calls_trip_off, first_day_in, read_trip_use, tells_of_departure
from bot.words.messages.wording.quoting import prepared
from bot.words.own.packs import price_of_day_pass, read_pack
from bot.words.subjects import foreign, phrases
from engine.records import HOME
from engine.times import DAY, Span, add_days

feature = Feature("trips", HelpPage.ADVICE)
_WEEKEND_DAYS = 3
_PACK = Question("trip.pack", Journey)
_FIRST_DAY = Question("trip.first_day", Journey, reads_sentences=True)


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
    if len(stays) > STAYS_MAX or sum(not stay.days for stay in stays) > 1:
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
        complete(turn, stay)
    return True


def _stays(turn: Turn, text: str) -> list[Journey]:
    """A further country begins a stay if it comes with a length, or after a "then"."""
    texts: list[str] = []
    last = None
    for clause in phrases.clauses_of_journey(text)[: 4 * STAYS_MAX]:
        stay = _stay(turn, clause)
        is_elsewhere = stay.country not in (None, HOME, last)
        if not texts or (last and is_elsewhere and (stay.days or phrases.says_after_that(clause))):
            texts.append("")
            last = None
        texts[-1] += clause
        last = last or (stay.country if is_elsewhere else None)
    return [_stay(turn, each) for each in texts]


def _stay(turn: Turn, text: str) -> Journey:
    meaning = _read(turn, text)
    days = meaning.days or (_WEEKEND_DAYS if phrases.says_weekend(text) else None)
    country = meaning.usage.in_country or meaning.usage.to_country
    return Journey(country, days, meaning.period and meaning.period.start, meaning.trip_use)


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
    talk = abroad.route(turn)
    country = country or (talk.in_country if talk else None)
    start = meaning.period and meaning.period.start
    complete(turn, Journey(country, meaning.days, start, meaning.trip_use, meaning.in_some_month))


@feature.command("trip.first_day")
def _ask_for_first_day(turn: Turn, arguments: str) -> None:
    country, _, days = arguments.partition(" ")
    dated = (e for e in turn.dialogue.recall(DATED) or () if e.country == country)
    journey = next(dated, Journey(read_country(country), read_count(days)))
    turn.ask(_FIRST_DAY, journey, turn.texts.render("trips.which_day"))


@feature.answer(_FIRST_DAY)
def _gave_first_day(turn: Turn, text: str, journey: Journey) -> None:
    if not (start := first_day_in(text, turn.now, journey.start)):
        raise Unclear
    others = [each for each in turn.dialogue.recall(DATED) or () if each != journey]
    turn.dialogue.keep(DATED, [replace(journey, start=start, in_some_month=False), *others])
    turn.hand_over("remind", reminder(turn, start))


def _last_trip(turn: Turn) -> Journey | None:
    """The trip that was just spoken of, or else the dated one that was priced last."""
    last, dated = requests.last_meaning(turn), turn.dialogue.recall(DATED) or []
    ahead = next((each for each in dated if is_ahead(each, turn.now)), None)
    is_trip = last and last.intent == Intent.TRIP and last.usage.in_country
    if last and is_trip and last.usage.in_country != (ahead and ahead.country):
        return Journey(last.usage.in_country, last.days, use=last.trip_use)
    return ahead


@feature.text()
def _used_on_the_trip(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A call during a trip outside the EU is not entered at the prices of home unasked."""
    usage = meaning.usage
    if meaning.intent != Intent.LOG or usage.in_country or meaning.doubts or turn.replaces:
        return False
    time = usage.time or turn.now
    stays = (e for e in turn.dialogue.recall(DATED) or () if e.start and not e.in_some_month)
    there = next((e.country for e in stays if 0 <= time - (e.start or 0) < (e.days or 0) * DAY), "")
    if not (there and turn.sim.account.held and is_outside(turn.sim, there)):
        return False
    found = requests.read(turn, text)
    if len(found) > 1 or not found[0].sure:
        return False
    turn.dialogue.move_on()
    places = [replace(meaning, usage=replace(usage, in_country=each)) for each in (there, HOME)]
    requests.offer(turn, places, turn.texts.render("usage.where_to", code=there))
    return True


@feature.text()
def _use_there(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Using the phone in a country is more than one call, and a travel eSIM is not this SIM."""
    if turn.replaces or not turn.sim.account.held:
        return False
    if foreign.bought_esim(text) and any(
        turn.now < add_days(each.start or 0, each.days or 0)
        for each in turn.dialogue.recall(DATED) or ()
    ):
        turn.dialogue.move_on()
        turn.say("trips.esim")
        return True
    country = meaning.usage.in_country
    if takes := country not in (None, HOME) and foreign.asks_about_use_there(text):
        turn.dialogue.move_on()
        requests.act(turn, Meaning(Intent.TRIP, Usage(in_country=country), whose=meaning.whose))
    return takes


@feature.text()
def _called_off(turn: Turn, text: str, _: Meaning) -> bool:
    if turn.replaces or not (calls_trip_off(text) and (journey := _last_trip(turn))):
        return False
    turn.dialogue.move_on()
    turn.dialogue.keep(
        DATED, [each for each in turn.dialogue.recall(DATED) or () if each != journey]
    )
    abroad.note(turn, None, None)
    turn.say("trips.called_off", country=journey.country)
    turn.hand_over("remind.needless", turn.texts.plain("trips.reminder"))
    return True


@feature.text()
def _about_the_trip(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Its price once more, or a pack for it, without the country being named again."""
    if turn.replaces or not (turn.sim.account.held and (journey := _last_trip(turn))):
        return False
    talk = abroad.route(turn)
    is_subject = talk and talk.in_country == journey.country
    is_pack = is_subject and meaning.intent == Intent.ADVERT and foreign.names_pack(text)
    is_pack = is_pack and not price_of_day_pass(text)
    wants_less = is_subject and foreign.asks_for_cheaper_way(text) and foreign.points_back(text)
    if not (is_pack or wants_less or foreign.asks_about_the_trip(text)):
        return False
    said = _read(turn, text)
    if (said.usage.in_country or said.usage.to_country) not in (None, journey.country):
        return False
    turn.dialogue.move_on()
    if is_pack:
        _gave_pack(turn, text, journey)
    else:
        days, use = said.days or journey.days, said.trip_use or journey.use
        complete(turn, replace(journey, days=days, use=use))
    return True


@feature.text()
def _leaves_on_another_day(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "But I only leave on 13 February" moves the last trip, and its reminder with it."""
    old = _last_trip(turn)
    if not (old and tells_of_departure(text)) or turn.replaces:
        return False
    said = _read(turn, text)
    is_another = (said.usage.in_country or said.usage.to_country) not in (None, old.country)
    if is_another or said.days or not (start := first_day_in(text, turn.now, old.start)):
        return False
    if turn.dialogue.about(_FIRST_DAY) and turn.dialogue.expects_text:
        turn.dialogue.question = None
        _gave_first_day(turn, text, old)
        return True
    turn.dialogue.move_on()
    complete(turn, replace(old, start=start, in_some_month=False))
    if old.start and old.start != start:
        before = add_days(old.start, -REMIND_DAYS_AHEAD)
        turn.hand_over("remind.move", f"{before} {reminder(turn, start)}")
    return True


@feature.answer(COUNTRY)
def _gave_country(turn: Turn, value: str, journey: Journey) -> None:
    if not (country := read_country(value)):
        raise Unclear
    complete(turn, replace(journey, country=country))


@feature.answer(DAYS)
def _gave_days(turn: Turn, value: str, journey: Journey) -> None:
    meaning = _read(turn, value)
    if not (days := meaning.days or read_count(value)):
        raise Unclear
    start = meaning.period.start if meaning.period else journey.start
    complete(turn, replace(journey, days=days, start=start, use=meaning.trip_use or journey.use))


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


@feature.text()
def _priced_day_pass(turn: Turn, text: str, _: Meaning) -> bool:
    """A trip with "the day pass is 7.99 a day" costs that for each of its days."""
    if not (turn.sim.account.held and (price := price_of_day_pass(text))):
        return False
    trips = (each.best for each in requests.read(turn, text))
    # One day is that of the price.
    trip = next((m for m in (*trips, requests.last_meaning(turn)) if m and (m.days or 0) > 1), None)
    if not (trip and trip.days and (country := trip.usage.in_country)):
        return False
    turn.dialogue.move_on()
    start = trip.period.start if trip.period else None
    complete(turn, Journey(country, trip.days, start, None, trip.in_some_month, price))
    return True
