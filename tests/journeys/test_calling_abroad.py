"""An English speaker on Lebara calls India and Turkey, and visits Switzerland and the UK."""

from tests.support.logs import at


async def test_international_minutes_count_and_unknown_prices_are_never_free(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "en")
    await caller.say("/start", "Lebara")
    advert = "9.99 € 28 days Allnet 15 GB 250 international minutes to India and Turkey"
    assert "250 min abroad: India" in await caller.say(advert)

    answer = await caller.say(
        "I call India 150 minutes a month and Turkey 60 minutes, 10 GB data. Which plan is best?"
    )
    assert answer.startswith("I cannot tell yet whether a switch pays.")
    assert "India 150 min, Türkiye 60 min" in answer
    assert "1. Lebara: 10.70 € per 30 days (your plan)" in answer
    # 9.99 € × 30/28 - 6.99 € × 360/365
    assert "less than 3.81 € in all" in answer
    assert "no price for calls abroad (India, Türkiye)" in answer
    assert "saves" not in answer

    answer = await caller.say("I meant 300 minutes to India")
    assert "covers calls abroad (India, Türkiye) only in part" in answer

    offer = "/compare 14.99 € 28 days Allnet 20 GB 500 international minutes to India and Turkey"
    await caller.say(offer)
    # The minutes beyond the 250 have no price, so the dearer offer may or may not pay.
    answer = await caller.say("/advise")
    assert answer.startswith("I cannot tell whether your plan is still the cheapest.")
    assert "2. Offer 1: 16.06 € per 30 days" in answer

    answer = await caller.say("/advise 10 GB, 2 weeks a year in Switzerland")
    assert "I lack prices for roaming (Switzerland)" in answer
    assert "no price known" in await caller.say("I'm going to Switzerland for a week")

    answer = await caller.say("What does EU roaming cover?")
    assert "15 GB every 28 days" in answer
    assert "Not covered: Switzerland and Turkey; the UK is up to the provider" in answer


async def test_the_country_stays_the_subject_and_a_habit_is_no_trip(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "en")
    assert "What does the plan include?" in await caller.say("Lidl", "8.99 every 4 weeks")
    await caller.tap("20 GB")
    assert "7.99 € every 28 days" in await caller.say("yes, but isn't it 7.99?")
    await caller.say("my balance is 23.40", "I paid on 3 December")
    ready = await caller.say("yes")
    assert "Balance: 23.40 €" in ready
    assert "31 Dec 2026" in ready  # 3 December and 28 days
    assert "Vodafone network" in await caller.say("which network am I on?")

    await caller.say("how much to call India for 10 mins?")
    assert "10 min: 1.20 €" in await caller.say("it is 12 cents a minute")
    answer = await caller.say("so how much for half an hour?")
    assert "(India), 30 min: 3.60 €" in answer
    assert "Germany" not in answer

    await caller.say("my plan has 40 GB now")
    assert "40 GB" in await caller.say("which change?")
    assert "stays as it is" in await caller.say("no, that is wrong")
    assert "do not know" in await caller.say("what does a call to India cost with Ortel?")
    await caller.say("my plan has 30 GB now")
    for question in ("how much data is left?", "what does half an hour to India cost?"):
        assert "not saved yet" in await caller.say(question)
    assert "30 GB" in await caller.tap("Save the change")

    habit = "I call India about 20 minutes every Sunday, what will that cost me a month?"
    assert (await caller.say(habit)).startswith("About 10.32 € a month")  # 86 min × 0.12 €
    habit = "no I'm not travelling, I call from Germany to India, 80 minutes a month"
    assert (await caller.say(habit)).startswith("About 9.60 € a month")  # 80 × 0.12 €
    assert "over the internet" in await caller.say("is there a cheaper way to call India?")
    await caller.say("how much are 20 minutes to Ukraine?")
    answer = await caller.say("app says 29 cent per minute plus 15 cent for every call")
    assert "(Ukraine), 20 min: 5.95 €" in answer  # 20 × 0.29 € + 0.15 €
    await caller.say("I call Ukraine every Sunday about half an hour")
    # 129 min × 0.29 €, and 129/30 calls × 0.15 €
    assert "38.06 €" in await caller.say("what do my calls to Ukraine cost per month?")
    await caller.say("I call Ukraine 0 minutes a month")
    assert "I enter nothing" in await caller.say("bought an esim for 12.50, 10gb")

    answer = await caller.say("I'm off to Thailand in March for two weeks")
    assert answer.startswith("Thailand, 14 days in March")
    await caller.tap("Remind me before")
    assert "2 Mar 2027" in await caller.say("4th")
    await caller.say("actually I fly on the 8th of March", "ich flieg doch erst am 9. märz")
    reminders = await caller.say("/remind")
    assert "7 Mar 2027" in reminders
    assert "2 Mar" not in reminders
    assert "while in Thailand: no price" in await caller.say("how much is 1 GB")
    assert "1 GB: 0.00 €" in await caller.tap("Within Germany")

    await caller.say("I'm in Turkey from today for 5 days")
    assert "on your trip (Türkiye) or in Germany?" in await caller.say(
        "I just called for 10 minutes"
    )


