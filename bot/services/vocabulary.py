"""The names that a user's sentences may hold, with what they have booked and could book."""

from dataclasses import replace
from functools import lru_cache

from bot.services.advice import quotes
from bot.words import Vocabulary
from engine.account.state import Account
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.tariffs.quantities import Measure

_KIND_OF = {Measure.SECONDS: "call", Measure.UNITS: "call", Measure.KB: "data", Measure.EACH: "sms"}


@lru_cache(maxsize=256)
def _with_products(catalog: Catalog, held: tuple[Product, ...]) -> Vocabulary:
    """The slots of a vocabulary that say what the user holds and could book."""
    offered = catalog.options_for(held[0]) if held else []
    listed = [p for p in catalog.products.values() if held and p.price_list == held[0].price_list]
    siblings = [p for p in catalog.plans if held and p.price_list.id == held[0].price_list.id]
    contents = {
        product.id: {kind: 0 for rule in product.paid for kind in rule.match.kinds}
        | {_KIND_OF[a.size.measure]: a.size.amount for a in product.allowances.values()}
        for product in (*offered, *held)
        if not product.on_demand
    }
    return Vocabulary(
        plans=frozenset(product.id for product in (*catalog.plans, *held[:1])),
        held=frozenset(product.id for product in held if not product.on_demand),
        offered=frozenset(p.id for p in (*offered, *siblings) if not p.on_demand),
        unavailable=frozenset(p.id for p in listed if not (p.is_plan or p in offered)),
        contents=contents,
        has_term=bool(held and held[0].postpaid),
    )


def vocabulary_of(account: Account, sims: list[str], *, all_lists: bool = False) -> Vocabulary:
    """With `all_lists` it also holds the services of price lists that are not the user's."""
    names = quotes.vocabulary(account, all_lists=all_lists)
    held = tuple(held.product for held in account.held)
    return replace(
        _with_products(account.catalog, held),
        services=names.services,
        products=names.products | {p.id: (p.name.de, p.name.en) for p in held if not p.on_demand},
        networks=names.networks,
        sims=tuple(sims),
    )
