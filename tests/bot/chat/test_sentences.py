"""Every sentence of a message is accounted for, and an objection is not met with a repeat."""

import pytest

from bot.words.messages.wording.full_stops import sentences_of
from tests.support.logs import at


@pytest.mark.parametrize(
    "parts",
    [
        ["I topped up 15.", "Remind me on 3 January.", "When is the next debit?"],
        ["Das Handy zeigt 8,25.", "Wann wird das nächste Mal abgebucht?"],
        ["Ich wechsle am 1. Februar und zahle ca. 10 Euro mehr"],
        ["They offer 40 GB for 19.99. That is a good deal"],
        ["They offer 40 GB for 20 euros.", "Is that a good deal?"],
        ["I topped up 10.", "Max has 3 GB left."],
        ["Mach den Wechsel am 25. lieber zu Penny"],
        ["next monday, remind me to top up"],
        ["I called mum. 20 minutes"],
        ["Doch, bitte eintragen! 15 Euro aufgeladen"],
    ],
)
def test_where_sentences_end(parts):
    assert sentences_of(" ".join(parts)) == parts


@pytest.fixture
async def priya(world):
    world.now, user = at("2026-12-19 12:00"), world.person(8, "en")
    await user.say("I have ALDI TALK Tarif S", "yes", "14.10", "today")
    return user


async def test_a_question_waits_and_what_is_told_comes_first(world):
    world.now, user = at("2026-12-19 12:00"), world.person(8, "en")
    await user.say("I have ALDI TALK Tarif S", "yes", "14.10", "/cost")
    # The debit's day still answers after /cost has asked back: 8 December + 28 days.
    assert "5 Jan 2027" in await user.say("Tuesday last week")
    said = await user.say("what is my balance? topped up 10 and sent 3 texts")
    assert "24.10 €" in said and "14.10 €" not in said
    await user.say("what does a call to Turkey cost?", "is there anything cheaper?")
    # It is no answer to "how many minutes?".
    assert "Topped up 15.00 €" in await user.say("topped up 15")
    await user.say("20 min", "/balance")
    assert "15 GB per 30 days" in await user.say("about 15 gb")
    await user.say("what about fraenk?")
    assert "what fraenk costs there" in await user.say("does it work in Switzerland?")
    said = await user.say("off on 12 February, remind me a day before to pack")
    assert "11 Feb 2027" in said and "not sure" not in said
    await user.say("remind me to shop", "/balance")
    assert "remind you on 25 Dec 2026" in await user.say("friday")
    assert "2027 at" not in await user.say("remind me to pay", "it was debited on 8 December")
    await user.say("I'm going to Spain", "/balance")
    assert "Spain, 7 days" in await user.say("a week")
    assert "After that" in await user.say("what is my balance?", "and after that?")
    assert "After that" in await user.say("what is my balance?", "and after the debit?")
    assert "expires" not in await user.say("and next month?")
    assert "No question is open" in await user.say("/balance", "nee doch nicht")
    assert "Incoming call" in await user.say("plumber called, 12 min")
    assert "12 min" in await user.say("nee doch nicht")
    assert "All right" in await user.say("ok I'll think about it")
    assert "my son" in await user.say("my son topped up 10", "how long will his money last?")
    await user.say("/sim Tim", "/myplan 5 € alle 4 Wochen 2 GB", "8", "today", "/sim me")
    assert "Tim" in await user.say("how long will his money last?")
    assert "Tim" not in await user.say("We go to Peru for 7 days, what does it cost on my phone?")


async def test_two_sentences_on_a_contract_get_one_reply(world):
    user = world.person(8, "en")
    await user.say("/myplan Vodafone 44.99 a month, 25 GB, unlimited calls, 24 month contract")
    assert "did not understand" not in await user.say("can I cancel today")
    await user.say("15 March 2025")
    said = await user.say("texts are free too. And 15 euros of it is for my iPhone")
    assert said.count("Draft") == 1 and "calls and SMS" in said and "15.00 €" in said
    await user.say("yes", "what about fraenk?")
    assert "fraenk" not in await user.say("ab Oktober kostet mein Vertrag 49,99")
    await user.say("no")
    said = await user.say("Ich habe heute gekündigt, Bestätigung ist da")
    assert said.count("is cancelled") == 1
    # Tim's first fee waits for money, so he has spent nothing.
    await user.say("/sim Tim", "/plan congstar-prepaid-smart-m")
    assert "Tim: 0.00 €" in await user.say("what did we spend this year?")