async def test_a_habit_keeps_its_country_and_line(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "de")
    await caller.say("ALDI TALK Tarif S", "ja", "30", "heute")
    await caller.say("Meine Oma wohnt in der Türkei, was kostet es, sie 20 Minuten anzurufen?")
    answer = await caller.say("türkei kostet 12 cent die minute aufs handy, festnetz 5 cent")
    assert "20 min: 1,00 €" in answer
    assert "20 min: 2,40 €" in answer
    assert "fehlen noch" in await caller.say("Sind die Anrufe in die Türkei da mitgerechnet?")

    answer = await caller.say("Ich rufe sie jeden Tag 4 Minuten an. Wie lange reicht mein Geld?")
    assert "Festnetz oder Handy?" in answer
    answer = await caller.tap("Handy")
    assert "Türkei 120 min (Handy)" in answer
    assert "14,40 € im Monat" in answer  # 120 × 0.12 €
    assert "Türkei 120 min (Festnetz)" in await caller.say("nee nicht handy, oma hat festnetz")
    assert "Türkei 120 min (Festnetz)" in await caller.say("ich ruf doch Festnetz an")
    # 9.99 € × 30/28 + 120 × 0.05 €
    assert "16,70 € je 30 Tage" in await caller.say("/advise 10 GB")
    answer = await caller.say("Wie lange kann ich mit meiner Oma telefonieren?")
    assert "Festnetz (Türkei), 600 min" in answer  # 30 € / 0.05 €
    answer = await caller.say("Gestern habe ich Oma 5 Minuten angerufen und 3 SMS geschickt")
    assert "(Türkei)" in answer
    assert "5 min: 0,00 €" not in answer
    assert "10:00: 0,25 €" in await caller.tap("5 min, Türkei")  # to her landline, 5 × 0.05 €
    assert "wie zu Hause" in await caller.say("bin in amsterdam, kostet internet da extra?")
    assert "(Türkei)" in await caller.say("und wenn ich von da oma anrufe?")
    await caller.say("was kosten 5 min zu meinem Bruder in die Türkei aufs Handy?")
    assert "(Handy)" in await caller.say("ich rufe ihn jeden Sonntag 10 Minuten an")


