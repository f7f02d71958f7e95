"""What people say of their plan, their contract and their wishes, each in several wordings."""

import pytest

from tests.support.logs import at

CONTRACT = "/myplan Vodafone 39,99 € im Monat Allnet 40 GB 24 Monate Laufzeit seit 10.04.2025"


@pytest.fixture
def newcomer(world):
    world.now = at("2026-12-19 14:00")
    return world.person(7)


@pytest.fixture
async def customer(newcomer):
    await newcomer.say(CONTRACT, "/advise 15 GB", "/balance")
    return newcomer


async def test_a_step_in_price_is_added_to_the_fee(customer):
    for text, fee in (
        ("Vodafone wird ab März 2 Euro teurer", "41,99 € im Monat ab 01.03.2027"),
        ("ab Februar zahl ich 1,50 mehr im Monat", "41,49 € im Monat ab 01.02.2027"),
        ("my plan goes up by €3 in February", "42,99 € im Monat ab 01.02.2027"),
        ("mein Tarif wird zwei Euro günstiger", "37,99 € im Monat"),
    ):
        draft = await customer.say(text)
        assert "Entwurf" in draft and fee in draft
        await customer.say("nein")
    assert "weggelassen: „ab März“" in await customer.say("ab März hat mein Tarif 50 GB")


async def test_a_rise_goes_to_the_sim_of_its_provider(customer):
    await customer.say("neue SIM für Paul", "fraenk", "ja", "seit 1. September")
    assert "Vodafone: 41,99 €" in await customer.say("Vodafone wird ab März 2 Euro teurer")


async def test_a_listed_plan_is_picked_in_words_and_any_yes_saves_it(newcomer):
    for text, plan in (
        ("den mittleren", "Tarif M"),
        ("ich hab den L", "Tarif L"),
        ("the 9.99 one", "Tarif S"),
        ("Ich glaube den kleinen für zehn Euro", "Tarif S"),
    ):
        draft = await newcomer.say("/start", "aldi talk", text)
        assert plan in draft and "weggelassen" not in draft
    # 6 December and 28 days
    assert "03.01.2027" in await newcomer.say("ja passt", "13", "Das war am Nikolaustag")
    assert "nichts geändert" in await newcomer.say("Nein, ich bleibe lieber bei Aldi")


async def test_a_fee_without_data_is_a_draft(newcomer):
    assert "Entwurf" in await newcomer.say("moin", "aldi talk", "12 Euro")
    assert "kein Datenvolumen eingetragen" in await newcomer.say(
        "👍", "/balance 5", "Wie viel Internet habe ich noch?"
    )
    assert "9,99 € je 28 Tage" in await newcomer.say("Ich habe den Tarif S mit Flatrate")


@pytest.mark.parametrize(
    "answers",
    [
        ("april 25 glaub am 10.", "wann komm ich da raus", "sind 2 jahre laufzeit"),
        ("it was the 10th of April last year, two year contract", "/contract"),
        ("weiß nicht", "I signed for two years on 10 April 2025"),
    ],
)
async def test_start_and_term_are_read_as_they_are_spoken(newcomer, answers):
    await newcomer.say("ich bin bei congstar, 22 Euro für 25 GB")
    await newcomer.say("nee ist kein Prepaid, wird monatlich abgebucht, immer am 10.", "stimmt so")
    assert "endet frühestens am 09.04.2027" in await newcomer.say(*answers)


async def test_networks_are_ruled_out_and_wishes_are_kept(customer):
    for text, wish in (
        ("such mir was ohne o2 netz", "(ohne o2-Netz)"),
        ("o2 netz is bei mir müll, nur telekom oder vodafone", "(ohne 1&1-Netz und o2-Netz)"),
        ("tarife im telekom netz", "(Telekom-Netz)"),
        ("welcher Tarif passt zu mir?", "(Telekom-Netz)"),
    ):
        answer = await customer.say("/balance", text)
        assert wish in answer and "Blau" not in answer
    assert "Blau" in await customer.say("Netz ist egal")


async def test_an_offer_for_staying_costs_abroad_what_the_plan_does(customer):
    await customer.say("ja da is n handy bei, 15 euro davon", "ja")
    await customer.say("hab nachgeschaut, Türkei kostet 29 Cent", "ja", "/advise 120 min Türkei")
    assert "bleibt offen" in await customer.say("nur Telekom")
    # (39.99 € - 15 € - 19.99 €) × 12
    offer = "vodafone bietet mir jetzt 19,99 mit 50gb wenn ich bleib, lohnt das?"
    assert "60,00 € im Jahr günstiger" in await customer.say(offer)
    assert "Am 10.04.2027 beginnt deine neue Laufzeit" in await customer.say(
        "ich nehm das angebot ab 10.4."
    )


async def test_notice_is_given_and_withdrawn(customer):
    assert "gekündigt zum 09.04.2027" in await customer.say("I posted the cancellation letter")
    bill = await customer.say("whats my last bill going to be?")
    assert "39,99 €" in bill and "10.03.2027 bis 09.04.2027" in bill
    answer = await customer.say("hab die kündigung zurückgezogen, ab 10.4. zahl ich 19,99")
    assert "nicht mehr gekündigt" in answer and "19,99 € im Monat ab 10.04.2027" in answer
    assert "endet frühestens" in await customer.say("ja", "/contract")


@pytest.mark.parametrize(
    "texts",
    [
        ("Ive ordered the Penny Mobil Smart one, it starts 10 April",),
        ("my new plan from 10 April is Penny Mobil Prepaid Smart",),
        ("my new contract starts on 10 April", "fraenk"),
        ("ab 10.4. hab ich otelo, 15 Euro im Monat, 20 GB", "ja"),
        ("ich bin bei fraenk", "ja", "it hasnt started yet, not until 10 April"),
    ],
)
async def test_a_later_plan_leaves_the_present_one_running(customer, texts):
    assert "Am 10.04.2027 wechselst du" in await customer.say(*texts)
    assert "24 Monate Laufzeit seit 10.04.2025" in await customer.say("/contract")


async def test_a_rise_names_the_last_day_that_avoids_it(world, newcomer):
    await newcomer.say("/myplan congstar 22 € im Monat Allnet 25 GB auf Rechnung seit 05.03.2024")
    await newcomer.say("ab 5. März kostet mein Tarif 24 Euro", "ja")
    await world.wait(days=42)
    # A month's notice from 4 February ends on 4 March.
    assert "Kündigst du bis 04.02.2027" in newcomer.read()


async def test_a_name_is_only_what_is_given_as_one(world):
    user = world.person(7, "de")
    answer = await user.say("congstar", "Den S Flex, aber ich zahle 22 Euro")
    assert "congstar Allnet Flat S Flex: 22,00 € im Monat" in answer
    assert "congstar Rot:" in await user.say("der heißt nicht Flex, sondern Rot")
    await user.say("ja", "1.1.2025", "/compare Lidl 9,99 € 28 Tage 25 GB Allnet")
    assert "zu Lidl Connect" in await user.say("switch me to the 9.99 unlimited one on 27 July")
    assert "22,00 € im Monat" in await user.say("Mein Mann Jens hat auch congstar für 22 €, 9 GB")
