import codecs
import json
import re
from pathlib import Path

import pytest

from engine import TariffError, load_catalog
from engine.check.report import check_files
from engine.tariffs.catalog import build_catalog
from engine.tariffs.files import read_folder
from engine.tariffs.schema import PriceList

DOCS = Path(__file__).parents[3] / "docs"
GOOD = """\
format = 1
id = "acme"
name = "Acme"

[zones.world]
near = ["FR", "AT"]
far = ["US"]

[plan.acme]
name = "Acme für alle"
section = "1"
fee = 5
cycle = "30 days"
allowances.minutes = "50 min"

[[plan.acme.paid]]
section = "1"
kind = ["call"]
to = ["german"]
price = 0
allowance = "minutes"

[[plan.acme.rates]]
section = "2"
kind = ["call"]
to = ["foreign"]
to_zone = ["world.near"]
price = { gross = 0.29, net = 0.2437 }
increment = "60/1"

[option.extra]
name = "Extra"
for = ["acme"]
"""
EXAMPLE = '''
[[example]]
name = "a call"
plan = "acme"
fees = ["2026-01-05 10:00 5"]
log = """
time,kind,number,seconds,expect
2026-01-05 10:00,call,03023125001,60,0
2026-01-05 11:00,call,+33123456789,90,0.435
"""
'''


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("increment =", "incremnt =", 29, 'unknown key; did you mean "increment"?'),
        ('"60/1"', '"60/0"', 29, "increment of 0"),
        ('far = ["US"]', 'far = ["US", "FR"]', 7, 'FR is in zone "near" already'),
        ('far = ["US"]', 'far = ["UK"]', 7, '"UK" is no country code'),
        ('["world.near"]', '["world.nea"]', 27, 'no zone "world.nea"; did you mean "world.near"?'),
        ('for = ["acme"]', 'for = ["acne"]', 33, '"acne" cannot stand here'),
        ("fee = 5", 'fee = 5\nextends = ["base"]', 13, 'there is no "base" to extend'),
        ("fee = 5", 'fee = 5\nextends = ["acme"]', 13, "extends itself"),
        ('allowance = "minutes"', 'allowance = "mins"', 9, 'no allowance "mins"'),
        ('"50 min"', '"50 MB"', 9, "in another unit"),
        ("price = 0\n", "", 16, "Free is `price = 0`"),
        ('to = ["german"]\n', "", 16, "say where it goes"),
        ("fee = 5", "fee = 4,99", 12, "write prices with a point"),
        ("fee = 5", "fee = -5", 12, "greater than or equal to 0"),
        ("fee = 5", "fee = nan", 12, "finite"),
        ("fee = 5", "fee = 5\nfee = 6", 13, "not valid TOML"),
        ('"30 days"', '"30 Tage"', 13, "no length of time"),
        ('"30 days"', '"1 hour"', 9, "24 hours at least"),
        ('cycle = "30 days"\n', "", 13, "needs a `cycle`"),
        ('section = "2"\n', "", 23, "section: this key is missing"),
        ("format = 1", "format = 2", 1, "needs a newer tarifbot"),
        ("[option.extra]", "[option.my-extra]", 31, "users' own ids"),
        ('increment = "60/1"', "during.day.price = 1", 29, 'no band "day"'),
        ('increment = "60/1"', 'network = ["d3"]', 29, 'no network "d3"'),
    ],
)
def test_a_mistake_is_named_with_file_line_and_cause(old, new, line, cause):
    assert old in GOOD
    with pytest.raises(TariffError) as caught:
        build_catalog({"acme/tariff.toml": GOOD.replace(old, new, 1)})
    assert str(caught.value).startswith(f"acme/tariff.toml, line {line}: ")
    assert cause in str(caught.value)


def test_two_lists_cannot_share_an_id():
    other = GOOD.replace('id = "acme"', 'id = "other"')
    with pytest.raises(TariffError, match=r"b\.toml, line 9: plan\.acme: this id is taken by a"):
        build_catalog({"a.toml": GOOD, "b.toml": other})


