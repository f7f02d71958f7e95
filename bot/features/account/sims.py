"""/sim: lists, adds, selects, renames and removes SIMs, and settles whose a message or file is."""

import re
from contextlib import suppress
from dataclasses import dataclass

from bot.chat import free_text, requests, sims, talk
from bot.chat.buttons import Button, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.sims import IN_DOUBT, WHOSE_FILE, WHOSE_SIM, Stranger, Unassigned
from bot.chat.turn import Done, Turn, Unclear
from bot.services.ledger import erasing
from bot.services.ledger.household import SIMS_MAX
from bot.services.ledger.sim import Sim
from bot.services.sims import names, owners
from bot.services.sims.overview import overview
from bot.services.sims.several import top_ups_of_several
from bot.words import Guess, Intent, Meaning
from bot.words.subjects.people import Newcomer, newcomer_in
from bot.words.values.text import fold
from bot.words.values.text import words as word_set

feature = Feature("sims", HelpPage.ACCOUNT)


@dataclass(frozen=True)
class _Unnamed:
    """What has been said of a new SIM whose name is asked for."""

    relative: str = ""
    plan: str = ""


_NAME_OF_NEW = Question("sim.add", _Unnamed)
_NEW_NAME = Question[None]("sim.rename")
# Its answer is a SIM; it keeps the command to go on with.
_WHICH = Question("sim.which", str, no="leave")
# One stray word must not erase a SIM, so a typed "yes" only asks again.
_REMOVE = Question[None]("sim.remove", yes="ask_again", no="keep")
_VERBS = {
    "sim.add": ("add", "new", "neu", "neue", "hinzufügen", "anlegen"),
    "sim.rename": ("rename", "umbenennen", "name"),
    "sim.remove": ("remove", "delete", "entfernen", "entferne", "löschen", "lösche"),
}
_COMMAND_OF = {verb: command for command, verbs in _VERBS.items() for verb in verbs}
_OVERVIEW = word_set("übersicht überblick overview")
_IN_THE_LIST = (Intent.BALANCE, Intent.NEXT_FEE)
_FOR_ONE_SIM = (Intent.READING, Intent.TOPUP, Intent.BOOK, Intent.CANCEL)
_THE_SIM = re.compile(r"(?i)^sim(?:$|\s+(?!\d))")
_SWITCH = re.compile(r"wechs|schalt|wahl|stell|nimm|aktiv|switch|change|select|choose|pick|use")
_TO = re.compile(r"(?i)^(?:to|as|in|zu|als|->|→|=)\s+")


@feature.command("sim", by_edit=False, takes_name=False)
def sim(turn: Turn, arguments: str) -> None:
    if not (words := arguments.split()):
        return _list(turn)
    for position, word in enumerate(words):
        if command := _COMMAND_OF.get(word.casefold()):
            rest = " ".join(words[:position] + words[position + 1 :])
            return turn.hand_over(command, _THE_SIM.sub("", rest))
    return _select_or_add(turn, arguments)


@feature.intent(Intent.SIMS)
def _asked_for_list(turn: Turn, _: Meaning) -> None:
    _list(turn)


@feature.intent(Intent.ADD_SIM)
def _asked_to_add(turn: Turn, meaning: Meaning) -> None:
    new = newcomer_in(meaning.text or meaning.name or "")
    if not (new.name or new.relative):
        new = new._replace(name=meaning.name or "")
    if known := names.meant_by(turn.household, new.name or new.relative):
        return _speak_of(turn, known, new.plan)
    if new.name or (new.relative and not new.plan):
        return _welcome(turn, new)
    return _ask_for_name(turn, _Unnamed(new.relative, new.plan))


def _welcome(turn: Turn, new: Newcomer) -> None:
    """Add a SIM that was asked for in words, and go on to its plan."""
    _add_unselected(turn, new.name, new.relative)
    start = len(turn.replies)
    turn.hand_over("start.provider", new.plan)
    turn.prefix(turn.texts.render("sims.added", name=sims.title(turn, turn.sim)), start)


def _add_unselected(turn: Turn, name: str, relative: str) -> None:
    sims.turn_to(turn, _new_sim(turn, name or relative))
    talk.note_message(turn, is_added=True)
    if relative and not any(relative.casefold() in names.names_of(s) for s in turn.household.sims):
        # "My daughter" still means this SIM once it has her name.
        names.add_nickname(turn.sim, relative)


def _speak_of(turn: Turn, known: Sim, plan: str = "") -> None:
    sims.turn_to(turn, known)
    if not known.account.held:
        return turn.hand_over("start.provider", plan)
    select = turn.button("sims.select", f"sim.use #{known.number}")
    return turn.say("sims.spoken_of", [select], account=known.account)


