"""Questions about what would be. The user has 15 €, and a minute or an SMS costs 0.09 €."""

import pytest


@pytest.mark.parametrize(
    ("question", "figure"),
    [
        ("wo stünde mein Guthaben, wenn ich noch 25 € auflade?", "40,00 €"),  # 15 + 25
        ("was bliebe übrig, wenn ich die Surf Flat 500 nehme?", "5,10 €"),  # 15 - 9.90
        ("könnte ich mir die Surf Flat 3000 leisten?", "4,90 €"),  # 19.90 - 15 is missing
        ("wie viel Guthaben wäre nach 100 min telefonieren übrig?", "6,00 €"),  # 15 - 9
        ("was kosten 3 Anrufe à 90 Sekunden?", "0,54 €"),  # 3 x 2 started minutes
        # 30 × 0.45 €
        ("was kostet es im Monat, wenn ich jeden Tag 5 min telefoniere?", "13,50 €"),
        ("wie viele SMS kriege ich für 3 Euro?", "33×"),  # 3 / 0.09
        ("wie viele Minuten kriege ich für mein Guthaben?", "166 min"),  # 15 / 0.09
    ],
)
async def test_it_is_worked_out_and_not_entered(user, question, figure):
    assert figure in await user.say(question)
    assert "15,00 €" in await user.say("/balance")


async def test_advice_keeps_to_the_plans_that_were_named(user):
    reply = await user.say("Smart M oder L bei 40 Minuten, 30 SMS und 80 MB im Monat?")
    assert "1. congstar Prepaid Smart M: 9,99 €" in reply and "2. congstar Prepaid Smart L" in reply


async def test_advice_keeps_to_the_provider_and_the_kind_of_line(user):
    reply = await user.say(
        "Ich telefoniere 600 Minuten im Monat ins Festnetz, sonst nichts. Was passt bei congstar?"
    )
    assert "Festnetz Flat: 9,90 €" in reply and "Xtra" not in reply


async def test_a_tablet_needs_no_calls(user):
    reply = await user.say("Die Karte kommt ins Tablet, 800 MB im Monat. Was passt bei congstar?")
    assert "Surf Flat 1000: 12,90 €" in reply


async def test_an_option_is_weighed_by_the_figures_in_the_question(user):
    # 200 x 0.09 - 9.90
    assert "8,10 €" in await user.say("Lohnt sich die SMS Option bei 200 SMS im Monat?")


async def test_without_usage_an_option_is_told_by_where_it_breaks_even(user):
    # 87 x 0.09 = 7.83, and 88 x 0.09 = 7.92 is more than its 7.90
    assert "ab 88 min" in await user.say("Ab wie vielen Minuten lohnt die 100 Minuten Option?")


async def test_a_few_entries_can_stand_for_a_month(user):
    await user.say("/call 030 23125001 30 min", "/sms 0171 3920001 10", "/data 25 MB", "/advise")
    assert "30 min, 10 SMS und 25 MB je 30 Tage" in await user.tap("Wie eingetragen")


@pytest.mark.parametrize(
    ("message", "unwanted"),
    [
        ("Remind me, which number did I ring on the 15th of November?", "⏰"),
        ("stick with pay as you go or get a bundle, your call", "nichts geändert"),
        ("hä ich hab 50 draufgetan und da fehlt fast n zehner, wofür", "✅"),
    ],
)
async def test_a_question_is_not_taken_for_an_order(user, message, unwanted):
    assert unwanted not in await user.say(message)
