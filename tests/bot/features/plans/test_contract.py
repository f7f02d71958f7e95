"""/contract and its reminders. The world begins on 4 May 2026 at 10:00."""

TWO_YEARS = "/myplan 19,99 € im Monat Allnet 10 GB 24 Monate Laufzeit auf Rechnung"


async def test_the_start_is_asked_for_corrected_and_taken_back(world):
    anna = world.person(7)
    assert "Seit wann" in await anna.say(TWO_YEARS, "/contract")
    assert "Seit wann" in await anna.say("bald")
    assert "nächstmöglichen Zeitpunkt" in await anna.say("weiß ich nicht")
    # Counted from today, each of these would name a day in 2028.
    for text in ("/advise 5 GB", "ich wechsel am 15.06. zu fraenk", "was spart der wechsel?"):
        assert "2028" not in await anna.say(text)
    await anna.say("doch nicht wechseln")
    answer = await anna.say("/contract", "hab ich doch gesagt, 15. März 2025")
    # The fees of 15 May 2026 to 15 February 2027: 10 × 19.99 €
    for part in ("am 14.03.2027", "bis 14.02.2027", "199,90 €"):
        assert part in answer
    assert "Hiermit" not in answer and "Kundennummer: ___" in await anna.tap("Kündigungstext")
    assert "in der Zukunft" in await anna.say("/contract seit 1.1.2030")
    assert "nicht als Datum" in await anna.say("/contract seit 31.02.2025")
    assert "heute, endet dein Vertrag am 04.06.2026" in await anna.say("/contract seit 1.1.2020")
    assert "am 14.03.2027" in await anna.say("/undo", "/contract")

    await anna.say("/export")
    ben = world.person(8, "en")
    await ben.send(anna.file)
    await ben.tap(ben.labels[0])
    assert "ends on 14 Mar 2027" in await ben.say("/contract")


async def test_plans_without_a_term_and_historic_ones(user):
    answer = await user.say("/contract seit 15.03.2025")
    for part in ("jederzeit wechseln", "Restguthaben", "historisch", "Vertrag bei congstar"):
        assert part in answer
    asked = await user.say("/myplan 10 € im Monat Allnet 20 GB auf Rechnung", "/contract")
    assert "eine Mindestlaufzeit?" in asked and "endet" not in asked
    answer = await user.tap("Weiß ich nicht")
    assert "endet dein Vertrag am 04.06.2026" in answer
    assert "(angenommen)" in answer


async def test_a_price_rise_is_announced_and_a_reminder_can_be_stopped(world):
    anna, ben, muted = world.person(7), world.person(8), world.person(9)
    await anna.say("/plan duo-clever", "/contract seit 1.12.2025")
    # The term ends on 9 July, so notice is due by 9 June.
    await ben.say(TWO_YEARS, "/contract seit 10.07.2024")
    await muted.say(TWO_YEARS, "/contract seit 10.07.2024", "/settings off contract")
    await world.wait(days=8)
    assert "Bis 09.06.2026 kannst du" in ben.read()
    await ben.tap("Nicht mehr erinnern")
    assert "⏰" not in anna.read()
    await world.wait(days=13)
    assert "Ab 01.06.2026 kostet DUO FON Clever 33,90 € statt 18,90 €" in anna.read()
    await world.wait(days=10)
    assert "⏰" not in anna.read() + ben.read() + muted.read()


async def test_a_move_says_what_the_old_contract_still_costs(world):
    anna = world.person(7)
    await anna.say(TWO_YEARS, "/contract seit 15.03.2025")
    answer = await anna.say("/plan duo-clever")
    # 59.99 € set-up and 18.90 €, with nothing back from the old plan
    for part in ("bis 14.03.2027", "199,90 €", "78,89 €"):
        assert part in answer


async def test_a_plan_picked_from_the_market_takes_its_renewal_day_from_the_start(world):
    anna = world.person(7)
    await anna.say("/start", "blau-s")
    await anna.tap(anna.labels[0])
    answer = await anna.say("/contract seit 15.03.2025")
    # Ten whole fees of 6.99 €
    for part in ("69,90 € (10× Grundpreis)", "Vertrag bei Blau"):
        assert part in answer


