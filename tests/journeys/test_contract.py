"""Someone has had a 24-month contract since 15 March 2025, and wants to get out on time."""

import pytest

from tests.support.logs import at

WORDS = {
    "de": {
        "plan": "/myplan 29,99 € im Monat Allnet 10 GB 24 Monate Laufzeit seit 15.03.2025",
        "question": "Wann kann ich kündigen?",
        "end": "14.03.2027",
        "deadline": "14.02.2027",
        "cost": "59,98 €",
        "saving": "im Jahr",
        "letter": "Kündigungstext",
        "month_later": "15.03.2027",
    },
    "en": {
        "plan": "/myplan 29.99 € a month Allnet 10 GB 24 months term since 15 March 2025",
        "question": "When can I cancel my contract?",
        "end": "14 Mar 2027",
        "deadline": "14 Feb 2027",
        "cost": "59.98 €",
        "saving": "a year",
        "letter": "Cancellation text",
        "month_later": "15 Mar 2027",
    },
}


async def wait_until(world, time):
    await world.wait(seconds=at(time) - world.now)


@pytest.mark.parametrize("language", WORDS)
async def test_the_deadline_is_known_announced_and_met_with_a_text(world, language):
    words, me = WORDS[language], world.person(7, language)
    world.now = at("2026-12-19 12:00")
    await me.say(words["plan"])

    # Two more fees fall due, on 15 January and 15 February: 2 × 29.99 €.
    answer = await me.say(words["question"])
    for part in (words["end"], words["deadline"], words["cost"], "Kundennummer: ______"):
        assert part in answer

    await wait_until(world, "2027-01-17 09:59")
    assert words["deadline"] not in me.read()

    # Four weeks before the deadline, with a cheaper plan of today.
    await wait_until(world, "2027-01-17 10:00")
    reminder = me.read()
    assert words["deadline"] in reminder
    assert words["saving"] in reminder
    assert "fristgerecht zum 14.03.2027" in await me.tap(words["letter"])

    # Nothing more until one week before it.
    await world.wait(days=20)
    assert me.read() == ""
    await wait_until(world, "2027-02-07 10:00")
    assert words["deadline"] in me.read()

    # A day too late costs one day, since a month's notice is possible at any time.
    await wait_until(world, "2027-02-15 12:00")
    assert words["month_later"] in await me.say("/contract")
