import pytest


@pytest.mark.parametrize("together", [True, False])
async def test_a_press_during_an_outage_stays_before_a_later_call(world, user, together):
    await user.say("/topup")
    dates = []

    async def note(handler, update, data):
        dates.append(update.message.date.timestamp() if update.message else data["job"].received)
        return await handler(update, data)

    world.runtime.app.dispatcher.update.outer_middleware(note)
    world.now += 10
    press = world.telegram.press(user.id, user.labels[0])
    world.now += 10
    call = world.telegram.message(user.id, "/call 030 23125001 1")
    typed, world.now = world.now, world.now + 100
    for batch in [[press, call]] if together else [[press], [call]]:
        await world.deliver(*batch)
    # A press that is booked already cannot move, so the call takes its date.
    assert dates == [typed if together else world.now] * 2
