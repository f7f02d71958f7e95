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
