"""A correction reaches the entry that is meant, and undo takes back only the correction."""

import pytest

from bot.words import Intent, Meaning, Usage, Vocabulary, read_message, read_profile
from bot.words.own.packs import read_extra_charge, read_purchase, tells_of_refills
from bot.words.subjects.entries.amendments import read_amendments
from bot.words.subjects.entries.objections import Role, read_objection
from bot.words.subjects.sum_roles import without_empty_card
from bot.words.values.quantities import multiplied
from engine.records import Kind
from tests.support.logs import at

NOW = at("2026-12-19 12:00")
ROAMING = Meaning(Intent.COST, Usage(Kind.CALL, in_country="CH", to_country="DE", seconds=600))
CALL = Meaning(Intent.LOG, Usage(Kind.CALL, seconds=840))


@pytest.mark.parametrize(
    ("last", "text", "intents"),
    [
        (ROAMING, "Zahle ich zu viel? Ich brauche so 12 GB", "advise"),
        (
            ROAMING,
            "Ich brauche höchstens 2 GB. Geht es da nicht billiger?",
            "advise",
        ),
        (CALL, "The phone says I have 10.85 actually", "reading"),
        (None, "I bought a 15 euro voucher at the till yesterday and typed it in", "topup"),
        (None, "down to 2.5 gb now, will it last?", "reading left"),
        (None, "my call got cut off last week, balance was zero. just put 15 on", "topup"),
        (None, "Ist durchgegangen, ich hab noch 2,30. Hab jetzt 30 aufgeladen", "reading topup"),
        (None, "Es sind noch 6,13. Ich kaufe nachher eine Karte für 15 Euro", "reading"),
        (None, "hab 20 aufgeladen. die esim in istanbul hat 12 euro gekostet", "topup unknown"),
        (None, "hab 3 mal ne halbe stunde mit oma telefoniert", "log log log"),
    ],
)
def test_a_request_of_its_own(last, text, intents):
    found = read_message(text, NOW, Vocabulary(), last)
    assert [each.best.intent for each in found] == intents.split()


def test_calls_of_a_length_and_sentences_that_amend_nothing():
    assert read_profile("four calls a month, five minutes each").minutes == 20
    for text in ("der Anruf war teuer", "war der Anruf nach Kanada?", "the call was not to Spain"):
        assert read_amendments(text, NOW) == []


async def test_two_entries_of_one_message(world):
    world.now, user = NOW, world.person(8)
    await user.say("/plan congstar-prepaid", "/topup 50")
    await user.say("Gestern habe ich meine Schwester 5 Minuten angerufen und 3 SMS geschickt")
    assert "Welchen Eintrag" in await user.say("Aber meine Schwester wohnt doch in Kanada!")
    await user.say("Nein, nicht die SMS. Der Anruf war nach Kanada, die SMS nach Deutschland")
    assert await user.balance() == "42,28 €"  # 50 - 5 × 1.49 - 3 × 0.09
    assert "Es gilt wieder" in await user.say("mach das rückgängig")
    assert await user.balance() == "49,28 €"  # 50 - 5 × 0.09 - 3 × 0.09

    await user.say("Der Anruf von gestern ging nach Kanada", "ja")
    assert await user.balance() == "42,28 €"
    await user.say("20 € aufgeladen")
    assert "ersetzen" not in await user.say("hä 15,70 stimmt nicht, da waren die 7,99 dabei")
    await user.say("nein, es waren 25", "lösch das")
    assert "67,28 €" in await user.tap("Wiederherstellen")  # 42.28 + 25
    asked = await user.say("nein, das kann nicht sein, das war über WhatsApp im WLAN")
    assert "löschen?" in asked and "Aufladung" not in asked


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("Nein, die 15 Euro sind dazugekommen", (Role.ADDED, None, "15 euro", True)),
        ("sorry, typo, 23 gb not 3", (None, None, "23 gb", True)),
        ("das ist doch nicht mein Guthaben", (None, Role.LEFT, "", True)),
        ("nein, ich habe nochmal 15 aufgeladen", None),
        ("nein, wie ist mein Guthaben", None),
    ],
)
def test_objections(text, read):
    assert read_objection(text) == read


async def test_an_objection_replaces_its_entry_and_never_adds_one(world):
    world.now, user = NOW, world.person(8)
    await user.say("/plan congstar-prepaid", "/topup 50", "Mein Guthaben ist 15 Euro")
    await user.say("was kostet eine SMS", "Nein, ich meine ich habe 15 Euro aufgeladen")
    assert await user.balance() == "65,00 €"
    await user.say("was kostet eine SMS")
    assert "Aufladung 15,00 €" in await user.say("nein, ich habe 20 aufgeladen")
    assert "70,00 €" in await user.say("ja")
    await user.say("nein, das ist mein Guthaben", "ups, 16,20")
    assert await user.balance() == "16,20 €"
    await user.say("hab 10 Euro zweimal aufgeladen", "2 min telefoniert", "3 min telefoniert")
    await user.say("der 2 Minuten Anruf im Dezember ging nach Kanada, nicht gratis", "ja")
    assert await user.balance() == "32,95 €"  # 16.20 + 2 × 10 - 2 × 1.49 - 3 × 0.09
    await user.say("die Aufladung von 20 Euro war nur 10", "ja")
    assert await user.balance() == "22,95 €"
    assert "„3 mal“" in await user.say("wie lange reichen 3 mal 15 Euro")
    await user.say("lösch den Anruf nach Kanada", "Ja löschen")
    assert await user.balance() == "25,93 €"  # 22.95 + 2 × 1.49


