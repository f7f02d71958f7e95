"""The rule for a message that names nobody, and how another person's SIM is added and addressed."""

import pytest

from bot.chat.render.possessives import of_another
from bot.services.sims.owners import is_the_user, speaks_of_self
from bot.words import Intent
from bot.words.own.renaming import renaming_in
from bot.words.subjects.people import first_name_in, newcomer_in, read_household_request


@pytest.mark.parametrize(
    ("text", "is_self"),
    [
        ("bis wann bin ich dann gebunden?", True),
        ("wie viel hab ich diesen Monat auf der Rechnung?", True),
        ("was kostet mich das?", True),
        ("which network am I on?", True),
        ("ich dachte, das ist umsonst", False),
        ("wie viel muss ich aufladen?", False),
        ("kann ich das kündigen?", False),
        ("erinner mich morgen", False),
        ("how much do I need to top up?", False),
        ("is that enough for my son?", False),
    ],
)
def test_who_speaks_of_themselves(text, is_self):
    assert speaks_of_self(text) == is_self


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (
            "meine Tochter Elif hat Lidl Connect Prepaid, kannst du die auch mit reinnehmen?",
            ("Tochter", "Elif", "Lidl Connect Prepaid"),
        ),
        ("Can I add my son's phone as well? He's on congstar", ("son", "", "congstar")),
        ("Füg meine Tochter Lena hinzu, sie hat Lidl Connect", ("Tochter", "Lena", "Lidl Connect")),
        (
            "Meine Tochter hat Aldi Talk S. Kannst du die mit überwachen?",
            ("Tochter", "", "Aldi Talk S"),
        ),
        ("add 10 euros for Lena", None),
        ("add a call with my mum", None),
        ("can I add my mum as a favourite?", None),
        ("my son gave me a new sim", None),
        ("add a data pack for my son", None),
        ("kannst du 10 Euro für meinen Sohn hinzufügen", None),
    ],
)
def test_who_is_added(text, parts):
    meaning = read_household_request(text)
    assert (newcomer_in(text) if meaning and meaning.intent == Intent.ADD_SIM else None) == parts


def test_a_provider_is_no_first_name():
    assert first_name_in("Wie viel Guthaben hat Mia?") == "Mia"
    assert first_name_in("Frank hat 10 GB") == "Frank"
    assert first_name_in("fraenk hat 10 GB") is None


@pytest.mark.parametrize(
    ("language", "text", "reworded"),
    [
        ("de", "Dein Guthaben bei deinem Anbieter", "Das Guthaben bei dem Anbieter"),
        ("de", "dein jetziger Tarif, dein ganzes Volumen", "der jetzige Tarif, das ganze Volumen"),
        ("de", "Du hast <b>5 €</b> ausgegeben", "Lena hat <b>5 €</b> ausgegeben"),
        ("de", "deine Nachricht, deiner SIMs, „dein Tarif“", None),
        ("de", "Deine Daten: es bleiben dir 2 GB", "Die Daten: es bleiben 2 GB"),
        ("en", "Your balance and your next fee", "Lena’s balance and Lena’s next fee"),
        ("en", "like “I use 10 GB”", "like “Lena uses 10 GB”"),
        ("en", "your message, “your plan”", None),
    ],
)
def test_another_persons_things_are_not_yours(language, text, reworded):
    assert of_another(text, "Lena", language) == (reworded or text)


def test_whoever_picks_anothers_plan_still_has_things_of_their_own():
    assert is_the_user("Kann ich das iPhone behalten?") and is_the_user("I want to cancel")
    assert not is_the_user("I want the Telekom network")


