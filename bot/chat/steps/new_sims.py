"""Finding a SIM by what was typed or tapped, and adding one under a name that is fit for it."""

from bot.chat import sims, talk
from bot.chat.turn import Turn
from bot.services.ledger.household import SIMS_MAX
from bot.services.ledger.sim import Sim
from bot.services.sims import names

# The verbs of /sim, which cannot be names.
_VERBS = {
    "sim.add": ("add", "new", "neu", "neue", "hinzufügen", "anlegen"),
    "sim.rename": ("rename", "umbenennen", "name"),
    "sim.remove": ("remove", "delete", "entfernen", "entferne", "löschen", "lösche"),
}
COMMAND_OF = {verb: command for command, verbs in _VERBS.items() for verb in verbs}


def find_sim(turn: Turn, words: str) -> Sim | None:
    """A SIM by its name, its place in the list, or "#" and its number, as buttons give it."""
    for place, each in enumerate(turn.household.sims, 1):
        if words in (str(place), f"#{each.number}"):
            return each
    return names.called(turn.household, words)


def checked_name(turn: Turn, words: str, renamed: Sim | None = None) -> str:
    """The name to store, which is none for the owner's own SIM. A bad one ends the turn."""
    name = names.bare(words)
    if not names.is_valid(name) or name.casefold() in COMMAND_OF:
        raise turn.stop("sims.bad_name", limit=names.NAME_LENGTH_MAX)
    if names.called(turn.household, name) not in (None, renamed):
        raise turn.stop("sims.name_taken", name=name)
    return "" if names.is_own(name) else name[0].upper() + name[1:]


def new_sim(turn: Turn, words: str) -> Sim:
    if len(turn.household.sims) >= SIMS_MAX:
        raise turn.stop("sims.too_many", [turn.button("sims.remove", "sim.remove")], limit=SIMS_MAX)
    return turn.household.add(checked_name(turn, words))


def add_unselected(turn: Turn, name: str, relative: str) -> None:
    sims.turn_to(turn, new_sim(turn, name or relative))
    talk.note_message(turn, is_added=True)
    if relative and not any(relative.casefold() in names.names_of(s) for s in turn.household.sims):
        # "My daughter" still means this SIM once it has her name.
        names.add_nickname(turn.sim, relative)