@pytest.mark.parametrize(
    ("text", "product"),
    [
        ("6 x 7.99 for roaming", "47.94 €"),
        ("2 bons zu 15 euro", "30 €"),
        ("topped up 10 2 mal", "20 €"),
        ("topped up 10, called mum 2 mal", "topped up 10,"),
    ],
)
def test_a_count_beside_a_sum(text, product):
    assert product in multiplied(text)


@pytest.mark.parametrize(
    ("text", "cents"),
    [
        ("add 5 days of the Switzerland pass at 7.99 each to my bill", 5 * 799),
        ("hab 2 tagespässe für je 7,99 gebucht", 2 * 799),
        ("bought the day pass on 3 days, 20.97 in all", 2097),
        ("one-off extra charge 39.95 €", 3995),
        ("the day pass was 7.99", None),
    ],
)
def test_an_extra_charge(text, cents):
    assert read_extra_charge(text, None) == (cents and cents * 100)


def test_refills_and_a_pack_from_the_credit():
    assert tells_of_refills("hab 3 mal nachgebucht, hat nix gekostet")
    assert not tells_of_refills("my plan has free refills of 1 GB")
    assert read_purchase("I bought him an extra 3 GB for 4.99 from his credit", NOW).fee == 49_900


async def test_a_request_of_its_own_is_no_answer(world):
    world.now, user = NOW, world.person(8)
    await user.say("/plan congstar-smart-m", "/topup 50", "40 Minuten mit Wien telefoniert")
    # 30 and 40 minutes in 7 days are 129 and 171 in 30.
    assert "Österreich: Festnetz" in await user.say("Ich rufe sie jeden Sonntag 30 Minuten an")
    assert "Österreich 129 min (Festnetz)" in await user.tap("Festnetz")
    habit = "ich telefoniere 40 minuten in der woche"
    assert "171 min" in await user.say("/call 030 23125001", habit)
    await user.say("/myplan 9,99 € im Monat, 5 GB", "ja")
    assert "171 min" in await user.say("ab februar kostet mein tarif 11,99", habit)
    dearer = "ab februar kostet mein tarif 11,99"
    assert "Datenpaket 3 GB" in await user.say(dearer, "3 gb für 4,99 nachgebucht")
    assert "ohne Verbrauch" in await user.say("nein", dearer, "keine anrufe bis 11. februar")
    assert "lösch die Aufladung" in await user.say("die Aufladung hat gar nicht geklappt")
    assert "Aufladung 50,00 €" in await user.say("lösch die Aufladung")
    trip = "ich fahre vom 5. bis 14. februar nach spanien"
    assert "Spanien, 10 Tage" in await user.say("ich fahre in die schweiz", trip)
    assert "Noch 150 MB" in await user.say("/topup", "ich hab noch 100 mb", "ne 150")
    await user.say("bin jetzt in istanbul, hab ne esim für 12 euro gekauft mit paypal")
    assert "Türkei" in await user.say("meine mum hat mich hier 5 min angerufen kostet das was")
    await user.say("bin wieder daheim")
    assert "würde heute eintragen" in await user.say("hab über Ostern 10 Euro aufgeladen")
    assert "am 06.12.2026" in await user.say("nein", "hab zu Nikolaus 10 Euro aufgeladen")


async def test_what_a_sum_or_a_use_is_beside_other_words(world):
    world.now, user = NOW, world.person(8)
    await user.say("/plan congstar-prepaid", "/topup 17,35", "unlimited SMS")
    asked = await user.say("Bei mir sagt die Ansage 16,81. Wieso ist das weniger als bei Ihnen?")
    assert "0,54 € weniger" in asked  # 17.35 - 16.81, and no SMS was charged
    await world.wait(hours=1)
    await user.say("Guthaben war leer, hab 30 aufgeladen", "20 min telefoniert")
    await user.say("Nein, sie hat doch mich angerufen, nicht ich sie")
    assert await user.balance() == "30,00 €"


@pytest.mark.parametrize(
    ("text", "rest"),
    [
        ("15 Euro aufgeladen, vorher war nichts mehr drauf", "15 Euro aufgeladen"),
        ("had nothing left so i topped up 10", "i topped up 10"),
        ("15 aufgeladen, heute war die Karte leer", None),
        ("der Akku war leer, hab 15 aufgeladen", None),
    ],
)
def test_an_empty_card_before_a_top_up(text, rest):
    assert without_empty_card(text) == rest


def test_a_day_without_a_year_has_just_passed():
    (said,) = read_message("20 Minuten in die Schweiz am 18. Dezember", NOW, Vocabulary())
    assert said.best.usage.time == at("2026-12-18 12:00")


def test_a_report_or_a_coming_day_is_no_search_of_the_past():
    (told,) = read_message("oops, I topped up 15 on mine on 4 December", NOW, Vocabulary())
    assert (told.best.intent, told.sure) == (Intent.TOPUP, True)
    (wish,) = read_message("stop the warnings until 28 march", NOW, Vocabulary())
    assert not any(each.period for each in wish.meanings)
