import pytest


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("/cost 10 min Türkei", ["14,90 €", "10 min × 1,49 € je min", "4.1.2", "28.01.2014"]),
        ("Was kostet ein Anruf nach Österreich, 7 Minuten?", ["0,63 €", "10,43 €"]),
        ("sms from Turkey to Germany", ["0,39 €", "Aufenthalt: Türkei"]),
        ("50 MB in der Schweiz", ["26,50 €"]),
        ("100 KB in den USA", ["3,07 €", "Tagesnutzungspreis: 0,49 €"]),
        ("11833 90 sek", ["2,475 €", "0,99 € je Verbindung"]),
        ("Ersatz-SIM?", ["19,99 €"]),
        ("/cost 0900 1123456", ["kein Preis", "angesagt"]),
        ("/cost +1 201 555 0123", ["1,49 €", "ich rechne mit Festnetz", "einer Minute"]),
        ("/cost 0181 1234567 1 min 2099-05-03 12:00", ["0,29 €", "10.05.2026 12:00"]),
        ("/cost surf-500", ["9,90 € je 30 Tage"]),
        ("Guthaben?", ["15,00 €"]),
    ],
)
async def test_a_question_is_answered_and_changes_nothing(user, question, expected):
    answer = await user.say(question)
    assert [piece for piece in expected if piece not in answer] == []
    assert "Aufladung 15,00 €" in await user.say("/undo")


async def test_a_quote_knows_what_is_left_of_an_allowance(user):
    await user.say("/book minutes-100", "/call 030 23125001 95")
    assert "5 min inklusive + 5 min × 0,09 € je min" in await user.say("/cost 10 min Festnetz")
    assert "0,45 €" in await user.say("/call 030 23125001 10")


async def test_networks_that_differ_are_each_named(world):
    user = world.person(7, "en")
    answer = await user.say("/plan xtra-card", "/cost 10 min mobile")
    assert "(Telekom), 10 min: 0.50 €" in answer
    assert "1.50 €" in answer


async def test_a_bare_country_prices_a_call_and_offers_the_rest(user):
    answer = await user.say("/cost Polen")
    assert "Festnetz (Polen), 1 min: 0,09 €" in answer
    assert "Handy (Polen), 1 min: 1,49 €" in answer
    assert "0,29 €" in await user.tap("SMS dorthin")
    assert "0,28 €" in await user.tap("Anruf von dort")
    assert "0,08 €" in await user.tap("Dort angerufen")
    assert "5,30 €" in await user.tap("Daten dort", "10 MB")


async def test_a_service_of_another_list_is_unpriced_not_free(world):
    user = world.person(7)
    assert "kein Preis" in await user.say("/plan xtra-card", "Was kostet eine Ersatz-SIM?")


async def test_a_service_can_be_logged_from_its_answer(user):
    await user.say("Was kostet die PUK?")
    assert "Guthaben: 5,01 €" in await user.tap("Eintragen")


async def test_inline_answers_are_personal_and_show_no_balance(world, user):
    await user.say("/book minutes-100", "/call 030 23125001 95")
    await world.deliver(world.telegram.inline(user.id, "10 min Festnetz"))
    await world.deliver(world.telegram.inline(99, "10 min Festnetz"))
    mine, strangers = world.telegram.answers[-2:]
    text = mine["results"][0]["input_message_content"]["message_text"]
    assert mine["is_personal"] is True
    assert "10 min inklusive" in text
    assert "7,10" not in text
    assert strangers["results"] == []


async def test_a_named_short_code_is_found_by_its_name(user):
    assert "324444, 1 min: 0,49 €" in await user.say("what does it cost to call customer service")


@pytest.mark.parametrize(
    "plan", ["congstar-prepaid", "xtra-nonstop", "eplus-business-s", "duo-clever"]
)
async def test_every_service_is_found_by_its_german_and_english_name(world, catalog, plan):
    rules = {rule.match.item: rule for rule in catalog.get(plan).rules if rule.match.item}
    names = [rule.name for rule in rules.values() if "service" in rule.match.kinds]
    missed = []
    for user_id, language in ((7, "de"), (8, "en")):
        user = world.person(user_id, language)
        await user.say(f"/plan {plan}")
        for name in (getattr(name, language) for name in names):
            answer = await user.say(f"/cost {name}")
            if not (answer.startswith(name) or name[:60] in user.labels):
                missed.append((name, answer[:60]))
    assert names
    assert missed == []
