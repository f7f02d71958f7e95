"""A contract's terms change: its price rises, it is offered anew, it ends."""

from datetime import date

import pytest

from bot.services.tariffs.statements import read_statement
from engine.offers.offer import Offer
from tests.support.logs import at

NOW = at("2026-12-19 14:00")


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("ab März kostet er 34,99", date(2027, 3, 1)),
        ("Ab 1. März 2027 kostet mein Tarif 34,99 €", date(2027, 3, 1)),
        ("nein jetzt noch 19,99, erst ab 1. März 34,99", date(2027, 3, 1)),
        ("Der Rabatt endet am 28.2.2027, danach 34,99 €", date(2027, 3, 1)),
        ("bis Februar 19,99 €, dann 34,99 €", date(2027, 3, 1)),
        ("steigt im Mai von 19,99 auf 34,99", date(2027, 5, 1)),
        ("34,99 € ab dem 15.4.", date(2027, 4, 15)),
        ("it goes up to €34.99 in March", date(2027, 3, 1)),
        ("from March 10th I pay 34.99", date(2027, 3, 10)),
        ("from next month it's 34.99", date(2027, 1, 1)),
        ("the discount ends in June, then 34.99", date(2027, 7, 1)),
        ("ab November 34,99", None),
        ("ab März Blau für 34,99", None),
        ("ab März 5 € mehr", None),
        ("ab März 0,19 € pro Minute", None),
    ],
)
def test_a_price_from_a_day_ahead_keeps_the_present_one(text, day):
    offer = read_statement(text, NOW, Offer(provider="o2", fee=199_900))
    assert offer.fee_from == day
    assert not day or (offer.intro_fee, offer.fee) == (199_900, 349_900)


async def test_a_rise_is_advised_on_announced_and_billed(world):
    world.now, user = NOW, world.person(7)
    draft = await user.say("hab einen o2 Vertrag, Mobile M, zahle 19,99 im Monat, ab März 34,99")
    assert "o2 Mobile M: 34,99 € im Monat ab 01.03.2027, davor 19,99 €" in draft
    ready = await user.say("nein, Mobile L nicht M. 30 GB", "ja", "01.03.2025")
    assert all(part in ready for part in ("Mobile L", "19,99 €", "Mindestlaufzeit?"))
    contract = await user.say("ich hab 24 Monate Laufzeit", "ja", "/contract")
    assert "28.02.2027" in contract
    assert "Ab 01.03.2027 steigt der Preis von 19,99 € auf 34,99 €" in contract
    # 12 × 19.99 €
    year = await user.say("was kostet mich der Vertrag im Jahr?")
    assert "239,88 €" in year and "Ab 01.03.2027 ist dein Grundpreis 34,99 €" in year
    offer = await user.say("o2 bietet mir 24,99 für 50 GB an wenn ich verlängere, lohnt sich das?")
    assert "24,99 € im Monat" in offer
    assert "Entwurf" not in offer
    await world.wait(days=66)
    assert "34,99 € statt 19,99 €" in user.read()
    assert "Rechnung seit 01.02.2027: 19,99 €" in await user.say("/balance")
    # February's period is still running. 24.49 € − 19.99 €
    bill = await user.say("die februar rechnung war 24,49")
    assert "4,50 € mehr" in bill and "01.01.2027 bis 31.01.2027" in bill
    assert "01.01.2027 bis 31.01.2027" in await user.tap("Abrechnung")
    await world.wait(days=8)
    assert "Rechnung seit 01.03.2027: 34,99 €" in await user.say("/balance")
    await user.say("hab grad gekündigt")
    draft = await user.say("ich bleib doch. ab 1.5. zahl ich 17,99 für 50 gb, wieder 24 monate")
    assert "doch weiter?" in draft
    assert "nicht mehr gekündigt" in await user.say("ja")
    # 24 months from 1 May 2027.
    answer = await user.say("ja", "/contract")
    assert "bis 30.04.2029" in answer and "17,99 € im Monat" in answer
    assert "431,76 €" in answer  # 24 × 17.99


@pytest.mark.parametrize(
    ("cancels", "told"),
    [
        (True, ["I'm on Blau Allnet S", "yes", "3 March"]),
        (False, ["I'm with Blau Allnet S since 1 March", "yes"]),
    ],
)
async def test_the_next_plan_ends_the_billing_of_the_old_one(world, cancels, told):
    world.now, user = at("2027-01-28 14:00"), world.person(7, "en")
    await user.say("I have an o2 contract, 21.99 a month, 30 GB, 24 months", "yes", "1 March 2025")
    if cancels:
        await user.say("I have cancelled")
    await world.wait(days=35)
    await user.say(*told)
    assert "spent 6.99 €" in await user.say("What did I spend in March?")
    assert "spent 21.99 €" in await user.say("What did I spend in February?")


