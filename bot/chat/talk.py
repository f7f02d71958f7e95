"""The running conversation of a chat with several SIMs: which of them it was about, and when."""

from dataclasses import dataclass, field, replace

from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.ledger.sim import Sim
from bot.words import Intent
from engine.times import DAY

RUNS_SECONDS = 30 * 60
# A SIM's number and a time.
_Mention = tuple[int, int]


@dataclass(frozen=True)
class _Talk:
    # The writer's last message, and the notices since, the latest last.
    written: _Mention = (0, 0)
    notices: list[_Mention] = field(default_factory=list)
    # The last message or notice about a SIM that has a name.
    other: _Mention = (0, 0)
    # The number of a SIM that was added in this conversation.
    added: int = 0
    # The last message was about finding a plan.
    is_shopping: bool = False


_TALK = Memory("sim.talk", _Talk)


def _talk(turn: Turn) -> _Talk:
    return turn.dialogue.recall(_TALK) or _Talk()


def _within(turn: Turn, mention: _Mention, seconds: int = RUNS_SECONDS) -> Sim | None:
    number, time = mention
    return turn.household.sim(number) if turn.now - time <= seconds else None


def running(turn: Turn) -> Sim | None:
    """The SIM of the last message or notice, for half an hour."""
    talk = _talk(turn)
    return _within(turn, [talk.written, *talk.notices][-1])


def written_of(turn: Turn) -> Sim | None:
    """Like `running`, without the notices."""
    return _within(turn, _talk(turn).written)


def spoken_of(turn: Turn) -> Sim | None:
    """Who "he" or "she" is."""
    return _within(turn, _talk(turn).other)


def shops_for(turn: Turn) -> Sim | None:
    return written_of(turn) if _talk(turn).is_shopping else None


def just_added(turn: Turn) -> Sim | None:
    sim = written_of(turn)
    return sim if sim and sim.number == _talk(turn).added else None


def in_view(turn: Turn) -> list[Sim]:
    """The SIM that was written of in the last day, and those of the last week's notices since."""
    talk = _talk(turn)
    noticed = (_within(turn, each, 7 * DAY) for each in talk.notices)
    return [sim for sim in (_within(turn, talk.written, DAY), *noticed) if sim]


def note_message(turn: Turn, *, is_added: bool = False) -> None:
    """The writer has spoken of the turn's SIM."""
    if len(turn.household.sims) > 1:
        now = turn.sim.number, turn.now
        added = turn.sim.number if is_added or turn.sim is just_added(turn) else 0
        other = now if turn.sim.name else _talk(turn).other
        shops = Intent.ADVISE in turn.takers or (shops_for(turn) is turn.sim and not turn.takers)
        turn.dialogue.keep(_TALK, _Talk(now, [], other, added, shops))


def note_notice(turn: Turn) -> None:
    """The bot has spoken of the turn's SIM unasked."""
    if len(turn.household.sims) > 1:
        talk, now = _talk(turn), (turn.sim.number, turn.now)
        notices = [*(each for each in talk.notices if each[0] != turn.sim.number), now]
        other = now if turn.sim.name else talk.other
        turn.dialogue.keep(_TALK, replace(talk, notices=notices, other=other))
