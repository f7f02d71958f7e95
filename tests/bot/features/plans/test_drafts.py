from tests.support.logs import at
from tests.support.world import ADMIN

LINE = "/myplan 9,99 € 28 Tage Allnet 25 GB"
YEAR = "/myplan 99,99 € 365 Tage Allnet 250 GB"
TABLE = (
    "id;brand;name;billing;fee;period;data;checked\ns;Acme;Süd;prepaid;{};28 days;5 GB;01.05.2026\n"
)


async def test_a_brand_leads_to_a_draft_and_nothing_alarms_while_the_balance_is_unknown(world):
    user = world.person(7)
    draft = await user.say("alditalk s")
    for part in ("Entwurf", "Stand 12.10.2026", "alditalk.de/tarif-s", "Angenommen: Telefon-Flat"):
        assert part in draft
    assert "ALDI TALK Tarif S: 8,99 €" in await user.say("8,99 €")
    await user.tap(user.labels[0])
    assert "spätestens 01.06.2026" in await user.say("Weiß ich nicht", "keine Ahnung")
    await world.wait(days=57)
    assert user.read() == ""
    assert "kenne ich noch nicht" in await user.say("/balance")
    await user.say("/export")
    twin = world.person(8)
    await twin.send(user.file)
    await twin.tap("Importieren")
    assert "kenne ich noch nicht" in await twin.say("/balance")
    await user.say("/balance 5")
    await world.wait(days=25)
    assert "Es fehlen 3,99 €" in user.read()


async def test_an_unknown_brand_keeps_its_name_and_a_draft_lists_what_it_ignored(world):
    user = world.person(7, "en")
    assert "Hello" not in await user.say("/start", "hmm")
    draft = await user.say("Hubermobil", "9.99 € 28 days 20 GB 250 international minutes 77")
    assert "left out: “77”" in draft
    assert "which countries" in draft
    assert "Saved: Hubermobil" in await user.say("India and Turkey", "yes")
    assert "10 min included" in await user.say("/cost 10 min India")
    await user.say("/compare Lebara 7.99 € 28 days 30 GB 88")
    # 7.99 × 30 ÷ 28
    assert "Lebara (your offer): 8.56 € per 30 days" in await user.tap(user.labels[0])
    assert "Plan: Hubermobil" in await user.say("/balance")


async def test_a_whole_new_line_on_a_paid_plan_is_a_correction_or_a_change(world):
    corrects, changes = world.person(7), world.person(8)
    for user in (corrects, changes):
        await user.say(LINE, "/topup 150", "/myplan 12,99 €")
        assert "„Lena“" in await user.say("/myplan Lena 12,99 € 28 Tage Allnet 5 GB")
        assert "Korrektur oder ein Wechsel" in await user.say(YEAR)
    # The 9.99 € that were debited are replaced, or the year is paid on top of them.
    assert "Guthaben: 50,01 €" in await corrects.tap("Korrektur")
    assert "Guthaben: 40,02 €" in await changes.tap("Wechsel")
    await changes.say("/undo")
    assert await changes.balance() == "140,01 €"


async def test_editing_an_old_line_changes_only_what_that_line_said(world):
    user = world.person(7)
    await user.say(LINE, "/topup 100", "/myplan 30 GB")
    second = user.last
    await world.wait(days=90)
    await user.say("/myplan 14,99 €")
    await user.edit(second, "/myplan 40 GB")
    # Four periods at 9.99 € have begun.
    assert await user.balance() == "60,04 €"
    assert "14,99 € je 28 Tage\n40 GB inklusive" in await user.say("/myplan")


async def test_a_term_asks_for_its_start_and_an_old_contract_pays_no_set_up_fee(world):
    asked, told = world.person(7), world.person(8)
    line = "/myplan 19,99 € im Monat Allnet 10 GB 24 Monate Laufzeit 39,99 € Anschlusspreis"
    assert "Wann hat dein Vertrag begonnen?" in await asked.say(line)
    for user, text in ((asked, "15.03.2025"), (told, f"{line} seit 15.03.2025")):
        assert "Rechnung seit 15.04.2026: 19,99 €" in await user.say(text)
        assert "14.03.2027" in await user.say("/contract")


async def test_a_change_in_words_goes_to_the_brand_that_was_named(user):
    assert "Lidl Connect Smart L" in await user.say("ich bin zu lidl smart l gewechselt")
    assert "Tarif: congstar Prepaid\n" in await user.say("/balance") + "\n"


async def test_a_copy_keeps_its_price_and_admins_hear_once_that_the_table_is_old(world):
    table = world.folder / "tariffs" / "market.csv"
    table.parent.mkdir()
    table.write_bytes(TABLE.format("5,00").encode("cp1252"))
    await world.restart(tariffs=table.parent)
    admin, user = world.person(ADMIN, "en"), world.person(7)
    assert "Acme Süd, 5,00 €" in await user.say("/plan s")
    await user.say("/topup 50")
    table.write_bytes(TABLE.format("7,oo").encode("cp1252"))
    assert "market.csv, line 2, cell E2" in await admin.say("/reload")
    table.write_bytes(TABLE.format("7,00").encode("cp1252"))
    assert "5.00 € → 7.00 €" in await admin.say("/reload")
    await world.wait(days=28)
    assert (await user.balance(), admin.read()) == ("40,00 €", "")
    assert "7,00 €" in await world.person(8).say("/plan s")
    world.now = at("2026-08-01 10:00")
    await world.wait()
    assert "of 1 May 2026, which is three months ago" in admin.read()
    await world.wait(days=1)
    assert admin.read() == ""