async def test_usage_is_changed_part_by_part_and_a_charge_needs_no_volume(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "de")
    await caller.say("ALDI TALK Tarif S", "ja", "30", "heute", "Schweiz kostet 12 Cent die Minute")
    supposed = "Und wenn ich jede Woche 20 Minuten in die Schweiz telefoniere, "
    supposed += "wieviel muss ich im Monat aufladen?"
    # 9.99 € × 365 / 28 / 12, and 86 min × 0.12 € per 30 days
    # In a twelfth of a year: 10.85 € + 10.32 € × 365 / 360
    assert "etwa 21,31 €" in await caller.say(supposed)
    answer = await caller.say("Ich telefoniere 200 Minuten im Monat")
    assert "Schweiz" not in answer
    told = "Ich rufe Mama in Serbien an, jede Woche 20 Minuten, kostet 15 Cent pro Minute"
    answer = await caller.say(told)
    assert "Serbien: 0,15 € je Minute" in answer and "Serbien 86 min" in answer
    assert "31.03.2027" in await caller.say("den ganzen März keine Anrufe")
    await caller.say("Ich telefoniere 0 Minuten im Monat nach Serbien")
    await caller.say("Ich rufe jeden Tag 2 Minuten in der Schweiz an")
    assert "Schweiz 90 min" in await caller.say("nein, eher 3 Minuten")
    answer = await caller.say("Ich telefoniere 0 Minuten im Monat in die Schweiz")
    assert "200 min" in answer
    assert "Schweiz" not in answer
    await caller.say("Ich telefoniere 80 Minuten im Monat in die Schweiz")
    # (14.99 € - 9.99 €) × 365 / 28, with the same price to Switzerland
    assert "65,18 € im Jahr teurer" in await caller.say("/compare aldi tarif m")
    assert "ohne diese Anrufe" in await caller.say("Bitte keine Schweiz mehr mitrechnen")
    assert "200 min" not in await caller.say("vergiss meine Angabe zu den Minuten")

    # Day passes go on the bill without a volume.
    skier = world.person(8, "en")
    await skier.say("/myplan Vodafone 44.99 € a month, allnet flat, 40 GB, postpaid")
    answer = await skier.say("I'm going to Switzerland, 23rd to the 2nd. Will I pay roaming?")
    assert answer.startswith("Switzerland, 11 days from 23 Dec 2026")
    assert "87.89 €" in await skier.say("the day pass is 7.99 a day")  # 11 × 7.99 €
    assert "39.95 €" in await skier.say("only bought the day pass on 5 days in the end")
    assert "84.94 €" in await skier.say("yes")  # 44.99 € + 5 × 7.99 €
    await skier.say("I paid 10 euros for a travel pass")
    assert "94.94 €" in await skier.tap("without data")

    await skier.say("we're going to England for a week on the 23rd")
    assert "How many days" in await skier.say("and skiing in Andorra in Feb?")
    answer = await skier.say("a week")
    assert answer.startswith("Andorra, 7 days in February")
    assert "in Andorra 24 cents per MB" in answer
    assert "Saved" in await skier.say("in Andorra 24 cents per MB")
    assert "Saved" in await skier.say("going to Wales for a week", "UK is included they said")
    # The passes of a trip that is over go on the bill of its last day, 2 January.
    await world.wait(days=15)
    answer = await skier.say("bought the day pass on 2 days")
    assert "15.98 € as a one-off extra charge on 2 Jan 2027" in answer  # 2 × 7.99 €
    assert "23.97 €" in await skier.say("was in Switzerland for 3 days with the day pass")
    assert "23.97 €" in await skier.say("yes", "what did Switzerland cost me in January?")


async def test_a_person_and_a_price_hold_from_the_first_sentences_on(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "en")
    await caller.say("Hello, I need help, I call my mum in Nigeria a lot and it costs too much")
    plan = "I'm on Lebara, I pay 14.99 every 28 days for 20GB and unlimited calls"
    assert "left out" not in await caller.say(f"{plan}, Nigeria is 19 cents a minute extra")
    await caller.say("yes", "22 euros", "today")
    assert "entered nothing yet" in await caller.say("called mum today 35 minutes")
    # 35 × 0.19 €
    assert "6.65 €" in await caller.tap("Log it: 35 min, Nigeria")
    # (22 € - 6.65 € - 14.99 €) / 0.19 €
    assert "1 min, at" in await caller.say("how long can I talk to mum and still renew?")
    await caller.say("I will call her twice a week now, 30 min each", "/balance")
    assert "Nigeria 129 min" in await caller.say("I only call mum once a week now")
    assert "On which days?" in await caller.say("while I am in Nigeria I will not call mum")
    await caller.say("I am in Nigeria from 22 to 29 December", "I am in Nigeria from 1 to 9 June")
    assert "no longer count" in await caller.say("the trip to Nigeria is off")
    assert "no use from 22 Dec 2026 to 29 Dec 2026" in await caller.say("/forecast")
    await world.wait(days=6)
    await caller.say("called mum 10 min")
    assert "(Nigeria), 10 min, while in Nigeria: no price" in await caller.tap("in Nigeria")
    await caller.say("I am back")
    assert "no use from 22 Dec 2026 to 24 Dec 2026" in await caller.say("/forecast")
    offer = await caller.say(
        "Lebara is who I have. my friend says Lycamobile is 9.99 every 28 days with 10 GB, "
        "unlimited calls and Nigeria for 12 cents a minute, is that better?"
    )
    assert "Lycamobile: 9.99 €" in offer and "To Nigeria: 0.12 €" in offer
    assert "know no plans" not in await caller.say("I switched to the Lycamobile one today")
    await caller.say("/myplan Ortel 14.99 € 28 days Allnet 20 GB 250 minutes to Ukraine")
    await caller.tap("Correction")
    assert "then 0.12 €" in await caller.say("after the 250 minutes its 12 cents")
    await caller.say("I call Ukraine 90 minutes every week")
    # (4 × 90 - 250) × 0.12 € × 30/28
    assert "14.14 €" in await caller.say("what do my calls to Ukraine cost per month?")
    assert "1 min: 0.12 €" in await caller.say("what if I exceed my 250 minutes?")
    assert "than your 0.12 €" in await caller.say("is Lebara or something cheaper for Ukraine?")
    assert "leaves out your usual calls" in await caller.say("I'm in Poland from 2 to 9 January")
    assert "no use from 2 Jan 2027 to 9 Jan 2027" in await caller.say("/forecast")
    answer = await caller.say(
        "there is an option for 5 euro with 200 minutes to Ukraine, worth it?"
    )
    assert "from 42 min" in answer  # 5 € / 0.12 €, the price after the included minutes


