"""Invented logs in the layouts of many apps. Each holds the same two calls or two messages."""

import json
from pathlib import Path

import pytest

from engine.readers.choices import Choices
from engine.readers.errors import Question, UsageError
from engine.readers.reader import read_usage
from engine.records import Record

SAMPLES = Path(__file__).parent / "samples" / "other-apps"
FIRST, SECOND = 1793693702, 1793782800  # 2026-11-03 09:15:02 and 2026-11-04 10:00 in Germany
CALLS = [Record(FIRST, "call", "03023125001", 125), Record(SECOND, "call_in", "01713920001", 61)]
MESSAGES = [Record(FIRST, "sms", "01713920001", count=2), Record(SECOND, "sms_in", "01713920002")]
LONG = "bla " * 45  # 180 characters are two parts


def read(content, **choices):
    if isinstance(content, str) and (SAMPLES / content[:40].replace("\n", "")).is_file():
        content = (SAMPLES / content).read_text()
    text = content if isinstance(content, str) else json.dumps(content, indent=1)
    return read_usage(text.encode(), Choices(**choices))


def entries(names, *rows):
    return [dict(zip(names.split(), row, strict=True)) for row in rows]


OUT, IN = ("+493023125001", FIRST * 1000, 125), ("+491713920001", SECOND * 1000, 61)
SENT, RECEIVED = ("+491713920001", FIRST * 1000, LONG), ("+491713920002", SECOND * 1000, "Ja")
CALL_LAYOUTS = {
    "Fossify Phone": "fossify-phone.json",
    "Super Backup": "superbackup-calls.xml",
    "adb": "adb-content-query.txt",
    "adb, edited": f"ROW: 0 NUMBER=03023125001, DATE={FIRST}, TYPE=2.0, DURATION=125\n"
    f"Row: 1 number=01713920001,  date={SECOND},  type=1,  duration=61\n  \n",
    "Termux": entries(
        "phone_number type date duration",
        ("+493023125001", "OUTGOING", "2026-11-03 09:15:02", "02:05"),
        ("+491713920001", "INCOMING", "2026-11-04 10:00:00", "01:01"),
    ),
    "words beside codes": entries(
        "phoneNumber timestamp duration type rawType", (*OUT, "UNKNOWN", 2), (*IN, "INCOMING", 1)
    ),
    "capitals in a wrapper": {
        "date": "2026-11-05",
        "number": "+491713920000",
        "device": {"date": "2026-11-05", "model": "x"},
        "data": {"log": entries("NUMBER DATE DURATION TYPE", (*OUT, 2), (*IN, 1))},
    },
    "flags and milliseconds": entries(
        "number startTime durationMs isOutgoing",
        ("+493023125001", FIRST, 124_200, True),
        ("+491713920001", SECOND, 61_000, False),
    ),
    "Logger": "name,duration,number,phone_account_id,call_type,timestamp,cached_number_type\n"
    f"Ida,125,+493023125001,1,CallType.wifiOutgoing,{FIRST}000,2\n"
    f"Ole,61,+491713920001,1,CallType.incoming,{SECOND}000,2\n",
    "codes in a table": "Number;Date;Time;Type;Duration\n"
    "3023125001;03.11.2026;09:15:02;2;125\n01713920001;04.11.2026;10:00:00;1;61\n",
    "child elements": f"<Log><Item><Number>03023125001</Number><Date>{FIRST}</Date><Type>2</Type>"
    f"<Duration>125</Duration></Item><Item><Number>01713920001</Number><Date>{SECOND}</Date>"
    "<Type>1</Type><Duration>61</Duration></Item></Log>",
    "pairs on a line": f"number=03023125001 date={FIRST} type=2 duration=125\n\n"
    f'number="0171 3920001" date={SECOND} type=1 duration=61\n',
    "a pair a line": f"number=03023125001\r\ndate={FIRST}\r\ntype=2\r\nduration=125\r\n\r\n"
    f"number=01713920001\r\ndate={SECOND}\r\ntype=1\r\nduration=61\r\n",
}
MESSAGE_LAYOUTS = {
    "QKSMS": {
        "messageCount": 2,
        "messages": entries("address date body type", (*SENT, 2), (*RECEIVED, 1)),
    },
    "Termux": entries("number received body type", (*SENT, "sent"), (*RECEIVED, "inbox")),
    "conversations": [
        {"address": SENT[0], "messages": entries("date text is_from_me", (*SENT[1:], 1))},
        {"address": RECEIVED[0], "messages": entries("date text is_from_me", (*RECEIVED[1:], 0))},
    ],
    "Titanium Backup": '<threads><thread address="+491713920001">'
    f'<sms msgBox="sent" date="2026-11-03T08:15:02.000Z" encoding="plain">{LONG}</sms></thread>'
    '<thread address="+491713920002">'
    '<sms msgBox="inbox" date="2026-11-04T09:00:00.000Z" encoding="base64">SmE=</sms>'
    "</thread></threads>",
    "Windows Phone": "<ArrayOfMessage><Message><Recepients><string>+491713920001</string>"
    f"</Recepients><Body>{LONG}</Body><IsIncoming>false</IsIncoming><Sender/>"
    "<LocalTimestamp>134381673020000000</LocalTimestamp></Message>"
    "<Message><Recepients/><Body>Ja</Body><IsIncoming>true</IsIncoming>"
    "<Sender>+491713920002</Sender><LocalTimestamp>134382564000000000</LocalTimestamp>"
    "</Message></ArrayOfMessage>",
    "adb, with a text that looks like fields": f"Row: 0 address=+491713920001, date={FIRST}000, "
    f"body=a, date=1, type=1\nb, x={LONG}, type=2\n"
    f"Row: 1 address=+491713920002, date={SECOND}000, body=Ja, type=1\n",
    "a table": f"_id,address,date,type,body\n1,+491713920001,{FIRST}000,2,{LONG}\n"
    f"2,+491713920002,{SECOND}000,1,Ja\n",
}


