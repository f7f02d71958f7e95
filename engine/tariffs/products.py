"""Resolves inheritance into plans and options, and checks that each is whole."""

from collections.abc import Mapping
from typing import Any

from engine.tariffs import schema
from engine.tariffs.model import AutoRefill, Change, Condition, Presence, Product, Rule
from engine.tariffs.problems import Place, did_you_mean
from engine.tariffs.quantities import Measure
from engine.tariffs.rules import RuleLinker
from engine.tariffs.zones import find_areas
from engine.times import DAY, Span, midnight

# A product's linked values by field name; `_variants` holds (condition, fields) pairs.
Fields = dict[str, Any]

_PRICES = ("fee", "setup", "start_credit", "bonus", "minimum", "minimum_spend")
_RULES = ("paid", "unpaid", "rates", "surcharges")
_CONCATENATED = (*_RULES, "change", "_variants")
_MERGED = ("allowances", "caps", "settings")
# Inheritance multiplies rows, and a user's own file must not be able to fill the memory that way.
_ENTRIES_MAX = 2000


class ProductLinker:
    """Links the templates, plans and options of one list."""

    def __init__(
        self, spec: schema.PriceList, place: Place, rules: RuleLinker, shared: Mapping[str, Fields]
    ) -> None:
        self.rules = rules
        self._shared = shared
        self._specs: dict[str, tuple[schema.Product, Place]] = {}
        self._resolved: dict[str, Fields] = {}
        for table in ("template", "plan", "option"):
            for name, product in getattr(spec, table).items():
                if name in self._specs:
                    raise place.at(table, name).error(f'"{name}" is defined twice in this list')
                self._specs[name] = product, place.at(table, name)

    def fields(self, name: str, trail: tuple[str, ...] = ()) -> Fields:
        """The values of a template or product, with all that it extends."""
        if name not in self._resolved:
            spec, place = self._specs[name]
            if name in trail or len(trail) > 20:
                raise place.at("extends").error(f"it extends itself: {' > '.join((*trail, name))}")
            fields = self._link(spec, place, "")
            fields["_variants"] = tuple(
                self._variant(variant, place.at("variant", index), spec.section or "")
                for index, variant in enumerate(spec.variant)
            )
            for parent in spec.extends:
                fields = _inherit(fields, self._parent(parent, place, (*trail, name)))
                if any(len(fields[key]) > _ENTRIES_MAX for key in _CONCATENATED):
                    raise place.error(f"it has more than {_ENTRIES_MAX} rows")
            self._resolved[name] = fields
        return self._resolved[name]

    def product(self, name: str, is_plan: bool) -> Product:
        place = self._specs[name][1]

        def build(key: str, fields: Fields, **more: Any) -> Product:
            if "name" not in fields:
                raise place.error("it needs a `name`")
            values = {field: value for field, value in fields.items() if field != "_variants"}
            return Product(name, key, is_plan, str(place), self.rules.info, **values, **more)

        fields = self.fields(name)
        variants = tuple(
            (condition, build(f"{name}#{index}", _inherit(own, fields)))
            for index, (condition, own) in enumerate(fields["_variants"])
        )
        product = build(name, fields, variants=variants)
        for condition, variant in variants:
            _check_rules(variant, place)
            _check_terms(variant, place)
            for key in condition.at_least.keys() - product.settings.keys():
                raise place.error(f'a variant depends on "{key}", which is not in `settings`')
        if is_plan or not variants:
            _check_rules(product, place)
            _check_terms(product, place)
        return product

    def _parent(self, name: str, place: Place, trail: tuple[str, ...]) -> Fields:
        if name in self._specs:
            return self.fields(name, trail)
        if name in self._shared:
            return self._shared[name]
        hint = did_you_mean(name, [*self._specs, *self._shared])
        raise place.at("extends").error(f'there is no "{name}" to extend; {hint}')

    def _variant(
        self, spec: schema.Variant, place: Place, section: str
    ) -> tuple[Condition, Fields]:
        areas = find_areas(spec.when_in, self.rules.areas, place.at("when_in"))
        condition = Condition(areas, tuple(spec.when_with), spec.when_at_least)
        return condition, self._link(spec, place, section)

    def _link(self, spec: schema.Terms, place: Place, section: str) -> Fields:
        section = spec.section or section
        fields: Fields = {}
        for key in schema.Terms.model_fields:
            if (value := getattr(spec, key)) is not None:
                fields.update(self._value(key, value, section, place.at(key)))
        return fields

    def _value(self, key: str, value: Any, section: str, place: Place) -> Fields:
        rules = self.rules
        if key in (*_PRICES, "intro", "auto_refill", "caps", "discount") and not section:
            raise place.error("a price needs the `section` of the list that prints it")
        if key in _PRICES:
            value = rules.price(value, section, place)
        elif key in _RULES:
            value = [rules.rule(row, place.at(index)) for index, row in enumerate(value)]
        elif key == "spend":
            value = [rules.match(row, place.at(index)) for index, row in enumerate(value)]
        elif key == "change":
            value = [self._change(row, place.at(index)) for index, row in enumerate(value)]
        elif key == "caps":
            value = {name: rules.price(cap, section, place.at(name)) for name, cap in value.items()}
        elif key == "discount":
            value = rules.price(schema.PriceTable(gross=value), section, place)
        elif key == "presence":
            value = Presence(find_areas(value.in_, rules.areas, place), value.months)
        elif key == "auto_refill":
            fee = rules.price(value.fee, section, place.at("fee"))
            value = AutoRefill(value.allowance, value.size, fee, value.times)
        elif key == "intro":
            fee = rules.price(value.fee, section, place.at("fee"))
            ends = midnight(value.ends) if value.ends else 0
            return {"intro_fee": fee, "intro_periods": value.periods, "intro_ends": ends}
        return {key: tuple(value) if isinstance(value, list) else value}

    def _change(self, spec: schema.Change, place: Place) -> Change:
        fee = self.rules.price(spec.fee, spec.section, place.at("fee")) if spec.fee else None
        return Change(tuple(spec.to), fee, spec.after, spec.allowed)


