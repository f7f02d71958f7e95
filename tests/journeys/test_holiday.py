"""A congstar Prepaid customer books an option and goes on holiday."""

from tests.support.logs import at


async def test_a_plan_of_today_comes_first_and_a_week_in_spain_costs_nothing(world):
    world.now, user = at("2026-12-19 10:00"), world.person(7)

    # 19 December. The name is also that of the list of 2014, which is offered last and marked.
    answer = await user.say("/start", "congstar prepaid")
    assert "Prepaid Allnet M: 10,00 € je 28 Tage, 25 GB (Stand 14.08.2026)" in answer
    assert (user.labels[0], user.labels[-1]) == (
        "Prepaid Allnet M",
        "congstar Prepaid (historisch, 2014)",
    )
    await user.tap("Prepaid Allnet M", "Ja, das ist mein Tarif")
    assert "Nächste Abbuchung für congstar Prepaid Allnet M: 09.01.2027" in await user.say(
        "35 €", "12.12."
    )

    # They add the data pass that their app offers, and book it: 35 − 5.
    await user.say("/myplan Option einmalig 5 € 3 GB")
    assert "Guthaben: 30,00 €" in await user.tap("Buchen")

    # Spain is in the EU, so the package holds there.
    await user.say("/advise 100 min 6 GB")
    assert "0,00 €" in (await user.say("/trip Spanien 7 Tage")).splitlines()[0]
    await world.wait(days=8)
    await user.say("/data 2 GB in Spanien", "/call 030 23125001 20 min in Spanien")
    assert await user.balance() == "30,00 €"

    # By the ninetieth day the package has renewed on 9 January, 6 February and 6 March.
    await world.wait(days=82)
    assert await user.balance() == "0,00 €"


async def test_the_historic_list_is_chosen_on_purpose_and_marked_beside_its_prices(world):
    world.now, user = at("2026-12-19 10:00"), world.person(7)
    await user.say("congstar prepaid")
    assert "Die Preise sind historisch, von 2014" in await user.tap("historisch")
    assert "(Preis von 2014)" in await user.tap("congstar Prepaid")
    assert "(Preis von 2014)" in await user.say("/cost 10 MB in Spanien")
