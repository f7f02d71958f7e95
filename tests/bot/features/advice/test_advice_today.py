"""Advice on the market. A plan of 9.99 € for 28 days costs 130.23 € a year."""

import pytest

from engine.tariffs.files import BUNDLED
from tests.support.logs import at
from tests.support.world import ADMIN

OWN = "/myplan 9,99 € 28 Tage Allnet 25 GB"


@pytest.fixture
async def owner(world):
    world.now = at("2026-12-19 10:00")
    person = world.person(7)
    await person.say(OWN, "/topup 100")
    return person


async def test_one_question_then_corrections_wishes_and_sums(world, owner):
    assert "mobile Daten" in await owner.say("/advise")
    assert "Datennutzung" in await owner.say("weiß nicht")
    answer = await owner.say("6")
    # 130.23 - 12 × 6.99
    assert answer.startswith("Du kannst 46,35 € im Jahr sparen.")
    assert answer.index("Auswahl") < answer.index("1. simplytel Allnet 10 GB")
    assert "ebenso günstig: Blau Allnet S (" in answer
    assert "veraltet" not in answer
    assert not any(sent.file for sent in owner.received)

    # 130.23 - 12 × 8.99
    assert "22,35 € im Jahr sparen" in await owner.say("Ich meinte 22 GB")
    answer = await owner.say("nur Prepaid")
    assert "22 GB" in answer
    assert "1. Penny Mobil Prepaid Smart" in answer
    # 8.99 × 365/28 + 9.95
    assert "im ersten Jahr 127,14 €" in await owner.tap("Rechenweg")

    await world.wait(days=70)
    owner.read()
    assert "vom 21.11.2026 und kann veraltet sein" in await owner.say("/advise")


async def test_staying_is_an_answer_and_a_wish_may_cost_more(world):
    user = world.person(8, "en")
    await user.say("/myplan 5 € a month allnet 30 GB postpaid")
    assert (await user.say("/advise 8")).startswith("Stay with your plan")
    await user.tap("Wishes")
    answer = await user.tap("Vodafone network")
    # 18.99 × 365/28 + 9.99/2 - 60
    assert "1. Lidl Connect Smart L: 20.76 € per 30 days, costs 192.54 € more a year" in answer
    assert "None of these plans is enough" in await user.say("/advise 150 GB Vodafone network")


async def test_an_answer_states_the_usage_that_it_priced(world, owner):
    rows = "".join(f"2026-12-{day:02} 12:00,call,03023125001,180\n" for day in range(1, 16))
    await owner.send("time,kind,number,seconds\n" + rows)
    await owner.tap("Importieren")
    await owner.say("/advise 8 GB", "/data 20 MB")
    assert "nach deinen Angaben: 8 GB" in await owner.say("/advise")
    await world.wait(days=10)
    await owner.say("Ich habe noch 15 GB übrig")
    # 10 GB in 10 days
    assert "aus deinem Restvolumen hochgerechnet: 30 GB" in await owner.say("/advise")
    await owner.say("/advise 6 GB")
    assert "nach deinen Angaben: 6 GB" in await owner.say("/advise")


async def test_an_offer_is_not_called_cheaper_for_what_it_lacks(owner):
    assert "enthält aber weniger Daten" in await owner.say("/compare 4,99 € 28 Tage Allnet 2 GB")
    assert "Weiter hinten" in await owner.say("/advise 100 min 9 GB")
    assert "reicht aber für deine Daten nicht" in await owner.say("/compare my-offer-1")


async def test_a_new_saving_is_told_once_a_month_until_turned_off(world, tmp_path):
    world.now = at("2026-12-19 10:00")
    (table := tmp_path / "tariffs" / "market.csv").parent.mkdir()
    head = (BUNDLED / "market.csv").read_text("utf-8").splitlines()[0]

    def offer_at(fee):
        row = f"test-m,Testfunk,M,o2,postpaid,{fee},1 month,30 GB,flat,flat,,,0,,,,,2026-12-01,,,"
        table.write_text(f"{head}\n{row}\n", "utf-8")

    async def news_after(fee, days):
        offer_at(fee)
        await world.wait(days=days)
        user.read()
        await world.person(ADMIN).say("/reload")
        await world.wait(hours=1)
        return user.read()

    offer_at("20.00")
    await world.restart(tariffs=table.parent)
    user = world.person(7)
    await user.say("/myplan 20 € im Monat Allnet 25 GB auf Rechnung")
    assert await news_after("18.50", 1) == ""
    assert "Mit Testfunk M könntest du 24,00 € im Jahr sparen" in await news_after("18.00", 1)
    assert await news_after("15.00", 5) == ""
    assert "60,12 € im Jahr" in await news_after("14.99", 30)
    await user.tap("Keine Spartipps mehr")
    assert await news_after("5.00", 40) == ""
