"""Removing an entry that need not be the last: "delete yesterday's call to India"."""

from bot.chat import conversation, requests, sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import noted
from bot.chat.steps import correcting
from bot.chat.turn import Turn
from bot.words import Intent, Meaning
from bot.words.messages.remarks import OPENING_NO
from bot.words.subjects.entries.amendments import (
    asks_to_delete,
    asks_to_restore,
    names_an_entry,
    plainly_takes_back,
    says_yes_delete,
    was_not_on_the_sim,
)
from bot.words.subjects.entries.removals import read_removal
from engine.records import USAGE_KINDS, Kind
from engine.times import local, midnight

feature = Feature("removal", HelpPage.ACCOUNT, leads=True)
_SEARCHED = 300
_OFFERED_MAX = 5


@feature.text(needs=Needs.PLAN)
def _asked_to_remove(turn: Turn, text: str, meaning: Meaning) -> bool:
    wanted, offered = read_removal(text, turn.now), turn.dialogue.about(correcting.CONFIRM)
    if offered and offered.said.intent == Intent.UNDO and says_yes_delete(text):
        conversation.answer(turn, "apply")
        return True
    if not wanted or meaning.usage.item:
        return False
    fitting = correcting.entries_like(turn, wanted)
    is_last = wanted.usage.kind != Kind.BALANCE and fitting and fitting[0] == turn.sim.last_entry
    if is_last and meaning.intent == Intent.UNDO and requests.read(turn, text)[0].sure:
        return False
    _offer(turn, fitting)
    return True


@feature.command("removal.standing")
def _offer_standing_top_up(turn: Turn, _: str) -> None:
    """The last one that the bot entered by itself, which it does at midnight."""
    facts = (fact for fact in turn.sim.facts.latest(_SEARCHED) if not fact.imported)
    top_ups = (fact for fact in facts if fact.record.kind == Kind.TOPUP)
    own = [f.entry for f in top_ups if f.record.time == midnight(local(f.record.time).date())]
    _offer(turn, own[:1])


@feature.command("undo.offer")
def _offer_last(turn: Turn, _: str) -> None:
    """For an objection that orders nothing. "It was on WhatsApp" can only be about a use."""
    is_of_use = was_not_on_the_sim(turn.text)
    if not is_of_use and (change := noted.latest(turn)):
        button = turn.button("general.undo", f"undo.noted {change.time}", once=True)
        raise turn.stop("removal.or_note", [button], text=change.said)
    sims.turn_to_last_change(turn)
    for sim in (turn.sim, *turn.household.sims) if is_of_use else ():
        typed = (fact for fact in sim.facts.latest(_OFFERED_MAX) if not fact.imported)
        if uses := [fact.entry for fact in typed if fact.record.kind in USAGE_KINDS]:
            sims.turn_to(turn, sim)
            return _offer(turn, uses[:1])
    return _offer(turn, [turn.sim.last_entry] if turn.sim.last_entry and not is_of_use else [])


@feature.text(needs=Needs.PLAN)
def _disputes_use_or_removal(turn: Turn, text: str, meaning: Meaning) -> bool:
    objects = OPENING_NO.match(text) and not any(map(str.isdigit, text))
    if meaning.intent == Intent.NOT_BILLED and objects:
        _offer_last(turn, "")
        return True
    return asks_to_restore(text) and correcting.put_back(turn)


def _offer(turn: Turn, entries: list[int]) -> None:
    facts = turn.sim.facts
    if not entries:
        raise turn.stop("removal.not_found", [turn.button("history.history", "history")])
    rows = [[fact.record for fact in facts.of_entry(entry, 10)] for entry in entries]
    question = turn.texts.render("removal.which", rows=rows, catalog=turn.account.catalog)
    correcting.ask_which(turn, entries, Meaning(Intent.UNDO), question, "removal.remove")


@feature.text(intent=Intent.UNDO)
def _takes_change_back(turn: Turn, text: str, _: Meaning) -> bool:
    """The last change may be a correction, or something that was only noted."""
    if names_an_entry(text):
        return False
    sims.turn_to_last_change(turn)
    is_of_correction = correcting.was_corrected(turn) and not asks_to_delete(text)
    if not (plainly_takes_back(text) and (noted.latest(turn) or is_of_correction)):
        return False
    turn.hand_over("undo")
    return True
