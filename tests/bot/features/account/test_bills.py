async def test_the_running_bill_rounds_its_data_as_the_statement_does(world):
    user = world.person(7)
    await user.say("/plan eplus-business-s", "/call 030 23125001 5:30")
    # 25 + 1.595 for the call + 0.1758 for the data, which is billed as 0.18
    answer = await user.say("/data 25 KB")
    assert "Rechnung seit 04.05.2026: 26,78 €" in answer
    assert "nur gewöhnliche Gespräche" in answer
    assert "= 26,78 €" in await user.say("/statement")


async def test_the_month_of_a_new_contract_holds_the_old_plans_days(world, user):
    await user.say("/call 030 23125001 10")
    await world.wait(days=10)
    await user.say("/myplan 19,99 € im Monat Allnet 20 GB auf Rechnung")
    assert "= 19,99 €" in await user.say("/statement")
    both = await user.tap("Monat davor")
    assert "01.05.2026 bis 14.06.2026" in both
    assert "= 20,89 €" in both
    assert "01.04.2026 bis 30.04.2026" in await user.say("/statement April")


async def test_a_statement_counts_what_it_leaves_out_from_before_the_plan(user):
    await user.send("time,kind,number,seconds\n2026-03-05 10:00,call,03023125001,60\n")
    await user.tap("Importieren")
    assert "1 Eintrag aus der Zeit vor deinem Tarif" in await user.say("/statement März")


async def test_a_forecast_lists_fees_by_date_and_knows_an_overdraft(user):
    await user.say("/topup 10", "/book surf-500", "/book minutes-100")
    await user.say("/call 030 23125001 300")
    answer = await user.say("/forecast 10.7.")
    days = [line[2:8] for line in answer.splitlines() if line.startswith("• 0")]
    assert days == ["03.06.", "03.06.", "03.07.", "03.07."]
    assert "im Minus" in answer
