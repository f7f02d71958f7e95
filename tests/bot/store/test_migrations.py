"""A database of revision 0001 comes through whole, on SQLite and on PostgreSQL."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.script import ScriptDirectory
from sqlalchemy import MetaData, create_engine, text

from bot.store import migrations
from bot.store.database import parse_url
from engine.times import DAY
from tests.support.logs import at
from tests.support.postgres import database_url as database_url
from tests.support.world import World

FIXTURES = Path(__file__).parents[2] / "fixtures"
SAVED = at("2026-06-13 10:00")


def fill_as_released(connection):
    """Copy the stored fixture into the tables of revision 0001, and return them."""
    command.upgrade(migrations.configuration(connection), "0001")
    schema = MetaData()
    schema.reflect(connection)
    address = f"{(FIXTURES / 'format-1.db').as_uri()}?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as file:
        file.row_factory = sqlite3.Row
        for name in ("account", "fact", "checkpoint", "sent_notice", "tariff_version"):
            rows = [dict(row) for row in file.execute(f"SELECT * FROM {name}")]
            connection.execute(schema.tables[name].insert(), rows)
    return schema.tables


def add_settled_call(connection, tables):
    """User 9 has 15 €, reads 5 € in message 3, and then enters a 9 € call for the day before."""
    state = json.dumps({"books": [2], "now": SAVED, "balance": 50_000})
    account = {"id": 9, "language": "de", "settings": "{}", "dialog": "{}", "state": state}
    connection.execute(
        tables["account"].insert(), account | {"last_entry": 4, "has_hidden_facts": False}
    )
    blank = {"user_id": 9, "position": 0, "imported": False, "version": 1, "number": "", "kb": 0}
    blank |= {"seconds": 0, "count": 1, "country": "DE", "network": "", "item": ""}
    call = {"kind": "call", "number": "03023125001", "seconds": 6000, "settled": True}
    facts = (
        {"time": SAVED - 2 * DAY, "kind": "plan", "item": "congstar-prepaid"},
        {"time": SAVED - 2 * DAY, "kind": "topup", "amount": 150_000},
        {"time": SAVED, "kind": "balance", "amount": 50_000},
        {"time": SAVED - DAY, **call},
    )
    for entry, fact in enumerate(facts, 1):
        row = blank | {"entry": entry, "message_id": entry, "settled": False} | fact
        connection.execute(tables["fact"].insert(), row)


def add_queued_work(connection, tables):
    """User 7 has answered the open question about a top-up, and user 8 is owed a message."""
    message = {"message_id": 900, "date": SAVED, "text": "5 €"}
    message |= {"chat": {"id": 7, "type": "private"}}
    message |= {"from": {"id": 7, "is_bot": False, "first_name": "A", "language_code": "de"}}
    update = json.dumps({"update_id": 900, "message": message})
    row = {"user_id": 7, "received": SAVED, "attempts": 0, "payload": update}
    connection.execute(tables["inbox"].insert(), row)
    row = {"chat_id": 8, "bulk": False, "method": "sendMessage", "payload": '{"text": "Hallo"}'}
    connection.execute(tables["outbox"].insert(), row)


async def test_each_account_becomes_its_owners_first_sim(database_url, tmp_path):
    engine = create_engine(parse_url(database_url))
    with engine.begin() as connection:
        tables = fill_as_released(connection)
        add_settled_call(connection, tables)
        add_queued_work(connection, tables)
    engine.dispose()
    world = World(database_url, tmp_path)
    world.now = SAVED
    async with world:
        assert world.drifted() == []
        first, second, third = (world.person(user_id) for user_id in (7, 8, 9))
        await world.deliver()
        # 50 − 2 × 9.90 − 60 × 0.09 + 5
        assert "Guthaben: 29,80 €" in first.read()
        assert second.read() == "Hallo"
        assert "Warnung unter: 3,00 €" in await first.say("/settings")

        assert await second.balance() == "19,74 €"  # 40 − 2 × 9.99 − 0.28
        assert "01805123456, 2 min: 0,28 €" in await second.say("/history")
        await second.say("/export")
        copy = world.person(10)
        await copy.send(second.file)
        assert "Guthaben: 19,74 €" in await copy.tap("Importieren")

        assert await third.balance() == "5,00 €"
        reading = world.telegram.message(9, "/balance 5")
        reading["message"]["message_id"] = 3
        await third.edit(reading, "/topup 5")
        assert await third.balance() == "11,00 €"  # 15 − 9 + 5

        await world.wait(days=20)
        assert "Guthaben: 19,90 €" in first.read()
        assert world.drifted() == []
        with world.runtime.database.reading() as connection:
            # The option that user 7 booked with the release is as safe as a new one.
            query = text("SELECT kind FROM fact WHERE fee_paid AND sim_id = 7")
            assert connection.scalars(query).all() == ["book"]


def test_the_files_are_named_after_their_revisions():
    newest_first = ScriptDirectory.from_config(migrations.configuration(None)).walk_revisions()
    assert migrations.known_revisions() == [each.revision for each in newest_first][::-1]
