"""What the user stated stays true, the rest is derived afresh, and each change is named.

All on congstar Prepaid, where a minute to a German number costs 0.09 €.
"""

from sqlalchemy import text

from bot.services.ledger import replaying

CALL = "/call 030 23125001"


async def newcomer(world, user_id, euros):
    user = world.person(user_id, "en")
    await user.say("/plan congstar-prepaid", f"/topup {euros}")
    return user


async def copy_by_export(world, user):
    await user.say("/export")
    copy = world.person(user.id + 100, "en")
    await copy.send(user.file)
    await copy.tap("Import")
    return copy


async def test_what_was_bought_stays_bought(world):
    user = await newcomer(world, 7, 3)
    await user.say("/book travel-surf")
    await world.wait(days=3)
    await user.say("/book day-pass Spain", "/data 40 MB in Spain")
    answer = await user.say(f"{CALL} 2 min yesterday")
    # 3 − 2 × 0.09 − 2.90 for the pass, which covers the data
    assert "0.08" in answer
    assert "also changes" not in answer
    copy = await copy_by_export(world, user)
    await copy.say(f"{CALL} 1 min yesterday")
    assert [await each.balance() for each in (user, copy)] == ["-0.08 €", "-0.17 €"]
    await user.say("/undo")
    assert await user.balance() == "0.10 €"
    # A new purchase still needs the money.
    await user.say("/book day-pass Spain")
    assert await user.balance() == "0.10 €"


async def test_an_option_a_refill_a_plan_and_a_day_flat_stay_paid(world):
    option = await newcomer(world, 7, 15)
    topup = option.last
    await option.say("/book surf-500", "/data 500 MB")
    data = option.last
    await option.say("/book speedon")
    await option.edit(data, "/data 50 MB")
    await option.edit(topup, "/topup 5")
    assert await option.balance() == "-9.80 €"  # 5 − 9.90 − 4.90

    plan, day_flat = await newcomer(world, 8, 10), await newcomer(world, 9, 1)
    await day_flat.say("/book surf-500")
    await world.wait(days=1)
    await plan.say("/plan congstar-smart-m", f"{CALL} 10 min")
    await day_flat.say("/data 5 MB")
    for user in (plan, day_flat):
        await user.send("time,kind,number,seconds\n2026-05-04 12:00,call,03023125001,120\n")
        await user.tap("Import")
    assert await plan.balance() == "-0.17 €"  # 10 − 0.18 − 9.99; the ten minutes are included
    assert await day_flat.balance() == "-0.17 €"  # 1 − 0.18 − 0.99; the option waits for money


async def test_a_booking_that_waited_is_not_taken_for_paid(world):
    user = await newcomer(world, 7, 1)
    await world.wait(days=2)
    await user.say("/book surf-500")
    assert "Surf Flat 500: 9.90 € is added" in await user.say("/topup 10 yesterday")
    assert "Surf Flat 500: 9.90 € is dropped" in await user.say("/undo")
    assert await user.balance() == "1.00 €"


async def test_a_reading_settles_only_while_it_stands(world):
    user = await newcomer(world, 7, 15)
    await world.wait(days=2)
    await user.say("/balance 5")
    reading = user.last
    await user.say(f"{CALL} 100 min yesterday")
    assert await user.balance() == "5.00 €"
    assert await (await copy_by_export(world, user)).balance() == "5.00 €"
    assert "9.00 € now moves the balance" in await user.edit(reading, "/topup 5")
    assert await user.balance() == "11.00 €"  # 15 − 9 + 5
    assert "part of a later balance" in await user.edit(reading, "/balance 6")
    assert await user.balance() == "6.00 €"


async def test_an_edited_reading_reaches_behind_a_checkpoint(world, monkeypatch):
    monkeypatch.setattr("bot.services.ledger.versioned.CHECKPOINT_EVERY", 2)
    user = await newcomer(world, 7, 15)
    await world.wait(days=3)
    await user.say("/balance 5")
    reading = user.last
    await user.say(*(f"{CALL} 10 min {day}" for day in ("5.5.", "6.5.")))
    await user.edit(reading, "/topup 5")
    assert await user.balance() == "18.20 €"  # 15 − 2 × 0.90 + 5


async def test_a_topup_before_a_reading_pays_for_nothing(world):
    user = await newcomer(world, 7, 1)
    await user.say("/book surf-500")
    await world.wait(days=2)
    await user.say("/balance 1", "/topup 20 yesterday")
    assert "9.90 €" not in await user.say("/history")
    assert await user.balance() == "1.00 €"


async def test_a_correction_names_what_else_it_changed(world):
    user = await newcomer(world, 7, 20)
    await user.say("/book minutes-100")
    await world.wait(days=2)
    await user.say(f"{CALL} 30 min")
    # 90 of the 100 minutes are gone, so 20 of the 30 cost 0.09 each.
    assert "30 min: 0.00 € → 1.80 €" in await user.say(f"{CALL} 90 min yesterday")
    await world.wait(days=29)
    assert await user.balance() == "2.40 €"  # 20 − 2 × 7.90 − 1.80
    # 10.30 − 4.50 does not cover the renewal.
    assert "100 minutes option: 7.90 € is dropped" in await user.say(f"{CALL} 50 min 20.5.")
    assert "100 minutes option: 7.90 € is added" in await user.say("/undo")


async def test_a_large_import_is_undone_whole_right_after_an_upgrade(world, user):
    await world.wait(days=10)
    count = replaying.INLINE_FACTS_MAX + 100
    rows = (f"2026-05-05 10:{n // 60:02}:{n % 60:02},sms,01713920001\n" for n in range(count))
    await user.send("time,kind,number\n" + "".join(rows))
    await user.tap("Importieren")
    with world.runtime.database.writing() as connection:
        for table in ("sim", "checkpoint"):
            connection.execute(text(f"""UPDATE {table} SET state = '{{"books": [0]}}'"""))
    assert "Guthaben: 15,00 €" in await user.say("/undo")


async def test_other_rules_of_an_earlier_release_are_not_applied_silently(world, user):
    with world.runtime.database.writing() as connection:
        state = f'{{"books": [0], "now": {world.now}, "balance": 140000}}'
        connection.execute(text("UPDATE sim SET state = :state"), {"state": state})
    assert [found.problems for found in world.drifted()] == [["balance"]]
    assert "anderes Guthaben als vorher (14,00 €)" in await user.say("/balance")
    assert "anderes Guthaben" not in await user.say("/balance")


async def test_an_edit_of_an_old_plan_message_changes_only_what_it_said(world):
    user = world.person(7, "en")
    await user.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/topup 100", "/myplan 30 GB")
    volume = user.last
    await world.wait(days=90)
    await user.say("/myplan 14,99 €", *["/sms 0171 3920001"] * 13)
    assert await user.edit(volume, "/myplan 30 GB") == ""
    await user.edit(volume, "/myplan 40 GB")
    assert await user.balance() == "60.04 €"  # 100 − 4 × 9.99
    card = await user.say("/myplan")
    assert "40 GB" in card
    assert "14.99 €" in card
    assert "14.99 €" not in await user.say(*["/undo"] * 14, "/myplan")
    assert await user.balance() == "60.04 €"
