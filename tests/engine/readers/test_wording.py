import pickle
import re
from pathlib import Path

import pytest
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from engine.readers.choices import (
    CHOICE_FLAGS,
    OPTIONS,
    Choices,
    Role,
)
from engine.readers.errors import Problem, Question, UsageError
from engine.readers.usage_file import Format, Note, Skip

ROOT = Path(__file__).parents[3]
DETAILS = dict.fromkeys(("value", "column", "type", "key", "expected", "low", "high"), "<&>")


@pytest.fixture(scope="module", params=["de", "en"])
def macros(request):
    loader = FileSystemLoader(ROOT / "templates" / request.param)
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template("file_problems.j2").module


def test_every_error_has_wording_without_flags_or_raw_markup(macros):
    for code in Problem:
        for role in Role:
            error = UsageError(code, 7, role=role, count=2, unit="hours", **DETAILS)
            worded = str(macros.problem(error))
            assert len(worded) > 20 and str(error), code
            assert not re.search("--|<&|\n", worded), code


def test_every_code_has_wording(macros):
    for word, codes in (
        (macros.skip_reason, Skip),
        (macros.note, Note),
        (macros.format_name, Format),
    ):
        assert all(word(code) for code in codes)
    others = {"sim": ["all", "1"], "column:date": ["none", "#2"], "area_code": ["none"]}
    for key, values in (OPTIONS | others).items():
        assert all(macros.answer(key, value) not in ("", value) for value in values)


def test_no_code_is_left_unused():
    source = "".join(path.read_text() for path in (ROOT / "engine/readers").rglob("*.py"))
    assert [code for code in (*Note, *Skip) if f".{code.name}" not in source] == []


def test_errors_and_answers_survive_pickling():
    for error in (
        UsageError(Problem.BAD_TIME, 3, value="x"),
        Question("column:date", "ab", role="date"),
    ):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), vars(copy), str(copy)) == (type(error), vars(error), str(error))
    choices = Choices().answered("area_code", "+49 30").answered("column", "date=Tag")
    assert pickle.loads(pickle.dumps(choices)) == Choices(area_code="030", columns={"date": "Tag"})


@pytest.mark.parametrize("key", [key for _, key, _ in CHOICE_FLAGS if key not in ("sim", "sheet")])
def test_an_impossible_answer_is_refused(key):
    with pytest.raises(UsageError, match="does not work as"):
        Choices().answered(key, "nonsense")
