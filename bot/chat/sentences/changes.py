"""What holds for every entry that a sentence makes: when it needs a tap, and how it is undone."""

from bot.chat.buttons import lay_out
from bot.chat.dialogue import Memory
from bot.chat.replies import Reply
from bot.chat.sentences import noted
from bot.chat.turn import Turn
from bot.services.sims.names import all_names
from bot.services.vocabulary import vocabulary_of
from bot.words import read_remark
from bot.words.messages.remarks import agrees
from bot.words.subjects.entries.unread import unread_in
from bot.words.values.dates import take_time
from bot.words.values.periods import names_another_feast
from bot.words.values.text import fold
from engine.records import USAGE_KINDS, Kind

# These are costly to get wrong.
_COSTLY = {Kind.CANCEL, Kind.PLAN, Kind.CONTRACT_END}
_OF_DAYS = {Kind.CONTRACT, Kind.PLAN}
# The count of changes and the time after a sentence's entry, and the sentence if it told a day.
_ENTERED = Memory("entered by a sentence", tuple[int, int, str])
_FRESH_SECONDS = 10 * 60


def doubts(turn: Turn, text: str) -> tuple[str, ...]:
    """A yes has confirmed the change, and answers and offers have readers of their own."""
    if agrees(text) or read_remark(text):
        return ()
    if turn.doubts or turn.has_answered or turn.kinds_entered <= {Kind.TARIFF}:
        return tuple(dict.fromkeys(turn.doubts))
    if turn.kinds_entered & {*USAGE_KINDS, Kind.TOPUP} and _lacks_its_feast(turn, fold(text)):
        return (turn.texts.render("words.feast_unread"),)
    known = vocabulary_of(turn.sim.account, list(all_names(turn.household)))
    unread = unread_in(text, turn.now, known, is_costly=bool(turn.kinds_entered & _COSTLY))
    return (turn.texts.render("words.unread", words=unread),) if unread else ()


def _lacks_its_feast(turn: Turn, said: str) -> bool:
    """ "Über Weihnachten" names no one day, and must not silently become today."""
    return names_another_feast(said, turn.now) and take_time(said, turn.now).time is None


def last_entries(turn: Turn) -> dict[int, int]:
    return {sim.number: sim.last_entry for sim in turn.household.sims}


def make_reversible(turn: Turn, before: dict[int, int], start: int) -> None:
    """Put Undo below the replies from `start` on, if they tell of one new entry and lack it."""
    if not turn.kinds_entered or turn.has_answered or turn.dialogue.expects_text:
        return
    last = before.get(turn.sim.number)
    if not last or turn.sim.erased:
        return
    is_one = turn.sim.last_entry == last + 1
    told = turn.text if is_one and turn.kinds_entered <= _OF_DAYS else ""
    turn.dialogue.keep(_ENTERED, (turn.revision, turn.now, told))
    replies = [each for each in turn.replies[start:] if isinstance(each, Reply)]
    keys = (key for reply in replies for row in reply.keyboard for key in row)
    if is_one and replies and not any(":undo" in key.callback_data for key in keys):
        ticket = turn.dialogue.tickets.issue(turn.now)
        replies[-1].keyboard += lay_out([turn.undo_button()], ticket, turn.sim.number)


def has_just_changed(turn: Turn) -> bool:
    """Whether a bare "doch nicht" may be about something that was entered or noted."""
    revision, time, _ = turn.dialogue.recall(_ENTERED) or (0, 0, "")
    note = noted.latest(turn)
    is_entry = revision == turn.dialogue.revision and turn.now - time < _FRESH_SECONDS
    return note.is_last if note else is_entry


def sentence_that_told_a_day(turn: Turn) -> str:
    """The sentence that has just entered a start or a debit's day, if nothing has changed since."""
    revision, time, text = turn.dialogue.recall(_ENTERED) or (0, 0, "")
    return text if revision == turn.revision and turn.now - time < _FRESH_SECONDS else ""