async def test_an_answer_may_say_more_and_an_unclear_question_ends_the_subject(world):
    world.now, user = at("2026-12-19 12:00"), world.person(8, "en")
    said = await user.say("I have ALDI TALK Tarif S", "yes", "14.10", "I activated it on the 10th")
    assert "7 Jan 2027" in said  # 10 December + 28 days
    await user.say("my mum lives in Turkey", "called mum for 25 minutes")
    assert "Call to a landline (Türkiye), 25 min" in await user.say("Turkey, landline")
    for name in ("Noah", "Ella"):
        await user.say(f"/sim {name}", "/myplan 5 € alle 4 Wochen 2 GB")
    said = await user.say("how much should I put on each kid's phone until 1 March?")
    assert "• Noah" in said and "• Ella" in said
    await user.say("what did Noah spend in December?")
    assert "not sure" in await user.say("is Noah all right then?")
    assert "spent" not in await user.say("and Ella?")


async def test_no_sentence_is_lost(priya):
    # 14.10 + 15, and 9.99 less after the debit
    said = await priya.say(
        "I topped up 15. Remind me on 3 January to shop. When is the next debit?"
    )
    assert "29.10 €" in said and "3 Jan 2027" in said and "19.11 €" in said
    said = await priya.say("How do I top up? I topped up 10 today.")
    assert said.index("Balance: 39.10 €") < said.index("With a voucher")
    assert "✅" not in await priya.say("I topped up 20 today. The payment failed though")

    said = await priya.say("i call mum on whatsapp now. i have 28 cents")
    assert "changed nothing yet" in said and "whatsapp now" in said
    assert "Balance: 0.28 €" in await priya.tap("Enter it so")


async def test_a_change_made_of_two_sentences_waits(priya):
    for text in (
        "My flight is on 10 December. My plan was renewed as usual",
        "My shift was 45 minutes. I called my boss today",
    ):
        assert "changed nothing yet" in await priya.say(text)


async def test_an_objection_is_not_met_with_the_same_answer(priya):
    first = await priya.say("what's my balance?")
    assert await priya.say("what's my balance?") == first
    assert "same answer as before" in await priya.say("how much credit do I have")
    said = await priya.say("no I mean what is my balance")
    assert "not understood your objection" in said and "14.10" not in said


async def test_a_household_and_its_reminders(priya):
    # 14.10 covers the debit of 16 January, but not that of 13 February.
    said = await priya.say("remind me 3 days before I need to top up")
    assert "9 Feb 2027" in said and "Top up by 12 Feb 2027" in said
    assert "“cancel”" in await priya.say("remind me to cancel at the end of January")
    await priya.say("My son Max has Penny Mobil Prepaid Smart", "yes", "4 euro", "1 December")
    for text in ("what do both SIMs cost per year?", "how much we pay together in one year?"):
        assert "247.42 €" in await priya.say(text)  # (9.99 + 8.99) × 365 ÷ 28
    said = await priya.say("do either of us need to top up this month?")
    assert said.startswith("The next top-up is due by 28 Dec 2026 (Max)")
    await priya.say("Max topped up 10. My balance is 3.20")
    assert "14.00 €" in await priya.say("/balance Max") and "3.20 €" in await priya.say("/balance")


async def test_a_reminder_moves_with_its_day(priya):
    await priya.say("delete that old reminder, and remind me 3 days before I need to top up")
    # 14.10 + 15 covers two debits of 9.99, but not the third on 13 March.
    assert "moves to 9 Mar 2027: “Top up by 12 Mar 2027”" in await priya.say("topped up 15")


async def test_a_request_outlasts_a_question_in_between(priya):
    await priya.say("My shift was 45 minutes. I called my boss today", "what's my balance?")
    assert "45 min" in await priya.say("yes please enter that")
    await priya.say("5 days in Switzerland in December, does data cost extra?")
    await priya.tap("Remind me before")
    await priya.say("what's my balance?")
    assert "⏰" not in await priya.say("called dad for 5 minutes on 3 December")
    assert "remind you on 27 Dec 2026" in await priya.say("we leave on 29 December")


