"""The running bot, as a process behind the loopback Bot API, on SQLite and with pacing off."""

import asyncio
import contextlib
import io
import itertools
import os
import sqlite3
import time
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from sqlalchemy import Engine, event

from engine.times import DAY, YEAR
from tests.benchmark.usage import RECORDS_MAX, usage_csv
from tests.support.postgres import fresh_postgres
from tests.support.process import bot_process, free_port
from tests.support.telegram import Telegram
from tests.support.world import World

CALL = "/call 030 23125001 5:30"
SET_UP = ("/plan congstar-smart-m", "/topup 90000")
PROBES = range(10, 30)


@contextlib.asynccontextmanager
async def _running(database, **options):
    # The helper prints the bot's log for pytest, which would bury the figures here.
    with contextlib.redirect_stderr(io.StringIO()):
        async with (
            Telegram() as telegram,
            bot_process(telegram, f"sqlite:///{database}", **options) as bot,
        ):
            await telegram.until(lambda: "getUpdates" in dict(telegram.calls), 900)
            yield telegram, bot


async def _ask(telegram, user, text, **options):
    """Seconds until the reply."""
    began = time.monotonic()
    telegram.push(telegram.message(user, text, **options))
    await telegram.replies(user, seconds=900)
    return telegram.chats[user][-1].at - began


async def _crowd(telegram, users, texts):
    """Every user sends the next text as soon as the last is answered."""
    todo, asked, delays = {user: list(texts) for user in users}, {}, []

    def send(user):
        if todo[user]:
            asked[user] = time.monotonic()
            telegram.push(telegram.message(user, todo[user].pop(0)))

    seen = len(telegram.sent)
    for user in users:
        send(user)
    while len(delays) < len(users) * len(texts):
        await telegram.until(lambda seen=seen: len(telegram.sent) > seen)
        for sent in telegram.sent[seen:]:
            delays.append(sent.at - asked[sent.chat_id])
            send(sent.chat_id)
        seen = len(telegram.sent)
    for user in users:
        telegram.take(user)
    return delays


def _p50_p99(delays):
    # At a small scale there may be a single delay, and `quantiles` needs two.
    cuts = quantiles(delays * 2 if len(delays) == 1 else delays, n=100, method="inclusive")
    return cuts[49] * 1000, cuts[98] * 1000


@contextlib.asynccontextmanager
async def _two_workers(_):
    """Two webhook workers on PostgreSQL, which are posted the updates in turn."""
    ports, posts = [free_port(), free_port()], set()
    hook = {"webhook_url": "http://127.0.0.1/hook", "webhook_secret": "secret"}
    urls = itertools.cycle(f"http://127.0.0.1:{port}/" for port in ports)

    def post(update):
        posts.add(task := asyncio.create_task(telegram.post(update, next(urls))))
        task.add_done_callback(posts.discard)

    with contextlib.redirect_stderr(io.StringIO()), fresh_postgres() as url:
        async with (
            Telegram() as telegram,
            bot_process(telegram, url, webhook_port=ports[0], **hook),
            bot_process(telegram, url, webhook_port=ports[1], **hook),
        ):
            await telegram.until(
                lambda: [call[0] for call in telegram.calls].count("setWebhook") == 2, 900
            )
            telegram.push = post
            yield telegram, None


async def _against_the_bare_bot(folder, scale, start_ours):
    users, runs = range(10, 10 + int(500 * scale)), {"ours": [], "bare": []}
    start_bare = partial(_running, program=(str(Path(__file__).with_name("bare_bot.py")),))
    for number, (name, start) in enumerate([("ours", start_ours), ("bare", start_bare)] * 3):
        async with start(folder / f"{number}.db") as (telegram, _):
            await _crowd(telegram, users, SET_UP)
            began = time.monotonic()
            delays = await _crowd(telegram, users, [CALL] * 8)
            runs[name].append((len(delays) / (time.monotonic() - began), *_p50_p99(delays)))
    ours, bare = (sorted(runs[name])[1] for name in ("ours", "bare"))
    shown = "{:.0f}/s (p50 {:.0f} ms, p99 {:.0f} ms)"
    line = f"{len(users):,} users: {shown.format(*ours)}; bare {shown.format(*bare)}"
    return [(f"{line}; {ours[0] / bare[0]:.2f}× (at least 0.6×)", ours[0] >= 0.6 * bare[0])]


async def logging_calls(folder, scale):
    return await _against_the_bare_bot(folder, scale, _running)


async def two_workers(folder, scale):
    if not os.environ.get("TARIFBOT_TEST_POSTGRES_URL"):
        return [("not measured: run `source .ci/postgres` first", False)]
    return await _against_the_bare_bot(folder, scale, _two_workers)


async def _import(telegram, user, content):
    async def until_it_says(word):
        await telegram.until(lambda: word in telegram.chats[user][-1].text, 900)

    telegram.push(telegram.document(user, "usage.csv", content))
    await until_it_says("importieren?")
    telegram.push(telegram.press(user, "Importieren"))
    await telegram.until(
        lambda: any("importiert" in s.text for s in telegram.chats[user][-2:]), 900
    )
    await _ask(telegram, user, "/help")
    await until_it_says("Schreib mir")
    telegram.take(user)


async def _join_a_year_ago(telegram, user, count):
    """Returns a file for that year."""
    start = int(time.time()) - YEAR - DAY
    for text in SET_UP:
        await _ask(telegram, user, text, date=start)
    return usage_csv(count, start).encode()


