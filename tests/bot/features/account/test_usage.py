import pytest

from engine.times import DAY


@pytest.mark.parametrize(
    ("text", "cost", "balance"),
    [
        ("/call 030 23125001 5:30", "0,54 €", "14,46 €"),
        ("/sms 0171 3920001 2", "0,18 €", "14,82 €"),
        ("/data 1 MB", "0,26 €", "14,74 €"),
        ("/call 030 23125001 45 s in Frankreich", "0,21 €", "14,79 €"),
        ("/call eingehend 61 s in der Türkei", "1,38 €", "13,62 €"),
        ("/call 0900 1123456 2 min", "kein Preis", "15,00 €"),
        ("/service puk", "9,99 €", "5,01 €"),
        ("gestern 12 min mit 0171 3920001 telefoniert", "1,08 €", "13,92 €"),
        ("15 € aufgeladen", "15,00 €", "30,00 €"),
    ],
)
async def test_an_entry_answers_with_its_cost_and_the_balance(user, text, cost, balance):
    answer = await user.say(text)
    assert cost in answer.splitlines()[0]
    assert f"Guthaben: {balance}" in answer
    await user.say("/undo")
    assert await user.balance() == "15,00 €"


async def test_what_is_missing_is_asked_for(user):
    await user.say("/call")
    await user.tap("Festnetz")
    assert "0,27 €" in await user.say("2:30")
    await user.say("/data")
    assert "2,4141 €" in await user.tap("10 MB")


@pytest.mark.parametrize(
    "text",
    [
        "/topup -5",
        "/topup 1e9",
        "/topup <b>",
        "/balance viel",
        "/call 23125001234 5 min",
        "/call 030 23125001 5 min 2027-01-01",
        "/book nothing&<i>",
        "/plan <script>",
        "/cancel surf-500",
        "/statement nie",
        "/frobnicate",
        "asdf",
    ],
)
async def test_bad_input_gets_an_answer_and_changes_nothing(user, text):
    assert await user.say(text)
    assert await user.balance() == "15,00 €"
    assert "Aufladung 15,00 €" in await user.say("/undo")


async def test_a_network_is_remembered_for_its_number(user):
    await user.say("/book congstar-flat")
    assert "0,90 €" in await user.say("/call 0171 3920001 10 min")
    assert ": 0,00 €" in await user.say("/call 0171 3920001 10 min congstar")
    assert ": 0,00 €" in await user.say("/call +49 171 3920001 10 min")
    assert "0,90 €" in await user.say("/call 0171 3920002 10 min")


async def test_a_late_entry_takes_the_allowance_from_later_ones(world, user):
    await user.say("/book minutes-100")
    await world.wait(days=2)
    await user.say("/call 030 23125001 60 min")
    assert ": 0,00 €" in await user.say("/call 030 23125001 50 min gestern")
    assert await user.balance() == "6,20 €"


async def test_a_command_acts_as_of_its_own_date(world, user):
    await world.wait(days=3)
    await user.say("/book surf-day", date=world.now - 2 * DAY)
    assert await user.balance() == "12,03 €"


async def test_usage_before_a_reading_leaves_the_balance_alone(world, user):
    await world.wait(days=2)
    await user.say("/balance 12,34")
    assert "steckt schon" in await user.say("/call 030 23125001 100 min gestern")
    assert await user.balance() == "12,34 €"


async def test_a_call_beyond_the_balance_is_charged_with_a_warning(user):
    answer = await user.say("/call 030 23125001 200 min")
    assert "Guthaben: -3,00 €" in answer
    assert "im Minus" in answer


async def test_an_edit_corrects_its_entry_in_place(user):
    await user.say("/call 030 23125001 5")
    call = user.last
    await user.say("/topup 5")
    assert "Guthaben: 19,10 €" in await user.edit(call, "/call 030 23125001 10")
    assert await user.edit(call, "/call 030 23125001 10") == ""
    assert "bleibt" in await user.edit(call, "/call 030 23125001")
    assert "Aufladung" in await user.say("/undo")
    assert await user.balance() == "14,10 €"


async def test_an_edit_turns_a_typo_into_an_entry_but_never_repeats_an_undo(user):
    await user.say("/topop 5")
    assert "20,00 €" in await user.edit(user.last, "/topup 5")
    topup = user.last
    await user.say("/undo")
    await user.edit(user.last, "/undo ")
    await user.edit(topup, "/topup 5")
    assert await user.balance() == "15,00 €"


async def test_a_redelivered_update_and_a_double_tap_count_once(world, user):
    await user.say("/topup 5")
    await user.do(user.last)
    await user.say("/topup")
    taps = [world.telegram.press(user.id, label) for label in ("10,00", "10,00", "25,00")]
    await world.deliver(*taps)
    assert user.read().count("aufgeladen") == 1
    assert await user.balance() == "30,00 €"
    assert world.telegram.unanswered == set()


async def test_an_old_undo_button_does_not_take_a_newer_entry(user):
    await user.say("5 € aufgeladen", "/topup 7")
    assert "nur den jeweils letzten" in await user.tap("Rückgängig")
    assert await user.balance() == "27,00 €"


async def test_history_pages_back_and_shows_the_sums(world, user):
    for minutes in range(1, 61):
        world.now += 60
        await user.say(f"/call 030 23125001 {minutes} min")
    assert "60 min: 5,40 €" in await user.say("/history")
    older = await user.tap("Ältere")
    assert ("50 min: 4,50 €" in older, "51 min" in older) == (True, False)
    assert "50 min × 0,09 € je min · congstar Prepaid, Ziffer 2.3" in await user.tap("Rechenweg")


async def test_an_edit_does_not_bring_an_erased_account_back(user):
    await user.say("/myplan 9,99 € 28 Tage 25 GB")
    plan = user.last
    await user.say("/delete")
    await user.tap("Ja, alles")
    assert "ändert sich nichts" in await user.edit(plan, "/myplan 9,99 € 28 Tage 25 GB")
    assert "zuerst deinen Tarif" in await user.say("/balance")


async def test_a_forwarded_balance_holds_for_the_time_it_was_written(world, user):
    origin = {"type": "hidden_user", "sender_user_name": "SMS", "date": world.now + 3600}
    await world.wait(days=5)
    await user.say("/topup 10")
    text = "Ihr Guthaben beträgt 3,50 EUR."
    answer = await user.do(world.telegram.message(user.id, text, forward_origin=origin))
    assert "04.05.2026 11:00" in answer
    assert "Guthaben: 13,50 €" in await user.tap("Übernehmen")


async def test_a_large_count_is_no_part_of_the_number(user):
    # 1000 × 0.09
    assert "01713920001 (Handy), 1.000×: 90,00 €" in await user.say("/sms 0171 3920001 1000")
    assert "01713920001 (Handy): 0,09 €" in await user.say("/sms 0171 392 0001")
    assert "03023125001 (Festnetz), 2 min" in await user.say("/call 030 2312 5001 2")


async def test_a_low_balance_names_no_day_for_a_fee_that_is_already_unpaid(world):
    user = world.person(7, "en")
    await user.say("/plan congstar-smart-s", "/topup 1.50")
    # 1.50 € - 10 × 0.09 € = 0.60 €, and Smart S costs 6.99 €.
    assert "The unpaid fee needs 6.39 € more" in await user.say("/call 030 23125001 10 min")
