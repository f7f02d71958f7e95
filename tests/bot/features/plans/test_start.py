async def test_joining_mid_period_charges_nothing_and_keeps_the_date(world):
    user = world.person(7)
    await user.say("/start")
    await user.tap("Alte Preislisten", "congstar Prepaid", "Smart M")
    await user.say("12,34")
    assert "12,34 €" in await user.say("vor 10 Tagen")
    assert "9,99 € für congstar Prepaid Smart M am 24.05.2026 10:00" in await user.say("/balance")
    await world.wait(days=20)
    assert "Guthaben: 2,35 €" in user.read()


async def test_calls_from_earlier_in_the_period_use_the_allowance_not_the_balance(world):
    user = world.person(7)
    await user.say("/start")
    await user.tap("Alte Preislisten", "congstar Prepaid", "Smart S", "5,00", "Vor 2 Wochen")
    assert "0,90 €" in await user.say("/call 030 23125001 60 min gestern")
    balance = await user.say("/balance")
    assert "Guthaben: 5,00 €" in balance
    assert "noch 0 min von 50 min" in balance


async def test_joining_just_before_a_renewal_warns_by_the_real_balance(world):
    rich, poor = world.person(7), world.person(8)
    for user, amount in ((rich, "20 €"), (poor, "4 €")):
        await user.say("/start")
        await user.tap("Alte Preislisten", "congstar Prepaid", "Smart S")
        await user.say(amount)
    assert "fehlen" not in await rich.say("vor 28 Tagen")
    assert "Es fehlen 2,99 €" in await poor.say("vor 28 Tagen")


async def test_a_running_option_is_joined_by_buttons_alone(world):
    user = world.person(7, "en")
    await user.say("/start")
    await user.tap(
        "Old price", "congstar Prepaid", "congstar Prepaid", "10.00", "Surf Flat 500", "1 week ago"
    )
    ready = await user.tap("No, done")
    assert "Balance: 10.00 €" in ready
    assert "Next debit for Surf Flat 500: 27 May 2026" in ready


async def test_a_plan_that_starts_now_pays_its_first_fee(world):
    user = world.person(7)
    await user.say("/start")
    assert "Guthaben: 5,05 €" in await user.tap(
        "Alte Preislisten", "Telekom Xtra", "Triple", "15,00", "jetzt neu"
    )


async def test_an_old_contract_is_past_its_set_up_and_introductory_price(world):
    user = world.person(7)
    await user.say("/start")
    await user.tap("Alte Preislisten", "DUO FON", "Clever")
    await user.say("04.05.2025")
    balance = await user.say("/balance")
    assert balance.splitlines()[0].endswith(": 33,90 €")
    assert "33,90 € für DUO FON Clever am 04.06.2026" in balance


async def test_a_dialogue_survives_a_restart_and_a_wrong_answer(world):
    user = world.person(7)
    await user.say("/start")
    await user.tap("Alte Preislisten", "Telekom Xtra", "Xtra Card")
    await world.restart()
    assert "Wie viel Guthaben" in await user.say("hmm")
    assert "Guthaben: 7,50 €" in await user.say("7,50")


async def test_a_newcomer_is_led_to_the_set_up(world):
    user = world.person(7, "en")
    for text in ("/balance", "/topup 5", "/call 030 23125001 1", "How much is an SMS?", "/history"):
        assert "/start" in await user.say(text)
    assert "Who is your provider?" in await user.tap("Set up")


async def test_a_typed_plan_waits_for_its_first_top_up(world):
    user = world.person(7)
    assert "es fehlen 9,99 €" in await user.say("/plan congstar-smart-m")
    assert "Guthaben: 5,01 €" in await user.say("/topup 15")


async def test_the_bot_says_once_that_it_books_nothing_at_the_provider(world):
    user = world.person(7)
    assert "nur Buch" in await user.say("/plan congstar-prepaid")
    assert "nur Buch" not in await user.say("/topup 15", "/book surf-500")


async def test_a_running_contract_has_its_fee_on_the_running_bill_once(world):
    user = world.person(7)
    await user.say("/myplan", "19,99 € im Monat Allnet 20 GB auf Rechnung", "3.5.2025")
    assert "Rechnung seit 03.05.2026: 19,99 €" in await user.say("/balance")
    assert "erst ab 03.05.2026" in await user.say("/statement April")
    await user.say("/start", "Mein Tarif", "3.5.2025")
    assert "Rechnung seit 03.05.2026: 19,99 €" in await user.say("/balance")
    assert "= 19,99 €" in await user.say("/statement")
