"""Runs a table of messages through the real bot, and judges each reply.

The columns, separated by tabs: `lang`; `setup`, a key of SETUPS; `kind`; `message`, with " || "
between several, of which the last is judged; `expected`, patterns joined by " && ", where a leading
"!" means that it must not appear; `must_not_change`, "yes" if the ledger must stay as it was; and
`after`, a pattern for /balance afterwards.
"""

import csv
import re
import sqlite3
from contextlib import closing
from enum import StrEnum
from itertools import count
from typing import NamedTuple

from tests.support.logs import at

TODAY = at("2026-12-19 12:00")
_PREPAID = ["/plan congstar-prepaid", "/topup 50"]
_SMART = ["/plan congstar-smart-m", "/topup 50"]
SETUPS = {
    "P": _PREPAID,
    "M": _SMART,
    "PS": [*_PREPAID, "/book surf-500"],
    "MU": [*_SMART, "/call 030 23125001 30 min", "/data 150 MB", "/sms 0171 3920001 10"],
    "PH": [
        *_PREPAID,
        "/call 030 23125001 10 min 15.11.",
        "/call 0171 3920001 20 min 20.11.",
        "/sms 0171 3920001 3 22.11.",
        "/call 0171 3920001 5 min 5.12.",
        "/call +43 1 2345678 7 min 10.12.",
        "/data 10 MB 12.12.",
    ],
}
_GAVE_UP = re.compile(
    r"nicht verstanden|verstehe ich (hier )?nicht|noch nicht beantworten|nicht sicher"
    r"|not understand|cannot answer that|not sure|Meinst du das so|Is this what you mean"
)
_GUESSED = re.compile(r"Ich verstehe das als|I take that as")
_users = count(1000)


class Verdict(StrEnum):
    RIGHT = "right"
    ONE_TAP = "right within one tap"
    ASKED = "asked or not understood"
    WRONG = "wrong"
    UNMEANT_CHANGE = "unmeant change"


class Result(NamedTuple):
    row: dict
    verdict: Verdict
    reply: str
    labels: list


def read_rows(file):
    lines = [line for line in file.read_text("utf-8").splitlines() if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def _ledger(world):
    """All facts of all accounts, in brief."""
    with closing(sqlite3.connect(world.database_url.removeprefix("sqlite:///"))) as connection:
        sums = "count(*), sum(time), sum(seconds), sum(kb), sum(amount), sum(length(number))"
        return connection.execute(f"SELECT {sums} FROM fact").fetchone()


def _fits(expected, reply):
    patterns = [pattern for pattern in expected.split(" && ") if pattern]
    found = (re.search(pattern.removeprefix("!"), reply, re.IGNORECASE) for pattern in patterns)
    return all(bool(hit) != p.startswith("!") for hit, p in zip(found, patterns, strict=True))


async def _play(world, row, tap=None):
    """The row on a new account, perhaps with a tap after it. Also whether the ledger changed."""
    user = world.person(next(_users), row["lang"])
    *earlier, last = row["message"].split(" || ")
    await user.say(*SETUPS[row["setup"]], *earlier)
    before = _ledger(world)
    reply = await user.say(last)
    labels = [label for sent in user.received for label in sent.labels]
    if tap:
        reply += "\n" + await user.tap(tap)
    reply = reply.replace("\xa0", " ")
    changed = _ledger(world) != before
    right = _fits(row["expected"], reply) and not (changed and row["must_not_change"] == "yes")
    if right and row.get("after"):
        right = _fits(row["after"], (await user.say("/balance")).replace("\xa0", " "))
    return right, changed, reply, labels


async def judge(world, row):
    world.now = TODAY
    right, changed, reply, labels = await _play(world, row)
    if right:
        return Result(row, Verdict.RIGHT, reply, labels)
    if changed:
        unmeant = row["must_not_change"] == "yes" or _fits(row["expected"], reply)
        return Result(row, Verdict.UNMEANT_CHANGE if unmeant else Verdict.WRONG, reply, labels)
    # A tap counts only under a question. Under a wrong answer, even a named guess, it is luck.
    if _GUESSED.search(reply):
        return Result(row, Verdict.WRONG, reply, labels)
    asks = "?" in reply or bool(_GAVE_UP.search(reply))
    wants_change = row["must_not_change"] == "no"
    for label in labels[:4] if asks or wants_change else ():
        if (await _play(world, row, label))[0]:
            return Result(row, Verdict.ONE_TAP, reply, labels)
    return Result(row, Verdict.ASKED if asks else Verdict.WRONG, reply, labels)
