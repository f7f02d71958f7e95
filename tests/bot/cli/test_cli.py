import gc
import json
import os
import subprocess
import sys

import pytest

from bot.cli import main
from tests.support.process import ROOT

LOG = """\
time,kind,number,seconds,amount,charged
2014-03-02 10:00,call,030 23125001,6061,,0.36
2014-03-01 12:00,topup,,,5,
2014-03-03 10:00,call,0900 1123456,60,,
"""


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TARIFBOT_TARIFFS", raising=False)
    (tmp_path / "log.csv").write_text(LOG)

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        gc.enable()
        return status, *capsys.readouterr()

    return run


def test_rate_as_json_keeps_the_files_order(cli):
    flags = "--plan congstar-smart-m --balance 10 --start 2014-03-01T10:00 --json"
    status, out, _ = cli(f"rate log.csv {flags}")
    result = json.loads(out)
    assert status == 0
    assert [(r["cost"], r["status"]) for r in result["records"]] == [
        ("0.1800", "ok"),
        ("0.0000", "ok"),
        (None, "unpriced"),
    ]
    assert result["records"][0]["source"].endswith("congstar Prepaid 2.3")
    assert result["fees"] == [
        {
            "time": "2014-03-01T10:00:00+01:00",
            "item": "congstar-smart-m",
            "cost": "9.9900",
            "kind": "period",
        }
    ]
    assert (result["total"], result["balance"]) == ("10.1700", "4.8300")
    assert [(d["line"], d["charged"]) for d in result["differences"]] == [(2, "0.3600")]


def test_rate_as_a_table(cli):
    _, out, _ = cli("rate log.csv --plan congstar-prepaid")
    assert "Total: 9.1800 €" in out
    assert "1 without a price" in out
    assert "Balance" not in out


def test_advise_excludes_until_and_says_that_data_is_missing(cli):
    status, out, err = cli("advise log.csv --json --start 2014-03-01 --until 2014-03-03T10:00")
    best = json.loads(out)["ranking"][0]
    assert (status, best["plan"], best["total"], best["unpriced"]) == (
        0,
        "xtra-nonstop",
        "1.7800",
        0,
    )
    assert "--data" in err
    assert "congstar-prepaid + surf-3000" in cli("advise log.csv --data 2GB")[1]
    assert "--market" in err


def test_advise_ranks_the_market_on_request(cli):
    status, out, _ = cli("advise log.csv --market --data 6GB")
    assert status == 0
    assert out.index("not the whole market") < out.index("simplytel-10") < out.index("blau-s ")
    assert "congstar-prepaid " not in out
    assert cli("advise log.csv --market --line fixed")[0] == 2


def test_convert_prints_the_usage_csv_and_what_it_left_out(cli):
    status, out, err = cli(f"convert {ROOT}/tests/engine/readers/samples/fritzbox_os7.csv")
    assert (status, len(out.splitlines())) == (0, 1 + 4)
    assert "left out 1: missed" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("rate gone.csv --plan xtra-card", "gone.csv: cannot be read"),
        ("rate log.csv --plan xtra-cart", 'did you mean "xtra-card"?'),
        ("rate log.csv --plan xtra-card --option surf-500", 'no option "surf-500"'),
        ("rate log.csv --plan congstar-prepaid --option surf-500 --option surf-200", "choose one"),
        ("rate log.csv --plan xtra-card --set cards=2", 'no setting "cards"'),
        ("rate log.csv --plan eplus-smallbusiness-s --set cards=0", "whole number from 1"),
        ("rate log.csv --plan xtra-card --balance nan", "no amount"),
        ("rate log.csv --plan xtra-card --start gestern", "no time"),
        ("rate log.csv --plan xtra-card --until 2013-01-01", "before the start"),
        ("rate bad.csv --plan xtra-card", "bad.csv: line 3: "),
        ("rate network.csv --plan xtra-card", 'line 2: there is no network "d3"'),
        ("advise log.csv --start 2020-01-01", "no calls, messages or data between"),
        ("check nowhere", "no tariff file"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(cli, tmp_path, line, cause):
    (tmp_path / "bad.csv").write_text(LOG.replace("topup", "zap"))
    (tmp_path / "network.csv").write_text("time,kind,number,network\n2014-03-01,sms,0171392,d3\n")
    status, out, err = cli(line)
    assert (status, out) == (2, "")
    assert cause in err


def test_file_commands_start_without_the_bots_libraries(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    program = (
        "import sys; from bot.cli import main; main(sys.argv[1:]);"
        "sys.exit(sorted({'aiogram', 'sqlalchemy', 'jinja2'} & set(sys.modules)) or 0)"
    )
    command = [sys.executable, "-c", program, "advise", str(tmp_path / "log.csv")]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr


def test_a_terminal_without_the_euro_sign_still_gets_the_figures(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    command = [sys.executable, "-m", "bot", "rate", tmp_path / "log.csv", "--plan", "xtra-call"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert b"Total: 9.1800" in subprocess.check_output(command, cwd=ROOT, env=environment)
