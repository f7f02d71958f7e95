import io
import json
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

from engine.readers.cells.sms_parts import sms_parts
from engine.readers.choices import Choices
from engine.readers.errors import UsageError
from engine.readers.reader import read_usage

SAMPLES = Path(__file__).parent / "samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())["files"]
CALLS = "calls-20260331200000.xml"


def sample(name, **choices):
    return read_usage((SAMPLES / name).read_bytes(), Choices(**choices))


def of(reading, *kinds):
    return [record for record in reading.records if record.kind in kinds]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample_gives_its_counts(name):
    reading, expected = sample(name), dict(EXPECTED[name])
    amounts = [record.charged for record in reading.records if record.charged is not None]
    total = expected.pop("amount_sum_eur")
    assert (sum(amounts) if amounts else None) == (total and Decimal(total) * 10_000)
    assert not reading.problems
    assert expected == {
        "format": reading.format,
        "records": len(reading.records) + sum(reading.skipped.values()),
        "outgoing_calls": len(of(reading, "call")),
        "outgoing_seconds": sum(record.seconds for record in of(reading, "call")),
        "incoming_calls": len(of(reading, "call_in")),
        "outgoing_sms": sum(record.count for record in of(reading, "sms")),
        "outgoing_sms_messages": len(of(reading, "sms")),
        "outgoing_mms": len(of(reading, "mms")),
        "incoming_messages": len(of(reading, "sms_in", "mms_in")),
        "data_records": len(of(reading, "data")),
        "data_kb": sum(record.kb for record in of(reading, "data")),
        "skipped": sum(reading.skipped.values()),
    }


@pytest.mark.parametrize("name", EXPECTED)
def test_no_name_or_text_is_kept(name):
    kept = repr(sample(name))
    assert not [word for word in ("Oma", "Beispiel", "Tessa", "bla", "Paket") if word in kept]


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".zip")])
def test_a_sample_reads_the_same_in_utf16_and_zipped(name):
    data = (SAMPLES / name).read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    for variant in (data.decode().encode("utf-16"), packed.getvalue()):
        assert read_usage(variant).records == sample(name).records


def test_two_sims_are_asked_about_and_one_can_be_chosen():
    (question,) = sample(CALLS).open_questions
    assert question.options == ("8949000000000000001F", "8949000000000000002F", "all")
    first = sample(CALLS, sim=question.options[0])
    assert [record.seconds for record in of(first, "call")] == [61, 600, 59]
    assert (first.skipped["other-sim"], first.open_questions) == (2, [])
    assert first.lines == [4, 5, 7, 10, 14]
    assert not sample(CALLS, sim="all").open_questions
    with pytest.raises(UsageError, match="does not work as sim"):
        sample(CALLS, sim="3")


def test_the_area_code_is_asked_for_and_added():
    assert [question.key for question in sample("fritzbox_os8.csv").open_questions] == ["area_code"]
    for answer, number in (("030", "03023125302"), ("none", "23125302")):
        reading = sample("fritzbox_os8.csv", area_code=answer)
        assert (reading.records[3].number, reading.open_questions) == (number, [])


def test_roaming_has_no_country_until_one_is_given():
    name = "logs-20260331200000.csv"
    assert sample(name).records[3].country == "ZZ"
    assert sample(name, roaming_country="FR").records[3].country == "FR"
    assert sample(name).notes == ["amounts-are-app-estimates"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Typ;Datum;Rufnummer;Nebenstelle;Eigene Rufnummer;Dauer", "3;{};{};Fon;1;1:02"),
        ("Type; Date; Number; Extension; Local Number; Duration", "4; {}; {}; Fon; 1; 1:02"),
        (
            "Type;Date;Name;Telephone number;Extension;Telephone number;Duration",
            '"4";"{}";"Jörg";"{} (0309999)";"Fon";"0301";"1:02"',
        ),
        ("Tipo;Data;Nome;Numero;Interno;Numero proprio;Durata", "4;{};;{};Fon;1;1:02"),
    ],
)
def test_fritzbox_lists_of_other_firmware(header, row):
    text = f"{header}\r\n{row.format('02.03.26 10:00', '03023125001')}\r\n"
    reading = read_usage(text.encode("cp1252"))
    assert reading.format == "fritzbox"
    assert [record[:4] for record in reading.records] == [(1772442000, "call", "03023125001", 3720)]


def test_a_json_call_log():
    call = {"number": "+493023125001", "date": "1772442000417", "duration": "61", "type": "2"}
    log = [call, call | {"type": "4"}, call | {"type": "9", "display_name": "Oma"}]
    reading = read_usage(json.dumps(log, indent=2).encode())
    assert (reading.format, reading.skipped) == ("sms_ie_calls", {"voicemail": 1})
    assert [record[:4] for record in reading.records] == [(1772442000, "call", "03023125001", 61)]
    assert [(problem.code, problem.line) for problem in reading.problems] == [("unknown-kind", 14)]


def test_a_named_chat_takes_its_number_from_the_answers_and_errors_hide_text():
    reading = read_usage(
        b"Chat Session,Message Date,Service,Type,Sender ID,Text\n"
        b"Oma,2026-03-02 10:00:00,SMS,Outgoing,,Hallo\n"
        b"Oma,2026-03-02 10:01:00,SMS,Incoming,+491713920044,Hallo\n"
        b"Opa,2026-03-02 10:02:00,SMS,Outgoing,,Hallo\n"
        b"Opa,Geheim,SMS,Outgoing,,Hallo\n"
    )
    assert [record.number for record in reading.records] == ["01713920044", "01713920044", ""]
    assert reading.problem_count == 1
    assert "Geheim" not in str(reading.problems[0])


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("", 1),
        ("ü" * 160, 1),
        ("a" * 161, 2),
        ("a" * 306, 2),
        ("a" * 307, 3),
        ("a" * 159 + "€", 2),
        ("–" * 70, 1),
        ("a" * 69 + "😀", 2),
        ("–" * 135, 3),
    ],
)
def test_sms_parts(text, parts):
    assert sms_parts(text) == parts