@pytest.mark.parametrize(
    "content",
    [codecs.BOM_UTF8 + GOOD.encode(), GOOD.encode("utf-16"), GOOD.replace("\n", "\r\n").encode()],
    ids=["bom", "utf-16", "crlf"],
)
def test_files_load_as_editors_save_them(tmp_path, content):
    (tmp_path / "acme.toml").write_bytes(content)
    (tmp_path / "._acme.toml").write_bytes(b"\x00\x05")
    assert load_catalog(tmp_path).get("acme").name.de == "Acme für alle"


def test_a_legacy_encoding_or_an_empty_folder_is_refused_with_its_cause(tmp_path):
    with pytest.raises(TariffError, match="no tariff file"):
        load_catalog(tmp_path)
    (tmp_path / "acme.toml").write_bytes(GOOD.encode("cp1252"))
    with pytest.raises(TariffError, match="line 10: not UTF-8"):
        load_catalog(tmp_path)


def test_an_own_file_cannot_replace_a_shared_product(catalog):
    with pytest.raises(TariffError, match="taken"):
        catalog.with_own(GOOD.replace("plan.acme", "plan.xtra-card"))


@pytest.mark.parametrize(
    ("tariff", "examples", "problem", "unreached"),
    [
        (GOOD, EXAMPLE, "", 0),
        (GOOD, EXAMPLE.replace("0.435", "0.58"), "row 2: expected 0.58, got 0.4350", 0),
        (GOOD, EXAMPLE.replace("10:00 5", "10:00 6"), "fees: got", 0),
        (GOOD, EXAMPLE.replace("fees =", "# fees ="), "", 1),
        (GOOD, EXAMPLE.replace("03023125001,60,0", "110,60,0"), "", 1),
        (GOOD.replace("0.2437", "0.2473"), EXAMPLE, "with VAT is 0.2943, not 0.29", 0),
        (GOOD.replace("0.2437", '0.2473, misprint = "swapped"'), EXAMPLE, "", 0),
        (GOOD.replace("0.2437", '0.2437, misprint = "no"'), EXAMPLE, "net and gross agree", 0),
    ],
    ids=range(8),
)
def test_check_finds_wrong_examples_wrong_vat_and_gaps(tariff, examples, problem, unreached):
    report = check_files({"tariff.toml": tariff, "examples.toml": examples})
    assert [problem in line for line in report.problems] == [True] * bool(problem)
    assert len(report.unreached) == unreached


def test_the_bundled_lists_pass_their_examples_and_every_price_has_one():
    report = check_files(read_folder())
    assert report.problems + report.unreached == []
    assert len(report.catalog.plans) == 4 + 4 + 13 + 3


def test_the_manuals_example_works():
    manual = (DOCS / "tariff-format.md").read_text(encoding="utf-8")
    tariff, examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    report = check_files({"acme/tariff.toml": tariff, "acme/examples.toml": examples})
    assert (report.problems, report.unreached, report.examples) == ([], [], 1)


def test_the_manuals_mechanisms_are_one_list_and_cover_every_key():
    mechanisms = (DOCS / "tariff-mechanisms.md").read_text(encoding="utf-8")
    tariff = "".join(re.findall(r"```toml\n(.*?)```", mechanisms, re.DOTALL))
    examples = """[[example]]
name = "each minute takes the band in which it begins"
plan = "acme-basic"
log = "time,kind,number,seconds,expect\\n2026-03-02 17:59,call,030 23125001,120,0.38"
"""
    report = check_files({"acme/tariff.toml": tariff, "acme/examples.toml": examples})
    assert (report.problems, report.examples) == ([], 1)
    manual = mechanisms + (DOCS / "tariff-format.md").read_text(encoding="utf-8")
    tables = PriceList.model_json_schema()["$defs"].values()
    keys = {key for table in tables for key in table["properties"]}
    assert {key for key in keys if not re.search(rf"`{key}\b|\b{key}[\w.-]* =", manual)} == set()


def test_the_published_schema_is_current():
    published = json.loads((DOCS / "tariff.schema.json").read_text(encoding="utf-8"))
    assert published == PriceList.model_json_schema()
