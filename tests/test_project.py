"""Conventions that no single module could hold by itself."""

import re
from pathlib import Path

from jinja2 import Environment, nodes

import engine
from bot.chat.conversation import FEATURES
from bot.chat.render.texts import texts_for

ROOT = Path(__file__).parents[1]
SOURCES = [*ROOT.glob("engine/**/*.py"), *ROOT.glob("bot/**/*.py")]


def macros(language):
    return {
        f"{file.stem}.{macro.name}": [argument.name for argument in macro.args]
        for file in (ROOT / "templates" / language).glob("*.j2")
        for macro in Environment().parse(file.read_text("utf-8")).find_all(nodes.Macro)
    }


def test_tariffs_are_data(catalog):
    names = "|".join({product.id for product in catalog.plans} | {"congstar", "e-?plus", "xtra"})
    named = [f.name for f in SOURCES if re.search(rf"(?i)\b({names})\b", f.read_text("utf-8"))]
    assert named == []


def test_both_languages_have_the_same_words():
    german, english = macros("de"), macros("en")
    assert german.keys() == english.keys()
    # German declines a length of time; no other phrase differs in what it needs.
    assert [name for name in german if german[name] != english[name]] == ["common.span"]
    for table in ("labels.LABELS", "labels.MENU", "common.KINDS", "own_plans.QUESTIONS"):
        assert texts_for("de").export(table).keys() == texts_for("en").export(table).keys()


def test_every_template_that_the_code_names_exists():
    code = "".join(file.read_text("utf-8") for file in SOURCES)
    named = set(re.findall(r'(?:say|stop|render|plain)\(\s*"(\w+\.\w+)"', code))
    assert len(named) > 60
    assert named - macros("de").keys() == set()


def test_every_command_is_in_the_menu_the_help_and_the_manual():
    commands = {name for feature in FEATURES for name in feature.commands if "." not in name}
    texts, manual = texts_for("en"), (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert commands == {*texts.export("labels.MENU"), *texts.export("labels.ADMIN_MENU")}
    for text in (manual, texts.render("start.help", is_admin=True) + "/help"):
        assert [name for name in commands if f"/{name}" not in text] == []


def test_the_public_api_does_what_the_manual_shows(tmp_path, monkeypatch, capsys):
    manual = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    (tmp_path / "usage.csv").write_text(
        "time,kind,number,seconds\n2014-05-01,call,03023125001,61\n"
    )
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])
    assert capsys.readouterr().out == "1800\n"
    assert all(f"`{name}" in manual for name in engine.__all__)
