import os

import pytest

from bot.settings import SetupError, load_settings


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("TARIFBOT_")]:
        monkeypatch.delenv(name)


def test_defaults_need_no_setting():
    settings = load_settings()
    assert (settings.token, settings.admins) == (None, frozenset())
    assert settings.database_url.startswith("sqlite:///")
    assert 0 < settings.send_rate < 30


def test_the_environment_wins_over_the_file(monkeypatch, tmp_path):
    lines = ["TARIFBOT_TOKEN=1:hush", "TARIFBOT_ADMINS=5, 6", "TARIFBOT_TARIFFS=", "OTHER=1"]
    (tmp_path / ".env").write_text("\n".join([*lines, "TARIFBOT_SEND_RATE=3"]))
    monkeypatch.setenv("TARIFBOT_SEND_RATE", "0")
    settings = load_settings()
    assert (settings.token, settings.admins, settings.send_rate) == ("1:hush", {5, 6}, 0)
    assert "hush" not in repr(settings)


@pytest.mark.parametrize(
    "name", ["TOKEN", "ADMINS", "SEND_RATE", "API_URL", "WEBHOOK_SECRET", "WEBHOOK_PORT"]
)
def test_a_bad_setting_is_named_and_not_repeated(monkeypatch, name):
    monkeypatch.setenv(f"TARIFBOT_{name}", "hush!")
    with pytest.raises(SetupError, match=f"TARIFBOT_{name}: ") as error:
        load_settings()
    assert "hush" not in str(error.value)
