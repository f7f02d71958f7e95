"""Questions about allowances, a plan's rules, the warning level and the SIM's expiry."""


async def assert_answers(user, answers):
    for question, *pieces in answers:
        answer = await user.say(question)
        assert [piece for piece in pieces if piece not in answer] == [], (question, answer)


async def test_a_package_answers_from_its_price_list(world):
    user = world.person(7)
    await user.say("/plan congstar-smart-m", "/topup 15")
    assert "weiß ich nicht" in await user.say("Bin ich gedrosselt?")
    await user.say("/call 030 23125001 30", "/data 150 MB")
    # Smart M: 9.99 € per 30 days for 100 minutes, 100 SMS and 200 MB.
    answers = [
        ("Hab ich noch Freiminuten?", "Noch 70 min von 100 min"),
        ("Reichen die Freiminuten noch für ne Stunde Telko", "Ja, ", "für 60 min", "Noch 70 min"),
        ("Reichen die Freiminuten noch für 2 Stunden?", "Nein, es reicht nicht für 120 min"),
        ("enough data left for an 80 MB podcast?", "Nein, es reicht nicht für 80 MB", "50 MB"),
        ("Ich rufe nur 10 Sekunden an. Wird auf eine volle Minute aufgerundet?", "(60/60)"),
        ("Bin ich gedrosselt?", "Einträgen nicht", "50 MB"),
        ("Warum wurden mir 9,99 abgebucht?", "Smart M", "Grundpreis: 9,99 € je 30 Tage"),
        # 9.99 − (15 − 9.99)
        ("Wann ist die nächste Abbuchung?", "am 03.06.2026", "fehlen noch 4,98 €"),
        ("Wird sekundengenau abgerechnet?", "je angefangene Minute (60/60)"),
        ("Was passiert, wenn mein Guthaben nicht reicht?", "180 Tagen", "0,09 €", "0,99 €"),
        (
            "Was passiert, wenn mein Datenvolumen aufgebraucht ist?",
            "64 kbit/s gedrosselt",
            "4,90 €",
        ),
        ("Kann ich Daten nachbuchen?", "Ja, je 200 MB für 4,90 €"),
        ("In welchem Netz bin ich?", "Telekom"),
        ("Wie früh muss ich Travel & Surf buchen?", "24 Stunden vorher"),
        ("/rules.show change", "kostenlos"),
        ("Gelten meine Freiminuten im Ausland?", "Nein", "0,28 €"),
        ("Kann ich meine Nummer mitnehmen?", "heute kostenlos", "24,99 €"),
        ("Was war mein längster Anruf?", "Am längsten", "30 min"),
        ("Gehört die Schweiz bei euch zur EU?", "Zone 2", "1,49 €"),
        ("/rules.show rollover", "verfallen", "100 min", "03.06.2026"),
        ("/data 60 MB", "gedrosselt"),
        ("Bin ich gedrosselt?", "Ja, dein Datenvolumen ist verbraucht"),
    ]
    await assert_answers(user, answers)


async def test_an_own_plan_says_what_it_does_not_know(world):
    user = world.person(7, "en")
    await user.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/topup 20")
    answers = [
        ("How many minutes left?", "Unlimited"),
        ("How much data is left?", "25 GB of 25 GB", "may really be less"),
        ("/rules.show increment", "steps do not matter"),
        ("Can I use my data in Turkey?", "I do not know"),
        ("/rules.show rollover", "expires", "I assume"),
        ("/rules.show no_money", "pauses", "Data is blocked"),
        ("/rules.show no_volume", "throttled"),
    ]
    await assert_answers(user, answers)


async def test_an_option_is_cancelled_and_kept_in_words(user):
    await user.say("/book surf-500")
    # 30 days from 4 May, with a week's notice.
    answers = [
        ("/rules.show notice", "bis 27.05.2026", "am 03.06.2026", "7 Tage"),
        ("Surf Flat kündigen", "Surf Flat 500 ist gekündigt"),
        ("Ich will die Surf Flat doch behalten", "Kündigung von Surf Flat 500 ist zurückgenommen"),
    ]
    await assert_answers(user, answers)


async def test_the_warning_level_is_set_in_words(user):
    assert "unter 5,00 €" in await user.say("Sag mir Bescheid wenn ich unter 5 Euro habe")
    # 15 − 120 × 0.09
    assert "unter 5,00 € gefallen: 4,20 €" in await user.say("/call 030 23125001 120 min")


async def test_a_stated_expiry_is_told_and_reminded_of(user):
    assert "weiß ich nicht" in await user.say("Wann verfällt meine Karte?")
    assert "am 31.05.2026 und am 23.06.2026" in await user.say("30.6.2026")
    assert "gilt bis 30.06.2026" in await user.say("Wann verfällt meine Karte?")
    told = []
    for days in (26, 1, 1, 22, 1):
        await user.world.wait(days=days)
        told.append("SIM verfällt" in user.read())
    assert told == [False, True, False, True, False]


async def test_a_bill_without_a_fee_still_falls_due(world):
    user = world.person(7)
    await user.say("/plan eplus-business-s")
    # This list bills by the calendar month.
    assert "Rechnung schließt am 01.06.2026" in await user.say("Wann ist die nächste Abbuchung?")
