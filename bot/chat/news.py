"""What the bot says unasked: the account's notices, and what features' watchers find."""

from contextlib import suppress

from bot.chat.replies import Reply
from bot.chat.turn import Done, Turn
from bot.services.ledger import entries, notices
from bot.services.ledger.notices import News

_NEEDS_MONEY = ("short", "failed", "grace", "expiring")
_POSTPONE_SECONDS = 600


def catch_up(turn: Turn) -> None:
    """Apply the fees and renewals that have fallen due, and tell of them."""
    if news := notices.collect(turn.sim, entries.catch_up(turn.sim)):
        needs_money = news.low or any(notice.kind in _NEEDS_MONEY for notice in news.notices)
        turn.show(_render(turn, news), [turn.button("money.topup", "topup")] if needs_money else [])


def after_entry(turn: Turn, balance_before: int, start: int) -> None:
    """Add the notices that an entry caused to its confirmation: the last reply from `start` on."""
    if not (news := notices.collect(turn.sim, balance_before)):
        return
    if turn.replies[start:] and isinstance(last := turn.replies[-1], Reply):
        last.text += "\n\n" + _render(turn, news)
    else:
        turn.show(_render(turn, news))


def watch(turn: Turn, *, postpone: bool = False) -> None:
    """Call every watcher, and have the sweep come back at the earliest time that one returns.

    `postpone` leaves them to a later sweep, so that none interrupts a question just asked.
    """
    watchers, times = turn.context.features.watchers, []
    if turn.sim.erased or not watchers:
        return
    if postpone:
        times.append(turn.now + _POSTPONE_SECONDS)
    for watcher in () if postpone else watchers:
        with suppress(Done):
            if (time := watcher(turn)) is not None:
                times.append(max(time, turn.now + 1))
    turn.sim.wake_at = min(times, default=None)


def _render(turn: Turn, news: News) -> str:
    threshold, account = turn.sim.preferences.threshold, turn.sim.account
    return turn.texts.render("notices.news", news=news, account=account, threshold=threshold)
