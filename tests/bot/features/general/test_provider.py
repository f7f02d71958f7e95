"""Notices, screenshots, PDFs and bills in the chat: each is previewed, and one tap applies it."""

from io import BytesIO

import pytest
from PIL import Image

from bot.services.imports import pictures
from engine.readers.errors import UsageError
from tests.support.pdfs import BILL_PAGES, pdf
from tests.support.screens import screenshot

PLAN = "/myplan 10 € 28 Tage Allnet 10 GB"
OFFER = " Um weitere 5 GB für 4,99 € zu buchen, antworte mit JA."
needs_ocr = pytest.mark.skipif(not pictures.can_read_pictures(), reason="needs the extra ocr")


async def test_notices_on_data_and_top_ups(world):
    user = world.person(7)
    await user.say(PLAN, "/topup 15")
    preview = await user.say("Du hast 80% deines Datenvolumens verbraucht." + OFFER)
    assert "Daten übrig: 2 GB (bei mir 10 GB)" in preview
    await user.tap("Übernehmen")
    assert "(bei mir 2 GB)" in await user.say("Dein Datenvolumen ist aufgebraucht." + OFFER)
    assert "nichts geändert" in await user.say("Dein Datenvolumen ist fast aufgebraucht." + OFFER)
    topped_up = "Dein Guthaben wurde um 20 € aufgeladen." + OFFER
    await user.say(topped_up)
    # 15 - 10 + 20
    assert "Guthaben: 25,00 €" in await user.tap("Übernehmen")
    assert "habe ich schon" in await user.say(topped_up)


async def test_notices_on_renewals(world):
    user = world.person(7, "en")
    await user.say(PLAN, "/topup 40")
    await world.wait(days=29)
    assert "agrees" in await user.say("Your plan has been renewed.")
    assert "Which balance" in await user.say("We couldn't renew your plan.")
    assert "take back my debit" in await user.say("4.20")
    assert "4.20" in await user.tap("Apply")
    assert "unpaid" in await user.say("/balance")
    await world.wait(days=5)
    await user.say("Your plan has been renewed. Your balance is €9.20.")
    await user.tap("Apply")
    balance = await user.say("/balance")
    # 4 May, 34 days and 28 more
    assert "9.20" in balance and "5 Jul 2026" in balance


async def test_the_lines_of_a_screen_become_a_reading_or_stated_usage(world):
    user = world.person(7)
    await user.say(PLAN, "/topup 15")
    assert "Wie viel Datenvolumen" in await user.say("/screen.read Guthaben  7,40 €\n3 / 10 GB")
    assert "Guthaben: 7,40 € (bei mir 5,00 €)" in await user.tap("7 GB")
    assert "Daten übrig: 7 GB" in await user.tap("Übernehmen")
    assert "In welcher Zeit" in await user.say("/screen.read Aktueller Zeitraum  12 GB")
    assert "4 GB pro 30 Tage" in await user.say("90 Tage")
    assert "4 GB" in await user.tap("Übernehmen")
    assert "nichts geändert" in await user.say("/screen.read Schöne Grüße aus Rom")


async def test_without_the_extra_a_picture_gets_what_works_instead(user, monkeypatch):
    monkeypatch.setattr(pictures, "can_read_pictures", lambda: False)
    for answer in (await user.send_photo(b"\xff\xd8\xff"), await user.send(b"\x89PNG", "a.png")):
        assert "Guthaben 12,34" in answer


@needs_ocr
async def test_a_light_photo_and_a_dark_file_are_read_and_not_stored(world, user):
    await user.send_photo(screenshot("Dein Guthaben\n#12,34 €\nNächste Abbuchung|9,99 €"))
    assert "Guthaben: 12,34 €" in await user.tap("Übernehmen")
    dark = screenshot("Mobile Datennutzung\n1.–30. Apr.\n#4,5 GB verwendet", dark=True)
    assert "4,5 GB pro 30 Tage" in await user.send(dark, "screen.jpg")
    stored = b"".join(file.read_bytes() for file in world.folder.glob("bot.db*"))
    assert b"JFIF" not in stored and b"Datennutzung" not in stored


