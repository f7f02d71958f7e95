from pathlib import Path

import pytest
from sqlalchemy import func, select

from bot.services.imports import importing
from bot.services.ledger import history
from bot.store.tables import FACTS
from engine.times import local
from tests.support.logs import at

SAMPLES = Path(__file__).parents[3] / "engine" / "readers" / "samples"
HEADER = "time,kind,number,seconds\n"


def calls(*times, seconds=60):
    return HEADER + "".join(f"2026-05-{time},call,03023125001,{seconds}\n" for time in times)


def many_calls(count):
    times = (local(at("2026-05-05") + 60 * n) for n in range(count))
    return HEADER + "".join(f"{time.isoformat()},call,03023125001,60\n" for time in times)


def stored_facts(world):
    with world.runtime.database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(FACTS))


@pytest.fixture
async def later(world, user):
    await world.wait(days=10)
    return user


async def test_a_preview_stores_nothing_and_one_undo_removes_the_import(later):
    preview = await later.send(calls("05 10:00", "06 10:00") + "gestern,call,030,60\n")
    for piece in ("05.05.2026 bis 06.05.2026", "Anruf: 2", "0,18 €", "Zeile 4", "danach: 14,82 €"):
        assert piece in preview
    assert await later.balance() == "15,00 €"
    assert "Guthaben: 14,82 €" in await later.tap("Importieren")
    assert "Guthaben: 15,00 €" in await later.say("/undo")


async def test_overlapping_files_add_each_record_once(later):
    await later.say("/call 030 23125001 1:10 am 7.5. um 11 Uhr")
    await later.send(calls("05 10:00", "05 10:00", "06 10:00"))
    assert "3 Einträge" in await later.tap("Importieren")
    assert "nichts Neues" in await later.send(calls("05 10:00", "05 10:00", "06 10:00"))
    preview = await later.send(calls("06 10:00", "07 10:52", "08 10:00"))
    assert "2 Einträge habe ich schon" in preview
    assert "Guthaben: 14,46 €" in await later.tap("Importieren")


async def test_usage_before_the_last_reading_leaves_balance_and_options_alone(world, user):
    await user.say("/book surf-day")
    await world.wait(days=5)
    await user.say("/balance 9")
    assert "ändert das Guthaben nicht" in await user.send(calls("05 10:00", seconds=60_000))
    assert "Guthaben: 9,00 €" in await user.tap("Importieren")
    assert "Nächste Abbuchung: 0,99 €" in await user.say("/balance")


async def test_two_sims_and_a_missing_area_code_are_asked_about_once(world, user):
    assert "SIM" in await user.send((SAMPLES / "calls-20260331200000.xml").read_bytes())
    assert "Anruf: 2" in await user.tap("2F")
    fritz = (SAMPLES / "fritzbox_os8.csv").read_bytes()
    assert "Vorwahl" in await user.send(fritz)
    assert "Anruf: 5" in await user.say("030")
    await user.tap("Importieren")
    assert "03023125302" in await user.say("/history")
    assert "nichts Neues" in await user.send(fritz)


async def test_an_ambiguous_date_is_asked_by_buttons(later):
    await later.send("Date,Time,Number,Duration (s)\n05/04/2026,12:00,030 23125001,60\n")
    assert len(later.labels) == 2
    assert "05.04.2026" in await later.tap(later.labels[0])


async def test_texts_and_names_of_a_backup_are_never_stored(world, user):
    await user.send((SAMPLES / "sms-20260331200000.xml").read_bytes())
    await user.tap("Alle", "Importieren")
    stored = b"".join(file.read_bytes() for file in world.folder.glob("bot.db*"))
    assert b"01713920011" in stored
    assert not any(secret in stored for secret in (b"Oma Muster", b"Paket kommt", b"BeispielAG"))


async def test_a_bill_is_checked_beyond_its_own_rounding(later):
    bill = (
        "Datum;Uhrzeit;Zielrufnummer;Dauer;Betrag\n"
        "05.05.2026;10:00:00;030 23125001;00:05:30;0,54\n"
        "05.05.2026;11:00:00;11833;00:01:30;2,48\n"
        "06.05.2026;10:00:00;01805 123456;00:01:30;0,84\n"
    )
    preview = await later.send(bill)
    assert "1 Posten weicht" in preview
    assert "Zeile 4" in preview
    assert "berechnet 0,84 €, laut Liste 0,63 € (congstar Prepaid, Ziffer 5)" in preview
    assert "0,21 € zu viel" in preview
    assert "was eine Flat abdeckt" in preview


