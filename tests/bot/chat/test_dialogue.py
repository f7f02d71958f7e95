"""What people say between and instead of answers."""

import pytest


@pytest.mark.parametrize("word", ["Abbrechen", "doch nicht", "never mind", "/cancel"])
async def test_a_question_can_be_left(user, word):
    assert "bleibt alles" in await user.say("/topup", word)
    await user.say("5")
    assert await user.balance() == "15,00 €"


async def test_cancel_still_reaches_the_options(user):
    await user.say("/book surf-500", "/topup", "/cancel")
    assert "Welche Option" in await user.tap("Eine Option kündigen")


async def test_yes_and_no_answer_the_question_just_asked(user):
    await user.say("Dein Guthaben beträgt 8,20 Euro", "nein danke")
    await user.say("Dein Guthaben beträgt 7,20 Euro", "/help", "ja")
    assert await user.balance() == "15,00 €"
    assert "Guthaben: 6,20 €" in await user.say("Dein Guthaben beträgt 6,20 Euro", "Ja, bitte!")


@pytest.mark.parametrize("wish", ["Lösch meine Daten", "Konto löschen", "delete my account"])
async def test_erasing_takes_a_tap(user, wish):
    assert "Wirklich alles löschen?" in await user.say(wish, "ja")
    assert await user.balance() == "15,00 €"


async def test_the_set_up_outlasts_answers_that_do_not_work(world):
    user = world.person(7)
    await user.say("/start")
    await user.tap("Eigenen Tarif")
    assert "in einer Zeile" in await user.say("Acme Talk")
    assert "7 Zwerge" in await user.say("8,99 € im Monat 7 Zwerge")
    assert "Acme Talk S: 8,99 € im Monat" in await user.say("Acme Talk S 8,99 im Monat 15 GB")
    assert "zuletzt abgebucht" in await user.say("ja", "10 €", "12/05")
    assert "Nächste Abbuchung für Acme Talk S: 01.06.2026" in await user.say("1.5.")


async def test_an_advert_without_a_command_changes_nothing_before_a_tap(user):
    assert "nach einem Tarif" in await user.say("8,99 € alle 4 Wochen Allnet 15 GB")
    assert "Tarif: congstar Prepaid" in await user.say("/balance")
    assert "8,99 € je 28 Tage" in await user.tap("Angebot vergleichen")


@pytest.mark.parametrize(
    ("text", "piece"),
    [
        ("Danke!", "Gern"),
        ("nein, es waren 7 Minuten", "Bearbeite deine Nachricht"),
        ("/guthaben", "Meinst du /balance?"),
        ("/aufladen 15", "Meinst du /topup?"),
        ("/topup £10", "Betrag in Euro"),
        ("£10 aufgeladen", "Wie viel hast du aufgeladen"),
        ("/data 2 BG", "in MB oder GB"),
        ("/call 030 23125001 5.30", "„5.30“"),
        ("Was kostet ein WhatsApp-Anruf nach Indien?", "nur Daten"),
        ("/advise 100 min nach Indien 5 GB", "Indien 100 min"),
        ("/advise Allnet 20 GB", "Wie viele Minuten"),
        ("/compare congstar-smart-m", "Smart M: 9,99 € je 30 Tage"),
        ("/trip Schweiz vom 20.12. bis 27.12.", "Schweiz, 8 Tage"),
        ("/trip Schweiz 20.-27.12.", "Schweiz, 8 Tage"),
        ("/trip Spain 20 Dec to 3 Jan", "Spanien, 15 Tage"),
        ("/trip Spain 1 May - 10 May", "Spanien, 10 Tage"),
    ],
)
async def test_the_reply_fits_and_nothing_is_charged(user, text, piece):
    assert piece in await user.say(text)
    assert await user.balance() == "15,00 €"


@pytest.mark.parametrize("text", ["/topup 1500", "/data 500"])
async def test_a_suspect_amount_comes_with_its_undo_button(user, text):
    await user.say(text)
    assert "Guthaben: 15,00 €" in await user.tap("Rückgängig")


async def test_a_pass_leads_to_the_option_that_it_needs(user):
    await user.say("/book day-pass Spanien")
    assert "ist gebucht" in await user.tap("Travel & Surf", "Buchen")
