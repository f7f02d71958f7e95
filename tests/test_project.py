"""Conventions that no single module could hold by itself."""

import re
from collections import Counter
from functools import cache
from pathlib import Path

from jinja2 import Environment, nodes

import engine
from bot.chat.feature import Features
from bot.chat.render.menu import command_menu
from bot.chat.render.texts import Continuation, texts_for
from bot.features import find_features

ROOT = Path(__file__).parents[1]
SOURCES = [*ROOT.glob("engine/**/*.py"), *ROOT.glob("bot/**/*.py")]


@cache
def templates(language):
    files = (ROOT / "templates" / language).glob("*.j2")
    return {
        file: Environment(extensions=[Continuation]).parse(file.read_text("utf-8"))
        for file in files
    }


def macros(language):
    return {
        f"{file.stem}.{macro.name}": [argument.name for argument in macro.args]
        for file, template in templates(language).items()
        for macro in template.find_all(nodes.Macro)
    }


def tables(language):
    """The keys of every table, such as LABELS and MENU."""
    return {
        f"{file.stem}.{table.target.name}": {pair.key.as_const() for pair in table.node.items}
        for file, template in templates(language).items()
        for table in template.body
        if isinstance(table, nodes.Assign) and isinstance(table.node, nodes.Dict)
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
    assert tables("de") == tables("en")
    for name, keys in tables("de").items():
        if name.endswith((".MENU", ".LABELS")):
            for language in ("de", "en"):
                assert texts_for(language).table(*name.split(".")).keys() == keys


def test_every_template_that_the_code_names_exists():
    code = "".join(file.read_text("utf-8") for file in SOURCES)
    named = set(re.findall(r'(?:say|stop|render|plain)\(\s*"(\w+\.\w+)"', code))
    assert len(named) > 60
    assert named - macros("de").keys() == set()
    labels = set(re.findall(r'(?:button|choice|label)\(\s*"(\w+\.\w+)"', code))
    known = {name.replace("LABELS", key) for name, keys in tables("de").items() for key in keys}
    assert labels - known == set()


def test_every_command_is_in_the_menu_the_help_and_the_manual():
    features = find_features()
    commands = {name for name in features.commands if "." not in name}
    texts, manual = texts_for("en"), (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert commands == command_menu(features, texts, admin=True).keys()
    pages = [texts.render(f"{feature.name}.help") for feature in features.visible(admin=True)]
    for text in (manual, "".join(pages)):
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


def test_templates_only_word_things():
    arithmetic = (nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Mod)
    faults = []
    for file, template in (templates("de") | templates("en")).items():
        lines = file.read_text("utf-8").splitlines()
        faults += [f"{file}:{n} is too long" for n, line in enumerate(lines, 1) if len(line) > 140]
        faults += [f"{file} does arithmetic" for _ in template.find_all(arithmetic)]
    assert faults == []


def test_no_folder_is_a_heap():
    modules = [*ROOT.glob("bot/**/[!_]*.py"), *ROOT.glob("engine/**/[!_]*.py")]
    assert [folder for folder, n in Counter(m.parent for m in modules).items() if n > 16] == []


def test_the_files_that_the_guides_name_exist():
    text = "".join(
        (ROOT / name).read_text("utf-8") for name in ("CONTRIBUTING.md", "docs/architecture.md")
    )
    named = set(re.findall(r"`([\w*]+/[\w*/]+\.(?:py|j2))`", text))
    bases = (ROOT, ROOT / "bot", ROOT / "bot" / "features")
    found = {
        name for name in named if "enough" in name or any(any(base.glob(name)) for base in bases)
    }
    assert named - found == set()


def test_the_command_in_the_guide_registers():
    guide = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    module = {}
    exec(re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1], module)
    assert "enough" in Features([*find_features(), module["feature"]]).commands
