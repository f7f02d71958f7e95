"""Which plan, other than the one that is held, a sentence speaks of.

Words that fit several plans mean the one that has just been spoken of. Otherwise the bot asks, and
reads the sentence again.
"""

import re

from bot.chat.buttons import Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.turn import Done, Turn
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import named_brand, names_another_brand, offers_named, row_by_name
from bot.words.messages import lexicon
from bot.words.own import weighing
from bot.words.own.sums import figures_in
from bot.words.values.text import fold, split
from engine.offers.offer import Offer, brand_key
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER

# About the sentence, and the plans that it may mean.
WHICH = Question("which plan", tuple[str, list[str]])
# The plans that the last answers showed, the latest first, each with its time.
_SHOWN = Memory("plans shown", list[tuple[list[str], int]])
_SHOWN_MAX = 4
# "Unlimited" is in a plan's name, and in many other sentences.
_COMMON_WORD_MAX = 9
_FRESH_SECONDS = 30 * 60


def speak_of(turn: Turn, *plans: str) -> None:
    earlier = [each for each in turn.dialogue.recall(_SHOWN) or () if each[0] != list(plans)]
    turn.dialogue.keep(_SHOWN, [(list(plans), turn.now), *earlier][:_SHOWN_MAX])


def last_shown(turn: Turn, *, is_fresh: bool = False, brand: str = "") -> list[Product]:
    """The plans of the last answer that showed any, or any of this brand."""
    for plans in _shown(turn, is_fresh=is_fresh):
        if fitting := [p for p in plans if not brand or brand_key(p.provider) == brand_key(brand)]:
            return fitting
    return []


def _shown(turn: Turn, *, is_fresh: bool) -> list[list[Product]]:
    account, shown = turn.sim.account, turn.dialogue.recall(_SHOWN) or ()
    recent = (keys for keys, time in shown if not is_fresh or turn.now - time < _FRESH_SECONDS)
    found = ([account.offered(key) for key in keys if not account.holding(key)] for keys in recent)
    return [list(filter(None, plans)) for plans in found]


def that_one(turn: Turn, *, is_fresh: bool = True) -> Product | None:
    """The plan that "it" stands for."""
    return one_of(turn, last_shown(turn, is_fresh=is_fresh))


def one_of(turn: Turn, plans: list[Product]) -> Product | None:
    """If it has to ask, the turn ends."""
    recent = ([p for p in plans if p in shown] for shown in _shown(turn, is_fresh=True))
    plans = next(filter(None, recent), plans)
    # An offer that was typed again takes the place of the first.
    plans = list({(turn.name(plan), plan.fee and plan.fee.amount): plan for plan in plans}.values())
    if len(plans) < 2:
        return next(iter(plans), None)
    choices = [Choice(turn.texts.plain("other_plans.label", plan=p), p.id) for p in plans]
    about = turn.text, [plan.id for plan in plans]
    turn.ask(WHICH, about, turn.texts.render("other_plans.which"), choices)
    raise Done


def plan_named(turn: Turn, text: str) -> Product | None:
    """An offer that was entered, a plan by its name, the next plan, or a plan of the brand."""
    account, planned = turn.account, ahead_of(turn.sim).plan
    if offers := _entered_offers(turn, text):
        return one_of(turn, offers)
    if plan := _by_name(turn, text, planned):
        return plan
    if planned and weighing.names_next_plan(text):
        return planned
    named, known = named_brand(text, account.catalog.market), offers_named(text, account)
    if not (named and names_another_brand(text, account)):
        return one_of(turn, known)
    if planned and planned not in known and brand_key(planned.provider) == brand_key(named.brand):
        known.append(planned)
    only = account.offered(named.rows[0]) if len(named.rows) == 1 else None
    return one_of(turn, known or last_shown(turn, brand=named.brand)) or only


def sibling_named(turn: Turn, text: str) -> Offer | None:
    """Another plan of the user's brand, by its name or by a word that only its name has."""
    account, table = turn.account, turn.account.catalog.market
    present = account.catalog.offer_of(account.plan.product.id)
    if not present or names_another_brand(text, account):
        return None
    brand = present.provider or ""
    rows = [table.offers[row] for row in table.brands.get(brand, ())]
    words = (word for word in split(text) if len(word) > _COMMON_WORD_MAX)
    fitting = ([row for row in rows if word in split(row.name or "")] for word in words)
    row = row_by_name(text, brand, table) or next((f[0] for f in fitting if len(f) == 1), None)
    return row if row and row.name != present.name else None


def has_only_their_figures(turn: Turn, text: str, *plans: Product) -> bool:
    """Another figure describes a new offer."""
    fees = (turn.texts.formats.eur(plan.fee.amount) for plan in plans if plan.fee)
    known = split(" ".join([*map(turn.name, plans), *fees]).replace(",", "."))
    said = split(text.replace("1&1", "").replace(",", "."))
    return all(word in known for word in said if word[0].isdigit())


def _entered_offers(turn: Turn, text: str) -> list[Product]:
    """Those whose price it names, or else all if it speaks of an offer. A brand must fit."""
    account = turn.account
    named = named_brand(text, account.catalog.market)
    offers = [p for p in account.catalog.plans if p.id.startswith(OFFER)]
    offers = [p for p in offers if not named or brand_key(p.provider) == brand_key(named.brand)]
    offers = [p for p in offers if not account.holding(p.id)]
    sums = figures_in(re.sub(r"(\d[.,]\d\d)\b", r"\1 €", text))
    priced = [p for p in offers if p.fee and p.fee.amount in sums]
    return priced or (offers if weighing.names_an_offer(text) else [])


def _by_name(turn: Turn, text: str, planned: Product | None) -> Product | None:
    """The one plan of the market that the words fit."""
    account, table = turn.account, turn.account.catalog.market
    if not (present := account.catalog.offer_of(account.plan.product.id)):
        return None
    named = named_brand(text, table)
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
    return account.offered(fitting[0].market_id or "") if len(fitting) == 1 else None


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