@pytest.mark.parametrize(
    ("content", "records"),
    [pytest.param(content, CALLS, id=f"calls: {name}") for name, content in CALL_LAYOUTS.items()]
    + [pytest.param(content, MESSAGES, id=name) for name, content in MESSAGE_LAYOUTS.items()],
)
def test_a_layout_is_read_and_no_app_is_named(content, records):
    result = read(content)
    assert (result.records, result.problems, result.skipped) == (records, [], {})
    assert result.format == "phone_log"
    assert "all-counts-as-made-in-germany" in result.notes


def test_an_mms_takes_its_number_from_its_list_of_addresses():
    assert read("mms-addrs-only.xml").records == [Record(FIRST, "mms", "01713920001")]
    result = read("fossify-messages.json")
    assert result.records == [
        Record(FIRST, "sms", "01713920001"),
        Record(SECOND, "mms", "01713920001"),
        Record(1793790000, "sms", "01713920002"),
    ]
    assert result.open_questions[0].options == ("1", "2", "all")


def test_the_routers_xml_list_has_its_own_types():
    result = read("fritz-tr064.xml")
    assert result.records == [
        Record(SECOND, "call_in", "01713920001", 120),
        Record(FIRST - 2, "call", "06990009001", 3900),
    ]
    assert (result.format, result.skipped, result.lines) == ("fritzbox", {"missed": 1}, [3, 4])


def test_a_log_without_directions_is_not_read_until_they_are_given():
    log = f"Number,Name,Date,Duration\n+493023125001,Ida,{FIRST}000,125\n+4917,null,{SECOND}000,0"
    with pytest.raises(Question, match="--direction"):
        read(log)
    assert read(log, direction="out").records == CALLS[:1]
    assert [record.kind for record in read(log, direction="in").records] == ["call_in"]
    with pytest.raises(UsageError, match="cannot be told apart"):
        read(log, direction="mixed")


@pytest.mark.parametrize(
    ("header", "rest", "is_asked"),
    [
        ("Nummer;Art", "Anruf", True),
        ("Nummer;Richtung", "", True),
        ("Zielrufnummer;Art", "Anruf", False),
        ("Nummer;Betrag", "0,09", False),
    ],
)
def test_a_table_without_directions_asks_unless_it_lists_what_was_dialled(header, rest, is_asked):
    result = read(f"Datum;Dauer;{header}\n03.11.2026 09:15:02;0:02:05;03023125001;{rest}")
    assert [question.key for question in result.open_questions] == ["direction"] * is_asked
    assert ("counted-as-outgoing" in result.notes) == is_asked


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"type": None}, "missing-value"),
        ({"type": 0}, "unknown-kind"),
        ({"date": 815_386_502}, "bad-time"),  # seconds since 2001, as Apple counts
        ({"date": "1.79369E+12"}, "bad-time"),
        ({"duration": None}, "bad-duration"),
    ],
)
def test_a_doubtful_entry_is_reported(change, code):
    (call,) = entries("number date duration type", (*OUT, 2))
    result = read([call, call | change])
    assert (result.records, [problem.code for problem in result.problems]) == (CALLS[:1], [code])


def test_a_chat_apps_export_is_not_taken_for_sms():
    chat = entries("type date from text", ("message", "2026-11-03T09:15:02", "Ida", "Hallo"))
    with pytest.raises(UsageError, match="no usage file"):
        read({"name": "Ida", "messages": chat})


def test_assumptions_about_messages_are_stated():
    result = read(entries("address date type", ("+491713920001~+491713920002", FIRST, 2)))
    assert result.records == [Record(FIRST, "sms", "01713920001")]
    assert {"group-messages-count-once", "each-sms-counts-as-one"} <= set(result.notes)
