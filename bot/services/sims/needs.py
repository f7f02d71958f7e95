"""A plan that is sought for someone else. Their needs must not be kept as the writer's."""

from dataclasses import replace

from bot.services.ledger.sim import Sim
from bot.services.sims.owners import speaks_of_self
from bot.words import Guess, Intent, Meaning, is_change
from bot.words.meaning import Vocabulary, Wishes
from bot.words.messages.sentence import read_sentence
from bot.words.requests.filling.habits import fill_advice
from bot.words.subjects.people import person_in_need
from bot.words.values.text import any_of, fold
from bot.words.values.wishes import read_wishes

_OF_NEEDS = (Intent.ADVISE, Intent.USUAL_USAGE)
_PLAN = r"(?:sim|\w*karte|\w*tarif|\w*vertrag|handy|card|plan|tariff|contract|phone)"
_SEEKS = any_of(
    rf"(?:braucht|sucht|needs|wants) (?:\w+ )?(?:an?|eine?n?|nen?) (?:\w+ )?{_PLAN}"
    r"|(?:braucht|needs) (?:mehr|more) (?:daten\w*|volumen|internet|data)"
)
_NEEDS_ONE = any_of(r"(?:braucht|needs) (?:\w+ )?(?:an?|eine?) (?:\w+ )?(?:sim|\w*karte|card)")
_WANTS = any_of(r"wollte?|will|möchte|lieber|want(?:ed)?|rather")
_HAS_NONE = any_of(
    rf"noch (?:gar )?(?:kein(?:e[ns]?)?(?: {_PLAN}| anbieter|(?! \w))|nichts|nix)"
    r"|none yet|nothing yet"
    rf"|(?:hasnt got|doesnt have|has no) (?:one|any|(?:an? )?(?:{_PLAN}|provider))"
)


def for_another(sim: Sim, text: str, requests: list[Guess], known: Vocabulary) -> list[Guess]:
    """The message's requests with their owner, or none if it seeks nothing for anybody else."""
    said, intents = fold(text), [request.best.intent for request in requests]
    has_none = (
        sim.name and not sim.account.held and (_HAS_NONE.search(said) or _wishes(text, known))
    )
    seeks = has_none or _SEEKS.search(said)
    if not (seeks or set(intents) & set(_OF_NEEDS)):
        return []
    if not (owner := person_in_need(text) or (sim.name if has_none else None)):
        return []
    others = [each for each in requests[1:] if each.sure and _stands_apart(each)]
    if seeks or (intents[0] == Intent.ADVISE and intents[1:] and not others):
        # The age, the budget and the volume may stand in any clause.
        whole = fill_advice(Intent.ADVISE, read_sentence(text, sim.now, known))
        return [Guess((replace(whole or Meaning(Intent.ADVISE), whose=owner),), True, text)]
    return [
        each._replace(meanings=tuple(replace(m, whose=owner) for m in each.meanings))
        if each.best.intent in _OF_NEEDS and not (each.best.whose or _is_own(each.text))
        else each
        for each in requests
    ]


def seeker_of_plan(text: str) -> str | None:
    """Who is said to need a SIM, and so has none that could be kept already."""
    return person_in_need(text) if _NEEDS_ONE.search(fold(text)) else None


def _wishes(text: str, known: Vocabulary) -> bool:
    return bool(_WANTS.search(fold(text))) and read_wishes(text, known.networks) != Wishes()


def _is_own(text: str) -> bool:
    return speaks_of_self(text) and not person_in_need(text)


def _stands_apart(request: Guess) -> bool:
    is_need = request.best.intent in _OF_NEEDS
    return _is_own(request.text) or (
        not is_need and ("?" in request.text or is_change(request.best))
    )
