"""A parent keeps three SIMs for ninety days, and logs no call."""

from tests.support.logs import at


async def days_pass(world, parent, days):
    """Sweep once a day, and return the messages that came."""
    messages = []
    for _ in range(days):
        await world.wait(days=1)
        parent.read()
        messages += [sent.text for sent in parent.received]
    return messages


def about(name, messages):
    return "\n".join(text for text in messages if text.startswith(f"📱 {name}\n"))


async def test_three_sims_each_have_their_own_ledger_and_warnings(world):
    world.now, parent = at("2026-12-19 10:00"), world.person(7)
    await parent.say("/myplan 19,99 € im Monat Allnet 10 GB auf Rechnung")

    # 19 December. The bot knows of no daughter, so it asks, and nothing is credited.
    answer = await parent.say("Meine Tochter hat 15 Euro aufgeladen")
    assert "Welche SIM meinst du" in answer
    assert "Aufladung" not in await parent.say("/history")
    await parent.say("/sim Lena", "/sim Max", "/sim ich")
    await parent.say("/myplan Lena 9,99 € 28 Tage Allnet 25 GB")
    await parent.say("/myplan Max 4,99 € 28 Tage Allnet 5 GB")
    await parent.say("Meine Tochter hat 15 Euro aufgeladen")
    assert "Guthaben: 5,01 €" in await parent.tap("Lena")  # 15 − 9.99
    assert "Guthaben: 15,01 €" in await parent.say("Max hat 20 Euro aufgeladen")  # 20 − 4.99
    # 19.99 + (9.99 + 4.99) × 365 ÷ 28 ÷ 12, each rounded to cents
    assert "Zusammen 36,26 € im Monat" in await parent.say("/sim")

    # 13 January. Only Lena is short for the renewal on the 16th.
    messages = await days_pass(world, parent, 25)
    assert "Es fehlen 4,98 €" in about("Lena", messages)  # 9.99 − 5.01
    assert "fehlen" not in about("Max", messages) + about("Meine SIM", messages)
    await parent.tap("Aufladung eintragen")
    assert (await parent.tap("25,00")).startswith("📱 Lena\n")

    # 12 February. Both renewed on 16 January, and the bot remembers who the daughter is.
    messages = await days_pass(world, parent, 30)
    assert "Guthaben: 20,02 €" in about("Lena", messages)  # 5.01 + 25 − 9.99
    assert "Guthaben: 10,02 €" in about("Max", messages)  # 15.01 − 4.99
    assert "Guthaben: 30,02 €" in await parent.say("Meine Tochter hat 10 Euro aufgeladen")

    # 19 March. They renewed on 13 February and 13 March.
    messages = await days_pass(world, parent, 35)
    assert all(text.startswith("📱 ") for text in messages)
    assert "Guthaben: 10,04 €" in await parent.say("Lenas Guthaben")  # 30.02 − 2 × 9.99
    assert "Guthaben: 0,04 €" in await parent.say("/balance Max")  # 10.02 − 2 × 4.99
    assert "unter 1,00 €" in about("Max", messages)
    own = await parent.say("/balance")
    assert own.startswith("📱 Meine SIM\n")
    assert "19,99 €" in own
