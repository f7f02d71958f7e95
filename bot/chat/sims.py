"""Which SIM a turn is about. Features see only `turn.sim`, and need not know of the others.

A turn starts on the selected SIM. A name, a button, an open question or an edited message can
take it to another one. `whose.py` has the rule for a message that names nobody.
"""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass

from bot.chat import news, talk
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Command, Upload, UploadKind
from bot.chat.render.possessives import of_another
from bot.chat.replies import Reply
from bot.chat.turn import Done, Turn
from bot.services.ledger.household import SIMS_MAX
from bot.services.ledger.sim import Sim
from bot.services.sims import names, owners
from bot.services.sims.needs import seeker_of_plan
from bot.words import Intent, Meaning
from bot.words.subjects.people import owner_of_plan, person_at_start, unknown_word_at_start


@dataclass(frozen=True)
class Stranger:
    """A message about someone whose SIM is not known."""

    whose: str
    text: str
    # The command that the text is the arguments of, if it is no sentence.
    command: str = ""
    # The word may as well be the name of a plan.
    may_be_plan: bool = False


@dataclass(frozen=True)
class Unassigned:
    """Files that wait to be told their SIM."""

    uploads: list[tuple[UploadKind, Upload]]


WHOSE_SIM = Question("sim.whose", Stranger, no="leave", reads_sentences=True, unbidden=True)
# It keeps a message that may be meant for several SIMs.
IN_DOUBT = Question("sim.in doubt", str, no="leave", reads_sentences=True, unbidden=True)
WHOSE_FILE = Question("sim.file", Unassigned, no="leave")
# The group of the files that were last assigned, and their SIM's number.
ASSIGNED_GROUP = Memory("sim.group", tuple[str, int])
# The writer has said that they want to keep several people's SIMs.
FOR_FAMILY = Memory("sim.for family", bool)
_UPLOADS_MAX = 10
# After these commands a person can only be the SIM's owner. After /call it is whom one calls.
_CHANGE_THE_ACCOUNT = ("myplan", "plan", "topup", "balance", "book", "cancel")


def arrive(turn: Turn) -> None:
    """Begin the part of a turn that is about `turn.sim`: bring its account up to date."""
    if turn.sim not in turn.visited:
        turn.visited.append(turn.sim)
    news.catch_up(turn)
    turn.entered, turn.balance_before = False, turn.sim.account.balance
    turn.first_reply = len(turn.replies)


def leave(turn: Turn) -> None:
    """End that part: add the notices that its entries caused, and name the SIM in its replies."""
    if turn.entered:
        news.after_entry(turn, turn.balance_before, turn.first_reply)
    name_replies(turn)


def turn_to(turn: Turn, sim: Sim) -> None:
    """Go on with another SIM, without selecting it."""
    if sim is turn.sim:
        return
    if turn.replaces:
        raise turn.stop("sims.edit_stays")
    leave(turn)
    turn.sim = sim
    arrive(turn)


def turn_to_number(turn: Turn, number: int) -> bool:
    """Like `turn_to`; False if that SIM has been removed."""
    if sim := turn.household.sim(number):
        turn_to(turn, sim)
    return sim is not None


def turn_to_last_change(turn: Turn) -> None:
    """Straight after "Lena topped up", "undo" means Lena's entry."""
    if not turn.is_sim_named:
        turn_to_number(turn, turn.dialogue.changed_sim or turn.household.selected.number)


def turn_to_corrected(turn: Turn) -> None:
    """A correction is about the writer's last message, or long after it about the last change."""
    if not (sim := talk.written_of(turn)):
        turn_to_last_change(turn)
    elif not turn.is_sim_named:
        turn_to(turn, sim)


def title(turn: Turn, sim: Sim) -> str:
    return sim.name or turn.texts.label("sims.own")