async def test_a_mother_and_her_son(world):
    user = world.person(7, "en")
    await user.say("Lidl Connect", "I have Smart S, 7.99 every four weeks with 15 gigs", "yes")
    await user.say("12", "today", "Can I add my son's phone as well? He's on congstar prepaid")
    assert "Prepaid Allnet M" in await user.say("Oliver")
    await user.tap("Prepaid Allnet M")
    assert "Oliver’s balance" in await user.say("yes")
    await user.say("he has 4 euros left", "today")
    assert (await user.say("when is the next debit?")).startswith("📱 Oliver")
    for text in ("which network am I on?", "not Oliver, which network is my own phone on?"):
        assert (await user.say(text)).startswith(
            "📱 My SIM\nLidl Connect Smart S uses the Vodafone"
        )
    assert "Lidl Connect Smart S uses" not in await user.say("Hat 1&1 nicht auch o2 Netz?")
    for_me = await user.say("Ich nehme ab 15. März das congstar Jahrespaket für mich")
    assert for_me.startswith("📱 My SIM") and "Oliver" not in for_me
    await user.tap("Do not switch after all")
    assert (await user.say("how much data has he got left?")).startswith("📱 Oliver")
    assert "Which SIM is that for?" in await user.say("I topped up 15")
    assert "Balance: 19.00 €" in await user.say("Oliver")  # 4 + 15
    moved = await user.say("balance?", "no, the 15 was for my phone, not Oliver's")
    assert "Balance: 4.00 €" in moved and "Balance: 27.00 €" in moved  # 12 + 15
    held = await user.say("Oliver topped up 20. In my dreams, that is.")
    assert held.startswith("📱 Oliver") and "changed nothing yet" in held
    assert "cannot watch a spending limit" in await user.say("warn me if I spend over 10 € a month")
    # (7.99 + 10.00) × 365 ÷ 28 ÷ 12
    assert "Top up about 19.54 €" in await user.say("how much must we top up a month?")
    # June has two debits each, on the 1st and on the 29th: 2 × (7.99 + 10.00)
    assert "Together 35.98 €" in await user.say("what will we pay next month?")
    assert "rule of thumb" in await user.say("how many hours of netflix is that")
    assert "“Mia”" in await user.say("how much is left for Mia?")
    # 7.99 and 10.00, each × 365 ÷ 28 ÷ 12
    assert "Together 19.54 € a month" in await user.say("who pays the most?")

    # 10.00 × 365 ÷ 28
    assert "130.36 € a year" in await user.say("how much do I pay for Oliver a year?")
    assert "Really remove “Oliver”?" in await user.say("remove Oliver's SIM")

    await user.say("no", "Oliver")
    await world.wait(days=1)
    assert (await user.say("balance?")).startswith("📱 My SIM")
    await world.wait(days=25)
    assert "📱 Oliver" in user.read()
    # Only the reply to the warning needs no name.
    assert "📱 Oliver\n✅" in await user.say("topped up 10")
    assert (await user.say("and me 5")).startswith("📱 My SIM\n✅ Topped up 5.00 €")
    both = await user.say("Oliver topped up 7 and I 3")
    assert "Oliver\n✅ Topped up 7.00 €" in both and "My SIM\n✅ Topped up 3.00 €" in both


async def test_a_plan_for_a_child_leaves_the_own_usage_alone(world):
    user = world.person(7, "en")
    await user.say("/myplan 35 € im Monat Allnet 30 GB auf Rechnung", "I use 8 GB a month")
    assert "Which SIM" in await user.say("Which plan is best for my son? He uses 5 GB")
    advice = await user.tap("New SIM")
    assert "📱 Son" in advice and "5 GB per 30 days" in advice and "You can save" not in advice
    assert "8 GB per 30 days" in await user.say("am I paying too much?")
    await user.say("add a sim for my daughter")
    assert "How much mobile data" in await user.say("she hasn't got one yet, that's why I'm asking")


