"""A sum becomes the balance without a tap only if its sentence says nothing else."""

import pytest

from tests.support.logs import at

OTHER_SUMS = """Mein Enkel hat mir 30 Euro draufgemacht
Im Heftchen steht 29 Cent die Minute
Meine Nachbarin hat mir 20 Euro geschenkt
Auf der Rechnung steht 47,98
Die App sagt 9 Cent pro SMS
Ich schulde ihm noch 12 Euro
Da fehlen noch 4,12
Der Bon war über 15 Euro
Es gehen 8,99 ab
Im Laden steht 9,99 dran
Ich kriege noch 5 Euro zurück
Das Paket liegt bei 4,99
Gestern waren es noch 7,26
Mein Sohn überweist mir 25 Euro
Im Portemonnaie sind noch 50 Euro
Die Hotline sagt 2,50 Gebühr
Es sind 3 Euro weniger
Ich habe 10 Euro verloren
the leaflet says 29 cents a minute
my son gave me 20 euros
they still owe me 6.50
the bill shows 47.98""".splitlines()
READINGS = ["7,40", "es sind noch 7,40 drauf", "hab grad geschaut, 7,40 glaub ich", "7.40 left"]


async def _card(world, question):
    world.now, user = at("2026-12-19 10:00"), world.person(7)
    await user.say("/myplan 9 Cent pro Minute und SMS", "/balance 11,40")
    if question:
        await user.say("Ich telefoniere 80 Minuten im Monat")
        await world.wait(days=5)
        await user.say("/balance")
    return user


@pytest.mark.parametrize("question", [False, True])
async def test_another_sum_is_not_taken_for_the_balance(world, question):
    user = await _card(world, question)
    for text in OTHER_SUMS:
        if question:
            await user.say("/estimates.ask")
        assert "Übernommen" not in await user.say(text), text
        await user.say("abbrechen")


async def test_the_answer_to_the_question_is_taken(world):
    user = await _card(world, question=True)
    for text in READINGS:
        assert "Was zeigt dein Handy" in await user.say("/estimates.ask")
        assert "Übernommen" in await user.say(text), text


async def test_a_wrong_balance_is_put_right(world):
    user = await _card(world, question=False)
    assert "zurück" in await user.say("noch 0,29 drauf", "nein, das ist doch nicht mein Guthaben!")
    assert "Guthaben: 11,40 €" in await user.say("Das ist falsch, ich habe 11,40")
    for text in ("Reichen meine 11,40 Euro bis Ostern?", "Ich habe nur 11,40. Reicht das?"):
        assert "11,40 € Aufladung" not in await user.say(text), text
    assert "Was meinst du" in await user.say("So, die 15 Euro sind jetzt drauf")
    await user.say("/balance 15")
    # 11.40 + 15, and then 30 more
    assert "26,40 €" in await user.say(
        "Nein, die 15 Euro sind dazugekommen, das war eine Aufladung"
    )
    assert "Guthaben: 56,40 €" in await user.say("So viel? Ich habe jetzt erstmal 30 aufgeladen")
