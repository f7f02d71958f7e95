"""Many users live through a year of everything that can happen. Nothing may drift or fail.

TARIFBOT_TEST_STEPS and TARIFBOT_TEST_SEED give a longer run or another one.
"""

import logging
import os
import shutil
from random import Random

from bot.services.ledger import history
from bot.services.ledger.household import Household
from bot.services.tariffs.versions import Versions
from engine.tariffs.files import BUNDLED
from engine.times import DAY, YEAR, local
from tests.support.postgres import database_url  # noqa: F401
from tests.support.world import ADMIN, World

STEPS = int(os.environ.get("TARIFBOT_TEST_STEPS", 300))
SEED = int(os.environ.get("TARIFBOT_TEST_SEED", 1))
PLANS = (
    "/plan congstar-prepaid", "/plan congstar-prepaid", "/plan congstar-smart-s",
    "/plan xtra-triple", "/plan xtra-nonstop", "/plan eplus-business-m", "/plan duo-clever",
    "/myplan 9,99 € 28 Tage 100 Einheiten 1 GB Datenmitnahme",
)  # fmt: skip
OPTIONS = (
    "surf-day", "surf-500", "minutes-100", "speedon", "travel-surf", "day-pass Spanien",
    "world-2017", "nonstop-plus", "online-s", "per-second", "mobile-flat",
)  # fmt: skip
LOOKS = (
    "/balance", "/history", "/statement", "/options", "/plan", "/cost Polen", "/start", "/call",
    "/settings", "Guthaben?", "Ihr Guthaben beträgt 21,50 EUR", "/book", "/cancel", "/myplan",
)  # fmt: skip


class Simulation:
    def __init__(self, world, folder):
        self.world, self.telegram, self.random = world, world.telegram, Random(SEED)
        self.users = range(10, 10 + max(8, STEPS // 250))
        self.file = folder / "congstar-2014" / "tariff.toml"
        self.sent = []

    def text(self):
        choice, draw = self.random.choice, self.random.randint
        when = choice(("", "", "", " gestern", f" vor {draw(2, 70)} Tagen"))
        where = choice(("", "", "", " in Spanien", " in der Türkei"))
        return choice(
            [
                *[f"/call 030 23125001 {draw(1, 40)} min{where}{when}"] * 5,
                *[f"/sms 0171 3920001 {draw(1, 30)}{when}"] * 2,
                *[f"/data {draw(1, 120)} MB{when}"] * 2,
                *[f"/topup {choice((5, 15, 50))}{when}"] * 3,
                *[f"/book {choice(OPTIONS)}"] * 3,
                f"/cancel {choice(OPTIONS[:3])}",
                choice((f"/balance {draw(0, 30)}", f"Noch {draw(0, 90)} MB übrig")),
                choice((*PLANS, "/myplan 7,99 €", "/myplan automatisch 15 € aufladen unter 5 €")),
                "/undo",
                *[choice(LOOKS)] * 2,
            ]
        )

    def update(self):
        random, telegram = self.random, self.telegram
        user, draw = random.choice(self.users), random.random()
        shown = [sent for sent in telegram.chats[user][-6:] if sent.buttons]
        if draw < 0.05 and self.sent:
            return random.choice(self.sent[-50:])
        if draw < 0.10 and self.sent:
            return telegram.edit(random.choice(self.sent[-50:]), self.text())
        if draw < 0.20 and shown:
            sent = random.choice(shown)
            data = random.choice(sent.buttons)["callback_data"]
            # Charts take long, and change nothing.
            if not any(word in data for word in ("forecast", "advise")):
                return telegram.callback(user, data, on=sent)
        if draw < 0.205:
            rows = (
                self.world.now - random.randrange(60 * DAY) for _ in range(random.randint(1, 80))
            )
            lines = "".join(f"{local(time).isoformat()},call,01713920001,70\n" for time in rows)
            return telegram.document(user, "log.csv", f"time,kind,number,seconds\n{lines}".encode())
        late = random.choice((0, 0, 0, 30, 20_000))
        language = "de" if user % 2 else "en"
        self.sent.append(
            telegram.message(user, self.text(), date=self.world.now - late, language=language)
        )
        return self.sent[-1]

    async def reload(self, number):
        text = self.file.read_text(encoding="utf-8")
        fee = f"\nfee = {5 + number}.90\n"
        start = text.index("\nfee = ", text.index("[option.surf-500]"))
        self.file.write_text(text[:start] + fee + text[text.index("\n", start + 1) + 1 :], "utf-8")
        await self.world.deliver(self.telegram.message(ADMIN, "/reload"))

    async def run(self):
        world, random = self.world, self.random
        for user in self.users:
            await world.deliver(self.telegram.message(user, PLANS[user % len(PLANS)]))
        reloads, crashes = (set(random.sample(range(STEPS), count)) for count in (3, 4))
        for number in range(STEPS):
            world.now += random.choice((0, 0, random.randrange(6 * YEAR // STEPS)))
            await world.runtime.feed(self.update())
            if number in crashes:
                world.now += random.randrange(5 * DAY)
                await world.restart()
            if number in reloads:
                await self.reload(number % 7)
            if random.random() < 0.3:
                await world.runtime.sweep()
            if random.random() < 0.7:
                await world.runtime.drain()
        await world.runtime.drain()
        await world.wait(seconds=1)


def balance_by_history(sim):
    """The last reading, plus top-ups, minus what was charged on a prepaid plan."""
    balance, prepaid, settled = 0, True, False
    for line in history.lines(sim, 0):
        record = line.record
        if record and line.charge.status == "refused":
            continue
        if record and record.kind == "plan":
            prepaid = not sim.account.catalog.get(record.item).postpaid
        if record:
            settled = record.settled
        by_record = not line.posting or line.posting.kind in ("one_off", "day")
        closes = line.posting and line.posting.kind in ("shortfall", "discount")
        if record and record.kind == "balance":
            balance = record.amount
        elif prepaid and not closes and not (settled and by_record):
            balance += record.amount if record and record.kind == "topup" else -line.cost
    return balance


async def test_a_year_of_everything(database_url, tmp_path, caplog):  # noqa: F811
    folder = shutil.copytree(
        BUNDLED, tmp_path / "tariffs", ignore=shutil.ignore_patterns("examples*")
    )
    world = World(database_url, tmp_path)
    world.settings["tariffs"] = folder
    async with world:
        simulation = Simulation(world, folder)
        await simulation.run()
        assert world.drifted() == [], f"seed {SEED}"
        versions = Versions(world.runtime.database)
        with world.runtime.database.reading() as connection:
            for user in simulation.users:
                sim = Household.open(connection, versions, user, world.now, lock=False).selected
                assert sim.account.due > world.now
                assert sim.account.balance == balance_by_history(sim), f"seed {SEED}"
        assert world.telegram.rejected == []
        assert world.telegram.unanswered == set()
    assert [record.message for record in caplog.records if record.levelno >= logging.ERROR] == []
