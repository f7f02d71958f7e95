"""The rarer replies, in both languages. A step is a text, "#n" to tap a button or "+n" days."""

import pytest

PREPAID = "/plan congstar-prepaid | /topup 15"
OWN = "/myplan 9,99 € 28 Tage Allnet 25 GB | /topup 50"
WORLD = f"{PREPAID} | /book world-2017"
ACCOUNT = [
    ("/help", "Ich speichere", "I store"),
    ("/import", "FRITZ!Box", "FRITZ!Box"),
    ("/export", "nichts zu exportieren", "nothing to export"),
    ("/plan | #10", "Smart L: 14,99 €", "Smart L: 14.99 €"),
    ("/start | #10 | 9 Cent pro Minute und SMS | #1", "5,00 €", "5.00 €"),
    ("/plan congstar-smart-s | /balance", "6,99 € offen", "6.99 € unpaid"),
    ("/plan congstar-smart-s | /balance 9", "noch offen", "still unpaid"),
    ("/plan congstar-smart-s | +181 | /balance", "nicht mehr abgebucht", "no longer debited"),
    ("/plan xtra-triple | /topup 10 | +31", "Konditionen noch", "conditions hold until"),
    ("/plan xtra-triple | /data 1 MB", "nicht für die Tagesflat", "not cover the day flat"),
    ("/plan xtra-card | /cancel", "keine Option", "no option"),
    ("/plan eplus-smallbusiness-s | /plan cards=3 | /history", "cards=3", "cards=3"),
    ("/plan eplus-smallbusiness-s | /plan cards=0", "von 1 bis 999", "from 1 to 999"),
    ("/plan eplus-business-s | /plan eplus-partner", "erlaubt die Preisliste", "allows no change"),
    ("/plan eplus-business-s | /data 11 KB wap", "0,1172 €", "0.1172 €"),
    ("/plan eplus-business-s | /service", "such mit einem Wort", "search with a word"),
    ("/plan eplus-business-s | /cost ringtone | #0", "1,99 €", "1.99 €"),
    ("/plan eplus-telemetry | /data 1 MB", "nach Zeit", "by time"),
    ("/plan eplus-private-line-m | /call 030 23125001 5 s", "Mindestpreis", "minimum price"),
    ("/plan duo-clever | /trip Schweiz", "verreist nicht", "does not travel"),
    (f"{PREPAID} | /plan congstar-prepaid", "schon dein Tarif", "your plan already"),
    (f"{PREPAID} | /plan cards=2", "„cards“", "“cards”"),
    (f"{PREPAID} | /cancel congstar-prepaid", "keine Option", "not an option"),
    (f"{PREPAID} | /book speedon", "Surf Flat 200, ", "Surf Flat 200, "),
    (f"{PREPAID} | /book surf-3000", "wartet auf Guthaben", "waits for money"),
    (f"{PREPAID} | /book surf-3000 | /cancel surf-3000", "ist beendet", "has ended"),
    (f"{PREPAID} | /book surf-500 | /book surf-500", "schon gebucht", "booked already"),
    (f"{PREPAID} | /book surf-500 | /options | #0", "bis 27.05.", "by 27 May"),
    (f"{PREPAID} | /book surf-500 | /history | #0", "Ziffer 8.3", "section 8.3"),
    (f"{PREPAID} | /book surf-500 seit 1.5. | /history", "seit 01.05.", "since 1 May"),
    (f"{PREPAID} | /book surf-500 seit nie", "„nie“", "“nie”"),
    (f"{PREPAID} | /book surf-day | /cancel surf-day | +1", "beendet", "ended on"),
    (f"{PREPAID} | /book surf-day | /cancel surf-day | /cancel surf-day", "schon", "already"),
    (f"{PREPAID} | /book travel-surf | /balance", "gilt ab 05.05.", "takes effect on 5 May"),
    (f"{PREPAID} | /book travel-surf | +1 | /book day-pass Kolumbien", "Kolumbien", "Colombia"),
    (f"{PREPAID} | /book travel-surf | +1 | /data 1 MB in den USA", "gesperrt", "blocked"),
    (f"{PREPAID} | /call 5 min nach Polen | #1", "7,45 €", "7.45 €"),
    (f"{PREPAID} | /call 0900 1123456 1 | /statement", "1 Eintrag ohne", "1 entry without"),
    (f"{PREPAID} | /cost in Polen | #3", "0,09 €", "0.09 €"),
    (f"{PREPAID} | +2 | /balance 15", "wie bei mir", "the same as mine"),
    (f"{PREPAID} | +2 | /balance 15 | /topup 5 gestern", "steckt schon", "already includes"),
    (f"{PREPAID} | Noch 2 GB übrig", "kein Datenvolumen", "no running data allowance"),
    (f"{PREPAID} | /settings | #1 | 3", "unter: 3,00 €", "below: 3.00 €"),
    (f"{PREPAID} | /settings blau", "/settings 5 €", "/settings 5 €"),
    (f"{PREPAID} | /sms 0171 3920001 o2 | /settings", "Netz: 1", "network: 1"),
    (f"{PREPAID} | /forecast gestern", "„gestern“", "“gestern”"),
    (f"{PREPAID} | /advise blau", "„blau“", "“blau”"),
    (f"{PREPAID} | /advise 44000 min", "keinen Monat", "No month"),
    (f"{WORLD} | /data 5 MB in Thailand", "Monatslimits von 59,50 €", "monthly limit of 59.50 €"),
    (f"{WORLD} | /data 5 MB in Thailand | /data 1 MB in Thailand", "erreicht", "is reached"),
    (
        f"{WORLD} | /book fair-use-surcharge | /call 030 23125001 1 in Spanien",
        "0,0381 € Aufschlag",
        "0.0381 € surcharge",
    ),
    (f"{OWN} | /myplan SIM verfällt nach 2 Monaten | /balance", "bis 04.07.", "until 4 Jul"),
    (f"{OWN} | /myplan SIM verfällt nach 2 Monaten | +32", "verfällt am 04.07.", "on 4 Jul"),
    (f"{OWN} | /myplan SIM verfällt nach 2 Monaten | +62", "verfallen", "SIM expired"),
    (f"{OWN} | /myplan Tagesflat 0,99 €, 11 Cent pro Minute", "0,11 € je", "0.11 € a"),
    (f"{OWN} | /myplan 20 € im Monat unbegrenzt Daten SMS-Flat", "ohne Limit", "Unlimited data"),
    (f"{OWN} | /myplan Option | 2 € 30 Tage 1 GB | #2", "Entfernt", "Removed"),
    (f"{OWN} | /myplan 9,99 € 77 Birnen", "77", "77"),
    (f"{OWN} | /service", "keine einmaligen", "no one-off"),
    (f"{OWN} | Guthaben: 12,34 EUR. Noch 3 GB übrig.", "noch 3 GB", "3 GB left"),
]
LOOKING_AHEAD = [
    (f"{OWN} | /trip Schweiz 7 Tage", "Aufenthalt Schweiz 24 Cent", "in Switzerland 24 cents"),
    (f"{OWN} | /compare | 9,99 € 28 Tage Allnet 25 GB", "gleich viel", "cost the same"),
    (f"{OWN} | /compare 5 € im Monat 1 GB | #0 | #0 | #0 | #3", "reicht aber", "does not cover"),
    ("/plan congstar-smart-s | /trip Spanien 3 Tage", "Günstiger bekommst", "no cheaper way"),
    ("/plan xtra-triple | /advise 0 min 0 sms 1 GB", "laufen gedrosselt", "is throttled"),
    (f"{PREPAID} | /book sms-3000 | /advise 9 min 1 sms 0 MB", "lohnt sich", "not paid for itself"),
    (
        f"{PREPAID} | /book surf-200 | /advise 0 min 0 sms 1 GB | #0",
        "Surf Flat 1000 kannst du erst danach",
        "Surf Flat 1000 only after that",
    ),
]