def name_replies(turn: Turn) -> None:
    """Put the SIM's name above the replies that are new, if there are several SIMs."""
    start, turn.named_replies = turn.named_replies, len(turn.replies)
    if len(turn.household.sims) < 2:
        return
    heading = turn.texts.render("sims.heading", name=title(turn, turn.sim))
    for position, reply in enumerate(turn.replies[start:], start):
        if not isinstance(reply, Reply):
            turn.replies[position] = reply._replace(caption=f"{heading}\n{reply.caption}".strip())
        elif not reply.is_for_household:
            text = reply.text
            if owners.is_another_persons(turn.sim):
                text = of_another(text, html.escape(turn.sim.name), turn.person.language)
            reply.text = f"{heading}\n{_with_named_examples(turn, text)}"


def _with_named_examples(turn: Turn, text: str) -> str:
    """Put the name into the commands that a reply offers to copy, unless they work without it."""
    if turn.sim is turn.household.selected:
        return text

    def named(example: re.Match[str]) -> str:
        command = turn.context.features.commands.get(example[1])
        takes_name = command and command.takes_name
        return f"{example[0]} {html.escape(title(turn, turn.sim))}" if takes_name else example[0]

    return re.sub(r"<code>/(\w+)", named, text)


def for_household(turn: Turn) -> None:
    """Mark the last reply as being about all SIMs, so that it does not get the name of one."""
    if isinstance(last := turn.replies[-1], Reply):
        last.is_for_household = True


def choices(turn: Turn) -> list[Button]:
    """A button for each SIM. Its answer is "#" and the SIM's number."""
    return [Choice(title(turn, sim), f"#{sim.number}") for sim in turn.household.sims]


def take_name(turn: Turn, arguments: str, *, at_end: bool = True) -> str:
    """Turn to the SIM that a command's arguments name, if any, and return the rest of them."""
    sim, rest = names.split_off(turn.household, arguments, at_end=at_end)
    if sim:
        turn_to(turn, sim)
        turn.is_sim_named = True
    return rest


def take_owner(turn: Turn, command: Command, arguments: str) -> str:
    """Like `take_name`, but ask if the arguments begin with someone whose SIM is not known."""
    if not command.takes_name:
        return arguments
    rest = take_name(turn, arguments)
    may_begin_with_owner = command.name in _CHANGE_THE_ACCOUNT and not turn.is_sim_named
    if may_begin_with_owner and (whose := person_at_start(rest)):
        raise _ask_whose(turn, Stranger(whose, rest, command.name))
    replaces_plan = may_begin_with_owner and command.name == "myplan" and turn.sim.account.held
    if replaces_plan and (whose := unknown_word_at_start(rest)):
        raise _ask_whose(turn, Stranger(whose, rest, command.name, may_be_plan=True))
    return rest


def meant_by(turn: Turn, whose: str) -> Sim | None:
    """The SIM of a person. "He" and "she" are the one just spoken of, or the only one in view."""
    whose = turn.owner or whose
    if not names.is_pronoun(whose):
        return names.meant_by(turn.household, whose)
    if sim := turn.sim if turn.sim.name else talk.spoken_of(turn):
        return sim
    if len(turn.household.sims) == 1 and (_is_setting_up(turn) or names.is_anothers(turn.sim)):
        # The only SIM is one that the writer looks after.
        return turn.sim
    others = [each for each in turn.household.sims if owners.is_another_persons(each)]
    return others[0] if len(others) == 1 else None


def _is_setting_up(turn: Turn) -> bool:
    asked = turn.dialogue.question
    return bool(asked and asked.repeat and asked.name in ("start.balance", "start.since"))


def select(turn: Turn, sim: Sim) -> None:
    """Make it the SIM of commands, and of sentences outside a running conversation."""
    turn_to(turn, sim)
    turn.household.select(sim)
    turn.dialogue.changed_sim = 0


def may_answer(turn: Turn, meaning: Meaning) -> bool:
    """Whether a sentence can answer the open question: it must not be about another SIM."""
    if turn.dialogue.about(IN_DOUBT) or turn.dialogue.about(WHOSE_SIM):
        return True
    if not meaning.whose:
        return meaning.intent not in (Intent.SIMS, Intent.ADD_SIM, Intent.SWITCH_SIM)
    asked, sim = turn.dialogue.question, meant_by(turn, meaning.whose)
    return bool(asked and sim and sim.number == asked.sim)


