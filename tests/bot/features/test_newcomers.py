"""Newcomers speak of packs, bills, renewals and journeys in their own words."""

import pytest

from bot.words import read_offer
from bot.words.own.packs import read_purchase
from tests.support.logs import at

NOW = at("2026-12-19 14:00")


async def test_a_prepaid_user_buys_packs_and_travels(world):
    world.now, user = NOW, world.person(7, "en")
    plan = await user.say("/start", "lidl connect", "its smart S, 8.99 for 4 weeks with 15gb")
    assert "Lidl Connect Smart S" in plan
    await user.say("12,50", "it renews on 5 jan")
    # 12.50 - 4.99 = 7.51, and the same once more leaves 2.52
    assert "Balance: 7.51 €" in await user.say("ran out of data, bought 3gb extra for 4.99", "yes")
    assert "3 GB of 3 GB left until 5 Jan 2027" in await user.say("data left?")
    assert "Balance: 2.52 €" in await user.say("i paid 4.99 for extra data", "3 GB", "yes")
    both = await user.say("weekend in paris and then 4 days in switzerland, what does it cost")
    assert "France, 3 days" in both and "Switzerland, 4 days" in both
    await user.say("going to london 27 dec to 3 jan", "the app says uk is included like eu", "yes")
    assert "8 days from 27 Dec 2026: 0.00 €" in await user.say("so what does london cost me")


async def test_a_bill_counts_the_calls_that_were_described(world):
    world.now, user = NOW, world.person(7, "en")
    await user.say("congstar Allnet Flat S Flex", "i pay 22 euro", "yes")
    await user.say("i call ukraine 86 min a month")
    assert "kündige" not in await user.say("contract start 10 november 2024")
    draft = await user.say("ukraine cost 1,49 minute", "and poland 60 min every month")
    assert "Noted" in draft and "min abroad" not in draft
    assert "not saved yet" in await user.say("how much my bill will be")
    await user.tap("Save the change")
    # 22 + 86 * 1.49 + 60 * 0.2261 = 163.706
    for question in ("how much my bill will be", "what do i pay a month", "why is my bill 149 €?"):
        assert "about 163.71 €" in await user.say(question)
    advice = await user.say("i use 10 GB a month", "which tariff is cheapest for calls to ukraine")
    assert "Ukraine 86 min" in advice and "rests on assumed" not in advice
    # 60 * 0.2261 = 13.566
    assert "at most 13.57 €" in await user.say("how much 60 min to poland")
    assert "0.2261 €" in await user.say("no, poland is not included, i pay for it")
    await world.wait(days=25)
    assert "10 Dec 2026 to 9 Jan 2027" in await user.say("last bill")


async def test_a_year_package_is_renewed_or_not(world):
    world.now, user = NOW, world.person(7)
    assert "Tarif S" not in await user.say("Ich habe ein Jahrespaket von Aldi Talk")
    assert "01.03.2027" in await user.say("69,99 im Jahr, 60 GB, am 1. März gekauft", "3,20")
    # 69.99 - 3.20
    assert "66,79 €" in await user.say("Wie viel muss ich aufladen, damit es sich verlängert?")
    assert "vor dem 01.03.2027" in await user.say("Ich will nicht, dass es sich verlängert")
    # 79.99 - 69.99
    assert "10,00 € im Jahr teurer" in await user.say("79,99 im Jahr mit 80 GB, lohnt sich das?")


@pytest.mark.parametrize(
    "text",
    [
        "should I buy 3 GB extra for 4.99?",
        "habe keine 3 GB für 4,99 nachgebucht",
        "I bought a plan with 20 GB for 9.99 a month",
        "morgen hole ich ein Datenpaket 3 GB für 4,99",
    ],
)
def test_what_is_no_purchase_of_a_pack(text):
    assert read_purchase(text, NOW) is None


def test_the_time_with_a_plan_is_no_minimum_term():
    for text in ("22 euro, have it two years already", "22 Euro, habe ihn schon zwei Jahre"):
        assert read_offer(text, NOW).term_months is None
    assert read_offer("22 Euro, 2 Jahre Laufzeit", NOW).term_months == 24