@feature.intent(Intent.SWITCH_SIM)
def _asked_to_switch(turn: Turn, meaning: Meaning) -> None:
    """Only an order to switch selects another's SIM. A mere name turns the conversation to it."""
    found = names.meant_by(turn.household, turn.owner or meaning.name or meaning.whose or "")
    if not found or found in owners.ruled_out(turn.household, meaning.text or "", meaning):
        return _list(turn)
    is_order = not (found.name or turn.owner) or _SWITCH.search(fold(meaning.text or ""))
    return _select(turn, found) if is_order else _speak_of(turn, found)


def _list(turn: Turn) -> None:
    household, rows = turn.household, []
    for each in household.sims:
        sims.turn_to(turn, each)
        rows.append(overview(each))
    sims.turn_to(turn, household.selected)
    others = [each for each in household.sims if each is not household.selected]
    buttons: list[Button] = [
        CommandButton(sims.title(turn, s), f"sim.use #{s.number}") for s in others
    ]
    if len(rows) < SIMS_MAX:
        buttons.append(turn.button("sims.new", "sim.add"))
    buttons.append(turn.button("sims.rename", "sim.rename"))
    if others:
        buttons.append(turn.button("sims.remove", "sim.remove"))
    turn.say(
        "sims.list",
        buttons,
        rows=rows,
        selected=household.selected,
        per_month=sum(row.per_month for row in rows),
        recent_usage=sum(row.recent_usage for row in rows),
        short=min(
            (row for row in rows if row.runs_out), key=lambda row: row.runs_out or 0, default=None
        ),
    )
    sims.for_household(turn)


def _find(turn: Turn, words: str) -> Sim | None:
    """A SIM by its name, its place in the list, or "#" and its number, as buttons give it."""
    for place, each in enumerate(turn.household.sims, 1):
        if words in (str(place), f"#{each.number}"):
            return each
    return names.called(turn.household, words)


def _select_or_add(turn: Turn, name: str) -> None:
    _select(turn, _find(turn, name) or _new_sim(turn, name))


@feature.command("sim.use", takes_name=False)
def _use(turn: Turn, number: str) -> None:
    found = _find(turn, number)
    return _select(turn, found) if found else _list(turn)


def _select(turn: Turn, chosen: Sim) -> None:
    sims.select(turn, chosen)
    first = ("money.balance", "balance") if chosen.account.held else ("start.start", "start")
    buttons = [turn.button(*first), turn.button("sims.all", "sim")]
    turn.say("sims.selected", buttons, account=chosen.account, is_new=not chosen.is_stored)


def _checked_name(turn: Turn, words: str, renamed: Sim | None = None) -> str:
    """The name to store, which is none for the owner's own SIM. A bad one ends the turn."""
    name = names.bare(words)
    if not names.is_valid(name) or name.casefold() in _COMMAND_OF:
        raise turn.stop("sims.bad_name", limit=names.NAME_LENGTH_MAX)
    if names.called(turn.household, name) not in (None, renamed):
        raise turn.stop("sims.name_taken", name=name)
    return "" if names.is_own(name) else name[0].upper() + name[1:]


def _new_sim(turn: Turn, words: str) -> Sim:
    if len(turn.household.sims) >= SIMS_MAX:
        raise turn.stop("sims.too_many", [turn.button("sims.remove", "sim.remove")], limit=SIMS_MAX)
    return turn.household.add(_checked_name(turn, words))


@feature.command("sim.add", takes_name=False)
def _add(turn: Turn, name: str) -> None:
    if name:
        return _select_or_add(turn, name)
    return _ask_for_name(turn, _Unnamed())


def _ask_for_name(turn: Turn, new: _Unnamed) -> None:
    turn.ask(_NAME_OF_NEW, new, turn.texts.render("sims.name_of_new"))
    sims.for_household(turn)


@feature.answer(_NAME_OF_NEW)
def _named_new(turn: Turn, text: str, new: _Unnamed) -> None:
    said = newcomer_in(text)
    if not names.is_valid(names.bare(name := said.name or text)):
        raise Unclear
    if known := _find(turn, name):
        return _speak_of(turn, known, new.plan)
    return _welcome(turn, Newcomer(new.relative or said.relative, name, new.plan))


def _ask_which(turn: Turn, command: str) -> None:
    buttons = [*sims.choices(turn), turn.choice("sims.leave")]
    turn.ask(_WHICH, command, turn.texts.render("sims.which", command=command), buttons)
    sims.for_household(turn)


def _turn_to_answer(turn: Turn, value: str) -> None:
    """Go on with the SIM that was tapped, or whose name was typed."""
    if value == "leave":
        raise turn.stop("general.nothing_changed")
    if not (chosen := _find(turn, value) or names.meant_by(turn.household, value)):
        raise Unclear
    sims.turn_to(turn, chosen)
    turn.is_sim_named = True


@feature.answer(_WHICH)
def _chose(turn: Turn, value: str, command: str) -> None:
    _turn_to_answer(turn, value)
    turn.hand_over(command)