def _inherit(own: Fields, parent: Fields) -> Fields:
    """Own values win, and own rows come first."""
    fields = parent | own
    for key in _CONCATENATED:
        fields[key] = own.get(key, ()) + parent.get(key, ())
    for key in _MERGED:
        fields[key] = parent.get(key, {}) | own.get(key, {})
    return fields


def _check_rules(product: Product, place: Place) -> None:
    def fail(rule: Rule, message: str) -> Exception:
        return place.error(f"{message} (row {rule.place.partition(': ')[2]})")

    for rule in product.rules:
        if rule.cap and rule.cap not in product.caps:
            raise fail(rule, f'there is no cap "{rule.cap}" in its `caps`')
        if not rule.allowance:
            continue
        if not (allowance := product.allowances.get(rule.allowance)):
            raise fail(rule, f'there is no allowance "{rule.allowance}" in its `allowances`')
        pooled = allowance.size.measure == Measure.UNITS and rule.measure != Measure.KB
        if allowance.size.measure != rule.measure and not pooled:
            raise fail(rule, f'the allowance "{rule.allowance}" is in another unit than the row')
    for name, allowance in product.allowances.items():
        if not any(rule.allowance == name for rule in product.rules):
            raise place.at("allowances", name).error(f'no row has `allowance = "{name}"`')
        if allowance.per == "period" and not (product.cycle or product.lasts):
            raise place.at("allowances", name).error("it needs a `cycle` or `lasts` to count in")
    if refill := product.auto_refill:
        filled = product.allowances.get(refill.allowance)
        if not filled or (filled.per, filled.size.measure) != ("period", refill.size.measure):
            message = "it needs an `allowance` that counts per period, in the unit of its `size`"
            raise place.at("auto_refill").error(message)


def _check_terms(product: Product, place: Place) -> None:
    one_off = product.lasts is not None
    problems = (
        (product.fee and not (product.cycle or one_off), "a `fee` needs a `cycle` or `lasts`"),
        (product.cycle and one_off, "give either `cycle` (it renews) or `lasts` (it does not)"),
        (product.cycle and product.cycle.mean_seconds < DAY, "a `cycle` is 24 hours at least"),
        (product.cycle and product.starts_after, "`starts_after` is for options with no `cycle`"),
        (product.intro_fee and not product.fee, "`intro` needs the `fee` that follows it"),
        (product.is_plan and one_off, "a plan cannot have `lasts`"),
        (product.is_plan and product.align == "plan", 'only an option has `align = "plan"`'),
        (product.is_plan and product.postpaid and not product.cycle, "postpaid needs a `cycle`"),
        (product.eu_data and (product.eu_data.measure != Measure.KB or not product.cycle),
         '`eu_data` is a volume for each `cycle`, such as "10 GB"'),
        (product.minimum_spend and not product.postpaid, "`minimum_spend` needs postpaid billing"),
        (product.minimum_spend and not product.spend, "`minimum_spend` needs `spend`"),
        (product.cut and (product.cut.measure != Measure.SECONDS or product.cut.amount < 600),
         'write `cut` as a time of 10 minutes or more, such as "2 h"'),
        (product.increment and not product.increment.step, '"/plan" is for rows only'),
        (product.align == "calendar" and product.cycle != Span(1, "months"),
         '`align = "calendar"` needs `cycle = "1 month"`'),
        (product.on_demand and not isinstance(product.lasts, Span), "`on_demand` needs `lasts`"),
        (product.on_demand and any(rule.opens or rule.as_at_home for rule in product.rules),
         "the rows of an on-demand option need prices of their own"),
        (product.follows_connection and not product.on_demand,
         "`follows_connection` needs `on_demand`"),
        (product.lasts == "period" and not product.requires,
         '`lasts = "period"` needs `requires`: the products whose period it ends with'),
        (product.refill and not product.requires, "`refill` needs `requires`"),
        (not (product.is_plan or product.on_demand or product.for_),
         'an option needs `for`: plan ids, "mobile" or "fixed"'),
    )  # fmt: skip
    for found, message in problems:
        if found:
            raise place.error(message)