async def test_a_father_and_his_daughter(world):
    user = world.person(7)
    await user.say("/myplan 19,99 € im Monat Allnet 30 GB auf Rechnung")
    await user.say("Nimm meine Tochter Milica hinzu, sie hat Aldi Talk S", "ja")
    assert "18.05.2026" in await user.say("Sie hat 4,50 drauf und das Paket läuft noch bis 18. Mai")
    for text in ("Was zahle ich für beide zusammen im Monat?", "was kosten die zwei Handys?"):
        assert "Zusammen 30,84 € im Monat" in await user.say(text)  # 19.99 + 9.99 × 365 ÷ 28 ÷ 12
    assert "4,50 €; aufladen bis 17.05.2026" in await user.say("Wann müssen wir aufladen?")
    await user.say("Milica hat 15 Euro aufgeladen")
    for text in ("nein AUFGELADEN, wieviel", "Wie hoch ist die Aufladung insgesamt gewesen?"):
        assert "15,00 € aufgeladen, zuletzt" in await user.say(text)
    asked = "Sag mir immer drei Tage vor der Abbuchung Bescheid"
    assert "15.05.2026 um 10:00, danach je 28 Tage" in await user.say(asked)
    await user.say("die nächste Abbuchung ist am 20.5.")
    await world.wait(days=13, hours=12)
    assert "Die nächste kommt am 14.06.2026" in user.read()  # 20 May + 28 − 3 days


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("rename Son to Daniel", ("Son", "Daniel")),
        ("His name is Daniel by the way", ("he", "Daniel")),
        ("can you call my son Daniel instead of Son", ("my son", "Daniel")),
        ("benenn Tochter in Lea um", ("Tochter", "Lea")),
        ("mein Sohn heißt übrigens Jonas", ("mein Sohn", "Jonas")),
        ("mein Tarif heißt Smart", None),
        ("my name is Grace", None),
        ("call my son tomorrow", None),
    ],
)
def test_a_new_name(text, names):
    assert renaming_in(text) == names


async def test_each_person_gets_their_own_figures(world):
    user = world.person(7, "en")
    await user.say("I have Lidl Connect Smart XS, there is 12 euros left on it", "yes", "today")
    await user.say("add my son", "Aldi Talk S", "yes", "4")
    await user.say("what do we pay together?", "today")
    assert "“Daniel”" in await user.say("Daniel has already used 20 GB, will he run out?")
    assert "is now called “Daniel”" in await user.tap("Son")
    answer = await user.say("could we save money? I use 3 GB, Daniel uses about 20")
    mine, _, his = answer.partition("📱 Daniel")
    assert "figures: 3 GB" in mine and "figures: 20 GB" in his
    # Two fees each, on 1 and 29 June: 9.98 is covered by 12, and 19.98 − 4 is missing.
    assert "Together 15.98 €" in await user.say("how much do we both need to top up until 30 June?")
    assert (await user.say("Daniel used up all his data, what can I do?")).startswith("📱 Daniel")
    assert "replaces Lidl Connect Smart XS" in await user.say("I am with fraenk")
    await user.tap("For another SIM")
    assert "📱 Mum\n📝" in await user.say("Mum")
    await user.say("no", "/sim remove Mum")
    await user.tap("Yes, remove")
    call = await user.say("my son called Spain for 10 minutes")
    assert call.startswith("📱 Daniel\nCall") and "Undone" in await user.say("undo")
    # (4.99 + 9.99) × 365 ÷ 28 ÷ 12, each rounded
    assert "16.27 € a month" in await user.say("how much do we have to top up each month?")
    assert "Usage counts" in await user.say("what do we pay per month with calls?")
    trip = await user.say("We go to Switzerland for 7 days, what does that cost?")
    assert trip.count("no price known") == 1 and "My SIM · 📱 Daniel" in trip


async def test_what_was_spent(world):
    user = world.person(7, "en")
    await user.say("/myplan Vodafone 34,99 € im Monat Allnet 30 GB auf Rechnung")
    assert "Which SIM" not in await user.say("fraenk has no set-up fee")
    await world.wait(days=7)
    await user.say("my bill is 52.99 altogether, 18 € of that is for the phone", "yes")
    answer = await user.say("why was I charged 3.17?")
    # The debits add up to the bill: 34.99 + 18 = 52.99.
    assert "34.99 €" in answer and "18.00 €" in answer and "52.99 €" not in answer
    await user.say("switching to fraenk on 4 June")
    await world.wait(days=28)
    at_one = await user.say("what did vodafone cost me in total since May?")
    assert "52.99 € at Vodafone" in at_one and "10.00 € at fraenk" in at_one
    await user.say("my June bill was 21.20")
    # 52.99 + 21.20, and 10 more for the tablet
    assert "74.19 €" in await user.say("how much did I spend since May?")
    await user.say("/sim Tablet", "/myplan 10 € im Monat Allnet 5 GB auf Rechnung")
    assert "Together 84.19 €" in await user.say("what did we spend since May?")
    both = await user.say("I've cancelled mine. Remind me on 25 June to order a sim")
    assert "fraenk is cancelled" in both and "remind you on 25 Jun" in both
