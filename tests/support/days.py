async def days_with_messages(world, user, days):
    """Let days pass one by one, and return what arrived by the number of its day."""
    arrived = {}
    for day in range(1, days + 1):
        await world.wait(days=1)
        if text := user.read():
            arrived[day] = text
    return arrived