@pytest.mark.parametrize(
    ("size", "length", "code"),
    [
        ((6000, 5000), None, "picture-too-large"),
        ((400, 2000), None, "picture-too-large"),
        ((99, 99), 45, "damaged"),
    ],
)
def test_a_picture_beyond_the_limits_is_refused_before_recognition(size, length, code):
    Image.new("1", size).save(data := BytesIO(), "PNG", compress_level=1)
    with pytest.raises(UsageError) as refused:
        pictures.picture_lines(data.getvalue()[:length])
    assert refused.value.code == code


async def test_a_pdf_bill_is_checked_and_gives_a_text_to_object_with(world, user):
    await world.wait(days=10)
    preview = await user.send(pdf(BILL_PAGES), "bill.pdf")
    # 6 May and 56 days; 0.84 € where the list has 0.63 €
    for piece in ("0,21 € zu viel", "3,86 €", "bis 01.07.2026", "§ 67"):
        assert piece in preview
    assert "3 Einträge" in await user.tap("Importieren")
    assert "Scan" in await user.send(pdf([[]]), "scan.pdf")


async def test_a_product_sheet_becomes_a_draft(world):
    sheet = [
        "Produktinformationsblatt gem. § 1 TK-Transparenzverordnung",
        "Beispiel Mobil M (Mobilfunk)",
        "Ab Verbrauch von 12 GB|||64 KBit/s",
        "Vertragslaufzeiten||Mindestvertragslaufzeit 24 Monate",
        "Entgelt (Listenpreis)||19,95 € pro Monat",
    ]
    user = world.person(7)
    draft = await user.send(pdf([sheet]), "sheet.pdf")
    assert "19,95 €" in draft and "12 GB" in draft
    await user.tap(user.labels[0])
    assert "Beispiel Mobil M" in await user.say("/balance")
    offer = pdf([[line.replace("19,95", "9,95") for line in sheet]])
    await user.do(world.telegram.document(7, "a.pdf", offer, language="de", caption="/compare"))
    await user.tap(user.labels[0])
    assert "19,95 €" in await user.say("/myplan")
    assert "nichts geändert" in await user.send(pdf([["Sehr geehrte Kundin, das kostet Sie 5 €."]]))


async def test_a_bill_replaces_the_figures_of_a_log_until_it_is_undone(world, user):
    await world.wait(days=10)
    await user.send("time,kind,number,seconds\n2026-05-05 10:00:00,call,03023125001,59\n")
    assert "Guthaben: 14,91 €" in await user.tap("Importieren")
    bill = "Datum;Uhrzeit;Zielrufnummer;Dauer;Betrag\n05.05.2026;10:01:04;03023125xxx;00:01:01;0,18"
    # 61 s are two minutes at 0.09 €, and 59 s were one.
    assert "0,09 € mehr" in await user.send(bill)
    assert "Guthaben: 14,82 €" in await user.tap("Importieren")
    assert "nichts Neues" in await user.send(bill)
    assert "Guthaben: 14,91 €" in await user.say("/undo")
    await user.say("/call 030 23125001 0:50 am 6.5. um 10 Uhr")
    typed = user.last
    await user.send(bill.replace("05.05.", "06.05."))
    # 14.91 € less two minutes
    assert "Guthaben: 14,73 €" in await user.tap("Importieren")
    assert "bewirkt nichts" in await user.edit(typed, "/call 030 23125001 9 am 6.5. um 10 Uhr")


async def test_a_missing_direction_is_asked_for(world, user):
    await world.wait(days=10)
    assert "ausgehend?" in await user.send("Number,Date,Duration\n03023125001,1777968000000,61")
    await user.tap("Alle eingehend")
    assert "Guthaben: 15,00 €" in await user.tap("Importieren")
    assert "ausgehend?" in await user.send("Datum;Nummer;Dauer\n06.05.2026;03023125001;0:01:01")
    assert "Guthaben: 14,82 €" in await user.tap("Importieren")
