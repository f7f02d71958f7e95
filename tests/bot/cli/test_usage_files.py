import gc
import io
import json
import sys
import threading

import pytest

from bot.cli import main
from bot.cli.progress import working
from tests.support.pdfs import BILL_PAGES, pdf
from tests.support.process import ROOT

LOG = "time,kind,number,seconds\n2026-05-05 10:00:00,call,03023125001,59\n"
BILL = "Datum;Uhrzeit;Zielrufnummer;Dauer;Betrag\n05.05.2026;10:00:04;03023125xxx;00:01:01;0,27\n"


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TARIFBOT_TARIFFS", raising=False)
    (tmp_path / "log.csv").write_text(LOG)
    (tmp_path / "more.csv").write_text(LOG + "2026-05-06 10:00:00,sms,01713920001,\n")
    (tmp_path / "bill.csv").write_text(BILL)

    def run(line):
        assert main(line.split()) == 0
        gc.enable()
        return capsys.readouterr()

    return run


def test_overlapping_files_give_each_record_once(cli):
    out, err = cli("convert log.csv more.csv")
    assert [line.split(",")[1] for line in out.splitlines()] == ["kind", "call", "sms"]
    assert "more.csv: 1 known" in err


@pytest.mark.parametrize("files", ["log.csv bill.csv", "bill.csv log.csv"])
def test_a_bills_figures_count_in_either_order(cli, files):
    result = json.loads(cli(f"rate {files} --plan congstar-prepaid --json").out)
    # 61 s are two minutes at 0.09 €.
    assert result["total"] == "0.1800"
    assert [(d["file"], d["line"], d["charged"]) for d in result["differences"]] == [
        ("bill.csv", 2, "0.2700")
    ]


def test_a_pdf_bill_gives_its_sum_and_the_last_day_to_object(cli, tmp_path):
    (tmp_path / "bill.pdf").write_bytes(pdf(BILL_PAGES))
    out, err = cli("rate bill.pdf --plan congstar-prepaid")
    assert "printed sum of 3.8600 € agrees" in err
    # 6 May and 56 days
    assert "Object by 2026-07-01" in out


def test_a_routers_list_suggests_landline_plans(cli):
    advise = f"advise {ROOT}/tests/engine/readers/samples/other-apps/fritz-tr064.xml"
    assert "--line fixed" in cli(advise).err
    assert "--line fixed" not in cli(f"{advise} --line fixed").err


def test_long_work_shows_on_a_terminal_and_is_wiped(monkeypatch):
    shown = threading.Event()

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            shown.set()

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with working("Quick", quiet_seconds=60):
        pass
    assert terminal.getvalue() == ""
    with working("Slow", quiet_seconds=0):
        assert shown.wait(30)
    assert terminal.getvalue().startswith("\rSlow ... 0 s")
    assert terminal.getvalue().endswith(" \r")