async def play(user, script):
    for step in script.split(" | "):
        if step.startswith("#"):
            answer = await user.tap(user.labels[int(step[1:])])
        elif step.startswith("+"):
            await user.world.wait(days=int(step))
            answer = user.read()
        else:
            answer = await user.say(step)
    return answer


@pytest.mark.parametrize("scripts", [ACCOUNT, LOOKING_AHEAD], ids=["account", "looking ahead"])
@pytest.mark.parametrize("language", ["de", "en"])
async def test_each_says_what_matters(world, scripts, language):
    start, wrong = world.now, []
    for user_id, (script, german, english) in enumerate(scripts, 10):
        world.now = start
        answer = await play(world.person(user_id, language), script)
        if (german if language == "de" else english) not in answer:
            wrong.append(f"{script}: {answer}")
    assert not wrong, "\n".join(wrong)


async def test_four_months_of_roaming_bring_one_warning(world):
    user, answers = world.person(7, "en"), []
    await play(user, WORLD)
    for _ in range(20):
        answers.append(await play(user, "/sms 0171 3920001 in Spanien"))
        await world.wait(days=7)
    assert [n for n, answer in enumerate(answers) if "For 4 months" in answer] == [18]


async def test_a_voice_message_and_a_file_that_telegram_withholds_are_answered(world, user):
    voice = {"file_id": "a", "file_unique_id": "a", "duration": 1}
    assert "Text und Dateien" in await user.do(world.telegram.message(user.id, voice=voice))
    world.telegram.fail("getFile", 400)
    assert "finde die Datei nicht" in await user.send("time,kind\n")
