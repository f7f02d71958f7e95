import json
import logging

import pytest
from sqlalchemy import create_engine, exc, text

from bot.runtime.logs import JsonFormatter
from bot.settings import Settings, SetupError

SETTINGS = Settings.model_construct(
    token="1:short", webhook_secret="s3cret", database_url="postgresql://u:pa55@127.0.0.1/x"
)


def line(name, message, *arguments, error=None):
    info = error and (type(error), error, error.__traceback__)
    record = logging.LogRecord(name, logging.ERROR, "", 0, message, arguments, info)
    return json.loads(JsonFormatter(SETTINGS).format(record))


@pytest.mark.parametrize(
    "private", ["1:short", "s3cret", "pa55", "+49 171 3920001", "030/231250", f"987:{'a' * 35}"]
)
def test_secrets_and_numbers_are_hidden(private):
    assert line("bot.x", "%d of %s", 3, private)["message"] == "3 of [hidden]"


def test_libraries_and_their_errors_give_no_values():
    assert line("aiogram.event", "got %s\nmore", "Geheimnis")["message"] == "got %s"
    assert line("bot.x", "%s, %s", KeyError("Geheimnis"), SetupError("ours"))["message"] == (
        "KeyError, ours"
    )


def test_a_traceback_has_places_and_no_values():
    with (
        create_engine("sqlite://").connect() as connection,
        pytest.raises(exc.DBAPIError) as caught,
    ):
        connection.execute(text("SELECT Geheimnis, :a"), {"a": "Geheimnis"})
    entry = line("bot.x", "failed", error=caught.value)
    assert [each["type"] for each in entry["errors"]] == ["OperationalError"] * 2
    assert "test_logs.py" in entry["errors"][0]["stack"][0]
    assert "Geheimnis" not in json.dumps(entry)