def ask_about_strangers(turn: Turn, text: str, meanings: Sequence[Meaning]) -> None:
    """End the turn with a question if a message speaks of someone whose SIM is not known."""
    named = (meaning.whose for meaning in meanings if meaning.whose)
    unknown = [whose for whose in named if not meant_by(turn, whose)]
    # After a name in the same message, "he" is that person.
    has_name = any(m.whose and not names.is_pronoun(m.whose) for m in meanings)
    if whose := next((w for w in unknown if not (has_name and names.is_pronoun(w))), None):
        seeks = whose == seeker_of_plan(text)
        if not ((seeks or whose == owner_of_plan(text)) and _is_surely_new(turn, whose, seeks)):
            raise _ask_whose(turn, Stranger(whose, text))
        turn.hand_over("sim.newcomer", text)
        raise Done


def _is_surely_new(turn: Turn, whose: str, seeks: bool) -> bool:
    """Whether someone whose plan is stated is to be kept, and cannot be one who is kept already."""
    if len(turn.household.sims) >= SIMS_MAX or not names.is_of_family(whose):
        return False
    others = [sim for sim in turn.household.sims if owners.is_another_persons(sim)]
    for_family = turn.dialogue.recall(FOR_FAMILY)
    is_wanted = names.relative_and_name(whose)[1] or others or for_family or seeks
    return bool(is_wanted) and not any(names.may_be(sim, whose) for sim in others)


def _ask_whose(turn: Turn, stranger: Stranger) -> Done:
    buttons = choices(turn)
    if len(buttons) < SIMS_MAX:
        buttons.insert(0, turn.choice("sims.new"))
    question = turn.texts.render(
        "sims.whose", whose=stranger.whose[:40], several=len(turn.household.sims) > 1
    )
    if names.is_pronoun(stranger.whose):
        question = turn.texts.render("sims.in_doubt")
    buttons += [turn.choice("sims.plan_name")] if stranger.may_be_plan else []
    buttons.append(turn.choice("sims.leave"))
    turn.ask(WHOSE_SIM, stranger, question, buttons)
    for_household(turn)
    return Done()


def turn_to_owner(turn: Turn, meaning: Meaning) -> bool:
    """Turn to the SIM that a sentence names. True if that is another than before."""
    before = turn.sim
    if meaning.whose and (sim := meant_by(turn, meaning.whose)):
        turn_to(turn, sim)
        turn.is_sim_named = True
    return turn.sim is not before


def receive(turn: Turn, kind: UploadKind, upload: Upload) -> None:
    """Pass a file on to its feature, once it is known which SIM it belongs to."""
    group, number = turn.dialogue.recall(ASSIGNED_GROUP) or ("", 0)
    upload = upload._replace(caption=take_name(turn, upload.caption))
    is_assigned = turn.is_sim_named or (upload.group == group and turn_to_number(turn, number))
    if is_assigned or len(turn.household.sims) == 1:
        return hand_on(turn, kind, upload)
    asked, waiting = turn.dialogue.question, turn.dialogue.about(WHOSE_FILE)
    if asked and waiting and upload.group and waiting.uploads[0][1].group == upload.group:
        # Files that were sent together share one question.
        asked.about = WHOSE_FILE.dump(Unassigned([*waiting.uploads, (kind, upload)][:_UPLOADS_MAX]))
        return None
    text, buttons = (
        turn.texts.render("sims.whose_file"),
        [*choices(turn), turn.choice("sims.leave")],
    )
    turn.ask(WHOSE_FILE, Unassigned([(kind, upload)]), text, buttons)
    return for_household(turn)


def hand_on(turn: Turn, kind: UploadKind, upload: Upload) -> None:
    """Give a file to its feature. Later files of its group go to the same SIM."""
    if upload.group:
        turn.dialogue.keep(ASSIGNED_GROUP, (upload.group, turn.sim.number))
    turn.context.features.uploads[kind](turn, upload)
