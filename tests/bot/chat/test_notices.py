from sqlalchemy import text

from bot.services.ledger.verifying import verify
from tests.support.logs import at


async def test_a_day_flat_renews_and_warns_exactly_once(world):
    user = world.person(7)
    await user.say("/plan congstar-prepaid", "/topup 2,10")
    assert "fehlen" not in await user.say("/book surf-day")
    await world.wait(hours=24, seconds=-1)
    assert user.read() == ""
    await world.wait(seconds=1)
    notice = user.read()
    assert len(user.received) == 1
    assert "verlängert: 0,99 €. Guthaben: 0,12 €" in notice
    assert notice.count("Es fehlen 0,87 €") == 1
    assert "gefallen" not in notice
    await world.restart()
    await world.wait(hours=23)
    assert user.read() == ""


async def test_73_hours_of_downtime_give_three_fees_each_at_its_own_time(world, user):
    await user.say("/book surf-day")
    await world.restart()
    await world.wait(hours=73)
    assert user.read().count("verlängert") == 3
    history = await user.say("/history")
    assert history.count("10:00 Surf Tagesflat: 0,99 €") == 4
    assert "Guthaben: 11,04 €" in history


async def test_a_renewal_warns_fails_resumes_and_lapses(world, user):
    await user.say("/book surf-500")
    await world.wait(days=27, seconds=-1)
    assert user.read() == ""
    await world.wait(seconds=1)
    assert "Es fehlen 4,80 €" in user.read()
    await world.wait(days=3)
    failed = user.read()
    assert "nicht abbuchen" in failed
    assert "Surf Tagesflat, 0,99 € für 24 Stunden" in failed
    await world.wait(days=5)
    assert user.read() == ""
    assert "Surf Flat 500 läuft: 9,90 € abgebucht" in await user.say("/topup 5")
    await world.wait(days=30 + 181)
    assert "verfallen" in user.read()


async def test_each_allowance_level_is_told_once_and_again_after_a_correction(user):
    await user.say("/book minutes-100")
    assert "%" not in await user.say("/call 030 23125001 79")
    assert "80 % der Minuten" in await user.say("/call 030 23125001 1")
    await user.say("/undo")
    assert "80 %" in await user.say("/call 030 23125001 2")
    assert "%" not in await user.say("/call 030 23125001 1")
    assert "100 %" in await user.say("/call 030 23125001 30")
    assert "%" not in await user.say("/call 030 23125001 1")


async def test_the_threshold_warns_once_and_says_how_long_the_money_lasts(world, user):
    await user.say("/settings 10 €")
    answers = []
    for _ in range(7):
        await world.wait(days=1)
        answers.append(await user.say("/call 030 23125001 10"))
    assert ["gefallen" in answer for answer in answers] == [False] * 5 + [True, False]
    # 9,60 € pay for ten more calls of 0,90 €, one a day.
    assert "9,60 € reicht bis 20.05.2026" in answers[5]


async def test_notices_are_silent_at_night_and_can_be_turned_off(world, user):
    world.now = at("2026-05-04 23:00")
    await user.say("/book surf-day")
    await world.wait(days=1)
    user.read()
    assert user.received[0].payload["disable_notification"] is True
    await user.say("/settings")
    await user.tap("Abbuchungen")
    await world.wait(days=1)
    assert user.read() == ""
    assert await user.balance() == "12,03 €"


async def test_an_option_that_does_not_pay_is_named_in_time_for_its_notice(world, user):
    await user.say("/topup 30", "/book landline-flat")
    for _ in range(6):
        await world.wait(days=3)
        await user.say("/call 0171 3920001 2")
    await world.wait(days=2)
    tip = user.read()
    assert "Ohne sparst du 9,90 €" in tip
    assert "bis 27.05.2026 10:00" in tip


async def test_a_waiting_top_up_goes_before_the_sweep(world, user):
    await user.say("/book surf-500")
    topup = world.telegram.message(user.id, "/topup 10", date=at("2026-06-03 09:00"))
    await world.runtime.feed(topup)
    await world.wait(days=31)
    await world.wait(seconds=5)
    assert "nicht abbuchen" not in user.read()
    assert await user.balance() == "5,20 €"


async def test_a_broken_account_stalls_nobody_and_can_be_repaired(world, user):
    other = world.person(8)
    await other.say("/plan congstar-prepaid", "/topup 15", "/book surf-day")
    await user.say("/book surf-day")
    with world.runtime.database.writing() as connection:
        connection.execute(text("UPDATE sim SET state = '{' WHERE id = 7"))
    world.expected_errors = 1
    await world.wait(days=1)
    assert "13,02 €" in other.read()
    assert [found.person_id for found in world.drifted()] == [7]
    list(verify(world.runtime.database, repair=True))
    await world.wait(seconds=5)
    assert await user.balance() == "13,02 €"


async def test_a_snapshot_of_another_layout_is_rebuilt_from_the_facts(world, user):
    await user.say("/book surf-day")
    with world.runtime.database.writing() as connection:
        connection.execute(text("""UPDATE sim SET state = '{"books": [0]}'"""))
    await world.wait(days=1)
    assert "Guthaben: 13,02 €" in user.read()
