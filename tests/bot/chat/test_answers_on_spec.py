"""A likely look-up is answered at once, named as a guess, with its rivals on buttons."""

import pytest

from bot.chat import requests
from bot.words import Guess, Intent, Meaning, Usage
from engine.records import Kind

CALL = Usage(Kind.CALL, seconds=600)


@pytest.fixture
def guesses(monkeypatch):
    def use(*intents):
        meanings = tuple(Meaning(intent, CALL) for intent in intents)
        monkeypatch.setattr(requests, "read", lambda _, text: [Guess(meanings, False, text, True)])

    return use


async def test_the_guess_is_named_and_a_rival_takes_one_tap(user, guesses):
    guesses(Intent.COST, Intent.LOG)
    reply = await user.say("irgendwas")
    assert reply.startswith("Ich verstehe das als „Was es kostet: 10 min“") and "0,90 €" in reply
    assert "14,10 €" in await user.tap("Eintragen")  # 15 - 10 x 0.09


async def test_a_change_is_never_made_on_spec(user, guesses):
    guesses(Intent.LOG, Intent.COST)
    assert "nicht sicher" in await user.say("irgendwas")
    assert "15,00 €" in await user.say("/balance")
