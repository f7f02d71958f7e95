"""A user's own plans, offers and options: one ordinary tariff file, written from their words.

Beside the rows, the file's `extra` table keeps the descriptions that they were made from and the
last edit. When an earlier message is corrected, the later edits can so be made again on top of it.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count
from typing import Any

import tomli_w

from engine.offers.description import Description, amended
from engine.offers.offer import Offer, from_stored, to_stored
from engine.offers.rows import Tables, Titles, option_tables, plan_tables
from engine.tariffs.schema import FORMAT, OWN_PREFIX

PLAN = f"{OWN_PREFIX}plan"
OFFER = f"{OWN_PREFIX}offer"
OPTION = f"{OWN_PREFIX}option"
_SECTION = "/myplan"

# By language, the words for the list, a plan, an offer, an option, a refill and a day flat.
Words = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Edit:
    """One change to one product: what was said about it, in order. Nothing said removes it."""

    product_id: str
    statements: tuple[Offer, ...] = ()
    # Whether the product is described from scratch; for a new option, the id of its plan.
    is_new: bool = False
    plan: str = ""
    # The figures held already when the running period began.
    corrects: bool = False


@dataclass(frozen=True)
class OwnFile:
    products: Mapping[str, Description] = field(default_factory=dict)
    words: Words = field(default_factory=dict)
    last_edit: Edit | None = None

    def edited(self, edit: Edit) -> "OwnFile":
        product_id, products = edit.product_id, dict(self.products)
        if not edit.statements:
            products = {k: v for k, v in products.items() if product_id not in (k, v.plan)}
        elif edit.is_new or product_id not in products:
            products[product_id] = Description(Offer(), plan=edit.plan)
        for statement in edit.statements:
            products[product_id] = amended(products[product_id], statement)
        return replace(self, products=products, last_edit=edit)

    def free_id(self, stem: str) -> str:
        """An unused id for a PLAN, an OFFER or an OPTION."""
        ids = (stem if (stem, n) == (PLAN, 1) else f"{stem}-{n}" for n in count(1))
        return next(each for each in ids if each not in self.products)

    def write(self) -> str:
        file: dict[str, Any] = {"format": FORMAT, "id": "own", "name": self.words["list"]}
        for product_id, described in self.products.items():
            for table, products in self._tables(product_id, described).items():
                file.setdefault(table, {}).update(products)
        extra: dict[str, Any] = {name: each.to_stored() for name, each in self.products.items()}
        if edit := self.last_edit:
            extra["edit"] = vars(edit) | {"statements": [to_stored(o) for o in edit.statements]}
        return tomli_w.dumps(file | {"extra": extra | {"words": self.words}})

    def _tables(self, product_id: str, described: Description) -> Tables:
        kind, _, number = product_id.removeprefix(OWN_PREFIX).partition("-")
        numbered = {lang: f"{word} {number}".strip() for lang, word in self.words[kind].items()}
        offer = described.offer
        titles = Titles(offer.title or numbered, self.words["refill"], self.words["day"])
        if not described.plan:
            return plan_tables(product_id, offer, titles, _SECTION, described.abroad)
        own_plan = self.products.get(described.plan)
        has_period = bool(own_plan and own_plan.offer.fee)
        return option_tables(product_id, offer, titles, _SECTION, described.plan, has_period)


@lru_cache(maxsize=512)
def read_own_file(text: str) -> OwnFile:
    try:
        extra = tomllib.loads(text).get("extra", {})
        products = {
            name: Description.from_stored(table)
            for name, table in extra.items()
            if name.startswith(OWN_PREFIX)
        }
        edit = None
        if said := extra.get("edit"):
            statements = tuple(map(from_stored, said["statements"]))
            edit = Edit(**said | {"product_id": str(said["product_id"]), "statements": statements})
        return OwnFile(products, extra.get("words", {}), edit)
    except (TypeError, ValueError, KeyError, AttributeError):
        # Someone edited an export by hand. The prices still work; only the wording is lost.
        return OwnFile()


def carried_over(text: str, present: str) -> str:
    """The file `text`, with its last edit made on top of `present`.

    That is `text` itself, prices and all, unless something was corrected before it was written.
    """
    file, before = read_own_file(text), read_own_file(present)
    if not (edit := file.last_edit):
        return text
    known = edit.product_id in before.products
    if edit.statements and not (known or edit.is_new) and edit.product_id in file.products:
        # What the edit built on is gone, so the product is taken as it was last seen.
        seen = {edit.product_id: file.products[edit.product_id]}
        before = replace(before, products={**before.products, **seen})
    try:
        again = replace(before.edited(edit), words=file.words)
        return text if again.products == file.products else again.write()
    except (TypeError, ValueError, ArithmeticError, LookupError, AttributeError):
        # An export that was edited by hand cannot be written again; its own rows hold.
        return text
