"""A set of price lists that were validated together."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from engine.offers.offer import Offer
from engine.offers.rows import REFILL_ENDING
from engine.tariffs import schema
from engine.tariffs.files import BASE_FILE, BUNDLED, is_examples, is_market, parse, read_folder
from engine.tariffs.market import Market
from engine.tariffs.market_table import read_market
from engine.tariffs.model import Product, Rule
from engine.tariffs.own_file import read_own_file
from engine.tariffs.problems import Place, TariffError, did_you_mean
from engine.tariffs.products import Fields, ProductLinker
from engine.tariffs.rules import RuleLinker
from engine.tariffs.schema import OWN_PREFIX

BASE_LIST = "germany"
OWN_FILE = "own tariff"
_OWN_PRODUCTS_MAX = 30
_LINES = ("mobile", "fixed")


class Catalog:
    """Plans and options by id. It does not change once it is built.

    `products` and `plans` hold those of the price lists and the user's own. A row of the market
    becomes a product only when it is asked for, so that a long table costs nothing at the start.
    """

    def __init__(self) -> None:
        self.lists: dict[str, RuleLinker] = {}
        self.networks: dict[str, schema.Network] = {}
        self.every_plan: tuple[Rule, ...] = ()
        self.products: dict[str, Product] = {}
        self.market = Market()
        # The catalog this one replaced. Products that left the files live on there.
        self.previous: Callable[[], Catalog | None] = lambda: None
        self._templates: dict[str, Fields] = {}
        self._own_offers: dict[str, Offer] = {}
        self._linked_rows: dict[str, dict[str, Product]] = {}

    @property
    def plans(self) -> list[Product]:
        return [product for product in self.products.values() if product.is_plan]

    def options_for(self, plan: Product) -> list[Product]:
        products = (*self.products.values(), *self._row_products(plan.id).values())
        return [p for p in products if not p.is_plan and p.offered_with(plan)]

    def market_plans(self) -> list[Product]:
        """The plans of the market's current rows."""
        return [self.get(row_id) for row_id in self.market.current]

    def offered(self, product_id: str) -> Product | None:
        """A product that this version has, in a price list or in the market."""
        return (
            self.products.get(product_id)
            or self._row_products(product_id).get(product_id)
            or self._row_products(product_id.removesuffix(REFILL_ENDING)).get(product_id)
        )

    def offer_of(self, product_id: str) -> Offer | None:
        """The offer that a plan of the market, or a user's own product, was made from."""
        return self.market.offers.get(product_id) or self._own_offers.get(product_id)

    def find(self, key: str) -> Product | None:
        """A product or variant by key, from an earlier catalog if it has left the files."""
        catalog: Catalog | None = self
        while catalog:
            if product := catalog.offered(key.partition("#")[0]):
                for candidate in (product, *(variant for _, variant in product.variants)):
                    if candidate.key == key:
                        return candidate
            catalog = catalog.previous()
        return None

    def get(self, key: str) -> Product:
        if not (product := self.find(key)):
            raise KeyError(f"no tariff version has {key}")
        return product

    def with_own(self, text: str) -> "Catalog":
        """This catalog and one user's own tariff file."""
        return _with_own(self, text) if text else self

    def _row_products(self, row_id: str) -> dict[str, Product]:
        """The plan and the options of a row of the market; none if there is no such row."""
        if row_id not in self.market.offers:
            return {}
        if row_id not in self._linked_rows:
            spec = schema.PriceList.model_validate(self.market.price_list(row_id))
            place = Place(self.market.places[row_id], "")
            linker = ProductLinker(spec, place, self._rule_linker(spec, place), self._templates)
            names = (*spec.plan, *spec.option)
            linked = {name: linker.product(name, name in spec.plan) for name in names}
            # Products are compared by identity, so of two threads' results the first one stays.
            self._linked_rows.setdefault(row_id, linked)
        return self._linked_rows[row_id]

    def _rule_linker(self, spec: schema.PriceList, place: Place) -> RuleLinker:
        """Every list may use the base list's zones, as "germany/europe.eu"."""
        rules = RuleLinker(spec, place, self.networks)
        if base := self.lists.get(BASE_LIST):
            rules.areas |= {f"{BASE_LIST}/{k}": area for k, area in base.areas.items() if "." in k}
        return rules

    def _add(self, files: list[tuple[schema.PriceList, Place]]) -> None:
        for spec, _ in files:
            self.networks = self.networks | spec.network
        problems: list[str] = []
        added: list[tuple[Product, Place]] = []
        # The base list goes first, since the others extend its templates.
        for spec, place in sorted(files, key=lambda file: file[0].id != BASE_LIST):
            try:
                added += self._link(spec, place)
            except TariffError as error:
                problems += error.problems
        if not problems:
            problems = [line for pair in added for line in self._dangling(*pair)]
        if problems:
            raise TariffError(problems)

    def _link(self, spec: schema.PriceList, place: Place) -> list[tuple[Product, Place]]:
        if spec.id in self.lists:
            raise place.at("id").error(f"{self.lists[spec.id].info.file} has this id already")
        for name, network in spec.network.items():
            if network.on and network.on not in self.networks:
                raise place.at("network", name, "on").error(f'there is no network "{network.on}"')
        rules = self.lists[spec.id] = self._rule_linker(spec, place)
        for index, row in enumerate(spec.every_plan):
            here = place.at("every_plan", index)
            if row.allowance or row.cap or row.opens or row.day_fee:
                raise here.error("a row for every plan cannot count or book anything")
            self.every_plan += (rules.rule(row, here),)
        linker = ProductLinker(spec, place, rules, self._templates)
        for name in spec.template:
            fields = linker.fields(name)
            if spec.id == BASE_LIST:
                self._templates[f"{spec.id}/{name}"] = fields
        added = []
        for table, names in (("plan", spec.plan), ("option", spec.option)):
            for name in names:
                if other := self.products.get(name):
                    raise place.at(table, name).error(f"this id is taken by {other.place}")
                if name.startswith(OWN_PREFIX) != (place.file == OWN_FILE):
                    raise place.at(table, name).error(
                        f'users\' own ids, and only those, begin with "{OWN_PREFIX}"'
                    )
                self.products[name] = linker.product(name, table == "plan")
                added.append((self.products[name], place.at(table, name)))
        return added

    def _dangling(self, product: Product, place: Place) -> Iterator[str]:
        everything = list(self.products)
        plans = [plan.id for plan in self.plans]
        on_demand = [p.id for p in self.products.values() if p.on_demand]
        options = [name for name in everything if name not in plans and name not in on_demand]
        conditions = [name for condition, _ in product.variants for name in condition.with_any]
        for form in (product, *(variant for _, variant in product.variants)):
            references = (
                ("for", form.for_, [*plans, *_LINES]),
                ("requires", form.requires, everything),
                ("variant", conditions, everything),
                ("starts_with", form.starts_with, options),
                ("change", [name for change in form.change for name in change.to], plans),
                ("opens", [rule.opens for rule in form.rules if rule.opens], on_demand),
            )
            for key, names, known in references:
                for name in names:
                    if name not in known:
                        hint = did_you_mean(name, known)
                        yield place.at(key).problem(f'"{name}" cannot stand here; {hint}')


