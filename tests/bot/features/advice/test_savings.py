"""A saving says over what time it holds, and what it rests on."""

from collections import Counter

from bot.services.advice.market import search_delay


async def test_a_switch_that_is_dearer_at_first_is_not_called_a_saving(world):
    user = world.person(7)
    await user.say("/myplan 10 € im Monat Allnet 20 GB auf Rechnung", "/advise 5 GB")
    # 12 × 8 € + 40 € − 120 €; over two years (240 € − 232 €) ÷ 2
    answer = await user.say("/compare 8 € im Monat Allnet 20 GB 40 € Anschlusspreis")
    assert "im ersten Jahr 16,00 € mehr" in answer
    assert "im Schnitt 4,00 € im Jahr weniger" in answer


async def test_assumptions_are_named_and_a_phone_is_left_out(world):
    anna, ben = world.person(7), world.person(8)
    # (150 min + 15 SMS) × 0.09 €
    answer = await anna.say("/myplan 10 € im Monat 25 GB", "Welcher Tarif passt bei 6 GB?")
    assert answer.lstrip().startswith("Stimmen meine Annahmen")
    assert "14,85 € deiner jetzigen Kosten" in answer
    await ben.say("/myplan 60 € im Monat Allnet 50 GB 24 Monate Laufzeit, davon 20 € fürs Handy")
    # 12 × (60 € − 20 € − 30 €)
    answer = await ben.say("/compare 30 € im Monat Allnet 50 GB")
    assert "120,00 € im Jahr günstiger" in answer
    assert "Handyrate von 20,00 €" in answer
    assert "meine Annahme" in await anna.say("/topup 20", "/sms 0171 3920001")
    await anna.say("/myplan 250 Minuten in die Ukraine inklusive")
    await anna.say("/compare Lyca 9,99 € im Monat Allnet 25 GB, Ukraine 29 Cent pro Minute")
    # The minutes beyond the 250 have no price, which is no reason to move to a dearer plan.
    answer = await anna.say("Ich rufe 400 Minuten im Monat in die Ukraine an", "/advise")
    assert "kann ich nicht sagen" in answer and "Wechsel zu Platz 1" not in answer


async def test_a_named_plan_is_the_one_compared(user):
    answer = await user.say("/advise 40 min 0 sms 0 MB", "Lohnt sich Smart S für mich?")
    assert "Smart S" in answer
    assert "Smart M" not in answer
    assert "Smart L" in await user.say("smart m oder l bei 180 min 100 sms 200mb monatlich")


def test_searches_after_a_reload_are_spread_out():
    assert {search_delay(sim, 20) for sim in range(20)} == {0}
    by_second = Counter(search_delay(5_000_000_000 + sim, 1000) for sim in range(1000))
    assert set(by_second.values()) == {2}


async def test_a_switch_saves_what_its_comparison_said(world):
    user = world.person(7)
    await user.say("/myplan Vodafone 39,99 € im Monat Allnet 40 GB auf Rechnung")
    await user.say("Türkei kostet 29 Cent pro Minute", "/advise 20 GB, 129 min in die Türkei")
    offer = "ay yildiz 19,99 im monat 30 gb, türkei 12 cent pro minute, 60 min türkei inklusive"
    # 1569.5 min a year: 479.88 € + 455.16 € against 239.88 € + (1569.5 - 12 × 60) × 0.12 €
    assert "593,22 €" in await user.say(f"vergleich {offer}")
    await user.tap("Diesen Tarif nehmen")
    assert "593,22 €" in await user.say("was spare ich durch den Wechsel?")


async def test_an_offer_is_held_against_the_chosen_plan_and_makes_no_wish(world):
    user = world.person(7)
    await user.say("/myplan o2 34,99 € im Monat Allnet 50 GB auf Rechnung", "/advise 15 GB")
    await user.say("ich wechsle am 1.8. zu Penny Prepaid Smart")
    # 12 × 14.99 € against 8.99 € × 365/28 + 9.95 €/2
    assert "57,71 €" in await user.say("o2 bietet mir 14,99 für 60 GB, wenn ich verlängere")
    assert "57,71 €" in await user.say("was ist billiger, penny prepaid smart oder o2 für 14,99?")
    assert "Wunsch" not in await user.say("welche prepaid tarife gibts im o2 netz?", "/advise")


async def test_calls_keep_their_length_after_a_switch(world):
    user = world.person(7, "en")
    await user.say("/myplan Lidl 8.99 € every 28 days allnet flat 25 GB", "/topup 15")
    await user.say("the app says 9 cent per min to India plus 15 cent connection fee")
    await user.say("I call India every Sunday for about 40 min", "I use 8 GB a month")
    offer = "/compare Lebara 14.99 € every 28 days allnet flat 20 GB 250 minutes to India"
    # (171 min × 0.09 € + 4 × 0.15 €) × 365/30 − 6 € × 365/28
    assert "116.33 €" in await user.say(offer)
    assert "congstar" not in await user.say("I switched to Smart M")
    await user.say("stop", offer)
    await user.tap("Take this plan")
    assert "116.33 €" in await user.say("how much am I saving compared to Lidl?")