async def test_a_trip_has_only_the_dates_that_were_said_of_it(world):
    world.now = at("2026-12-19 10:00")
    guest = world.person(7, "en")
    await guest.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/topup 50")
    assert "(Ghana), 1 min" in await guest.say("what does ghana cost now")
    answer = await guest.say("its 99 cent a min to nigeria. called my brother 3 mins")
    assert "abroad (Nigeria) or within Germany" in answer
    assert "(Egypt) or in Germany" in await guest.say("in Egypt 24 cents per MB. used 50 MB")
    await guest.tap("None of these")
    answer = await guest.say("I fly to Spain on 10 January, back on 20 January")
    # 2 × 9.99 € ÷ 1.19 €, the ceiling of 2027
    assert "11 days from 10 Jan 2027" in answer and "16.79 GB" in answer
    assert "9.99 € is debited for My plan on 16 Jan 2027" in answer  # 19 December and 28 days
    assert "How many days" in await guest.say("I'm going to Spain again in the summer")
    assert "Spain, 14 days:" in await guest.say("14 days")
    assert "Italy, 4 days:" in await guest.say("going to Italy next week for 4 days")
    assert "7 days in March:" in await guest.say(
        "I'm going to Malta at the end of March for a week"
    )
    await world.wait(days=25)
    assert "on your trip (Spain)" in await guest.say("called France 5 minutes")
    await guest.tap("None of these")
    assert "while in Spain" in await guest.say("what does a 10 min call cost?")
    assert "Spain until 20 Jan 2027" in await guest.say("I'm in Spain")
    assert "8 days from 13 Jan 2027" in await guest.say("what does the trip cost?")
    assert "Travel pack" not in await guest.say("it is 60 euros a day for the hotel")
    # The phone's figure is a balance, and no price there.
    assert "a minute" not in await guest.say("das Handy sagt 80 Cent")
    await guest.say("I am back")
    await world.wait(days=1)
    assert "Spain" not in await guest.say("what does a 10 min call cost?")
    assert "on 13 Jan 2027" in await guest.say("/cost 030 23125001 5 min yesterday")
    await guest.say("we fly to Turkey from 8 March to 22 March")
    await world.wait(days=1)
    # 15 × 7.99 €, and 15 × 6.99 €
    assert "119.85 €" in await guest.say("Turkey costs 7.99 a day, what is that for the holiday?")
    assert "104.85 €" in await guest.say("the pack costs 6.99 per day")
    assert "I enter nothing" in await guest.say("getting an esim, 5 gb for 18 euro")
    assert "(3 × 15.00 €)" in await guest.say("there is a pack: 15 euro, 5 GB, 7 days")
    assert "on 8 Mar 2027" in await guest.tap("Book")
    assert "on 8 Mar 2027" in await guest.say("bought a travel pack, 5 GB for 15 euro")
    await guest.tap("It runs already")
    answer = await guest.tap("Paid by card")
    assert "is booked" in answer and "15.00 €" not in answer
    assert "paid by card: 15.00 €" in await guest.say("how much did I spend in January?")


