"""Trips, on congstar Prepaid unless a test says otherwise."""


def verdict(answer):
    return answer.splitlines()[0]


async def test_only_the_stated_usage_is_priced_and_dear_data_is_no_verdict(user):
    # 14 × 2 min × 1.49 €
    answer = await user.say("14 Tage Türkei, täglich 2 Minuten nach Hause, was kostet das?")
    assert verdict(answer) == "Türkei, 14 Tage: 41,72 €"
    for part in ("nicht zum EU-Roaming", "0,69 €", "Daten sind nicht mitgerechnet", "Datenpass"):
        assert part in answer
    # 20 min × 0.28 €, however they are spread over the days.
    answer = await user.say("3 Tage Urlaub in Italien, insgesamt 20 Minuten telefonieren")
    assert verdict(answer) == "Italien, 3 Tage: 5,60 €"
    assert "EU-Roaming" not in answer
    # 6 × (3 min × 1.49 € + 0.39 €)
    assert "29,16 €" in verdict(await user.say("/trip Schweiz 6 Tage täglich 3 min und 1 SMS"))
    # Assumed for 14 of 30 days: 70 min × 1.49 € + 7 SMS × 0.39 €
    answer = await user.say("/trip Türkei 14 Tage")
    assert verdict(answer) == "Türkei, 14 Tage: 107,03 € ohne mobile Daten"
    assert "Angenommen" in answer


async def test_an_unknown_price_has_next_steps(world):
    user = world.person(7, "en")
    await user.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/topup 20")
    answer = await user.say("/trip Switzerland 2 June to 8 June")
    for part in ("no price known", "not part of EU roaming", "incoming calls", "travel pack"):
        assert part in answer
    await user.tap("Enter a travel pack")
    assert "4.99 € once for 7 days, In Switzerland" in await user.say("4.99 € 1 GB")
    await user.say("/trip Switzerland 2 June to 8 June")
    assert "31 May 2026" in await user.tap("Remind me before")

    assert "still missing" not in await user.say("is switzerland included")
    await user.say("does my data work in London?")
    assert "✅ Saved" in await user.say("United Kingdom is included")
    answer = await user.say("I'm flying to Delhi for 6 weeks on 24 May. can I pause the pack?")
    assert "9.99 € is still debited on 1 Jun 2026" in answer  # 28 days after 4 May
    assert "42 days from 24 May" in answer
    await user.say("my school trip goes to Poland in March")
    assert verdict(await user.say("Monday to Friday")).startswith("Poland, 5 days in March")
    assert "5 days from 8 Mar" in await user.say("from 8 March")
    assert "is over" in await user.say("last March I spent 10 days in the USA")
    assert "which plans include it" in await user.say("is there a plan that includes the USA?")
    assert "what Lebara charges" in await user.say("is lebara better for india?")
    # 500 × 0.24 €, and nothing is saved.
    assert "120.00 €" in await user.say("what if I use 500MB in New York at 24 cents per MB?")
    assert "no price" in await user.say("what do 500 MB cost in New York?")
    assert "enter nothing" in await user.say("I'll get an Airalo esim, 5GB for 14 euros")

    await user.say("bought a Turkey travel pass for 5 €, 3GB for 7 days", "yes")
    await user.say("I am in Istanbul now", "used 1 GB in Turkey so far")
    assert "1 GB of 3 GB left" in await user.say("used 2 GB in Turkey so far")
    await world.wait(days=1)
    assert "while in Türkiye" in await user.say("what does it cost if mum calls me here?")


async def test_a_trip_knows_the_state_of_the_plan(world):
    user = world.person(7, "de")
    await user.say("/myplan 10 € 28 Tage Allnet 25 GB", "/topup 10", "ok ich nehm das erste")
    assert "Ersatz-SIM" in await user.say("was kostet ne ersatz sim")
    assert "Preise von zu Hause" in await user.say("kostet kroatien extra?")
    assert "Cent pro Minute" not in await user.say("was kostet eine mms nach England")
    await user.say("ab 1. Februar 2027 kostet mein Tarif 12,99", "ja")
    # 2 × 12.99 € ÷ 1.19 €, the fee and the wholesale price of that March.
    assert "21,83 GB" in await user.say("wie viel GB habe ich im März in Spanien?", "7 Tage")
    assert "5 Tage ab 06.03.2027" in await user.say("/trip Polen 5 Tage ab 6. März")
    assert "Bist du dort" in await user.say("was kostet es wenn mich jemand in istanbul anruft")
    await world.wait(days=30)
    user.read()
    for question in ("wie viel GB in der EU?", "/trip Italien 5 Tage"):
        assert verdict(await user.say(question)).startswith("⚠️ Dein Tarif ruht")

    user = world.person(8, "de")
    await user.say("congstar 22 € 25 GB monatlich kündbar", "ja", "1. März 2024", "hab gekündigt")
    assert "läuft nur bis" in await user.say("/trip Italien 60 Tage")