@feature.command("sim.rename", takes_name=False)
def _rename(turn: Turn, arguments: str) -> None:
    """With two names it renames the first; with one that is new, the selected SIM."""
    if name := _TO.sub("", sims.take_name(turn, arguments, at_end=False)):
        return _renamed(turn, name, None)
    if not turn.is_sim_named and len(turn.household.sims) > 1:
        return _ask_which(turn, "sim.rename")
    return turn.ask(_NEW_NAME, None, turn.texts.render("sims.new_name"))


@feature.answer(_NEW_NAME)
def _renamed(turn: Turn, name: str, _: None) -> None:
    before = sims.title(turn, turn.sim)
    turn.sim.name = _checked_name(turn, name, turn.sim)
    turn.say("sims.renamed", before=before, name=sims.title(turn, turn.sim))


@feature.command("sim.remove", takes_name=False)
def _remove(turn: Turn, name: str) -> None:
    if len(turn.household.sims) == 1:
        raise turn.stop("sims.only_one")
    if found := _find(turn, name):
        sims.turn_to(turn, found)
    elif not turn.is_sim_named:
        return _ask_which(turn, "sim.remove")
    buttons: list[Button] = [turn.choice("sims.remove_it"), turn.choice("exports.keep")]
    buttons += [turn.button("exports.export", "export")] if turn.sim.last_entry else []
    text = turn.texts.render("sims.confirm_removal", name=sims.title(turn, turn.sim))
    return turn.ask(_REMOVE, None, text, buttons, typed=False)


@feature.answer(_REMOVE)
def _confirmed(turn: Turn, value: str, _: None) -> None:
    removed, household = turn.sim, turn.household
    if value == "ask_again":
        turn.is_sim_named = True
        return _remove(turn, "")
    if value != "remove_it" or len(household.sims) == 1:
        raise turn.stop("general.nothing_changed")
    stays = next(each for each in (household.selected, *household.sims) if each is not removed)
    sims.turn_to(turn, stays)
    erasing.erase_sim(removed)
    household.select(stays)
    turn.say("sims.removed", name=sims.title(turn, removed), selected=sims.title(turn, stays))
    return sims.for_household(turn)


@feature.answer(WHOSE_SIM)
def _whose_message(turn: Turn, value: str, stranger: Stranger) -> None:
    if value == "plan_name":
        figures = stranger.text.replace(stranger.whose, "", 1).lstrip(" :")
        return turn.hand_over(stranger.command, f'"{stranger.whose}" {figures}')
    if value == "new" and names.is_pronoun(stranger.whose):
        return _add(turn, "")
    if value == "new":
        relative, name = names.relative_and_name(stranger.whose)
        _add_unselected(turn, name or relative, relative if relative != stranger.whose else "")
        turn.say("sims.added", name=sims.title(turn, turn.sim))
    elif names.is_pronoun(stranger.whose):
        _turn_to_answer(turn, value)
        turn.owner = owners.word_for(turn.sim)
    else:
        _turn_to_answer(turn, value)
        names.add_nickname(turn.sim, stranger.whose)
        forget = turn.button("sims.forget", "sim.forget", once=True)
        turn.say("sims.remembered", [forget], whose=stranger.whose)
    if stranger.command:
        return turn.hand_over(stranger.command, sims.take_name(turn, stranger.text))
    return free_text.respond(turn, stranger.text)


@feature.answer(IN_DOUBT)
def _meant_for(turn: Turn, value: str, text: str) -> None:
    _turn_to_answer(turn, value)
    turn.owner = owners.word_for(turn.sim)
    free_text.respond(turn, text)


@feature.text()
def _about_several(turn: Turn, text: str, meaning: Meaning) -> bool:
    """One sentence for several SIMs: a top-up for each is entered, and a question gets the list."""
    household = turn.household
    if len(household.sims) < 2 or turn.replaces:
        return False
    if fold(text).strip(" .!?").removesuffix(" bitte").removesuffix(" please") in _OVERVIEW:
        _list(turn)
        return True
    if top_ups := top_ups_of_several(household, text, turn.now):
        requests.carry_out(turn, [Guess((each,), True, text) for each in top_ups])
        return True
    if len(names.all_in(household, text)) < 2 or len(requests.read(turn, text)) > 1:
        return False
    if meaning.intent in _IN_THE_LIST:
        _list(turn)
    elif meaning.intent in _FOR_ONE_SIM:
        turn.say("sims.one_by_one")
        sims.for_household(turn)
    return meaning.intent in (*_IN_THE_LIST, *_FOR_ONE_SIM)


@feature.command("sim.forget", takes_name=False)
def _forget(turn: Turn, _: str) -> None:
    names.drop_nicknames(turn.sim)
    turn.say("sims.forgotten")


@feature.answer(WHOSE_FILE)
def _whose_files(turn: Turn, value: str, files: Unassigned) -> None:
    _turn_to_answer(turn, value)
    for kind, upload in files.uploads:
        with suppress(Done):
            sims.hand_on(turn, kind, upload)