async def test_weekly_minutes_abroad_neither_shrink_nor_hide_a_trips_price(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "en")
    await caller.say("Which plan is best for calls to India?")
    assert "into account" not in await caller.say("about 20 minutes every sunday")
    assert "India 86 min" in await caller.say("7 GB")  # 20 × 30 ÷ 7
    assert "India 43 min" in await caller.say("no, 10 minutes per week, not per month")
    await caller.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/topup 50")
    answer = await caller.say("I'm going to Spain 5 to 9 March, can I use my data there?")
    assert "5 Mar 2027: 0.00 €" in answer and "from there to India" in answer
    await caller.say("2 weeks in Thailand in January")
    await caller.tap("Remind me before")
    assert "7 Jan 2027" in await caller.say("am 9.1., zurück am 23.")
    assert "postpaid" in await caller.say("it's not prepaid, and calls are flat")


async def test_a_pack_that_starts_later_keeps_its_length_and_counts_from_its_day(world):
    world.now = at("2026-12-19 10:00")
    guest = world.person(7, "de")
    await guest.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/topup 50")
    await guest.say(
        "hab n reisepaket geholt 5 gb für 19,99 für die türkei", "gilt 14 tage ab morgen"
    )
    await world.wait(days=1)
    asked = "bin jetzt in der türkei, hab 2 gb verbraucht. wieviel is noch im paket"
    assert "25 GB" not in await guest.say(asked)
    assert "03.01.2027" in await guest.say("ja")  # 14 days from 20 December
    answer = await guest.say("wieviel is noch im reisepaket")
    assert "3 GB von 5 GB" in answer and "am Tag" not in answer
    answer = await guest.say("hab noch 2 pässe gebucht")
    assert "2 × Reisepaket Türkei 5 GB für je 19,99 €" in answer
    await guest.say("nein")
    assert "Ziel Türkei" in await guest.say("türkei anrufen kostet bei mir 99 cent die minute")

    await guest.say("mein Tarif kostet 9,99 € pro Woche", "wie viel daten hab ich noch?")
    assert "9,99 € je 7 Tage" in await guest.tap("Änderung speichern")
    await guest.tap("Verwerfen")
    assert "Daten, 5 GB" not in await guest.say("zahle ich zu viel? 5 GB")
    await guest.say("/topup 10", "ab morgen hab ich penny smart plus")
    assert "Ich rechne mit Penny Mobil" in await guest.say("vom 1. bis 5. Februar nach Spanien")
    await world.wait(days=3)
    await guest.say("/topup 5", "Tarifbeginn ist der 22.12.")
    # 9.99 € + 19.99 € for the pack, then 9.95 € + 13.99 €: the first fee moves, and stays one.
    assert "53,92 €" in await guest.say("was hab ich im dezember ausgegeben")


async def test_included_minutes_run_out_on_a_day(world):
    world.now = at("2026-12-19 00:00")
    caller = world.person(7, "en")
    await caller.say("/myplan 14.99 € 28 days 20 GB allnet 250 minutes to India", "/topup 20")
    await caller.say("my parents live in India")
    assert "India 450 min" in await caller.say("I call home 15 minutes every day")
    # 250 ÷ 15 is 16.7, so on the 17th day.
    assert "run out about 4 Jan 2027" in await caller.say("when will my India minutes run out?")
    assert "5 days from 11 Jan" in await caller.say(
        "I'm in New York Jan 11 to 15, what will it cost"
    )
    await caller.say("is Austria free?")
    assert "on your trip" not in await caller.say("I called Austria for 5 minutes")
    await caller.say("I am going to Turkey")
    assert "How many days" not in await caller.say(
        "I'm not going, I called for 25 minutes yesterday"
    )
    newcomer = world.person(9, "de")
    await newcomer.say("ALDI TALK Tarif S")
    assert "je 7 Tage" not in await newcomer.say("Ich telefoniere zweimal die Woche zehn Minuten")
    first = "Vodafone Vertrag 49,99 im Monat, 50 GB, abgeschlossen am 15. März 2025 für zwei Jahre"
    assert "Läuft seit 15.03.2025" in await world.person(8, "de").say(first)
