"""What Telegram sends beside plain text, and edits that change nothing."""

import asyncio

from tests.support.telegram import BOT


async def test_what_is_not_meant_for_the_bot_is_ignored(user):
    message = user.telegram.message
    assert await user.do(message(7, "15 € aufgeladen", via_bot=BOT)) == ""
    assert await user.say("/topup@other_bot 5") == ""
    assert await user.say("/nonsense@other_bot") == ""
    assert "20,00 €" in await user.say(f"/topup@{BOT['username']} 5")


async def test_every_kind_of_message_gets_a_reply(user):
    for content in (
        {"location": {"latitude": 52.5, "longitude": 13.4}},
        {"dice": {"emoji": "🎲", "value": 3}},
        {"rich_message": {"blocks": []}},
    ):
        assert "Ich lese Text" in await user.do(user.telegram.message(7, **content))


async def test_a_contact_answers_which_number(user):
    await user.say("/call 2 min")
    contact = {"phone_number": "493023125001", "first_name": "Office", "user_id": 99}
    # 2 × 0.09
    assert "0,18 €" in await user.do(user.telegram.message(7, contact=contact))


async def test_a_reply_stays_in_its_topic(user):
    await user.do(user.telegram.message(7, "/export", message_thread_id=5, is_topic_message=True))
    assert [sent.payload["message_thread_id"] for sent in user.received] == [5]


async def test_an_edit_with_the_same_text_does_nothing_however_old(world):
    user, sent = world.person(7), []
    for text in ("/myplan 9,99 € 28 Tage Allnet 25 GB", "/myplan 30 GB", "/topup 90", "/balance"):
        await user.say(text)
        sent.append(user.last)
    await world.wait(days=90)
    await user.say("/myplan 14,99 €", *["/help"] * 13)
    before = await user.balance()
    for update in sent:
        # A reaction brings the message again, with no date of editing.
        assert await user.do({"update_id": 1, "edited_message": update["message"]}) == ""
        assert await user.edit(update, update["message"]["text"]) == ""
    assert await user.balance() == before


async def test_slow_work_shows_that_it_is_running(user, monkeypatch):
    monkeypatch.setattr("bot.chat.dispatch.typing_action.DELAY_SECONDS", 0)
    compute = user.world.runtime.workspace.compute

    async def slowly(*arguments):
        await user.telegram.until(lambda: user.telegram.actions)
        return await compute(*arguments)

    monkeypatch.setattr(user.world.runtime.workspace, "compute", slowly)
    await user.say("/forecast")
    assert user.telegram.actions[0]["action"] == "typing"


async def test_waiting_for_the_database_costs_no_call_to_telegram(user, monkeypatch):
    monkeypatch.setattr("bot.chat.dispatch.typing_action.DELAY_SECONDS", 0)
    write = user.world.runtime.workspace.write

    async def after_others(work):
        await asyncio.sleep(0.1)
        return await write(work)

    monkeypatch.setattr(user.world.runtime.workspace, "write", after_others)
    await user.say("/balance")
    assert not user.telegram.actions
