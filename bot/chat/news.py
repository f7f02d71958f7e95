"""What the bot says unasked: the account's notices, and what features' watchers find."""

from contextlib import suppress

from bot.chat.replies import Reply
from bot.chat.turn import Done, Turn
from bot.services.advice import standing
from bot.services.ledger import entries, notices
from bot.services.ledger.notices import News
from engine.records import Record

_NEEDS_MONEY = ("short", "failed", "grace", "expiring")
_POSTPONE_SECONDS = 600


def catch_up(turn: Turn) -> None:
    """Apply the fees and renewals that have fallen due, and tell of them."""
    sim = turn.sim
    before = entries.current_balance(sim)
    # These come first, since a renewal that has fallen due may depend on them.
    top_ups = standing.take_due(sim)
    for record in top_ups:
        entries.enter(sim, [record])
    entries.catch_up(sim)
    if top_ups:
        if sim.account.plan.in_force:
            # A debit at the same midnight has failed for no time at all.
            times = {record.time for record in top_ups}
            sim.account.notices[:] = (
                n for n in sim.account.notices if not (n.kind in _NEEDS_MONEY and n.time in times)
            )
        _tell_of_top_ups(turn, top_ups)
    if news := notices.collect(sim, before):
        needs_money = news.low or any(notice.kind in _NEEDS_MONEY for notice in news.notices)
        buttons = [turn.button("money.topup", "topup"), *turn.paid_if_unpaid()]
        turn.show(_render(turn, news), buttons if needs_money else [])


def _tell_of_top_ups(turn: Turn, records: list[Record]) -> None:
    was_entered = turn.entered
    turn.changed()
    turn.entered = was_entered
    if notices.NoticeGroup.FEES not in turn.person.preferences.muted:
        buttons = [turn.undo_button(), turn.button("standing.stop", "standing.stop")]
        turn.say("standing.entered", buttons, records=records, account=turn.account)


def after_entry(turn: Turn, balance_before: int, start: int) -> None:
    """Add the notices that an entry caused to its confirmation: the last reply from `start` on."""
    if not (news := notices.collect(turn.sim, balance_before)):
        return
    if turn.replies[start:] and isinstance(last := turn.replies[-1], Reply):
        news.shows_estimate = False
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