async def long_history(folder, scale):
    sizes, lines = {7: int(500 * scale), 8: min(RECORDS_MAX, int(50_000 * scale))}, []
    async with _running(folder / "bot.db") as (telegram, _):
        for user, count in sizes.items():
            await _import(telegram, user, await _join_a_year_ago(telegram, user, count))
        for text in (CALL, "/balance", "/history"):
            delays = {user: [] for user in sizes}
            for second in range(300):
                for user in sizes:
                    date = int(time.time()) + second + 300 * len(lines)
                    delays[user].append(await _ask(telegram, user, text, date=date))
            short, long = (median(each) * 1000 for each in delays.values())
            line = f"{text.split()[0]}: {long:.1f} ms with {sizes[8]:,} records, {short:.1f} ms"
            ratio = long / short
            lines.append((f"{line} with {sizes[7]:,}; {ratio:.2f}× (at most 1.2×)", ratio <= 1.2))
    return lines


async def _probe_during(telegram, work):
    """Twenty other users log calls in turn, about 50 a second. Returns their delays."""
    task, delays = asyncio.ensure_future(work), []
    while not (delays and task.done()):
        delays.append(await _ask(telegram, PROBES[len(delays) % len(PROBES)], CALL))
        await asyncio.sleep(0.015)
    await task
    return delays


def _megabytes(pid):
    """The resident memory of a process, and its proportional share with all its children."""

    def field(process, name):
        rows = Path(f"/proc/{process}/smaps_rollup").read_text().splitlines()
        return next(int(row.split()[1]) for row in rows if row.startswith(name)) // 1024

    tasks = Path(f"/proc/{pid}/task").iterdir()
    children = [child for task in tasks for child in (task / "children").read_text().split()]
    return field(pid, "Rss:"), sum(field(process, "Pss:") for process in (pid, *children))


async def _many_accounts(path, count, due):
    """Copies of two real accounts. Returns the queries of a sweep that finds nothing due."""
    world = World(f"sqlite:///{path}", path.parent)
    world.now = int(time.time()) - DAY - 60
    async with world:
        # Stated usage makes the sweep work out an estimate for each account that it visits.
        usage = "Ich telefoniere 80 Minuten im Monat"
        await world.person(2).say("/plan congstar-prepaid", "/topup 50", "/book surf-day", usage)
        await world.person(3).say(*SET_UP)
        with contextlib.closing(sqlite3.connect(path)) as database, database:
            for table, key in (("person", "id"), ("chat", "id"), ("sim", "id"), ("fact", "sim_id")):
                names = [row[1] for row in database.execute(f"PRAGMA table_info({table})")]
                values = ", ".join("n" if name in (key, "person_id") else name for name in names)
                database.execute(
                    "WITH RECURSIVE ids(n) AS (SELECT 1000 UNION ALL SELECT n + 1 FROM ids LIMIT ?)"
                    f" INSERT INTO {table} SELECT {values} FROM ids CROSS JOIN {table}"
                    f" WHERE {key} = CASE WHEN n % ? THEN 3 ELSE 2 END",
                    (count, count // due),
                )
        # The first sweep of an hour also looks at the age of the market table.
        await world.runtime.sweep()
        queries = []

        def note(_connection, _cursor, statement, parameters, *_):
            queries.append((statement, parameters))

        event.listen(Engine, "before_cursor_execute", note)
        await world.runtime.sweep()
        event.remove(Engine, "before_cursor_execute", note)
    with contextlib.closing(sqlite3.connect(path)) as database:
        return [
            database.execute(f"EXPLAIN QUERY PLAN {statement}", parameters).fetchone()[3]
            for statement, parameters in queries
            if statement != "BEGIN"
        ]


async def sweep(folder, scale):
    count, due = int(100_000 * scale), int(10_000 * scale)
    plans = await _many_accounts(folder / "bot.db", count, due)
    async with _running(folder / "bot.db") as (telegram, bot):
        began = time.monotonic()
        await _crowd_set_up(telegram)
        all_told = telegram.until(lambda: len(telegram.chats) > due + len(PROBES), 900)
        p50, p99 = _p50_p99(await _probe_during(telegram, all_told))
        seconds = time.monotonic() - began
        alone, _ = _megabytes(bot.process.pid)
        await _ask(telegram, 10, "/advise 120 min 30 sms 1 GB")
        _, together = _megabytes(bot.process.pid)
    return [
        (f"{count:,} accounts, nothing due: {plans}", len(plans) == 1 and "INDEX" in plans[0]),
        (
            f"{due:,} due, charged and told: {seconds:.1f} s (under {30 * scale:.0f} s); "
            f"replies meanwhile p50 {p50:.0f} ms, p99 {p99:.0f} ms",
            seconds < 30 * scale,
        ),
        (
            f"memory: {alone} MB; {together} MB with its worker after a chart (under 350 MB)",
            max(alone, together) < 350,
        ),
    ]


async def _crowd_set_up(telegram):
    for text in SET_UP:
        await asyncio.gather(*(_ask(telegram, user, text) for user in PROBES))


async def neighbours(folder, scale):
    count, lines = min(RECORDS_MAX, int(200_000 * scale)), []
    async with _running(folder / "bot.db") as (telegram, _):
        await _crowd_set_up(telegram)
        content = await _join_a_year_ago(telegram, 7, count)
        for name, work in (
            (f"an import of {count:,} records", lambda: _import(telegram, 7, content)),
            ("advice on them", lambda: _ask(telegram, 7, "/advise")),
            ("its undo", lambda: _ask(telegram, 7, "/undo")),
        ):
            began = time.monotonic()
            delays = await _probe_during(telegram, asyncio.gather(work(), asyncio.sleep(5)))
            (p50, p99), seconds = _p50_p99(delays), time.monotonic() - began
            line = f"during {name} ({seconds:.0f} s): p50 {p50:.0f} ms, p99 {p99:.0f} ms"
            lines.append((f"{line} (under 250 ms), worst {max(delays) * 1000:.0f} ms", p99 < 250))
    return lines
