"""Purchases, changes of plan, packs and notice periods, in people's own words."""

import pytest

from bot.words.own.contracts import read_notice
from bot.words.subjects import credit
from engine.money import CENT
from tests.support.logs import at

NOW = at("2026-12-19 14:00")
SMALL = ("Aldi Talk Tarif S", "yes", "20 Euro", "19.12.")
MEDIUM = ("Aldi Talk Tarif M", "yes", "22 Euro", "10.12.", "india is 12 cents a minute", "yes")
CONTRACT = (
    "I have a Vodafone contract",
    "GigaMobil M, 49.99 a month, 50 GB, unlimited calls and texts, "
    "24 month contract which started on 15 March 2025",
)


async def person(world, messages, language="en"):
    world.now, user = NOW, world.person(7, language)
    await user.say(*messages)
    return user


@pytest.mark.parametrize(
    ("text", "cents"),
    [
        ("Ben hat sich für 4,99 ein Spiel übers Guthaben gekauft", 499),
        ("Zieh bei Ben 4,99 vom Guthaben ab", 499),
        ("Nein, Ben hat die 4,99 ausgegeben, nicht aufgeladen!", 499),
        ("paid 2 euros for parking with my credit", 200),
        ("Für 15 Euro Guthaben gekauft", 0),
        ("15 Euro in der App bezahlt", 0),
        ("3 GB für 4,99 vom Guthaben gekauft", 0),
    ],
)
def test_money_spent_from_credit(text, cents):
    assert (credit.spent_from_credit(text, NOW) or 0) == cents * CENT


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("My paperwork says three months notice, not one.", 3),
        ("Change notice period to 3 months", 3),
        ("Kündigungsfrist sind drei Monate", 3),
        ("is the notice 3 months?", None),
    ],
)
def test_notice_periods(text, months):
    assert read_notice(text) == months


async def test_a_purchase_lowers_the_balance(world):
    user = await person(world, SMALL, "de")
    # 20 - 4.99
    assert "15,01 €" in await user.say("Hab für 4,99 ein Spiel übers Guthaben gekauft", "ja")
    assert "nur bei deinem Anbieter" in await user.say("Wie löse ich den Aufladebon ein?")


async def test_a_price_belongs_to_the_country_that_was_asked_about(world):
    user = await person(world, SMALL, "de")
    await user.say("Was kostet ein Anruf in die Schweiz?")
    draft = await user.say("Die Vreni sagt das kostet 22 Cent die Minute")
    assert "Ziel Schweiz: 0,22 €" in draft and "25 GB" not in draft
    assert "25 GB" in await user.tap("Ganzer Tarif")
    # 25 * 0.22
    assert "5,50 €" in await user.say("ja", "Habe 25 Minuten mit Vreni in der Schweiz telefoniert")
    await user.say("5 min in der Schweiz telefoniert")
    assert "1,10 €" in await user.say("Ich war doch nicht in der Schweiz, ich war zu Hause")


async def test_a_change_at_the_renewal_costs_one_fee(world):
    user = await person(world, MEDIUM)
    assert "7 Jan 2027" in await user.say("changing to tarif S when it renews")
    await world.wait(days=20)
    answer = await user.say("when is the next payment")
    # 22 - 9.99, and 7 January + 28 days
    assert "Balance: 12.01 €" in answer and "4 Feb 2027" in answer
    assert "3.60 €" in await user.say("how much is a 30 min call to india")


async def test_the_old_fee_of_the_day_can_be_taken_back(world):
    user = await person(world, MEDIUM)
    await world.wait(days=19)
    await user.say("i put 20 on and changed to tarif S", "yes", "you charged me twice")
    # 22 + 20 - 9.99
    assert "Balance: 32.01 €" in await user.tap("Take the old fee back")


async def test_a_restart_beside_a_top_up_moves_the_next_debit(world):
    user = await person(world, MEDIUM)
    await world.wait(days=21)
    answer = await user.say("it didnt renew. topped up 15 today and it started again")
    # 22 - 14.99 + 15, and 9 January + 28 days
    assert "22.01 €" in answer and "6 Feb 2027" in answer


async def test_a_contract_with_packs_and_an_end(world):
    user = await person(world, CONTRACT)
    assert "due on 14 Dec 2026" in await user.say("The notice period is 3 months")
    # Two months before 14 March
    assert "by 14 Jan 2027" in await user.say("The notice period is 2 months")
    trip = "I am off to New York for a week on 20 January. The day pass is 7.99 a day, how much?"
    # 7 * 7.99
    assert "55.93 €" in await user.say(trip)
    assert "55.93 €" in await user.say(
        "7.99 per day, 2 GB", "How much will the New York trip cost?"
    )
    await user.say("ok i just bought 5 extra gigs for 8 euros", "yes")
    assert "stands at 57.99 €" in await user.say("how much is my next bill")
    await user.say("I have cancelled, it ends on 15 March 2027")
    await user.say("I have ordered the Penny Prepaid Smart, it starts on 16 March.")
    await world.wait(days=90)
    user.read()
    # One day of 31 at 49.99, and 16 March + 28 days
    assert "fee of 1.61 €" in await user.say("What was my final Vodafone bill?")
    assert "on 13 Apr 2027" in await user.say("When is the next Penny payment?")
