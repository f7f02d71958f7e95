"""Adding someone's SIM in words, and turning to one. Neither selects it unasked."""

import re
from dataclasses import dataclass

from bot.chat import sims
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts
from bot.chat.steps.new_sims import add_unselected, find_sim
from bot.chat.steps.setting_up import first_request
from bot.chat.turn import Turn, Unclear
from bot.services.ledger.sim import Sim
from bot.services.sims import names, owners
from bot.words import Intent, Meaning
from bot.words.messages.remarks import agrees
from bot.words.own.renaming import is_order_to_rename, renaming_in
from bot.words.subjects.people import Newcomer, newcomer_in
from bot.words.values.text import any_of, fold, words

feature = Feature("newcomers", HelpPage.ACCOUNT)
_REMOVES = any_of(r"löschen?|lösch|entfernen?|entfern|remove|delete")
_THE_SIM = words("die von meine meiner meinem meines sim karte bitte the of my s card please")
_MERE_NAME_WORDS = 3
_SWITCH = re.compile(r"wechs|schalt|wahl|stell|nimm|aktiv|switch|change|select|choose|pick|use")


@dataclass(frozen=True)
class _Unnamed:
    """What has been said of a new SIM whose name is asked for."""

    relative: str = ""
    plan: str = ""
    # Its plan is the draft that has been put aside.
    has_draft: bool = False


_NAME_OF_NEW = Question("sim.add", _Unnamed)


@feature.intent(Intent.ADD_SIM)
def _asked_to_add(turn: Turn, meaning: Meaning) -> None:
    new = newcomer_in(meaning.text or meaning.name or "")
    if not (new.name or new.relative):
        new = new._replace(name=meaning.name or "")
    if known := names.meant_by(turn.household, new.name or new.relative):
        return _speak_of(turn, known, new.plan)
    if new.name or names.is_elder(new.relative) or (new.relative and not new.plan):
        return _welcome(turn, new, meaning.text)
    return _ask_for_name(turn, _Unnamed(new.relative, new.plan))


def _welcome(turn: Turn, new: Newcomer, text: str = "") -> None:
    """Add a SIM that was asked for in words, and go on to its plan."""
    add_unselected(turn, new.name, new.relative)
    first_request.keep_balance(turn, text)
    start = len(turn.replies)
    turn.hand_over("start.provider", new.plan)
    turn.prefix(turn.texts.render("sims.added", name=sims.title(turn, turn.sim)), start)


def _speak_of(turn: Turn, known: Sim, plan: str = "") -> None:
    sims.turn_to(turn, known)
    if not known.account.held:
        return turn.hand_over("start.provider", plan)
    select = turn.button("sims.select", f"sim.use #{known.number}")
    return turn.say("newcomers.spoken_of", [select], account=known.account)


@feature.intent(Intent.SWITCH_SIM)
def _asked_to_switch(turn: Turn, meaning: Meaning) -> None:
    """Only an order to switch selects another's SIM. A mere name turns the conversation to it."""
    found = names.meant_by(turn.household, turn.owner or meaning.name or meaning.whose or "")
    if not found or found in owners.ruled_out(turn.household, meaning.text or "", meaning):
        return turn.hand_over("sim")
    says_more = found.name and len(meaning.text.split()) > _MERE_NAME_WORDS
    if says_more and not _SWITCH.search(fold(meaning.text)):
        return turn.act_on(Meaning(Intent.UNKNOWN))
    is_order = not (found.name or turn.owner) or _SWITCH.search(fold(meaning.text or ""))
    return turn.hand_over("sim.use", f"#{found.number}") if is_order else _speak_of(turn, found)


@feature.text()
def _asked_to_remove(turn: Turn, text: str, _: Meaning) -> bool:
    """Only a text that says nothing else, since "remove Lena's top-up" is about an entry."""
    named = names.all_in(turn.household, text) if _REMOVES.search(fold(text)) else {}
    if len(named) != 1:
        return False
    typed = re.findall(r"\w+", text)
    rest = {fold(word) for word in typed if word not in named.values()} - _THE_SIM
    if not all(map(_REMOVES.fullmatch, rest)):
        return False
    turn.hand_over("sim.remove", f"#{next(iter(named)).number}")
    return True


@feature.text(intent=Intent.SIMS)
def _asked_to_rename(turn: Turn, text: str, _: Meaning) -> bool:
    said = renaming_in(text)
    if not (said and (sim := sims.meant_by(turn, said[0]))):
        return False
    sims.turn_to(turn, sim)
    # "My son is called Ben" may be about another son than Tim.
    turn.is_sim_named = True
    is_plain = names.is_relation(sim.name) or is_order_to_rename(text)
    turn.hand_over(*(("sim.renamed", said[1]) if is_plain else ("sim.rename", "")))
    return True


@feature.command("sim.name", takes_name=False)
def _without_name(turn: Turn, argument: str) -> None:
    _ask_for_name(turn, _Unnamed(has_draft=argument == "draft"))


def _ask_for_name(turn: Turn, new: _Unnamed) -> None:
    turn.ask(_NAME_OF_NEW, new, turn.texts.render("newcomers.name_of_new", relative=new.relative))
    sims.for_household(turn)


@feature.answer(_NAME_OF_NEW)
def _named_new(turn: Turn, text: str, new: _Unnamed) -> None:
    said = newcomer_in(text)
    if agrees(text) or not names.is_valid(names.bare(name := said.name or text)):
        raise Unclear
    known = find_sim(turn, name)
    if new.has_draft and (draft := turn.dialogue.recall(drafts.FOR_NEW_SIM)):
        turn.dialogue.keep(drafts.FOR_NEW_SIM, None)
        if known:
            sims.turn_to(turn, known)
        else:
            add_unselected(turn, name, said.relative)
        return drafts.show(turn, draft)
    if known:
        return _speak_of(turn, known, new.plan)
    return _welcome(turn, Newcomer(new.relative or said.relative, name, new.plan))
