"""Whole messages: follow-ups, corrections, several requests in one, and what changes nothing."""

from decimal import Decimal
from pathlib import Path

import pytest

from bot.services.vocabulary import vocabulary_of
from bot.words import NO_REQUEST, is_change, read_message
from engine.account.fold import step
from engine.account.replay import open_account
from engine.records import Record
from engine.times import local
from tests.support.logs import at

NOW = at("2026-12-18 15:00")
LINES = Path(__file__).with_name("requests.txt").read_text("utf-8").splitlines()


@pytest.fixture(scope="module")
def vocabularies(catalog):
    plans = {"P": "congstar-prepaid", "PS": "congstar-prepaid", "M": "congstar-smart-m"}
    accounts = {key: open_account(catalog, plan, NOW) for key, plan in plans.items()}
    step(accounts["PS"], Record(NOW, "book", item="surf-500"))
    return {key: vocabulary_of(account, []) for key, account in accounts.items()}


def marks(meaning):
    usage = meaning.usage
    values = {"n": usage.number, "to": usage.to_country, "in": usage.in_country, "s": usage.seconds}
    values |= {name: getattr(usage, name) for name in ("line", "kb", "count", "item")}
    values |= {"eur": meaning.amount and Decimal(meaning.amount) / 10_000, "days": meaning.days}
    values |= {"period": meaning.period and local(meaning.period.start).month}
    found = {f"{name}={value}" for name, value in values.items() if value}
    found |= {name for name in ("period", "until", "whose") if getattr(meaning, name)}
    intent = "none" if meaning.intent in NO_REQUEST else meaning.intent
    return found | {intent, meaning.intent, meaning.topic, usage.kind}


def is_right(request, wanted):
    meaning, wanted = request.best, set(wanted.split())
    clear = request.sure and not meaning.doubts and bool(meaning.whose) == ("whose" in wanted)
    return clear and wanted <= marks(meaning)


def read_conversation(texts, vocabulary):
    last = None
    for text in texts.split(" // "):
        requests = read_message(text, NOW, vocabulary, last)
        last = requests[-1].best
    return requests


def test_what_only_resembles_a_change_waits_for_a_tap(vocabularies):
    rows = Path(__file__).with_name("no_change.txt").read_text("utf-8").splitlines()[1:]
    changed = [
        texts
        for account, texts in (row.split(" | ") for row in rows)
        if any(
            r.sure and is_change(r.best) for r in read_conversation(texts, vocabularies[account])
        )
    ]
    assert changed == []


async def test_an_entry_with_an_unknown_place_takes_one_tap(user):
    assert "„Kleinkleckersdorf“ kenne ich nicht" in await user.say(
        "10 min nach Kleinkleckersdorf telefoniert"
    )
    assert "15,00 €" in await user.say("/balance")
    await user.say("10 min nach Kleinkleckersdorf telefoniert")
    assert "14,10 €" in await user.tap("Eintragen")  # 15 € - 10 × 0,09 €


async def test_another_option_takes_the_place_of_the_one_just_booked(user):
    await user.say("buch die Surf Flat 500", "ups, ich meinte die 200er")
    balance = await user.say("/balance")
    assert "Guthaben: 7,10 €" in balance  # 15 € - 7,90 €
    assert "Surf Flat 500" not in balance


async def test_a_pasted_balance_takes_a_tap_and_one_in_own_words_does_not(world, user):
    assert "übernehmen?" in await user.say("Dein Guthaben: 12,40 EUR")
    assert "Guthaben: 12,40 €" in await user.say("die App sagt 12,40 sind noch drauf", "/balance")
    await user.say("die App sagt 11,20 sind noch drauf, übernimm das")
    assert "Guthaben: 11,20 €" in await user.say("/balance")
    # A question in between does not take its buttons away.
    await user.say("Dein Guthaben: 9,10 EUR", "/topup")
    assert "Guthaben: 9,10 €" in await user.tap("Übernehmen")
    assert "show_alert" not in world.telegram.answers[-1]
    await user.say("/undo")
    # A change in between does.
    await user.say("Dein Guthaben: 8,10 EUR", "/topup", "5 €")
    await user.tap("Übernehmen")
    assert world.telegram.answers[-1]["show_alert"] is True
    assert "veraltet" in world.telegram.answers[-1]["text"]
    await user.say("/undo")
    voucher = "Ich war beim Aldi und habe einen Bon für 15 Euro geholt. Wie kriege ich den rein?"
    assert "Mit einem Bon" in await user.say(voucher)
    assert "4,50 €" in await user.say("Ich habe mit ihr telefoniert und da waren 4,50 Euro weg")
    await user.say("nein", "30 euro aufgeladen", "quatsch, 15. hab mich vertippt")
    assert "Guthaben: 26,20 €" in await user.say("/balance")  # 11,20 € + 15 €
    asked = await user.say("10 min telefoniert", "nee die aufladung war 25")
    assert "Aufladung" in asked
    assert "Guthaben: 25,30 €" in await user.say("/balance")  # the call is still 10 × 0,09 €
    await user.say("bought 5gb extra for 29.99", "ja")
    assert "29,99 €" in await user.say("10 € aufgeladen")
    assert "Guthaben: 15,31 €" in await user.say(
        "bought 5gb extra for 29.99 after topping up 10", "ja"
    )


def test_each_message_is_understood_at_once(vocabularies):
    missed = []
    for line in (line for line in LINES if not line.startswith("#")):
        account, _, rest = line.partition(" | ")
        texts, _, expected = rest.partition(" => ")
        requests, wanted = read_conversation(texts, vocabularies[account]), expected.split(" + ")
        if len(requests) != len(wanted) or not all(map(is_right, requests, wanted)):
            missed.append(line)
    assert missed == []


FRAMES = [
    "hab nicht {}", "{}?", "wenn ich {} hätte", "fast hätte ich {}", "{}, ne doch nicht",
    "angeblich {}", "morgen wird {}", "hab ich {}", "{}, hat aber nicht geklappt",
]  # fmt: skip


@pytest.mark.parametrize("deed", ["15 € aufgeladen", "10 min telefoniert", "Surf Flat 200 gebucht"])
def test_what_is_denied_asked_or_supposed_changes_nothing(vocabularies, deed):
    def changes(text):
        requests = read_message(text, NOW, vocabularies["P"])
        return any(request.sure and is_change(request.best) for request in requests)

    assert changes(deed)
    assert [text for frame in FRAMES if changes(text := frame.format(deed))] == []


def test_chat_after_an_entry_changes_nothing(vocabularies):
    last = read_message("10 min telefoniert", NOW, vocabularies["P"])[0].best
    remarks = ["das war meine tante aus polen", "gleich nochmal 10 min anrufen", "lösch das nicht"]
    for remark in remarks:
        requests = read_message(remark, NOW, vocabularies["P"], last)
        assert not any(request.sure and is_change(request.best) for request in requests), remark
