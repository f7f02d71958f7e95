async def test_what_roaming_covers_on_each_kind_of_plan(world, user):
    assert "historische Preisliste" in await user.say("/roaming")
    newcomer = world.person(8, "en")
    answer = await newcomer.say("/roaming")
    assert "Iceland, Liechtenstein, Moldova, Norway, Ukraine" in answer
    assert "once I know your plan" in answer
    assert "France" in await newcomer.tap("All countries")

    # 2 × 9.99 € ÷ 1.309 € a GB
    answer = await newcomer.say("/myplan 9,99 € 28 Tage Allnet 25 GB", "/roaming Ukraine")
    assert "at least 15.26 GB" in answer
    assert "up to your provider" in await newcomer.say("/roaming UK")
    assert "not part of EU roaming." in await newcomer.say("/roaming Switzerland")
    answer = await newcomer.say("/myplan Switzerland included", "/roaming Switzerland")
    assert "your plan includes it" in answer
    assert "as a country" in await newcomer.say("/roaming Atlantis")