@lru_cache(maxsize=512)
def _with_own(shared: Catalog, text: str) -> Catalog:
    place = Place(OWN_FILE, text)
    spec = parse(schema.PriceList, place)
    if spec.network or spec.every_plan or len(spec.plan) + len(spec.option) > _OWN_PRODUCTS_MAX:
        raise place.error(f"an own tariff holds only plans and options, up to {_OWN_PRODUCTS_MAX}")
    catalog = Catalog()
    vars(catalog).update(vars(shared), lists=dict(shared.lists), products=dict(shared.products))
    catalog._add([(spec, place)])
    catalog._own_offers = {name: own.offer for name, own in read_own_file(text).products.items()}
    for name, offer in catalog._own_offers.items():
        if offer.device_instalment and (plan := catalog.products.get(name)) and plan.is_plan:
            catalog.products[name] = replace(plan, instalment=offer.device_instalment)
    return catalog


def with_base(files: Mapping[str, str]) -> dict[str, str]:
    """The tariff files among `files`, and the bundled base list unless they bring their own."""
    lists = {name: text for name, text in files.items() if not is_examples(name)}
    if not any(spec.id == BASE_LIST for spec, _ in _parse_all(lists)):
        lists[f"bundled/{BASE_FILE}"] = (BUNDLED / BASE_FILE).read_text(encoding="utf-8")
    return lists


def build_catalog(files: Mapping[str, str]) -> Catalog:
    """Validate tariff files together. Raises TariffError with every problem found."""
    catalog = Catalog()
    catalog._add(_parse_all(with_base(files)))
    tables = {name: text for name, text in files.items() if is_market(name)}
    taken = {name: product.place for name, product in catalog.products.items()}
    catalog.market = read_market(tables, catalog.networks, taken)
    return catalog


def load_catalog(folder: Path | str | None = None) -> Catalog:
    """The tariffs in a folder; without one, the bundled ones."""
    return build_catalog(read_folder(Path(folder) if folder else None))


def _parse_all(files: Mapping[str, str]) -> list[tuple[schema.PriceList, Place]]:
    parsed, problems = [], []
    for name, text in sorted(files.items()):
        if is_market(name):
            continue
        try:
            parsed.append((_parse_list(name, text), Place(name, text)))
        except TariffError as error:
            problems += error.problems
    if problems:
        raise TariffError(problems)
    return parsed


@lru_cache(maxsize=64)
def _parse_list(name: str, text: str) -> schema.PriceList:
    return parse(schema.PriceList, Place(name, text))
