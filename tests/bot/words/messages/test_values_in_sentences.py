"""Usage on a trip, answers among other words, and quotes in the user's own words."""

from bot.words import Intent, Vocabulary, read_amount, read_message, understand, values_in
from bot.words.meaning import TripUse, Use
from bot.words.subjects.shown import Shown, read_shown
from tests.support.logs import at

NOW = at("2026-12-18 15:00")


def test_usage_on_a_trip_is_per_day_or_in_all():
    cases = {
        "14 Tage Türkei. Ich möchte täglich zwei Minuten daheim anrufen": TripUse(Use(seconds=120)),
        "Canada for twelve days, I expect to send two texts a day": TripUse(Use(sms=2)),
        "usa 10 tage tägl 4 min nach dtl und 2 sms": TripUse(Use(seconds=240, sms=2)),
        "a week in turkey, mum calls me 10 min every day": TripUse(Use(incoming_seconds=600)),
        # Twice 3 minutes are 360 seconds.
        "ne woche österreich 2x am tag 3 min telefonieren": TripUse(Use(seconds=360)),
        "5 tage london 1 mb pro tag und insgesamt 30 min": TripUse(Use(kb=1024), Use(seconds=1800)),
        "2 weeks usa no data just 5 texts a day": TripUse(Use(sms=5), Use(kb=0), only=True),
    }
    assert {text: understand(text, NOW, Vocabulary()).trip_use for text in cases} == cases


def test_a_trip_needs_a_traveller_and_keeps_a_rough_time_rough():
    for text in (
        "mum is visiting so no India calls for 3 weeks",
        "mum is coming from India, 9 days",
        "Türkei, aufs Handy",
    ):
        assert understand(text, NOW, Vocabulary()).intent != Intent.TRIP
    for time in ("in March,", "in the summer,", "next week"):
        trip = understand(f"going to Poland {time} Monday to Friday", NOW, Vocabulary())
        assert (trip.days, trip.in_some_month) == (5, True)
    last = understand("going to Spain for 5 days", NOW, Vocabulary())
    call = read_message("and calling India from there?", NOW, Vocabulary(), last)[0].best.usage
    assert (call.in_country, call.to_country) == ("ES", "IN")


def test_a_follow_up_adds_to_the_usage_of_a_trip():
    last = understand("eine woche türkei, 5 min am tag", NOW, Vocabulary())
    trip = read_message("und noch 1 mb täglich", NOW, Vocabulary(), last)[0].best
    assert (trip.days, trip.trip_use) == (7, TripUse(Use(seconds=300, kb=1024)))


def test_an_answer_is_found_among_other_words():
    cases = {
        "am 1. dezember glaub ich": ["am 1. dezember"],
        "The lady in the shop said the 15th of March.": ["the 15th of march."],
        "They tell me it is now good until 14 February 2028.": ["until 14 february 2028"],
        "puh, das waren so zwanzig minuten schätz ich": ["20 minuten"],
        "guthaben müsste 8,42 sein": ["8,42 €"],
        "wir fahren wohl nach Kroatien": ["HR"],
        "nicht am 1. dezember": [],
        "am 1.12. oder am 5.12.": [],
        "ich zahle 9,99": [],
    }
    assert {text: values_in(text, NOW, None) for text in cases} == cases
    assert values_in("gestern 10 min telefoniert", NOW, Intent.LOG) == []


def test_a_figure_keeps_the_kind_that_its_words_give_it():
    assert read_shown("guthaben 8,42", expects_volume=True) == Shown(amount=84_200)
    assert read_amount("15.12.") is None


def test_doubts_quote_only_what_was_written():
    cases = {
        "was kostet ne SMS von ner Viertelstunde": ("Viertelstunde",),
        "was kosten 10 min nach Polen für drei Tage": ("drei Tage",),
    }
    assert {text: understand(text, NOW, Vocabulary()).doubts for text in cases} == cases


async def test_a_question_takes_its_answer_from_a_sentence(world):
    user = world.person(7, "de")
    await user.say("/plan congstar-prepaid")
    await user.say("/call 030 23125001")
    # 20 minutes at 0,09 €.
    assert "1,80" in await user.say("puh, so zwanzig minuten schätz ich")
