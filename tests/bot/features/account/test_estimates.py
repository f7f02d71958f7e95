from tests.support.days import days_with_messages


async def nine_cent_card(world):
    user = world.person(7, "en")
    await user.say("/myplan 9 cents per minute and SMS", "/balance 20")
    return user


async def test_logged_usage_is_not_counted_twice_and_no_estimate_is_exported(world):
    user = await nine_cent_card(world)
    await user.say("/advise 100 min 0 sms 0 MB")
    await world.wait(days=20)
    await user.say("/call 030 23125001 50 min")
    # Of 20 × 0.30 €, the call's 4.50 € are in the ledger already.
    assert "about 14.00 €" in await user.say("/balance")
    assert await user.balance() == "15.50 €"
    await user.say("/call 030 23125001 50 min")
    assert "estimated" not in await user.say("/balance")
    # What was logged beyond the pace pays for none of the next ten days, at 0.30 € each.
    assert "leaves about 8.00 €" in await user.say("is it enough until 3 June?")
    await world.wait(days=10)
    assert "about 8.00 € (estimated)" in await user.say("/balance")
    # A new pace leaves the past as it was.
    await user.say("I call 50 minutes a month")
    assert "about 8.00 € (estimated)" in await user.say("/balance")
    assert "does not hold reminders, settings, your usual usage" in await user.say("/export")
    assert user.file.decode().count(",balance,") == 1


async def test_two_readings_and_the_top_up_between_them_give_a_pace(world):
    user = await nine_cent_card(world)
    assert list(await days_with_messages(world, user, 30)) == [30]
    await user.say("/topup 15", "/balance 2,60", "/balance 26")
    await world.wait(days=10)
    # 20 + 15 − 26 = 9 € in 30 days, whatever slip came in between.
    assert "about 23.00 €" in await user.say("/balance")
    await user.say("/undo", "/undo")
    assert "Estimated" not in await user.say("/balance")


async def test_an_ignored_question_comes_ever_more_rarely_and_an_empty_card_spends_nothing(world):
    user = await nine_cent_card(world)
    await user.say("/advise 200 min 0 sms 0 MB")
    # 0.60 € a day leave less than ten days' worth on day 24; then pauses of 14, 28 and 56 days.
    assert list(await days_with_messages(world, user, 260)) == [24, 38, 66, 122]
    await user.say("/topup 15")
    await world.wait(days=1)
    assert "about 14.40 €" in await user.say("/balance")


async def test_a_renewal_that_only_the_estimate_misses_is_announced(world):
    user = world.person(7, "en")
    await user.say("/myplan 5 € 28 days 2 GB", "/topup 12", "/advise 50 min 0 sms 0 MB")
    arrived = await days_with_messages(world, user, 26)
    # 7 € are known, and 28 days of 4.50 € a month leave 2.80 € for the fee of 5 €.
    assert "probably 2.20 € short" in arrived[25] and "estimate" in arrived[25]


async def test_data_has_a_pace_too(world):
    user = world.person(7, "en")
    await user.say("/myplan 9.99 € 28 days allnet 25 GB", "/topup 100")
    await world.wait(days=7)
    # 8 GB in 7 days, so the other 17 GB end after 15 more, on day 22 of 28.
    assert "ends on 26 May 2026, 6 days early" in await user.say("17 GB left")
    arrived = await days_with_messages(world, user, 14)
    assert list(arrived) == [10] and "How much data" in arrived[10]
    assert "Balance: 8.42 €" in await user.say("balance 8.42")
    await user.say("/balance")
    await user.tap("Enter my data")
    assert "12 GB of data left" in await user.say("12")


async def test_a_few_periods_show_a_plan_that_is_too_big(world):
    user = world.person(7, "en")
    await user.say("/myplan 9.99 € 28 days allnet 25 GB", "/topup 100")
    await world.wait(days=21)
    await user.say("20.5 GB left")
    await world.wait(days=32)
    assert "How much data" in user.read()
    # 4.5 GB in 21 days and 5.36 GB in 25 are both 6 GB in 28.
    assert "you use 6 GB of 25 GB" in await user.say("19.64 GB")


async def test_a_fee_on_an_unknown_day_is_not_taken_for_usage(world):
    user = world.person(7, "en")
    await user.say("aldi")
    await user.tap("Tarif S", "Yes")
    await user.say("13.40")
    await user.say("no idea")
    await world.wait(days=14)
    assert "probably been debited" in await user.say("/balance 3.41")
    await user.say("4 days ago")
    await world.wait(days=10)
    assert "Estimated" not in await user.say("/balance")
    assert await user.balance() == "3.41 €"


async def test_the_same_top_up_twice_on_a_day_is_pointed_out(user):
    assert "Derselbe Betrag" in await user.say("/topup 15")
    assert "Derselbe Betrag" not in await user.say("/topup 10")
