"""One question, answered for several SIMs."""

from dataclasses import replace

from bot.chat import requests, sims
from bot.chat.replies import Reply
from bot.chat.turn import Turn
from bot.services.ledger.sim import Sim
from bot.services.sims.owners import word_for
from bot.words import Intent, Meaning


def answer_for_each(turn: Turn, meaning: Meaning, members: list[Sim]) -> None:
    """Answer for each SIM, but only once for those whose trips come to the same."""
    alike: dict[str, tuple[list[Sim], Reply, set[str]]] = {}
    asked = turn.dialogue.question
    for sim in members:
        sims.turn_to(turn, sim)
        sims.name_replies(turn)
        start = len(turn.replies)
        requests.act(turn, replace(meaning, whose=word_for(sim)))
        if turn.dialogue.question is not asked and turn.dialogue.expects_text:
            return turn.say("together.one_first")
        match turn.replies[start:]:
            case [Reply() as reply] if meaning.intent == Intent.TRIP:
                verdict = reply.text.partition("\n")[0]
                if verdict in alike:
                    turn.replies.pop()
                    _join(turn, *alike[verdict], reply.text)
                else:
                    alike[verdict] = [sim], reply, set(reply.text.splitlines())
    return None


def _join(turn: Turn, named: list[Sim], first: Reply, lines: set[str], text: str) -> None:
    """Let an earlier answer stand for this SIM too, without what holds for only one of them."""
    named.append(turn.sim)
    heading = " · ".join(turn.texts.render("sims.heading", name=sims.title(turn, s)) for s in named)
    lines.intersection_update(text.splitlines())
    shared = [line for line in text.splitlines() if line in lines]
    first.text = "\n".join([heading, *shared]).strip()
