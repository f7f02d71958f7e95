"""/sim: lists, adds, selects, renames and removes SIMs, and settles whose a message or file is."""

import re
from contextlib import suppress

from bot.chat import requests, sims
from bot.chat.buttons import Button, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import free_text
from bot.chat.sims import IN_DOUBT, WHOSE_FILE, WHOSE_SIM, Stranger, Unassigned
from bot.chat.steps.new_sims import COMMAND_OF, add_unselected, checked_name, find_sim, new_sim
from bot.chat.turn import Done, Turn, Unclear
from bot.services.ledger import erasing
from bot.services.ledger.household import SIMS_MAX
from bot.services.ledger.sim import Sim
from bot.services.sims import names, owners
from bot.services.sims.needs import seeker_of_plan
from bot.services.sims.overview import overview
from bot.services.sims.several import top_ups_of_several
from bot.words import Guess, Intent, Meaning
from bot.words.messages.cues import TOPPED_UP
from bot.words.messages.lexicon import FIRST_NAMES
from bot.words.subjects.days import has_changed_plan
from bot.words.subjects.people import owner_of_plan
from bot.words.values.text import fold

feature = Feature("sims", HelpPage.ACCOUNT)


_NEW_NAME = Question[None]("sim.rename")
# Its answer is a SIM; it keeps the command to go on with.
_WHICH = Question("sim.which", str, no="leave")
# One stray word must not erase a SIM, so a typed "yes" only asks again.
_REMOVE = Question[None]("sim.remove", yes="ask_again", no="keep")
_FOR_ONE_SIM = (Intent.READING, Intent.TOPUP, Intent.BOOK, Intent.CANCEL)
_THE_SIM = re.compile(r"(?i)^sim(?:$|\s+(?!\d))")
_TO = re.compile(r"(?i)^(?:to|as|in|zu|als|->|→|=)\s+")


@feature.command("sim", by_edit=False, takes_name=False)
def sim(turn: Turn, arguments: str) -> None:
    if not (words := arguments.split()):
        return _list(turn)
    for position, word in enumerate(words):
        if command := COMMAND_OF.get(word.casefold()):
            rest = " ".join(words[:position] + words[position + 1 :])
            return turn.hand_over(command, _THE_SIM.sub("", rest))
    return _select_or_add(turn, arguments)


@feature.intent(Intent.SIMS)
def _asked_for_list(turn: Turn, _: Meaning) -> None:
    _list(turn)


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
        short=min((r for r in rows if r.top_up_by), key=lambda r: r.top_up_by or 0, default=None),
    )
    sims.for_household(turn)


def _select_or_add(turn: Turn, name: str) -> None:
    _select(turn, find_sim(turn, name) or new_sim(turn, name))


@feature.command("sim.use", takes_name=False)
def _use(turn: Turn, number: str) -> None:
    found = find_sim(turn, number)
    return _select(turn, found) if found else _list(turn)


def _select(turn: Turn, chosen: Sim) -> None:
    sims.select(turn, chosen)
    first = ("money.balance", "balance") if chosen.account.held else ("start.start", "start")
    buttons = [turn.button(*first), turn.button("sims.all", "sim")]
    turn.say("sims.selected", buttons, account=chosen.account, is_new=not chosen.is_stored)


@feature.command("sim.add", takes_name=False)
def _add(turn: Turn, name: str) -> None:
    if name:
        return _select_or_add(turn, name)
    return turn.hand_over("sim.name")


def _ask_which(turn: Turn, command: str) -> None:
    buttons = [*sims.choices(turn), turn.choice("sims.leave")]
    turn.ask(_WHICH, command, turn.texts.render("sims.which", command=command), buttons)
    sims.for_household(turn)


def _turn_to_answer(turn: Turn, value: str) -> None:
    """Go on with the SIM that was tapped, or whose name was typed."""
    if value == "leave":
        raise turn.stop("general.nothing_changed")
    if not (chosen := find_sim(turn, value) or names.meant_by(turn.household, value)):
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


@feature.command("sim.renamed", takes_name=False)
def _given_name(turn: Turn, name: str) -> None:
    _renamed(turn, name, None)


@feature.answer(_NEW_NAME)
def _renamed(turn: Turn, name: str, _: None) -> None:
    before = sims.title(turn, turn.sim)
    turn.sim.name, old = checked_name(turn, name, turn.sim), turn.sim.name
    if names.is_relation(old):
        names.add_nickname(turn.sim, old)
    turn.say("sims.renamed", before=before, name=sims.title(turn, turn.sim))


@feature.command("sim.remove", takes_name=False)
def _remove(turn: Turn, name: str) -> None:
    if len(turn.household.sims) == 1:
        raise turn.stop("sims.only_one")
    if found := find_sim(turn, name):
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
        _add_person(turn, stranger.whose)
    else:
        _turn_to_answer(turn, value)
        _remember(turn, stranger)
    if stranger.command:
        return turn.hand_over(stranger.command, sims.take_name(turn, stranger.text))
    return free_text.respond(turn, stranger.text)


def _add_person(turn: Turn, whose: str) -> None:
    relative, name = names.relative_and_name(whose)
    add_unselected(turn, name or relative, relative if relative != whose else "")
    turn.say("sims.added", name=sims.title(turn, turn.sim))


@feature.command("sim.newcomer", takes_name=False)
def _newcomer(turn: Turn, text: str) -> None:
    """For a sentence that states the plan of someone who is new."""
    if whose := seeker_of_plan(text) or owner_of_plan(text):
        _add_person(turn, whose)
        free_text.respond(turn, text)


def _remember(turn: Turn, stranger: Stranger) -> None:
    """Whoever has done something on the writer's own SIM is not its owner."""
    is_deed = TOPPED_UP.search(fold(stranger.text)) or has_changed_plan(stranger.text)
    has_helped = is_deed and not (turn.sim.name or stranger.command)
    if names.is_pronoun(stranger.whose) and len(turn.household.sims) == 1:
        names.add_nickname(turn.sim, stranger.whose)
    if has_helped or names.is_pronoun(stranger.whose):
        turn.owner = owners.word_for(turn.sim)
        return None
    if names.is_relation(turn.sim.name) and fold(stranger.whose) in FIRST_NAMES:
        # "Son" was only a stand-in for his name.
        return _renamed(turn, stranger.whose, None)
    names.add_nickname(turn.sim, stranger.whose)
    forget = turn.button("sims.forget", "sim.forget", once=True)
    return turn.say("sims.remembered", [forget], whose=stranger.whose)


@feature.answer(IN_DOUBT)
def _meant_for(turn: Turn, value: str, text: str) -> None:
    _turn_to_answer(turn, value)
    turn.owner = owners.word_for(turn.sim)
    free_text.respond(turn, text)


@feature.text()
def _about_several(turn: Turn, text: str, meaning: Meaning) -> bool:
    """One sentence for several SIMs: a top-up for each is entered."""
    household = turn.household
    if len(household.sims) < 2:
        return False
    if top_ups := top_ups_of_several(household, text, turn.now):
        requests.carry_out(turn, [Guess((each,), True, text) for each in top_ups])
        return True
    if len(names.all_in(household, text)) < 2 or len(requests.read(turn, text)) > 1:
        return False
    if meaning.intent not in _FOR_ONE_SIM:
        return False
    turn.say("sims.one_by_one")
    sims.for_household(turn)
    return True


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
