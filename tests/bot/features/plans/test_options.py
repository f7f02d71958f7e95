async def test_the_balance_shows_allowances_and_the_next_fee(user):
    assert "Guthaben: 5,10 €" in await user.say("/book surf-500")
    balance = await user.say("/data 200 MB", "/balance")
    assert "▰▰▰▰▰▰▱▱▱▱" in balance
    assert "noch 300 MB von 500 MB" in balance
    assert "9,90 € für Surf Flat 500 am 03.06.2026 10:00" in balance


async def test_cancel_says_when_the_option_really_ends(world, user):
    await user.say("/topup 30", "/book surf-500", "/book minutes-100")
    await world.wait(days=23)
    assert "endet am 03.06.2026 10:00" in await user.say("/cancel surf-500")
    await world.wait(seconds=1)
    late = await user.say("/cancel minutes-100")
    assert "endet am 03.07.2026 10:00" in late
    assert "nächste Mal am 03.06.2026" in late


async def test_booking_again_withdraws_a_cancellation_for_free(user):
    await user.say("/book surf-500", "/cancel surf-500")
    assert "zurückgenommen" in await user.say("/book surf-500")
    assert await user.balance() == "5,10 €"


async def test_refusals_name_their_cause(user):
    await user.say("/book surf-500")
    assert "zusammen mit Surf Flat 500" in await user.say("/book surf-200")
    assert "noch 500 MB" in await user.say("/book speedon")
    assert "gibt es zu deinem Tarif nicht" in await user.say("/book per-second")
    await user.say("/data 500 MB", "/call 030 23125001 10")
    assert "fehlen 0,70 €" in await user.say("/book speedon")


async def test_a_near_name_is_asked_back_and_booked_by_one_tap(user):
    assert "Welche Option" in await user.say("/book surf")
    assert "Guthaben: 7,10 €" in await user.tap("Surf Flat 200")
    assert await user.tap("Surf Flat 200") == ""


async def test_a_pass_asks_for_its_country(world, user):
    await user.say("/book travel-surf")
    assert "erst, wenn Travel & Surf gilt" in await user.say("/book day-pass Türkei")
    await world.wait(hours=24)
    await user.say("/book day-pass")
    assert "Guthaben: 0,10 €" in await user.say("Türkei")


async def test_a_postpaid_user_sees_the_bill_and_the_minimum_spend(world):
    user = world.person(7, "en")
    await world.wait(days=27, hours=14)
    await user.say("/plan eplus-business-s")
    answer = await user.say("/call 030 23125001 10 min")
    assert "27.90 €" in answer
    assert "12.10 € of the minimum spend is left" in answer
    assert "postpaid" in await user.say("/topup 5")
    await user.say("/data 25 KB")
    await world.wait(days=31)
    statement = await user.say("/statement June")
    for line in ("Fees: 25.00 €", "Calls: 2.90 €", "Data: 0.18 €", "minimum spend: 12.10 €"):
        assert line in statement
    assert "Net 33.76 € + VAT 6.42 € = 40.18 €" in statement
    assert "Nothing was charged" in await user.say("/statement")


async def test_a_change_follows_the_lists_rules(world):
    user = world.person(7, "en")
    await user.say("/plan eplus-business-m")
    assert "before 4 May 2027" in await user.say("/plan eplus-business-s")
    await world.wait(days=365)
    assert "24.95 €" in await user.say("/plan eplus-business-s")


async def test_a_long_statement_comes_as_a_file(user):
    await user.say(*["/sms 0171 3920001"] * 20)
    assert "SMS und MMS: 1,80 €" in await user.say("/statement 1.5. bis 4.5.")
    assert user.file.decode().count("0,09 € = ") == 20


async def test_every_plan_and_option_shows_its_facts_in_both_languages(world, catalog):
    for user_id, language in ((7, "de"), (8, "en")):
        user = world.person(user_id, language)
        await user.say("/plan congstar-prepaid")
        for product in catalog.products.values():
            show = "plan.show" if product.is_plan else "option.show"
            card = await user.do(
                world.telegram.callback(user_id, f"r:0:{show} {product.id}", language=language)
            )
            assert getattr(product.name, language) in card
            date = product.price_list.date
            assert not date or str(date.year) in card
