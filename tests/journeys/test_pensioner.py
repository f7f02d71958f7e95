"""A 9-cent card with 19.30 € and about 80 minutes a month. Nothing is ever logged."""

from tests.support.days import days_with_messages
from tests.support.logs import at


async def test_the_card_does_not_run_empty_unannounced(world):
    world.now, user = at("2026-12-19 10:00"), world.person(7)
    await user.say("/myplan 9 Cent pro Minute und SMS", "/balance 19,30")
    await user.say("Ich telefoniere etwa 80 Minuten im Monat")
    assert "5,00 €" in await user.say("Sag mir Bescheid wenn ich unter 5 Euro habe")
    assert "15.02.2027" in await user.say("Erinnere mich am 15.2. an das Aufladen")
    # 80 × 0.09 € = 7.20 € in 30 days, so 19.30 € last 80 whole days and end on the 81st.
    assert "09.03.2027" in await user.say("/forecast")

    assert await days_with_messages(world, user, 30) == {}
    balance = await user.say("/balance")
    assert "Guthaben: etwa 12,10 € (geschätzt)" in balance
    working = await user.tap("Rechenweg")
    assert "19,30 €" in working and "19.12.2026" in working
    assert "09.03.2027" in await user.say("/forecast")

    # The reminder is for day 58. On day 60 the estimate is 19.30 − 14.40 = 4.90 €.
    arrived = await days_with_messages(world, user, 30)
    assert list(arrived) == [28, 30]
    assert "Aufladen" in arrived[28]
    assert "geschätzt noch 4,90 €" in arrived[30] and "Was zeigt dein Handy?" in arrived[30]

    # 11.90 € in 60 days are 5.95 € a month, so 7.40 € last until the 38th day from here.
    answer = await user.say("7,40")
    assert "Guthaben: 7,40 €" in answer and "5,95 €" in answer
    assert "26.03.2027" in await user.say("/forecast")
    assert "4,90" not in await user.say("/history")

    # Under 5 € on day 13. Nobody answers, so the next question waits for two weeks.
    assert list(await days_with_messages(world, user, 30)) == [13, 27]
