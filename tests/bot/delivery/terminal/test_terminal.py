from contextlib import closing

import pytest

from bot.delivery.terminal.session import language_code
from bot.store import outbox
from bot.store.database import Database
from tests.support.counter import COUNTER, say
from tests.support.postgres import database_url as database_url
from tests.support.process import bot_process
from tests.support.running import start as start
from tests.support.running import telegram as telegram


@pytest.mark.parametrize(("lang", "code"), [("de_DE.UTF-8", "de"), ("C.UTF-8", "en"), ("", "en")])
def test_the_language_follows_lang(lang, code):
    assert language_code(lang) == code


async def test_a_piped_conversation(telegram, tmp_path):
    url, saved = f"sqlite:///{tmp_path / 'bot.db'}", tmp_path / "saved"
    (tmp_path / "my log").write_text("content")
    with closing(Database(url)) as database, database.writing() as connection:
        say(connection, 7, "for someone else")
    lines = ["/menu", "2", "", "2", "/menu", "3", f"/file '{tmp_path}/my log'", "/file nowhere"]
    lines += ["/export", "/export", "/admin"]
    options = {"program": COUNTER, "lang": "de_DE.UTF-8", "downloads": saved, "fork": True}
    async with bot_process(telegram, url, "chat", typed="\n".join(lines), **options) as bot:
        output = await bot.output()
        assert (await bot.exit_code(), bot.log) == (0, "")
    menu = "tea & rum\n  [1] tea   [2] rum"
    assert output.strip().split("\n\n") == [
        *("terminal_hello de", menu, "1 rum", "2 2", menu, "3 3", "4 content"),
        "5 there is no such file",
        f"terminal_saved de {saved}/März.csv",
        f"terminal_saved de {saved}/März-2.csv",
        "True",
    ]
    assert (saved / "März.csv").read_bytes() == b"a,b"
    assert not telegram.calls
    with closing(Database(url)) as database, database.reading() as connection:
        assert outbox.waiting(connection) == 1
