"""A feature that speaks unasked, and dialogues as the release stored them."""

from bot.chat.dialogue import Dialogue
from bot.chat.feature import Feature, Features, HelpPage
from bot.features import find_features
from engine.times import DAY


async def test_a_watcher_is_called_at_its_time_and_speaks_once(world, monkeypatch):
    feature, due = Feature("general", HelpPage.DATA), world.now + 3 * DAY

    feature.command("silent")(lambda turn, arguments: None)

    @feature.watch()
    def remind(turn):
        if turn.now < due:
            return due
        if turn.is_news("test"):
            turn.say("general.welcome", [turn.button("money.balance", "balance")])

    monkeypatch.setattr(
        "bot.runtime.app.find_features", lambda: Features([*find_features(), feature])
    )
    await world.restart()
    user = world.person(7)
    await user.say("/plan congstar-prepaid")
    await world.wait(days=2)
    assert user.read() == ""
    await world.wait(days=1)
    assert (user.read(), user.labels) == ("Gern!", ["Kontostand"])
    assert "Gern" not in await user.say("/balance")
    # No message goes unanswered, even if its handler says nothing.
    assert "nicht verstanden" in await user.say("/silent")


def test_the_questions_of_release_1_0_still_load():
    usage = {"kind": "call", "number": None, "line": "mobile", "seconds": 60, "time": None}
    scope = {"line": None, "business": False, "historic": False, "stated": False, "kb": None}
    upload = {"file": "f", "size": 9, "answers": [["area_code", "030"]], "group": None}
    stored = {
        "topup": {}, "threshold": {}, "delete": {}, "cost": {}, "advise.switch": {},
        "usage.number": usage, "usage.duration": usage, "usage.volume": usage,
        "cost.service": usage, "cost.volume": usage, "cost.aspect": {"country": "TR"},
        "reading": {"amount": 50_000, "kb": None, "time": 1}, "book.country": {"option": "x"},
        "trip.country": {"country": None, "days": 3}, "trip.days": {"country": "CH", "days": None},
        "advise": {"key": "sms", "scope": scope, "stated": {"minutes": 5, "calls_to": "both"}},
        "import.choice": upload | {"key": "date_order"}, "import.confirm": upload,
        "start.plan": {}, "start.option": {}, "start.option_since": {"option": "x"},
        "start.balance": {"plan": "x", "tariff": ""},
        "start.since": {"plan": "x", "tariff": "", "balance": 0},
        "own.line": {"joining": True}, "own.whose": {"line": "9 €"},
        "own.value": {"key": "kb", "line": ["9 €"]},
    }  # fmt: skip
    answers = find_features().answers
    assert stored.keys() - answers.keys() == set()
    for name, data in stored.items():
        answers[name].question.load(data)


def test_a_stored_dialogue_comes_back_as_it_was():
    keyboard = {"inline_keyboard": [[{"text": "5 €", "callback_data": "p:65:0"}]]}
    question = {"name": "topup", "data": {}, "ticket": 101, "values": ["5 €"], "latest": True}
    stored = {"floor": 99, "ticket": 101, "spent": [100], "revision": 4, "files": [["f", 9]]}
    stored["question"] = question | {"again": ["How much?", keyboard]}
    dialogue = Dialogue(stored)
    assert dialogue.dump() == stored
    assert [dialogue.tickets.spend(n) for n in (99, 100, 101, 101)] == [False, False, True, False]
