"""Which plan, other than the one that is held, a sentence speaks of."""

import re

from bot.chat.dialogue import Memory
from bot.chat.steps import saving
from bot.chat.steps.advising import answers
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import named_brand, names_another_brand, offer_named, row_by_name
from bot.words.messages import lexicon
from bot.words.own import weighing
from bot.words.values.text import fold, split
from engine.offers.offer import brand_key
from engine.tariffs.model import Product

# The plan whose card or comparison was last asked for, and when.
_SPOKEN_OF = Memory("plan spoken of", tuple[str, int])
_PRONOUN_SECONDS = 600


def plan_named(turn: Turn, text: str) -> Product | None:
    """The one that the words fit; else the brand's plan that is next, or was last spoken of."""
    account, table, planned = turn.account, turn.account.catalog.market, ahead_of(turn.sim).plan
    if not (present := account.catalog.offer_of(account.plan.product.id)):
        return None
    # The 15 of a date or a duration is not the 15 GB of a plan.
    named = named_brand(re.sub(r"(?i)(?<![\w&])\d+\b(?!&| ?g[bi])", "", text), table)
    if not named and planned and (sibling := _beside(turn, planned, text)):
        return sibling
    brand = named.brand if named else present.provider or ""
    rows = [table.offers[row] for row in table.brands.get(brand, ())]
    rows = [row for row in rows if (row.provider, row.name) != (present.provider, present.name)]
    size, said = weighing.size_named(text), split(fold(text))
    fitting = [row for row in rows if row == row_by_name(text, brand, table)]
    if named and rows[1:] and len(named.rows) == 1:
        fitting = [row for row in rows if row.market_id == named.rows[0]]
    fitting = fitting or [row for row in rows if size in split(fold(row.name or ""))]
    fitting = [row for row in fitting if row.postpaid == present.postpaid] or fitting
    if not (named or fitting):
        # A name such as "CallYa" stands for its brand.
        firsts = ((row, split(fold(row.name or ""))[:1]) for row in table.offers.values())
        fitting = [row for row, first in firsts if {*first} & {*said} - lexicon.KNOWN]
    if len(fitting) == 1:
        return account.offered(fitting[0].market_id or "")
    if planned and weighing.names_next_plan(text):
        return planned
    if own := offer_named(text, account):
        return own
    if not named or not names_another_brand(text, account):
        return None
    recent = [turn.dialogue.recall(saving.COMPARED), *(turn.dialogue.recall(answers.RANKED) or ())]
    plans = (planned, *(account.offered(key or "") for key in recent))
    known = (p for p in plans if p and brand_key(p.provider) == brand_key(brand))
    return next(known, account.offered(named.rows[0]) if len(named.rows) == 1 else None)


def _beside(turn: Turn, plan: Product, text: str) -> Product | None:
    """Another plan of the same brand, by the words that set it apart: "rather Max than Plus"."""
    table, said = turn.account.catalog.market, {*split(weighing.without_rejected(text))}
    offer = turn.account.catalog.offer_of(plan.id)
    own = {*split(fold(offer.name or ""))} if offer else set()
    rows = [table.offers[row] for row in table.brands.get(plan.provider, ()) if row != plan.id]
    present = turn.account.catalog.offer_of(turn.account.plan.product.id)
    rows = [row for row in rows if not present or row.name != present.name]
    apart = ((row, {*split(fold(row.name or ""))} - own) for row in rows)
    fitting = [row for row, words in apart if words and words <= said]
    return turn.account.offered(fitting[0].market_id or "") if len(fitting) == 1 else None


def speak_of(turn: Turn, plan: Product) -> None:
    turn.dialogue.keep(saving.COMPARED, plan.id)
    turn.dialogue.keep(_SPOKEN_OF, (plan.id, turn.now))


def spoken_of(turn: Turn) -> Product | None:
    """The plan that "it" stands for."""
    plan, time = turn.dialogue.recall(_SPOKEN_OF) or ("", 0)
    is_meant = turn.now - time < _PRONOUN_SECONDS and not turn.sim.account.holding(plan)
    return turn.sim.account.offered(plan) if is_meant else None