async def test_a_top_up_beside_no_monthly_fee_is_no_fee(world):
    world.now, user = NOW, world.person(7)
    await user.say("/start", "Aldi")
    draft = await user.say("Weiß ich nicht. Ich zahle nichts monatlich, ich lade mal 15 € auf")
    assert "ALDI TALK: ohne Grundpreis" in draft


async def test_no_start_is_made_of_a_term_that_ran_out(world):
    world.now, user = NOW, world.person(7, "en")
    await user.say("Telekom, 29.95 a month for 20GB", "yes")
    assert "I need the day" in await user.say("last year")
    assert "ends on 19 Jan 2027" in await user.say("my minimum term ran out last year")
    await user.say("they bill me on the 5th", "am I paying too much?")
    assert "no o2 network" in await user.say("about 12 gigs, but I need decent signal so not o2")
    offer = await user.say("they offered me 19.99 a month for 50 GB if I sign for another 2 years")
    assert "119.52 € a year less" in offer  # 12 × (29.95 € − 19.99 €)
    for said in ("I cancelled Netflix", "I cancelled my flight", "hab Sky gekündigt"):
        assert "means your phone contract" in await user.say(said)
        await user.tap("Change nothing")
    await user.say("remind me on 2 January to cancel")
    both = await user.say("I cancelled mine today, fraenk starts on 20 January")
    assert all(part in both for part in ("ends on 19 Jan", "on 20 Jan 2027", "need the reminder"))
    await user.tap("Not cancelled after all")
    await world.wait(days=33)
    billed = await user.say("how much was my last bill on the old plan?")
    assert "has a fee of 29.95 €, for 5 Jan 2027 to 4 Feb 2027" in billed
    late = await user.say("I told you I cancelled the old one on 19 December")
    assert "ended on 19 Jan 2027" in late
    # 15 of 31 days at 29.95 €
    assert "14.49 €" in await user.say("how much was my last bill on the old plan?")
    assert "You spent 24.49 €" in await user.say("what did I spend in January?")


async def test_a_months_end_and_a_low_price_within_the_term(world):
    world.now, user = at("2027-01-30 14:00"), world.person(7, "en")
    await user.say(
        "/myplan o2 9.99 € a month for the first 12 months, then 24.99 €, allnet 30 GB "
        "24 months term since 31 May 2026"
    )
    # The coming month holds the bills of 31 January and 28 February; a usual one holds one.
    assert "comes to about 9.99 €" in await user.say("what do I pay a month?")
    # The low price is over before the contract is: 12 × (24.99 € − 6.99 €)
    assert "save 216.00 € a year" in await user.say("/advise 10 GB")
    assert "no o2 network" in await user.say("o2 is useless here, anything not on o2?")
    # The named month holds the last instalment: January 2027 to March 2028.
    left = await user.say("the phone runs until March 2028")
    assert "15 instalments" in left and "the last on 31 Mar 2028" in left
    # Both prices rise by the instalment.
    assert "36.99 € a month (at first 12× 21.99 €)" in await user.say("the phone is another 12")
    await user.tap("Discard")
    await user.say("I switch to Penny Mobil Prepaid Smart on 1 February")
    # 1 February, 1 March, 29 March and 26 April, without the set-up fee: 4 × 8.99 €
    forecast = await user.say("/forecast 30 April")
    assert "4× Penny Mobil Prepaid Smart from 1 Feb 2027: 35.96 €" in forecast


async def test_a_switch_is_no_answer_about_the_end_and_the_final_bill_stays_known(world):
    world.now, user = at("2027-01-03 14:00"), world.person(7)
    await user.say("/myplan Telekom 49,95 im Monat Allnet 40 GB 24 Monate Laufzeit seit 31.01.2025")
    assert "Zu welchem Tag" in await user.say("hab gekündigt")
    assert "Am 04.02.2027 wechselst du" in await user.say("ich wechsle am 4.2. zu fraenk")
    await user.say("ich habe zum 3.2. gekündigt")
    assert "Telekom endet am 03.02.2027. Doppelt" in await user.say("zahle ich doppelt?")
    await user.say("ich wechsle doch nicht")
    await world.wait(days=40)
    # 4 of 28 days at 49.95 €
    assert "7,14 €" in await user.say("wie hoch war die letzte Rechnung?")
    following = await user.say("ich bin seit 4. Februar bei Penny, der Smart für 8,99", "ja")
    assert "seit 04.02.2027" in following


async def test_a_start_after_since_keeps_its_year(world):
    user = world.person(7, "en")
    await user.say("I have a Vodafone contract, 39.99 a month for 50GB", "yes")
    await user.tap("I don't know")
    assert "3 Jun 2024" in await user.say("I've had this contract since 3 June 2024")
