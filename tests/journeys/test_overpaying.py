"""An ALDI TALK customer wants to know whether they overpay, and knows after six messages.

They pay 9.99 € every 28 days, which is 130.23 € a year. With 6 GB a month they could pay
12 × 6.99 € = 83.88 €; the same with half of an unknown set-up fee of 39.99 €, 103.88 €; or
100 € and half of 9.99 €, 105.00 €.
"""

import re

from tests.support.logs import at
from tests.support.process import ROOT


async def test_in_german(world):
    world.now = at("2026-12-19 10:00")
    customer = world.person(7)
    assert "Anbieter" in await customer.say("/start")
    assert "Tarif S: 9,99 €" in await customer.say("Aldi Talk")
    assert "Stimmt das?" in await customer.tap("Tarif S")
    assert "Gespeichert" in await customer.tap("Ja")
    assert "Wie viel mobile Daten" in await customer.say("Zahle ich zu viel?")
    answer = await customer.say("6")

    assert answer.startswith("Du kannst 46,35 € im Jahr sparen.")
    assert "1. simplytel Allnet 10 GB: 6,89 € je 30 Tage, spart 46,35 € im Jahr" in answer
    assert "2. Blau Allnet S Flex: 8,54 € je 30 Tage, spart 26,35 € im Jahr" in answer
    assert "3. congstar Prepaid Jahrespaket: 8,63 € je 30 Tage, spart 25,23 € im Jahr" in answer
    assert "Stand 28.07.2026" in answer
    assert "sofort möglich, ohne Anschlusspreis" in answer
    assert "Nummer kannst du kostenlos mitnehmen; Restguthaben" in answer
    assert "https://www.simplytel.de/" in await customer.tap("simplytel Allnet 10 GB")


async def test_in_english(world):
    world.now = at("2026-12-19 10:00")
    customer = world.person(7, "en")
    await customer.say("/start")
    await customer.tap("ALDI TALK", "Tarif S", "Yes", "Am I paying too much?")
    answer = await customer.say("about 6 GB")

    assert answer.startswith("You can save 46.35 € a year.")
    assert answer.index("not the whole market") < answer.index("1. simplytel Allnet 10 GB")
    assert [line.partition(", saves ")[2] for line in answer.splitlines() if ", saves" in line] == [
        "46.35 € a year",
        "26.35 € a year",
        "25.23 € a year",
    ]
    assert "Taking your number along is free" in answer


async def test_the_conversation_in_the_readme(world):
    world.now = at("2026-12-19 10:00")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    answer = await world.person(7, "en").say(*re.findall(r"(?m)^> \*\*(.*)\*\*$", readme))
    # 14.99 € × 365/28 - 6.99 € × 12
    assert "You can save 111.53 € a year" in answer
    offers = re.findall(r"(?m)^> (\d\. .*) (saves .* a year) ", readme)
    assert len(offers) == 3
    assert all(re.search(f"{name}: .*{saving}", answer) for name, saving in offers)
