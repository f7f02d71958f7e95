"""A card whose true balance the test knows, told to the bot in a random order."""

import random
import re

import pytest

from engine.times import DAY, local

FEE, PERIOD = 799, 28


def euros(cents):
    return f"{cents / 100:.2f}"


async def play(world, seed):
    """What the bot says at the end, and the true balance and use per month, in cents."""
    draw, user, start = random.Random(seed), world.person(100 + seed, "en"), world.now
    balance, daily, first_debit = (
        draw.randrange(1500, 3000),
        draw.randrange(5, 30),
        draw.randrange(1, PERIOD),
    )
    days, untold = draw.randrange(35, 70), []
    readings = {*draw.sample(range(6, days), draw.randrange(1, 4))}
    tells_day = draw.randrange(first_debit, days)

    def date(day):
        return f"{local(start + day * DAY):%d %B}"

    await user.say("aldi")
    await user.tap("Tarif S")
    await user.say("7.99 €", "yes", euros(balance), "no idea")
    for day in range(1, days + 1):
        balance -= daily
        if balance < FEE + 200:
            balance += 1500
            untold.append((min(days, day + draw.choice((0, 0, 3, 12))), day))
        balance -= FEE * ((day - first_debit) % PERIOD == 0)
        said = [f"I topped up 15 euros on {date(made)}" for told, made in untold if told == day]
        if day == tells_day:
            said.append(f"they debited my plan on {date(day - (day - first_debit) % PERIOD)}")
        draw.shuffle(said)
        said += [f"/balance {euros(balance)}"] * (day in readings)
        if said or day == days:
            await world.wait(days=(start + day * DAY - world.now) // DAY)
        for text in said:
            await user.say(text)
    await user.say("/balance")
    return user.received[-1].text, balance, 30 * daily


@pytest.mark.parametrize("seed", [5, 25])  # both tell a top-up after its reading
async def test_the_estimate_meets_the_truth_once_all_is_told(world, seed):
    answer, balance, per_month = await play(world, seed)
    shown = [round(float(each) * 100) for each in re.findall(r"(\d+\.\d\d) €", answer)]
    assert abs(shown[0] - balance) <= 2 and per_month in shown, answer
