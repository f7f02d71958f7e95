"""Newcomers tell the bot about their plans in sentences."""

from tests.support.logs import at


async def test_a_contract_is_told_and_corrected_and_the_first_question_is_answered(world):
    world.now, user = at("2026-12-19 14:00"), world.person(7)
    await user.say("Wann kann ich kündigen?", "Vodafone")
    assert "Mein Tarif ist nicht dabei" in user.labels
    await user.say("kein callya. hab Vertrag GigaMobil M, 24 Monate, 46,99 im Monat")
    draft = await user.say("hat 50 GB", "davon 20 Euro fürs Handy", "15.12.", "ich brauche 8 GB")
    for part in ("GigaMobil M: 46,99 €", "50 GB", "20,00 € Rate", "Angenommen: Telefon-Flat"):
        assert part in draft
    assert "freikarten" not in draft
    assert "09.05.2027" in await user.say("ja", "10.5.25")
    assert "Rechnung seit 10.12.2026: 64,99 €" in await user.say(
        "Preis stimmt nicht, ich zahle 64,99", "ja"
    )
    assert "60 GB inklusive" in await user.say("das sind 60 GB, nicht 50")
    assert "GigaMobil M: 65,99 €" in await user.say("nein", "nicht 64,99 sondern 65,99")


async def test_a_corrected_price_holds_for_the_calls_of_the_running_period(world):
    world.now, user = at("2026-12-19 14:00"), world.person(7, "en")
    await user.say("I pay 14.99 € every 28 days for 20 GB and 100 mins to India", "yes", "20")
    world.now += 60
    await user.say("/call +91 9812345678 115 min")
    # 20 € less the 15 minutes beyond the pool at 0.19 €
    assert "Balance: 17.15 €" in await user.say("calls to India cost 19 cents", "yes")
    assert "next debit is on 29 Dec 2026" in await user.say("the last debit was on 1 December")


async def test_a_switch_is_dated_ahead_and_back_and_can_be_undone(world):
    world.now, user = at("2026-12-19 14:00"), world.person(7, "en")
    assert "Assumed: postpaid, unlimited calls" in await user.say(
        "I'm on fraenk, 11 € a month, 25 GB"
    )
    await user.say("yes")
    await user.say("from 4 Jan I am with Penny, 12 euro 20 gb")
    answer = await user.say("no, the plan is Penny Prepaid Smart Plus")
    assert "13.99 €" in answer and "4 Jan 2027" in answer
    await user.tap("Do not switch")
    assert "on 5 Jan 2027 you switch" in await user.say("switching to blau s flex on Jan 5")
    assert "Plan: fraenk" in await user.say("/balance")
    await world.wait(days=17)
    assert "Your plan is now Blau Allnet S Flex" in user.read()
    assert "Bill since 2 Jan 2027" in await user.say("it started on 2 Jan, not today")
    await user.tap("Undo")
    assert "Plan: fraenk" in await user.say("/balance")


async def test_what_is_said_of_one_person_never_changes_the_sim_of_another(world):
    world.now, user = at("2026-12-19 14:00"), world.person(7)
    await user.say("Neue SIM Papa", "/myplan 9 Cent pro Minute")
    assert "„Wendelin“" in await user.say("/myplan Wendelin 9,99 €")
    assert "SIM für „Jonas“" in await user.say("/start", "Mein Sohn Jonas hat Lidl Smart XS")
    await user.say("ja", "Er hat noch 2 Euro drauf", "die nächste Abbuchung ist am 12.1.")
    both = await user.say("Ich habe meinem Vater 15 Euro und Jonas 1 Euro aufgeladen")
    assert "Guthaben: 15,00 €" in both
    assert "Guthaben: 3,00 €" in both  # 2 + 1, less than the fee of 4.99
    # The day before the debit, as in the forecast.
    assert "Jonas, bis 11.01.2027" in await user.say("Wer muss als nächstes aufladen?")
    assert (await user.say("Ich bin bei Aldi Talk")).startswith("📱 Meine SIM\n")
    answer = await user.say("Wie viel Guthaben hat Papa? Er sagt, es sind nur noch 1,20")
    assert "Jonas" not in answer
    assert "13,80 € weniger" in answer  # 15 − 1.20


async def test_a_top_up_comes_before_the_late_debit_of_its_day(world):
    user = world.person(7, "en")
    await user.say(
        "/myplan 9,99 € 28 Tage Allnet 15 GB", "/balance 12.10", "it renewed 10 days ago"
    )
    await world.wait(days=24)
    await user.say("topped up 15 today, it renewed today")
    # 12.10 + 15 − 9.99
    assert "9.99 €. Balance: 17.11 €" in await user.tap("Enter it so")


async def test_the_estimate_after_a_late_debit_keeps_the_old_balance(world):
    user = world.person(7, "en")
    await user.say("/start", "aldi talk")
    await user.tap("Tarif S")
    await user.say("yes", "12.10", "17 days ago", "the app says 12 cents a minute to India")
    await user.say("I call India for 20 minutes every Sunday")
    await world.wait(days=21)
    await user.say("topped up 15")
    await world.wait(seconds=30)
    await user.say("it renewed today")
    # 12.10 − 3 × 2.40 + 15 − 9.99
    assert "about 9.91 €" in await user.say("/balance")
