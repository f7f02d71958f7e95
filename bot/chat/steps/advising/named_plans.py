"""Which plan, other than the one that is held, a sentence speaks of.

Words that fit several plans mean the one that has just been spoken of. Otherwise the bot asks, and
reads the sentence again.
"""

import re

from bot.chat.buttons import Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.turn import Done, Turn
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import (
    has_figures_of,
    named_brand,
    names_another_brand,
    offers_named,
)
from bot.words.messages import lexicon
from bot.words.own import weighing
from bot.words.own.sums import figures_in
from bot.words.values.text import split
from engine.account.switching import same_provider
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
    if plan := plan_by_name(turn, text):
        return plan
    if planned and weighing.names_next_plan(text):
        return planned
    table = account.catalog.market
    named, known = named_brand(text, table), offers_named(text, account)
    if not (named and names_another_brand(text, account)):
        return one_of(turn, known)
    if planned and planned not in known and brand_key(planned.provider) == brand_key(named.brand):
        known.append(planned)
    only = account.offered(named.rows[0]) if len(named.rows) == 1 else None
    if only and only.id not in table.current and named.brand.lower() in split(text):
        # A plan with an old price does not stand for its brand.
        only = None
    return one_of(turn, known or last_shown(turn, brand=named.brand)) or only


def sibling_named(turn: Turn, text: str) -> Offer | None:
    """Another plan of the user's brand."""
    account, plan = turn.account, plan_by_name(turn, text)
    is_sibling = plan and same_provider(plan, account.plan.product)
    return account.catalog.market.offers[plan.id] if plan and is_sibling else None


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


def offer_with_figures(turn: Turn, text: str, said: Offer) -> Product | None:
    """The entered offer in "the 9.99 one", of which all that is said must be true."""
    offers, catalog = _entered_offers(turn, text), turn.account.catalog
    return one_of(
        turn, [p for p in offers if has_figures_of(catalog.offer_of(p.id) or Offer(), said)]
    )


def plan_by_name(turn: Turn, text: str) -> Product | None:
    """The one plan of the market that the words single out.

    It is sought in the brand that is named. Without one, it is sought in the brand of the next
    plan, then in the user's own, and then among the plans that were just shown.
    """
    account, table = turn.account, turn.account.catalog.market
    present = account.catalog.offer_of(account.plan.product.id) or Offer()
    named, planned = named_brand(text, table), ahead_of(turn.sim).plan
    brands = [named.brand] if named else [planned and planned.provider, present.provider]
    groups = [table.brands.get(brand, []) for brand in brands if brand]
    groups += [] if named else [[p.id for p in last_shown(turn, is_fresh=True)]]
    said = weighing.without_rejected(text)
    for keys in groups:
        rows = [table.offers[key] for key in keys if key in table.offers]
        fitting = _singled_out(said, rows)
        if named and rows[1:] and len(named.rows) == 1:
            fitting = [table.offers[named.rows[0]]]
        fitting = [r for r in fitting if (r.provider, r.name) != (present.provider, present.name)]
        if fitting := [r for r in fitting if r.postpaid == present.postpaid] or fitting:
            return account.offered(fitting[0].market_id or "") if len(fitting) == 1 else None
    # A name such as "CallYa" stands for its brand.
    rare = set() if named else {*split(said)} - lexicon.KNOWN
    keys = [key for key, row in table.offers.items() if rare & {*split(row.name or "")[:1]}]
    return account.offered(keys[0]) if len(keys) == 1 else None


def _singled_out(text: str, rows: list[Offer]) -> list[Offer]:
    """By the whole name, else by a size, or else by the word that sets a name apart: "Max"."""
    said, size = f" {' '.join(split(text))} ", weighing.size_named(text)
    names = [(row, split(row.name or "")) for row in rows if row.name != row.provider]
    # "Prepaid Smart Max" is also called "Smart Max".
    short = [(row, name[1:]) for row, name in names if name[:1] == ["prepaid"] and name[2:]]
    if whole := [(len(n), row) for row, n in names + short if f" {' '.join(n)} " in said]:
        return [max(whole, key=lambda each: each[0])[1]]
    sized = [row for row, name in names if size in name]
    is_choosing = weighing.prefers(text) or weighing.chooses(text)
    telling = {w for w in split(text) if len(w) > _COMMON_WORD_MAX or (is_choosing and w.isalpha())}
    return sized or [row for row, name in names if name[-1] in telling]
