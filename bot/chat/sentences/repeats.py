"""Someone who objects, or asks in other words, has not been helped by the last answer."""

from dataclasses import dataclass
from zlib import crc32

from bot.chat import requests, talk
from bot.chat.dialogue import Memory
from bot.chat.replies import Reply
from bot.chat.turn import Turn
from bot.words import NO_REQUEST, is_change, read_remark
from bot.words.messages.remarks import objects
from bot.words.values.text import split


@dataclass(frozen=True)
class _Answer:
    """Checksums of the last sentence, and of its answer's first line and whole text."""

    asked: int
    verdict: int
    text: int
    sim: int
    time: int


_LAST = Memory("last answer", _Answer)


def forget(turn: Turn) -> None:
    if turn.dialogue.recall(_LAST):
        turn.dialogue.keep(_LAST, None)


def check(turn: Turn, start: int) -> None:
    """Look at the replies from `start` on, which answer a sentence and have changed nothing."""
    replies = [reply for reply in turn.replies[start:] if isinstance(reply, Reply)]
    if not (replies and turn.sim.exists) or turn.has_declined or read_remark(turn.text):
        return forget(turn)
    text = "\n".join(reply.text for reply in replies)
    said = (" ".join(split(turn.text)), text.partition("\n")[0], text)
    asked, verdict, whole = (crc32(each.encode("utf-8", "replace")) for each in said)
    last = turn.dialogue.recall(_LAST)
    turn.dialogue.keep(_LAST, _Answer(asked, verdict, whole, turn.sim.number, turn.now))
    if not last or last.sim != turn.sim.number or turn.now - last.time > talk.RUNS_SECONDS:
        return None
    if asked != last.asked and verdict == last.verdict and objects(turn.text):
        del turn.replies[start:]
        _offer_other_readings(turn)
    elif asked != last.asked and whole == last.text:
        replies[-1].text += "\n\n" + turn.texts.render("words.as_before")
    return None


def _offer_other_readings(turn: Turn) -> None:
    readings = requests.read(turn, turn.text)[0].meanings[1:]
    others = [each for each in readings if not (each.intent in NO_REQUEST or is_change(each))]
    text = turn.texts.render("words.objection")
    return requests.offer(turn, others, text) if others else turn.show(text)
