"""Messages as people type them. The set is model-written and model-labelled."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path

from tests.support.logs import at

QUESTIONS = tomllib.loads(Path(__file__).with_name("questions.toml").read_text("utf-8"))["question"]
MARKS = {
    "unpriced": ("kein Preis", "no price"),
    "balance": ("Tarif: congstar", "Plan: congstar"),
    "advise": ("übliche Nutzung:", "usual usage:", "je 30 Tage", "per 30 days"),
    "forecast": ("Prognose bis", "Forecast until"),
    "trip": ("• Anrufe", "• Calls", "Wie viele Tage", "How many days"),
    "history": ("Aufladung 50", "Top-up 50", "Abrechnung", "Statement"),
}


def totals(sent, language):
    """The figures that a reply presents as the price."""
    found = re.findall(r"(?:: <b>|✅ (?:Topped up )?)([\d.,]+) €", sent.payload["text"])
    marks = str.maketrans({".": "", ",": "."} if language == "de" else {",": ""})
    return [Decimal(figure.translate(marks)) for figure in found]


async def outcome(user, question):
    """ "right", "asked back" or "wrong"."""
    expect, answer = question["expect"], await user.say(question["text"])
    reply = user.received[-1]
    prices = totals(reply, user.language)
    # With a stated usage, /balance leads with an estimate, and the known balance follows it.
    changed = not re.search(r"\b50[.,]00\s€", await user.say("/balance"))
    if changed:
        await user.say("/undo")
    if expect in ("log", "topup") and prices:
        # An entry shows cents.
        return "right" if prices[0] == round(Decimal(question["prices"][0]), 2) else "wrong"
    if changed:
        return "wrong"
    if expect == "price" and prices:
        return "right" if set(prices) == set(map(Decimal, question["prices"])) else "wrong"
    if any(mark in answer for mark in MARKS.get(expect, ())):
        return "right"
    if prices or any(mark in answer for mark in MARKS["unpriced"]):
        return "wrong"
    if "nicht verstanden" in answer or "did not understand that" in answer:
        return "not understood"
    return "right" if expect == "ask" else "asked back"


async def test_none_gets_a_wrong_price_and_nearly_all_are_answered(world):
    outcomes = {}
    for number, question in enumerate(QUESTIONS, 10):
        user = world.person(number, question["language"])
        await user.say("/plan congstar-prepaid", "/topup 50", date=at("2026-05-01"))
        outcomes[question["text"]] = await outcome(user, question)
        if outcomes[question["text"]] != "right":
            print(outcomes[question["text"]], question, world.telegram.chats[number][2].text)
    assert [text for text, result in outcomes.items() if result == "wrong"] == []
    assert list(outcomes.values()).count("not understood") * 20 <= len(outcomes)
