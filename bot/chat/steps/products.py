"""Finding the plan or option that a text names."""

from collections.abc import Sequence

from bot.chat.buttons import Button, CommandButton
from bot.chat.turn import Turn
from bot.services.tariffs.brands import NamedBrand, named_brand
from bot.words import find_names
from engine.account.state import Account
from engine.offers.offer import Offer, brand_key
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import ListInfo, Product
from engine.tariffs.schema import OWN_PREFIX

# More buttons than these do not fit a phone's screen. Typing a name finds the rest.
_BRANDS_MAX = 24
_ROWS_MAX = 12


def find_products(text: str, products: Sequence[Product]) -> list[Product]:
    by_id = {product.id: product for product in products}
    names: dict[str, tuple[str, ...]] = {p.id: (p.name.de, p.name.en) for p in products}
    return [by_id[name] for name in find_names(text, names)]


def is_named(text: str, product: Product) -> bool:
    """Whether the text is its full id or name. What is merely close must be asked back."""

    def letters(words: str) -> str:
        return "".join(filter(str.isalnum, words.casefold()))

    return letters(text) in map(letters, (product.id, product.name.de, product.name.en))


def plan_named(text: str, catalog: Catalog) -> Product | None:
    """The plan that a text names beyond doubt: by its id, or by a full name that is its alone.

    The name of a historic plan does not count if it also fits plans of today.
    """
    if (plan := catalog.offered(text.lower())) and plan.is_plan:
        return plan
    key, rows = brand_key(text), catalog.market.offers.items()
    today = [row for row, offer in rows if key in (brand_key(row), brand_key(offer.title))]
    listed = [plan for plan in catalog.plans if is_named(text, plan)]
    if today:
        return catalog.get(today[0]) if len(today) == 1 else None
    named = named_brand(text, catalog.market) if len(listed) == 1 else None
    fits_today = named and named.rows and named.is_all and listed[0].price_list.historic
    return listed[0] if len(listed) == 1 and not fits_today else None


def lists_with_plans(account: Account) -> list[ListInfo]:
    plans = (plan for plan in account.catalog.plans if not plan.id.startswith(OWN_PREFIX))
    return list(dict.fromkeys(plan.price_list for plan in plans))


def brand_buttons(turn: Turn, command: str) -> list[Button]:
    """The brands with the most plans, by name. Each runs `command` with the id of its first row."""
    brands = turn.sim.account.catalog.market.brands
    largest = sorted(brands, key=lambda brand: -len(brands[brand]))[:_BRANDS_MAX]
    names = sorted(largest, key=str.casefold)
    return [CommandButton(brand[:60], f"{command} {brands[brand][0]}") for brand in names]


def row_buttons(turn: Turn, named: NamedBrand, command: str) -> tuple[list[Offer], list[Button]]:
    """The first plans that were named, and for each a button that runs `command` with its id."""
    market = turn.sim.account.catalog.market
    offers = [market.offers[row_id] for row_id in named.rows[:_ROWS_MAX]]
    return offers, [CommandButton((o.name or "")[:60], f"{command} {o.market_id}") for o in offers]


def show_rows(turn: Turn, named: NamedBrand, command: str, more: Sequence[Button] = ()) -> None:
    offers, buttons = row_buttons(turn, named, command)
    turn.say("plans.brand", [*buttons, *more], named=named, offers=offers)


def mirror_note(turn: Turn) -> bool:
    """Whether to say that the bot books nothing with the provider. True only the first time."""
    preferences = turn.person.preferences
    first, preferences.knows_it_is_a_mirror = not preferences.knows_it_is_a_mirror, True
    return first
