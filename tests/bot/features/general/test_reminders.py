async def test_a_reminder_needs_no_plan_comes_once_and_keeps_its_text(world):
    user = world.person(7, "en")
    assert "7 May 2026 at 10:00" in await user.say("/remind in 3 days call <b>Mum</b> & top up")
    await world.restart()
    await world.wait(days=3)
    assert "Reminder: call <b>Mum</b> & top up" in user.read()
    await world.wait(days=30)
    assert user.read() == ""
    assert "no reminder" in await user.say("/remind")


async def test_a_repeating_one_keeps_its_day_and_is_not_repeated_after_an_outage(world):
    user = world.person(7)
    await user.say("/remind Guthaben aufladen")
    await user.say("jeden Monat ab 31.5.")
    await world.wait(days=60)
    assert user.read() == "⏰ Erinnerung: Guthaben aufladen\nDie nächste kommt am 31.07.2026."
    assert "gelöscht" in await user.tap("Nicht mehr erinnern")
    await world.wait(days=60)
    assert user.read() == ""


async def test_reminders_are_listed_and_removed_by_number(world):
    user = world.person(7)
    await user.say("/remind morgen Oma", "/remind übermorgen Opa")
    assert "nicht in den nächsten" in await user.say("/remind 1.1.2020 Tante")
    assert "„Oma“ ist gelöscht" in await user.say("/remind löschen 1")
    assert (await user.say("/remind")).startswith("1. Opa: am 06.05.2026")


async def test_a_time_before_an_event_is_not_counted_from_today(world):
    user = world.person(7, "en")
    await user.say("/myplan 99 € a year 200 GB", "/topup 99")
    await user.say("/remind two weeks before it runs out")
    assert "on 20 Apr 2027" in await user.tap("20 Apr 2027")
    # Mondays are 11, 18 and 25 May.
    await user.say("/remind every Monday until 20 May water")
    for is_due in (True, True, False):
        await world.wait(days=7)
        assert ("Reminder: " in user.read()) is is_due


async def test_a_household_s_sums_and_reminders_follow_what_is_known(world):
    user = world.person(7, "en")
    await user.say("/myplan 30 € a month, postpaid, 20 GB", "/contract since 12 April 2023")
    await user.say("price goes up by 3 euros from 10 May", "yes")
    await user.say("my son Tim has ALDI TALK Tarif S", "yes", "5", "today")
    # Today is 4 May. 9.99 € every 28 days are 10.85 € a month, and 33 € are first billed on 12 May.
    said = await user.say("what do we pay together?")
    assert "Together 40.85 €" in said and "from 12 May 2026: 43.85 €" in said
    # Tim's debit on 1 June lacks 9.99 - 5.00.
    assert "the debit lacks 4.99 €" in await user.say("/sim")
    # Tim's debits fall on 1 and 29 June, and on 27 July.
    said = await user.say("what will the two of us pay together in June?")
    assert said.startswith("Together 52.98 € (1 Jun 2026 to 30 Jun 2026)")
    assert "Together 42.99 € (1 Jul 2026" in await user.say("no, this coming July, 2026")
    # Tim's fee of today was paid before he was entered.
    assert "you pay 9.99 €" in await user.say("what does Tim pay this month?")
    # 33 € from January to December.
    assert "31 Dec 2027 you pay 396.00 €" in await user.say("what do I pay next year?")
    # The debit of 1 June is on a Monday.
    assert "29 May" in await user.say("remind me on the Friday before Tim's debit to top up")
    assert "28 May" in await user.say("no, on Thursday, that is market day")
    await user.say("/remind remove 1", "remind me 2 days before every debit of Tim")
    await world.wait(days=26)
    assert "The debit is in 2 days" in user.read()
    await world.wait(days=28)
    # That debit has failed, so none follows on 29 June.
    assert "The debit is in 2 days" not in user.read()
    assert "unpaid plan is paid today" in await user.say("what do we pay in August?")
    assert "When" in await user.say("remind me about Tim's card a week before it runs out")
    await user.say("/cancel", "Tim switches to Penny Mobil Prepaid Smart on 10 July")
    assert "until the switch on 10 Jul" in await user.say("how much do we need until 31 August?")
