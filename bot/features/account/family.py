"""Setting up the plans of several people, one after another."""

from bot.chat import sims
from bot.chat.dialogue import Memory
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import free_text
from bot.chat.turn import Turn
from bot.services.sims import several
from bot.services.sims.owners import tells_own_plan
from bot.words import Meaning
from bot.words.adverts.brands import find_brand
from bot.words.subjects.days import clauses_of
from bot.words.subjects.groups import plans_of_two
from bot.words.subjects.people import owner_at_start, parties_in, wants_several_sims
from bot.words.values.text import split, words

feature = Feature("family", HelpPage.ACCOUNT, leads=True)
_GO_ON = words("so jetzt nun dann weiter und mit zu ok als nächstes now next on to and then")
_WHAT_ABOUT = words("was ist meinem meiner meinen what about my")
# A sentence about the next person's plan, and the number of the SIM that it waits for.
_NEXT_PERSON = Memory("family.next person", tuple[str, int])


@feature.text()
def _plans_of_two(turn: Turn, text: str, _: Meaning) -> bool:
    """Only one plan can be set up at a time, so the second person's waits behind a button."""
    if not (parts := plans_of_two(text)):
        return False
    turn.dialogue.keep(_NEXT_PERSON, (parts[1], turn.sim.number))
    turn.dialogue.keep(sims.FOR_FAMILY, True)
    turn.say("family.one_after_another", [turn.button("family.next", "family.next")])
    sims.for_household(turn)
    free_text.respond(turn, parts[0])
    return True


@feature.text(wants_several_sims)
def _for_the_family(turn: Turn, text: str, _: Meaning) -> bool:
    own = next(filter(tells_own_plan, clauses_of(text)), "")
    if len(turn.household.sims) > 1 or (find_brand(text) and not own):
        return False
    turn.dialogue.keep(sims.FOR_FAMILY, True)
    start = len(turn.replies)
    turn.hand_over(*(("sim", "") if turn.sim.account.held else ("start.provider", own)))
    turn.prefix(turn.texts.render("family.several_sims"), start)
    return True


@feature.text()
def _on_to_next_person(turn: Turn, text: str, _: Meaning) -> bool:
    """ "So, jetzt Mia" is the tap on the waiting button."""
    waiting, said = turn.dialogue.recall(_NEXT_PERSON), set(split(text))
    if not (waiting and said & _GO_ON):
        return False
    names = said - _GO_ON - _WHAT_ABOUT
    is_asked_for = bool(names) and names <= set(parties_in(waiting[0]))
    if not (is_asked_for or said - _GO_ON <= set(split(owner_at_start(waiting[0]) or ""))):
        return False
    _next_person(turn, "")
    return True


@feature.watch()
def _recall_next_person(turn: Turn) -> None:
    if len(turn.household.sims) < 2 or not turn.sim.account.held:
        return
    text, number = turn.dialogue.recall(_NEXT_PERSON) or ("", 0)
    if not text or number != turn.sim.number:
        return
    has_plan = any(sim.account.held for sim in several.named_in(turn.household, text))
    if not has_plan and turn.is_news("next person"):
        turn.say("family.still_open", [turn.button("family.next", "family.next")], text=text[:120])
        sims.for_household(turn)


@feature.command("family.next", takes_name=False)
def _next_person(turn: Turn, _: str) -> None:
    if not (waiting := turn.dialogue.recall(_NEXT_PERSON)):
        raise turn.stop("general.question_outdated")
    turn.dialogue.keep(_NEXT_PERSON, None)
    turn.dialogue.question = None
    free_text.respond(turn, waiting[0])
