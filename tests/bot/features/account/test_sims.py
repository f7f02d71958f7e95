import pytest
from sqlalchemy import func, select

from bot.store.tables import SIMS

CALLS = "time,kind,number,seconds\n2026-05-04 10:00,call,03023125001,{}\n"


@pytest.fixture
async def parent(user):
    """15 € on their own SIM, which is selected, and 20 € on Lena's."""
    await user.say("/sim Lena", "/plan congstar-prepaid", "/topup 20", "/sim ich")
    return user


async def balances(user, *names):
    answers = [await user.say(f"/balance {name}") for name in names or ("ich", "Lena")]
    return [answer.partition("Guthaben: ")[2].splitlines()[0] for answer in answers]


async def test_buttons_questions_and_edits_stay_with_their_sim(world, user):
    assert "📱" not in await user.say("5 € aufgeladen")
    first, undo = user.last, user.received[-1]
    await user.say("/sim Lena", "/plan congstar-prepaid", "/topup 20")
    assert (await user.edit(first, "/topup 7")).startswith("📱 Meine SIM\n")
    assert await balances(user) == ["22,00 €", "20,00 €"]
    assert "nicht zu einer anderen SIM" in await user.edit(first, "/topup Lena 7")

    await user.say("/topup ich")
    assert (await user.say("hm")).startswith("📱 Meine SIM\n")
    await user.say("10")
    await user.say("/topup", "/sim ich")
    assert (await user.tap("25,00")).startswith("📱 Lena\n")
    assert await balances(user) == ["32,00 €", "45,00 €"]

    # An undo button is outdated by a change of its own SIM, and by no other.
    assert "letzten" in await user.do(world.telegram.press(user.id, "Rückgängig", on=undo))
    await user.say("3 € aufgeladen", "/sim Lena", "/topup 1")
    await user.tap("Rückgängig")
    assert await balances(user) == ["32,00 €", "46,00 €"]


async def test_a_name_picks_a_sim_for_one_command(parent):
    assert (await parent.say("/topup 5 für Lena")).startswith("📱 Lena\n")
    assert (await parent.say("/undo")).startswith("📱 Lena\n")
    await parent.say("/topup 2", "/myplan Lena 9,99 € 28 Tage Allnet 25 GB")
    assert await balances(parent) == ["17,00 €", "10,01 €"]
    assert "9,99" not in await parent.say("/history")
    await parent.say("/undo ich")
    assert await balances(parent) == ["15,00 €", "10,01 €"]
    assert "/balance Lena 12,34" in await parent.say("/call Lena 01805 123456 100 min")


async def test_a_sentence_picks_its_sim_and_a_stranger_changes_nothing(parent):
    await parent.say("Lena hat 15 Euro aufgeladen", "ne, waren 10")
    await parent.say("10 min mit Lena telefoniert")
    assert (await parent.say("Welcher Tarif passt zu Lena?")).startswith("📱 Lena\n")
    assert "Welche SIM" in await parent.say("mein Sohn hat 10 Euro aufgeladen")
    await parent.say("nein")
    assert await balances(parent) == ["14,10 €", "30,00 €"]

    await parent.say("Meine Tochter hat 5 Euro aufgeladen")
    await parent.tap("Lena")
    assert "Guthaben: 36,00 €" in await parent.say("Meine Tochter hat 1 Euro aufgeladen")
    await parent.tap("Nächstes Mal fragen")
    assert "Welche SIM" in await parent.say("Meine Tochter hat 1 Euro aufgeladen")
    assert (await parent.tap("Neue SIM")).startswith("📱 Tochter\n")
    await parent.say("/plan congstar-prepaid", "/sim rename Mia", "/sim ich")
    assert (await parent.say("Meine Tochter hat 1 Euro aufgeladen")).startswith("📱 Mia\n")


async def test_a_plan_for_someone_new_does_not_replace_ones_own(user):
    assert "Welche SIM" in await user.say("/myplan Lena 9,99 € 28 Tage Allnet 25 GB")
    assert "25 GB" in await user.tap("Neue SIM")
    await user.say("/topup 20")
    assert await balances(user) == ["15,00 €", "10,01 €"]


async def test_files_ask_for_their_sim_and_exports_keep_them_apart(world, parent):
    assert "Zu welcher SIM" in await parent.send(CALLS.format(60))
    await parent.tap("Lena", "Importieren")
    album = [
        world.telegram.document(parent.id, "a.csv", CALLS.format(n).encode(), media_group_id="g")
        for n in (600, 1200)
    ]
    await world.deliver(*album)
    assert parent.read().count("Zu welcher SIM") == 1
    await parent.tap("Meine SIM", "Importieren", "Nächste", "Importieren")
    assert await balances(parent) == ["12,30 €", "19,91 €"]  # 15 − 30 × 0.09; 20 − 0.09

    await parent.say("/export")
    files = dict(sent.file for sent in parent.received)
    assert list(files) == ["tarifbot-2026-05-04-Meine-SIM.csv", "tarifbot-2026-05-04-Lena.csv"]
    lena = world.person(8)
    await lena.send(files["tarifbot-2026-05-04-Lena.csv"])
    assert "Guthaben: 19,91 €" in await lena.tap("Importieren")


async def test_sims_are_renamed_removed_limited_and_erased(world, parent):
    assert "heißt jetzt „Lea <b>“" in await parent.say("/sim rename Lena Lea <b>")
    assert "steht schon für" in await parent.say("/sim umbenennen lea <b>", "ich")
    assert "beginnt mit einem Buchstaben" in await parent.say("/sim 0171 3920001")
    await parent.say("/sim 2", "/balance")
    old = parent.received[-1]
    assert "wirklich entfernen" in await parent.say("/sim entfernen", "2", "ja")
    assert "Gewählt ist „Meine SIM“" in await parent.tap("Ja, entfernen")
    assert await parent.balance() == "15,00 €"
    assert "einzige" in await parent.say("/sim remove ich")

    await parent.say(*(f"/sim Kind {n}" for n in range(9)))
    assert await parent.do(world.telegram.press(parent.id, "Verlauf", on=old)) == ""
    assert "Mehr als 10" in await parent.say("/sim Elf")
    assert "„Kind 3“ wirklich entfernen" in await parent.say("/delete Kind 3")
    assert "alle 10 SIMs" in await parent.say("/delete")
    await parent.tap("Ja, alles")
    with world.runtime.database.reading() as connection:
        for name in ("person", "chat", "sim", "message", "fact", "checkpoint", "sent_notice"):
            table = SIMS.metadata.tables[name]
            assert connection.scalar(select(func.count()).select_from(table)) == 0


async def test_the_list_adds_up_a_month_in_english(world):
    user = world.person(7, "en")
    await user.say("/plan congstar-prepaid", "/topup 15", "/call 030 23125001 10")
    await user.say("/sim Max", "/myplan 19,99 € im Monat Allnet 10 GB auf Rechnung")
    await user.say("/sim Lena", "/myplan 9,99 € 28 Tage Allnet 25 GB", "/sim Tablet")
    answer = await user.say("/sim")
    # 19.99 + 9.99 × 365 ÷ 28 ÷ 12
    assert answer.startswith("Together 30.84 € a month")
    for piece in ("30 days: 0.90 €", "19.99 € is due on 4 Jun", "9.99 € is waiting", "No plan yet"):
        assert piece in answer
    assert "Balance: 14.10 €" in await user.tap("My SIM")
