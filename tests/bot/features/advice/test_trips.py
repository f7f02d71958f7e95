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
