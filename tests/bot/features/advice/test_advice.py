PNG = b"\x89PNG"


def may_log(rows):
    return "time,kind,number,seconds,kb\n" + "".join(f"2014-05-{row}\n" for row in rows)


async def test_advice_replays_the_log_explains_itself_and_switches(world):
    user = world.person(7)
    await user.say("/plan congstar-prepaid", "/topup 20")
    rows = [f"{day:02} 12:00,data,,,15360" for day in range(1, 31)]
    await user.send(may_log(rows + [f"{day} 18:00,call,03023125001,600," for day in (10, 20)]))
    await user.tap("Importieren")
    answer = await user.say("Welcher Tarif passt zu mir?")
    assert "1. congstar Prepaid + Surf Flat 500: 11,70 €" in answer
    # 30 × 15,400 KB × 0.24 €/MB + 1.80 € = 110.08 €
    assert "sparst du 98,38 €" in answer
    assert "weniger für Daten" in answer
    assert "gedrosselt: congstar Prepaid Smart S für 6,99 €" in answer
    assert "doppelter gewinnt congstar Prepaid + Surf Flat 1000" in answer
    assert "historisch" in answer
    assert user.file.startswith(PNG)
    assert "Guthaben: 10,10 €" in await user.tap("Wechseln")
    assert "schon die beste Wahl" in await user.say("/advise")


async def test_a_call_log_leads_to_a_question_about_data(world):
    user = world.person(7, "en")
    await user.say("/plan congstar-prepaid")
    days = (1, 4, 7, 10, 13, 16, 19, 22, 25, 30)
    await user.send(may_log(f"{day:02} 12:00,call,03023125001,3600," for day in days))
    await user.tap("Import")
    assert "How much mobile data" in await user.say("/advise")
    answer = await user.tap("0 MB")
    assert "1. Xtra Nonstop" in answer
    assert "4.39 € in these 30 days" in answer


async def test_without_a_log_four_questions_or_one_line_do(world):
    user = world.person(7, "en")
    await user.say("/advise all")
    await user.tap("30 min", "Both", "10")
    assert "1. congstar Prepaid: 3.60 €" in await user.tap("0 MB")
    assert "Smart M: 9.99 €" in await user.say("/advise all 100 min 100 sms 200 MB")
    assert "How much mobile data" in await user.say("/advise 120 min 30 sms")
    fixed = await user.say("/advise fixed 0 min")
    # (59.99 + 6 × 18.90 + 18 × 33.90) over 24 months
    assert "1. DUO FON Clever: 32.20 €" in fixed
    assert "in all 783.59 €" in fixed
    assert "congstar" not in fixed


async def test_the_forecast_names_the_day_and_the_top_up(user):
    await user.say("/book surf-day")
    answer = await user.say("/forecast 31.5.")
    # 14,01 € pay for 14 more days; 27 renewals cost 26,73 €.
    assert "nicht mehr für die Abbuchung am 19.05.2026" in answer
    assert "Mit 12,72 € Aufladung" in answer
    assert user.file.startswith(PNG)


async def test_a_trip_is_priced_and_the_cheapest_data_is_found(user):
    await user.say("/advise 0 min 0 sms 600 MB")
    answer = await user.say("/trip Schweiz 7 Tage")
    assert "Travel & Surf buchen (24 Stunden vorher), dazu 7× Tagespass" in answer
    assert "Daten 20,30 €" in answer
    await user.say("/trip")
    await user.say("Kolumbien")
    assert "kein Preis" in await user.tap("3 Tage")


async def test_a_planned_top_up_is_tried_and_not_entered(user):
    await user.say("/book surf-day")
    # 27 renewals cost 26,73 €, of which the balance covers 14,01 €.
    enough = await user.say("Reichen 15 € Aufladung bis zum 31.5.?")
    assert "Ja, mit 15,00 € Aufladung kommst du bis 31.05.2026. Übrig bleiben 2,28 €" in enough
    assert "fehlen dann noch 7,72 €" in await user.say("Reichen 5 € Aufladung bis zum 31.5.?")
    assert await user.balance() == "14,01 €"


async def test_an_option_is_weighed_against_the_usage(user):
    await user.say("/advise 200 min 0 sms 0 MB")
    assert "Welche Option" in await user.say("Lohnt sich die Surf Flat?")
    # 200 × 0.09 € without it; 7.90 € + 100 × 0.09 € with it
    assert "Du sparst damit 1,10 €" in await user.say("Lohnt sich die 100 Minuten Option?")
    assert "kann ich noch nicht sagen" in await user.say("Lohnt sich die Surf Flat 500?")
