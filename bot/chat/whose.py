"""The one rule for a message that names nobody.

If the writer speaks of themselves, it is about their own SIM. Otherwise it is about the SIM of the
running conversation, and without one about the selected SIM. A change in real doubt asks first.
"""

import re
from collections.abc import Sequence

from bot.chat import sims, talk
from bot.chat.buttons import Button, Choice
from bot.chat.feature import Command
from bot.chat.turn import Done, Turn
from bot.services.ledger.sim import Sim
from bot.services.sims import names, owners
from bot.words import NO_REQUEST, Guess, Intent, Meaning, is_change
from bot.words.subjects.groups import group_in, is_on_each
from engine.account.subscription import Standing
from engine.records import Kind
from engine.times import DAY

# What people also do for others, so that "I" does not say on whose SIM.
_DONE_FOR_OTHERS = (Intent.TOPUP, Intent.BOOK, Intent.CANCEL, Intent.SWITCH_PLAN)
# What may be the reply to a warning.
_REPLIES = (*_DONE_FOR_OTHERS, Intent.READING, Intent.NOTICE, Intent.CONTRACT_CANCELLED)
_OF_AN_ENTRY = (Intent.CORRECT, Intent.UNDO)
_OF_THE_ACCOUNT = (*_REPLIES, Intent.LOG, Intent.BALANCE, Intent.LEFT, Intent.FORECAST, Intent.TRIP)
_DEADLINE = re.compile(r"(?i)kündigungsfrist|laufzeit|notice period|deadline")
TOP_UP = re.compile(r"(?i)aufladen|top[ -]?up")
_BILL = re.compile(r"(?i)\b(?:handy)?rechnung\b|\bbill\b")
_THE_CALL = re.compile(r"(?i)\b(?:(?:the|that) call|de[rn] anruf|whatsapp|wi-?fi|wlan)\b")
_SET_UP = ("start", "myplan")


def _usual(turn: Turn) -> Sim:
    """The selected SIM. Someone who only looks after others' has no plan on their own."""
    selected = turn.household.selected
    if selected.name or selected.account.held:
        return selected
    kept = (*reversed(talk.in_view(turn)), *turn.household.sims)
    return next((sim for sim in kept if sim.account.held), selected)


def begin_sentence(turn: Turn) -> None:
    if len(turn.household.sims) > 1:
        sims.turn_to(turn, talk.running(turn) or _usual(turn))


def begin_command(turn: Turn, command: Command) -> None:
    """A command stays with the selected SIM, except while another is being set up."""
    if len(turn.household.sims) < 2:
        return
    stays = command.name in _SET_UP or talk.written_of(turn) is turn.sim
    sims.turn_to(turn, talk.just_added(turn) or (turn.sim if stays else _usual(turn)))


