async def test_a_statement_shows_no_vat_on_what_is_free_of_it(world):
    user = world.person(7, "en")
    await user.say("/plan xtra-card", "/topup 30")
    await user.send("time,kind,item\n2026-05-04 10:00,service,returned-debit\n")
    await user.tap("Import")
    assert "Net 5.00 € + VAT 0.00 €" in await user.say("/statement")