async def test_a_couple_with_one_contract(world):
    world.now, user = at("2026-12-19 12:00"), world.person(8)
    await user.say("bin bei o2, 29,99 im monat, 30 gb, 24 monate, seit 15. märz 2025", "passt")
    await user.say("Meine Frau Ayse hat Aldi Talk S", "ja", "20", "am 10.12.")
    assert "07.02.2027" in await user.say("Erinner mich eine Woche vor der Kündigungsfrist")
    said = await user.say("Ayse hat 15 aufgeladen. Wann muss ich kündigen?")
    assert "35,00 €" in said and "14.02.2027" in said
    await world.wait(days=1)
    assert "35,00 €" in await user.say("Wie viel hat sie noch?")


async def test_my_and_his_never_change_places(priya):
    await priya.say("My son Max has Penny Mobil Prepaid Smart", "yes. he has 4 euro", "1 December")
    assert "Balance: 19.00 €" in await priya.say("Max topped up 15")
    assert "My SIM" in await priya.say("no my balance 7.20")
    assert "Max" in await priya.say("can i buy him more data")
    await priya.say("Max says his internet finished. I have 12 gb left")
    assert (await priya.tap("Enter it so")).startswith("📱 My SIM")


async def test_a_question_neither_swallows_nor_nags(priya):
    assert "29.10 €" in await priya.say("topped up 15, does my internet work again?")
    assert "How many days" in await priya.say("how much for a trip to Spain?", "banana please")
    assert "How many days" not in await priya.say("mango please")
    await priya.say("Switzerland is included", "what's my balance?")
    assert "Saved" in await priya.say("yep save the change")


async def test_a_request_that_must_wait_has_a_button(user):
    await user.say("Guthaben: 3,50 €, und was kostet eine SMS?", "nein")
    assert "0,09 €" in await user.tap("Weiter damit")
    await user.say("bei penny waren 10 startguthaben dabei, jetzt sind noch 1,01 drauf", "ja")
    assert await user.balance() == "1,01 €"


async def test_a_week_before_means_the_deadline_first(world):
    world.now, user = at("2026-12-19 12:00"), world.person(8)
    await user.say("bin bei o2, 29,99 im monat, 30 gb, 24 monate, seit 15. märz 2025", "passt")
    await user.say("erinner mich ne woche vorher")
    assert "am 07.02.2027" in await user.tap("07.02.2027")  # notice is due by 14 February
    await user.say("Mein Sohn hat auch ein Handy, Aldi Talk S. Kannst du das auch überwachen?")
    assert "Stimmt das?" in await user.say("Jonas")


async def test_a_balance_is_not_the_amount_of_a_top_up(user):
    assert "aufgeladen" not in await user.say("/topup", "Der Automat sagt ich habe 17,96 Guthaben")
    assert "10,00 € aufgeladen" in await user.say("/topup", "das waren 10 Euro")


async def test_advice_stays_with_the_sim_that_it_began_on(priya):
    await priya.say("I use 7 GB a month")
    await priya.say("my wife's on o2, pays 29.99 for 20 GB. Could she save too?")
    assert "o2: 29.99 €" in await priya.say("new sim")
    await priya.say("yes", "skip", "what is cheaper for her? she uses 5 GB")
    for text in ("I did not say o2. any network is ok", "i think prepaid is better"):
        assert (await priya.say(text)).startswith("📱 Wife")
    await priya.say(
        "stop", "am I paying too much?", "cheapest with 3 GB", "no that was for my wife"
    )
    assert "figures: 7 GB" in await priya.say("am I paying too much?")


async def test_the_words_of_a_button_are_a_tap(priya):
    await priya.say("my mum lives in Spain, how much is a call?", "called mum 10 minutes")
    assert "Balance: 11.84 €" in await priya.say("to spain of course")  # 14.10 − 10 × 0.2261
    await priya.say("/delete", "yes delete all")
    assert "11.84 €" in await priya.say("/balance")


async def test_a_reminder_takes_neither_a_trip_nor_a_deed_beside_it(priya):
    await priya.say("what does a trip to Switzerland cost?")
    assert "I will remind you" in await priya.say("remind me three days before the debit")
    await priya.say("in April I go to Poland for one week, will internet work there?")
    # The next debit is on 16 January.
    said = await priya.say("remind me 2 days before every payment please")
    assert "14 Jan 2027" in said and "every 28 days" in said
    await priya.say("in April I go to Poland for one week, will internet work there?")
    assert "which day do you leave" in await priya.say("remind me 2 days before please")
    said = await priya.say("stop", "i cancel yesterday. pls remind me 20 february order new sim")
    assert "20 Feb 2027" in said and "prepaid, so no notice period runs" in said
