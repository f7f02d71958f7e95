"""Sums add up, and what someone states beside the point is neither lost nor misread."""

import re
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from bot.services.questions.past import adding_up
from engine.money import CENT, round_half_up
from tests.support.logs import at

LIDL = ("im on lidl connect, the 8.99 one with 25 gigs", "yes", "11.40")
TELEKOM = ("I have a Telekom contract, 49.95 a month for 50GB, signed 15 March 2025 for 24 months",)
FRAENK = ("fraenk", "aye thats it", "sometime in 2023, they bill me on the 3rd")


async def newcomer(world, *messages):
    world.now, user = at("2026-12-19 14:00"), world.person(7, "en")
    await user.say(*messages)
    return user


def assert_adds_up(answer):
    def total(*starts):
        lines = [line for line in answer.splitlines() if line.startswith(starts)]
        return sum(map(Decimal, re.findall(r"(-?\d+\.\d+) €", " ".join(lines))))

    assert total("You spent") == total("•") == total("By month") > 0


@given(st.lists(st.integers(-(10**6), 10**7), min_size=1, max_size=6))
def test_rounded_parts_add_up_to_the_rounded_total(costs):
    total = round_half_up(sum(costs), CENT)
    parts = adding_up(dict(enumerate(costs)), total)
    assert sum(parts.values()) == total
    assert all(abs(parts[n] - cost) <= len(costs) * CENT for n, cost in enumerate(costs))


async def test_the_months_add_up_across_a_switch(world):
    user = await newcomer(world, *TELEKOM, "yep", "Sent the cancellation for mine this morning")
    await user.say("I'm going with the Penny one from March 15")
    await user.tap("Penny Mobil Prepaid Smart")
    await world.wait(days=90)
    answer = await user.say("how much did I pay Telekom since December?")
    # 3 * 49.95, and 9.95 + 8.99
    assert "149.85 € at Telekom" in answer and "18.94 € at Penny" in answer
    answer = await user.say("how much did I pay since December?")
    assert "Telekom 149.85 €" in answer and "March 18.94 €" in answer
    assert_adds_up(answer)


async def test_a_prepaid_user_runs_out_of_data_and_money(world):
    user = await newcomer(world, *LIDL, "it renewed on the 8th and i have only 9 gb left")
    assert "9 GB of 25 GB" in await user.say("will my data last till then?")
    # 16 GB in 11 days: the other 9 are gone within 7.
    await world.wait(days=7)
    await user.say("bought 5gb extra for 4.99", "yes")
    assert "about 5 GB left" in await user.say("how much data do i have now")
    await world.wait(days=7)
    said = "no it renewed fine, i call mum on whatsapp now. i have 28 cents"
    assert "Balance: 0.28 €" in await user.say(said, "yes")
    answer = await user.say("how much have i spent since i started?")
    assert "(19 Dec 2026 to 2 Jan 2027)" in answer
    assert "The 8.99 € for Lidl Connect, paid before you entered that plan, come on top" in answer
    assert_adds_up(answer)
    assert "No. Next debit" in await user.say("do i still have enough for the renewal?")
    assert "Probably" not in await user.say("its finished, super slow now")
    offer = await user.say(
        "my friend has aldi talk, 14.99 for 60gb every 4 weeks. should i get that"
    )
    assert "Which SIM" not in offer and "ALDI" in offer.upper()


async def test_a_contract_tells_its_deadline_and_an_unsaved_change(world):
    user = await newcomer(world, *TELEKOM, "yep")
    for question in ("what's the last day I can cancel?", "What happens if I miss the deadline?"):
        assert "14 Feb 2027" in await user.say(question)
    await user.say("I only use like 12 gigs", "oh wait, 10 bucks of that is for the iPhone")
    assert "not saved yet, so" in await user.say("I need to stay on the Telekom network")
    assert "10.00 € towards the phone" in await user.tap("Save the change")


async def test_the_cost_of_a_call_abroad_becomes_its_price(world):
    user = await newcomer(world, *FRAENK, "I rang my gran in Scotland from Berlin, 20 minutes")
    # 3.80 / 20
    assert "0.19 € a minute" in await user.say("that call cost 3.80")
    assert "0.19 € a minute" in await user.say("no, I paid 3.80 euros for the call to my gran")
    assert "13.80 €" in await user.say("yes")
    await world.wait(days=14)
    why = await user.say("got my bill, 13.80 this month, why is it more?")
    assert "3.80 €" in why and "no debit" not in why
    await user.say("/call 030 23125001 5:30")
    assert "cannot put a cost" in await user.say("that call cost 3.80")


async def test_a_traveller_tells_what_the_provider_says(world):
    user = await newcomer(world, *FRAENK)
    both = await user.say("just checked the app, UK and Switzerland are both included")
    assert "United Kingdom: as at home" in both and "Switzerland: as at home" in both
    assert (await user.say("Serbia too")).count("as at home") == 3
    await user.say("yes")
    pack = await user.say("fraenk has a Turkey pass, 3GB for 8 euro, lasts a week")
    assert "Travel pack Türkiye 3 GB" in pack and "7 days" in pack
    assert "(2 × 8.00 €)" in await user.say("what do 5 GB in Turkey cost?")
    await world.wait(days=14)
    assert "3.80 € more" in await user.say("got my bill, 13.80 this month, why is it more?")


async def test_data_abroad_is_answered_and_a_sim_takes_its_owners_name(world):
    user = await newcomer(world, *FRAENK)
    for question in (
        "I'm off to Glasgow, 22nd to the 29th. will my data work there or do I pay extra?",
        "will my data work in Glasgow or do I pay extra?",
    ):
        assert "write United Kingdom is included" in await user.say(question)
    await user.say("add a sim for my daughter", "Her name is Emma, call it that")
    sims = await user.say("/sim")
    assert "Emma" in sims and "Daughter" not in sims
