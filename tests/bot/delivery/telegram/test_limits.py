import pytest

from bot.delivery.telegram.limits import Pace


def sent_within(seconds, pace, chats):
    """Send as fast as the pace allows, on a simulated clock."""
    sent = 0
    for tick in range(seconds * 100):
        now = tick / 100
        resting = pace.resting(now)
        for chat in [each for each in chats if each not in resting][: pace.allowance(now, 64)]:
            pace.count(chat, now)
            sent += 1
    return sent


@pytest.mark.parametrize(
    ("seconds", "chats", "least", "most"),
    [
        (1, range(1, 200), 25, 30),
        (10, range(1, 200), 250, 253),
        (60, [1], 60, 63),
        (60, [-1], 19, 20),
    ],
)
def test_the_default_pace_uses_telegrams_limits_and_keeps_them(seconds, chats, least, most):
    assert least <= sent_within(seconds, Pace(25), chats) <= most


def test_retry_after_holds_even_without_pacing():
    pace = Pace(0)
    pace.pause(until=7)
    assert (pace.allowance(5, 64), pace.wait_seconds(5), pace.allowance(7, 64)) == (0, 2, 64)


def test_a_second_refused_private_chat_pauses_all_for_a_minute_at_most():
    pace = Pace(0)
    for chat in (-5, 1, 1):
        pace.refuse(chat, 0, 3600)
    assert (pace.allowance(0, 64), pace.resting(0)) == (64, {-5: 3600, 1: 3600})
    pace.refuse(2, 10, 3600)
    assert (pace.allowance(69, 64), pace.allowance(70, 64)) == (0, 64)