async def test_an_export_restores_balance_options_and_history(world):
    user, twin = world.person(7), world.person(8)
    await user.say('/myplan "=Tarif" 9,99 € 28 Tage 100 min 5 GB', "/topup 40")
    await user.say("/myplan Option 2 € 30 Tage 1 GB", "/book my-option-1")
    await world.wait(days=40)
    await user.say("/call +33 612345678 3", "/balance 11,11", "Noch 2 GB übrig")
    await user.say("/call 030 23125001 120 min gestern", "/cancel my-option-1", "/export")
    await twin.send(user.file)
    await twin.tap("Importieren")
    for command in ("/balance", "/options", "/history", "/history 2", "/myplan"):
        assert await twin.say(command) == await user.say(command)
    await user.say("/export")
    assert "nichts Neues" in await user.send(user.file)


async def test_a_long_import_is_all_or_nothing_even_across_a_crash(world, later, monkeypatch):
    await later.send(many_calls(2000))
    adopt = importing.entries.adopt
    monkeypatch.setattr(importing.entries, "adopt", lambda *_: 1 / 0)
    world.expected_errors = 1
    await later.tap("Importieren")
    assert "nicht geklappt" in world.telegram.answers[-1]["text"]
    assert stored_facts(world) == 2002
    monkeypatch.setattr(importing.entries, "adopt", adopt)
    await world.restart()
    assert await later.balance() == "15,00 €"
    assert stored_facts(world) == 2
    await later.send(many_calls(2000))
    assert "Guthaben: -165,00 €" in await later.tap("Importieren")
    assert "Guthaben: -165,09 €" in await later.say("/call 030 23125001 1 am 4.5. um 12 Uhr")
    await later.say("/undo", "/undo")
    assert await later.balance() == "15,00 €"
    assert stored_facts(world) == 2


async def test_a_file_that_cannot_be_read_gets_its_cause(world, user):
    assert "verschlüsselt" in await user.send(b"SSEF\x00\xff" + bytes(64))
    huge = world.telegram.document(user.id, "x.xml", b"x")
    huge["message"]["document"]["file_size"] = 30 * 1024**2
    assert "größer als 20 MB" in await user.do(huge)


@pytest.mark.parametrize("size", [3, 2000])
async def test_delete_asks_first_and_leaves_nothing(world, later, size):
    await later.send(many_calls(size))
    await later.tap("Importieren")
    await later.say("/delete")
    await later.tap("behalten")
    assert stored_facts(world) == size + 2
    await later.say("/delete")
    assert "gelöscht" in await later.tap("Ja")
    with world.runtime.database.reading() as connection:
        for table in FACTS.metadata.sorted_tables:
            if table.name not in ("tariff_version", "marker", "seen_update"):
                assert (table.name, connection.execute(select(table)).all()) == (table.name, [])
    assert "/start" in await later.say("/balance")


async def test_decades_of_renewals_are_replayed_outside_the_transaction(world, monkeypatch):
    user = world.person(7)
    rows = ("plan,congstar-prepaid,", "topup,,90000", "book,surf-day,")
    await user.send("time,kind,item,amount\n" + "".join(f"2016-05-04 12:00,{r}\n" for r in rows))
    await user.tap("Importieren")
    # The worker process has its own copy of this function.
    monkeypatch.setattr(history, "page", None)
    # 3,652 days have begun.
    assert "Guthaben: 86.384,52 €" in await user.say("/history")


async def test_files_sent_together_take_turns(world, later):
    contents = calls("05 10:00"), calls("06 10:00", "07 10:00")
    send = world.telegram.document
    await world.deliver(*(send(7, "a.csv", c.encode(), media_group_id="1") for c in contents))
    assert "Guthaben: 14,91 €" in await later.tap("Importieren")
    assert "Guthaben: 14,73 €" in await later.tap("Nächste Datei", "Importieren")