async def test_a_cancelled_contract_has_reminders_of_its_end_instead(world):
    user = world.person(7)
    # The term ends on 9 July, so notice is due by 9 June. Two more fees: 10 May and 10 June.
    await user.say(TWO_YEARS, "/contract seit 10.07.2024")
    assert "39,98 €" in await user.say("Was kostet es, wenn ich sofort aussteige?")
    assert "§ 57 TKG" in await user.say("Hab ich ein Sonderkündigungsrecht?")
    assert "gekündigt zum 09.07.2026" in await user.say("hab heute gekündigt")
    assert "bis 09.06.2026" in await user.tap("Doch nicht gekündigt")
    answer = await user.say("Kündigung ist raus, Vodafone hat zum 15.7. bestätigt")
    assert "gekündigt zum 15.07.2026" in answer
    await world.wait(days=30)
    told = user.read()
    assert "auf die Rechnung" in told
    assert "⏰" not in told
    assert "verlängert" not in told
    await world.wait(days=29)
    assert "Am 15.07.2026 endet Mein Tarif. Hast du schon eine neue SIM?" in user.read()
    assert "09.07" not in (answer := await user.say("also bis wann läuft der jetzt?"))
    assert "15.07.2026" in answer
    assert "noch deine Kündigung" in await user.say("ab 16.7. zahl ich 17,99", "ja")
    answer = await user.say("ich bleib doch. ab 16.7. zahl ich 17,99 für 50 gb, wieder 24 monate")
    assert "doch weiter?" in answer and "15.07.2026" in answer
    answer = await user.say("ja")
    assert "nicht mehr gekündigt" in answer and "noch nicht eingetragen" in answer


async def test_the_bills_agree_and_an_offer_in_doubt_is_asked_about(world):
    user = world.person(7)
    await user.say(TWO_YEARS)
    assert "Seit wann" in await user.say("/contract seit Juli 2024")
    await user.say("10.07.2024")
    answer = await user.say("hab am 2.4. gekündigt, bestätigt zum 15.7.")
    # 10 May, 10 June, and 6 of 31 days from 10 July: 2 × 19.99 € + 3.87 €
    assert "43,85 €" in answer and "09.07." not in answer
    assert "43,85 €" in await user.say("was zahle ich noch")
    assert "3,87 €" in await user.say("wie hoch ist die Schlussrechnung?")
    for offer in ("Lebara 9,99 €", "Ortel 12,99 €"):
        await user.say(f"/compare {offer} im Monat 20 GB Allnet")
    await world.wait(days=1)
    assert "Welchen Tarif" in await user.say("ich nehme das Angebot nach Vertragsende")
    answer = await user.tap("Lebara, 9,99 €")
    assert "16.07.2026" in answer and "9,99 €" in answer


async def test_a_waived_set_up_fee_leaves_the_bill(world):
    user = world.person(8, "en")
    await user.say(
        TWO_YEARS, "/compare o2 14.99 € a month 25 GB allnet postpaid 39.99 € set-up fee"
    )
    # 39.99 € + 14.99 €
    assert "54.98 €" in await user.tap("Take this plan")
    assert "14.99 €" in await user.say("I didn't pay the set-up fee, remove it", "yes")
    assert "14.99 €" in await user.say("how much is my next bill?")


async def test_a_later_end_and_the_plan_after_it(world):
    user = world.person(7)
    await user.say(TWO_YEARS, "/contract seit 10.07.2024")
    # 10 May, 10 June, 10 July, and 22 of 31 days from 10 August: 3 × 19.99 € + 14.19 €
    answer = await user.say("Der Vertrag soll zum 31. August enden")
    assert "bis 31.07.2026" in answer and "74,16 €" in answer
    # 10 May, 10 June, and 11 of 31 days from 10 July: 2 × 19.99 € + 7.09 €
    answer = await user.say("wenn ich erst am 20. Juni kündige, wann bin ich raus?")
    assert "endet der Vertrag am 20.07.2026" in answer and "47,07 €" in answer
    answer = await user.say("Ich habe heute gekündigt und nehme danach Penny Mobil Prepaid Smart")
    assert "Am 10.07.2026 wechselst du zu Penny Mobil Prepaid Smart" in answer
    assert "beauftrage das selbst bei Penny" in answer
