"""Finding the plan or option that a text names."""

from collections.abc import Sequence

from bot.chat.turn import Turn
from bot.words import find_names
from engine.account.state import Account
from engine.tariffs.model import ListInfo, Product


def find_products(text: str, products: Sequence[Product]) -> list[Product]:
    by_id = {product.id: product for product in products}
    names: dict[str, tuple[str, ...]] = {p.id: (p.name.de, p.name.en) for p in products}
    return [by_id[name] for name in find_names(text, names)]


def is_named(text: str, product: Product) -> bool:
    """Whether the text is its full id or name. What is merely close must be asked back."""

    def letters(words: str) -> str:
        return "".join(filter(str.isalnum, words.casefold()))

    return letters(text) in map(letters, (product.id, product.name.de, product.name.en))


def lists_with_plans(account: Account) -> list[ListInfo]:
    return list(dict.fromkeys(plan.price_list for plan in account.catalog.plans))


def mirror_note(turn: Turn) -> bool:
    """Whether to say that the bot books nothing with the provider. True only the first time."""
    preferences = turn.person.preferences
    first, preferences.knows_it_is_a_mirror = not preferences.knows_it_is_a_mirror, True
    return first
