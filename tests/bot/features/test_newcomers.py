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
    draft = await user.say("ukraine cost 149 cents", "and poland 60 min every month")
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


async def test_a_price_abroad_is_told_and_an_empty_card_is_called_empty(world):
    world.now, user = NOW, world.person(7)
    await user.say("/myplan 9 Cent pro Minute und SMS", "/balance 11,40")
    await user.say("Was kostet ein Anruf zu meiner Schwester in die Schweiz?")
    assert "Schweiz: 0,29 €" in await user.say("Die 29 Cent sind für die Schweiz, pro Minute")
    habit = "Was kostet mich meine Schwester im Monat, wenn ich jeden Sonntag 20 Minuten anrufe?"
    # 86 min × 0.29 €
    assert "24,94 €" in await user.say("ja", habit)
    await user.say("Ich telefoniere 80 Minuten im Monat in die Schweiz")
    # 80 × 0.29 €
    assert "23,20 €" in await user.say("Was kosten Anrufe in die Schweiz pro Monat?")
    assert "Nein, 10,00 € im Monat" in await user.say("Reichen 10 Euro im Monat?")
    await world.wait(days=25)
    assert "vermutlich schon aufgebraucht" in await user.say("/forecast")
    await user.say("Mein Enkel hat mir 30 Euro draufgemacht")
    await world.wait(days=1)
    assert "30,00 €" in await user.say("Was habe ich seit Weihnachten alles aufgeladen?")


async def test_a_contract_is_left_for_an_offer_with_a_set_up_fee(world):
    world.now, user = NOW, world.person(7)
    await user.say("hab nen vodafone vertrag für 39,99 im monat", "50 gb und allnet flat", "ja")
    await user.say("am 12.4.2025, 2 jahre")
    offer = "hab n angebot: 12,99 für 30gb im telekom netz, 24 monate, 19,99 anschluss. lohnt das?"
    # 12 × (39.99 − 12.99) − 19.99 / 2 = 314.005
    answer = await user.say(offer)
    assert "314,0" in answer and "Vodafone: 12" not in answer
    assert "Ja, wenn" in await user.say("is der anschlusspreis da schon drin bei den 314?")
    assert "12.04.2027, wenn du bis" in await user.say("ab wann brauch ich die neue sim")
    await user.say("hab grad online gekündigt")
    assert "ab 12.04.2027." in await user.say("wann muss ich den neuen bestellen")
    await world.wait(days=32)
    assert "am 31.12.2026" in await user.say("am 31.12. datenpaket 5 gb für 7,99 gekauft")
    assert "Rechnung seit 12.01.2027: 39,99 €" in await user.say("ja")


async def test_a_travel_pack_is_found_on_its_sim(world):
    world.now, user = NOW, world.person(7)
    await user.say("/myplan 22 € im Monat auf Rechnung, 25 GB, Allnet-Flat")
    assert "kein laufendes" in await user.say("Wie viel ist vom Reisepass übrig?")
    await user.say("Reisepass Türkei 5 GB für 14,99 gekauft, gilt 14 Tage", "ja")
    await user.say("Ich möchte eine zweite Karte anlegen, für meine Tochter")
    await user.say("/myplan 9 Cent pro Minute und SMS")
    rest = await user.say("Wie viel ist vom Reisepass übrig?")
    assert "5 GB von 5 GB" in rest and "25 GB" not in rest
    await world.wait(days=1)
    assert "Meine SIM" in await user.say("Ich habe in der Türkei 3,2 GB verbraucht")


async def test_a_voucher_is_a_top_up_and_a_gift_needs_a_tap(world):
    world.now, user = NOW, world.person(7)
    await user.say("/myplan 9 Cent pro Minute und SMS", "/balance 11,40")
    voucher = "Ich habe beim Lidl so einen Bon für 15 Euro geholt und eingetippt"
    assert "Guthaben: 26,40 €" in await user.say(voucher)
    assert "✅" not in await user.say("Meine Nachbarin hat mir 20 Euro geschenkt")
    await user.say("Ich möchte eine zweite Karte anlegen, für meine Tochter Elif")
    await user.say("/myplan 9 Cent pro Minute und SMS")
    await world.wait(days=2)
    assert "📱 Elif" in await user.say("Habe Elif gestern 15 Euro aufgeladen")