def turn_to_subject(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Turn to the SIM that a sentence is about. True if that is another than before."""
    before = turn.sim
    if meaning.whose:
        sims.turn_to_owner(turn, meaning)
    elif sim := _with_the_call(turn, text, meaning):
        sims.turn_to(turn, sim)
        turn.is_sim_named = True
    elif len(turn.household.sims) > 1 and not turn.replaces and meaning.intent not in _OF_AN_ENTRY:
        sims.turn_to(turn, subject(turn, text, meaning))
    elif owners.is_another_persons(turn.sim) and not turn.replaces and owners.names_own_thing(text):
        # "No, my balance is …" corrects nothing of hers.
        sims.turn_to(turn, subject(turn, text, meaning))
        turn.is_sim_named, turn.owner = True, owners.word_for(turn.sim)
    return turn.sim is not before


def _with_the_call(turn: Turn, text: str, meaning: Meaning) -> Sim | None:
    """A remark on "the call" is about the only SIM whose last entry is a recent call."""
    if len(turn.household.sims) < 2 or turn.replaces or turn.is_sim_named:
        return None
    if meaning.intent not in (*_OF_AN_ENTRY, *NO_REQUEST) or not _THE_CALL.search(text):
        return None
    with_call = [
        sim
        for sim in turn.household.sims
        for fact in sim.facts.of_entry(sim.last_entry, 1)
        if fact.record.kind == Kind.CALL and turn.now - fact.record.time <= 7 * DAY
    ]
    return with_call[0] if len(with_call) == 1 else None


def subject(turn: Turn, text: str, meaning: Meaning) -> Sim:
    household, sim = turn.household, turn.sim
    own = names.called(household, owners.OWN)
    named = set(names.all_in(household, text)) - owners.ruled_out(household, text, meaning)
    if len(named) == 1 and not owners.says_own(text):
        # A feature may take the text for something else than its meaning, which has no owner.
        return named.pop()
    # Whoever looks for another's plan says "I want" and "I did not say" of that.
    is_shopping = sim is talk.shops_for(turn) and meaning.intent not in _OF_THE_ACCOUNT
    is_own = owners.is_the_user(text) if is_shopping else owners.speaks_of_self(text)
    if own and owners.is_another_persons(sim) and is_own:
        sim = own if own.account.held or owners.tells_own_plan(text) else sim
    elif sim in owners.ruled_out(household, text, meaning):
        sim = next(filter(None, (own if sim is household.selected else _usual(turn), sim)))
    # Only prepaid is topped up, and only a contract has a bill or a deadline.
    asks_to_top_up = meaning.intent == Intent.FORECAST and TOP_UP.search(text)
    if (meaning.intent == Intent.TOPUP or asks_to_top_up) and _has_bill(sim):
        return next(iter(_prepaid([turn.sim, *household.sims])), sim)
    is_chosen = sim is household.selected and sim.name
    if _prepaid([sim]) and not is_chosen and _needs_contract(text, meaning):
        return own if own and _has_bill(own) else sim
    return sim


def ask_if_in_doubt(turn: Turn, text: str, found: Sequence[Guess]) -> None:
    """End the turn with a question if a change could as well be meant for another SIM."""
    household = turn.household
    if len(household.sims) < 2 or turn.replaces or turn.is_sim_named or group_in(text):
        return
    if any(request.best.whose for request in found) or names.all_in(household, text):
        return
    for request in found:
        if request.best.intent == Intent.TOPUP and is_on_each(text):
            continue
        if request.sure and len(likely := _likely(turn, text, request.best)) > 1:
            buttons: list[Button] = [Choice(sims.title(turn, s), f"#{s.number}") for s in likely]
            question = turn.texts.render("sims.in_doubt")
            turn.ask(sims.IN_DOUBT, text, question, [*buttons, turn.choice("sims.leave")])
            sims.for_household(turn)
            raise Done


def _likely(turn: Turn, text: str, meaning: Meaning) -> list[Sim]:
    """The SIMs that a change without a name may be meant for."""
    household, intent = turn.household, meaning.intent
    if intent in _OF_AN_ENTRY or not (is_change(meaning) or intent in _REPLIES):
        return []
    if owners.speaks_of_self(text) and intent not in _DONE_FOR_OTHERS:
        return []
    likely = {subject(turn, text, meaning), turn.sim}
    if intent in _REPLIES:
        likely.update(talk.in_view(turn))
    if intent == Intent.TOPUP:
        likely.update(sim for sim in household.sims if _waits_for_money(sim))
    if intent == Intent.NOTICE or not (intent in _REPLIES or turn.sim is talk.written_of(turn)):
        # A provider's text, or a call just after a notice, need not belong to the conversation.
        likely.add(_usual(turn))
    is_guessed = not talk.running(turn) and turn.sim is not household.selected
    if is_guessed or (intent == Intent.TOPUP and _has_bill(turn.sim)):
        likely.update(household.sims)
    with_plan = [sim for sim in household.sims if sim in likely and sim.account.held]
    if _needs_contract(text, meaning):
        return list(filter(_has_bill, with_plan)) or with_plan
    return _prepaid(with_plan) if intent == Intent.TOPUP else with_plan


def _needs_contract(text: str, meaning: Meaning) -> bool:
    is_deadline = meaning.intent == Intent.REMIND and _DEADLINE.search(text)
    return bool(is_deadline or _BILL.search(text)) or meaning.intent == Intent.CONTRACT_CANCELLED


def _waits_for_money(sim: Sim) -> bool:
    return bool(sim.account.held) and sim.account.plan.status in (Standing.UNPAID, Standing.GRACE)


def _has_bill(sim: Sim) -> bool:
    return bool(sim.account.held) and not sim.account.prepaid


def _prepaid(among: Sequence[Sim]) -> list[Sim]:
    return [sim for sim in among if sim.account.held and sim.account.prepaid]
