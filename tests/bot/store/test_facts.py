"""A reply must not take longer for a long history, so its queries go by time."""

import sqlite3
from contextlib import closing

from sqlalchemy import Engine, event


async def test_a_page_of_history_reads_no_more_than_a_stretch_of_time(world, user):
    await user.say("/call 030 23125001 5:30")
    queries = []

    def note(_connection, _cursor, statement, parameters, *_):
        if "fact.time >=" in statement:
            queries.append((statement, parameters))

    event.listen(Engine, "before_cursor_execute", note)
    await user.say("/history")
    event.remove(Engine, "before_cursor_execute", note)
    with closing(sqlite3.connect(world.folder / "bot.db")) as database:
        plans = [database.execute(f"EXPLAIN QUERY PLAN {q}", p).fetchall() for q, p in queries]
    searches = [step[3] for plan in plans for step in plan if " fact " in step[3]]
    assert len(searches) >= 3
    assert [search for search in searches if "time>?" not in search] == []
