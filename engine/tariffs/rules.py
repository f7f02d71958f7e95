"""Turns the rows of one list into rules, and refuses rows that cannot mean anything."""

from collections.abc import Mapping
from datetime import timedelta
from typing import get_args

from engine.records import HOME, TIMED_KINDS, UNDIALLED_KINDS, Kind
from engine.tariffs import schema
from engine.tariffs.model import Band, BandPrice, ListInfo, Match, Price, Rule, Source, Status
from engine.tariffs.problems import Place, did_you_mean
from engine.tariffs.quantities import Increment, Measure, Size
from engine.tariffs.zones import find_areas, link_areas
from engine.times import NEVER, midnight

_GROUPS = {"german": ("landline", "mobile"), "foreign": ("foreign-landline", "foreign-mobile")}
_UNIT_PRICES = ("price", "plus")
_WHOLE_PRICES = ("first", "connection", "minimum", "minimum_per_hour", "day_fee")
_TIME_ONLY = ("increment", "first", "during")


class RuleLinker:
    """Holds what the rows of one list refer to, and collects every price and rule it makes."""

    def __init__(
        self, spec: schema.PriceList, place: Place, networks: Mapping[str, schema.Network]
    ) -> None:
        self.info = ListInfo(
            spec.id, place.file, spec.name, spec.date, spec.date_note, spec.historic, spec.vat,
            spec.note,
        )  # fmt: skip
        self.areas = link_areas(spec.zones, place.at("zones"))
        self.prices: list[tuple[Price, Place]] = []
        self.rules: dict[Rule, Place] = {}
        self._bands = {key: _band(band, place.at("bands", key)) for key, band in spec.bands.items()}
        self._networks = networks

    def price(self, spec: schema.PriceTable, section: str, place: Place, per: int = 1) -> Price:
        source = Source(self.info, section)
        price = Price(spec.gross, source, str(place), per, spec.net, spec.misprint)
        self.prices.append((price, place))
        return price

    def match(self, spec: schema.Match, place: Place) -> Match:
        for name in spec.network:
            if name not in self._networks:
                hint = did_you_mean(name, sorted(self._networks))
                raise place.at("network").error(f'there is no network "{name}"; {hint}')
        for number in spec.numbers:
            if number.startswith(("00", "+49")):
                raise place.at("numbers").error(
                    f'write "{number}" with 0 if it is German, and with + if it is foreign'
                )
        # In a list of today, a network includes those that it has taken over.
        merged = (name for name, each in self._networks.items() if each.merged_into in spec.network)
        return Match(
            frozenset(map(Kind, spec.kind)),
            frozenset(type_ for name in spec.to for type_ in _GROUPS.get(name, (name,))),
            tuple(spec.numbers),
            find_areas(spec.to_zone, self.areas, place.at("to_zone")),
            find_areas(spec.in_, self.areas, place.at("in")),
            frozenset(spec.network).union(() if self.info.historic else merged),
            spec.item,
        )

    def rule(self, spec: schema.Rate, place: Place) -> Rule:
        per = _per(spec, place)
        match = self.match(spec, place)
        _check_scope(spec, match, place)
        _check_pricing(spec, per, place)
        prices = {
            key: self.price(value, spec.section, place.at(key), units)
            for keys, units in ((_UNIT_PRICES, per.amount), (_WHOLE_PRICES, 1))
            for key in keys
            if (value := getattr(spec, key))
        }
        surcharge = spec if isinstance(spec, schema.Surcharge) else None
        if surcharge and surcharge.ceiling:
            units = (surcharge.ceiling_per or per).amount
            prices["ceiling"] = Price(
                surcharge.ceiling.gross, Source(self.info, spec.section), str(place), units
            )
        rule = Rule(
            match=match,
            source=Source(self.info, spec.section),
            place=str(place),
            measure=per.measure,
            status=Status(spec.status),
            name=spec.name,
            words=tuple(spec.words),
            note=spec.note,
            since=midnight(spec.since) if spec.since else 0,
            until=midnight(spec.until + timedelta(days=1)) if spec.until else NEVER,
            first_days=spec.first_days,
            kb_max=spec.max_size.amount if spec.max_size else NEVER,
            increment=Increment(*[spec.block.amount] * 2) if spec.block else spec.increment,
            during=tuple(self._band_price(name, spec, per, place) for name in spec.during),
            allowance=spec.allowance,
            cap=spec.cap,
            opens=spec.opens,
            as_at_home=spec.as_at_home,
            at_most=spec.at_most,
            vat_free=spec.vat_free,
            kbit=spec.kbit,
            beyond_fair_use=bool(surcharge and surcharge.beyond_fair_use),
            **prices,
        )
        self.rules[rule] = place
        return rule

    def _band_price(self, name: str, spec: schema.Rate, per: Size, place: Place) -> BandPrice:
        place = place.at("during", name)
        if name not in self._bands:
            raise place.error(f'there is no band "{name}"; {did_you_mean(name, list(self._bands))}')
        price, connection = spec.during[name].price, spec.during[name].connection
        if bool(price) > bool(spec.price) or bool(connection) > bool(spec.connection):
            raise place.error("the row needs the same key for the time outside this band")
        return BandPrice(
            self._bands[name],
            self.price(price, spec.section, place.at("price"), per.amount) if price else None,
            self.price(connection, spec.section, place.at("connection")) if connection else None,
        )


def _band(spec: schema.Band, place: Place) -> Band:
    start, end = (int(clock[:2]) * 60 + int(clock[3:]) for clock in (spec.start, spec.end))
    if start >= end:
        raise place.error("`start` must be before `end`; name the daytime and price the rest")
    days = frozenset(get_args(schema.Weekday).index(day) for day in spec.days)
    return Band(days, start, end, spec.holidays)


def _per(spec: schema.Rate, place: Place) -> Size:
    if spec.per:
        return spec.per
    if "data" in spec.kind:
        if spec.price and spec.price.gross:
            raise place.error('a price for data needs `per`, such as "MB" or "10 KB"')
        return Size(1024, Measure.KB)
    timed = [kind in TIMED_KINDS for kind in spec.kind]
    if any(timed) and not all(timed) and spec.price and spec.price.gross:
        raise place.at("kind").error("calls and messages are priced in rows of their own")
    return Size(60, Measure.SECONDS) if all(timed) else Size(1, Measure.EACH)


def _check_scope(spec: schema.Rate, match: Match, place: Place) -> None:
    dialled = match.kinds - UNDIALLED_KINDS
    if dialled and spec.status == "ok" and not (spec.to or spec.numbers):
        raise place.error("say where it goes with `to` or `numbers`, or it prices every number")
    if Kind.SERVICE in match.kinds and not (spec.item and spec.name):
        raise place.error("a service needs an `item` and a `name`")
    if spec.since and spec.until and spec.since > spec.until:
        raise place.at("until").error("it is before `since`")
    if spec.as_at_home and any(area.hosts(HOME) for area in match.in_areas):
        raise place.error("`as_at_home` needs `in` with zones abroad")
    if spec.opens and (spec.since or spec.until or spec.first_days or spec.max_size):
        raise place.error("a row with `opens` cannot be limited by date or size")


def _check_pricing(spec: schema.Rate, per: Size, place: Place) -> None:
    ways = (spec.price or spec.connection, spec.opens, spec.as_at_home)
    needs_price = spec.status in ("ok", "throttled")
    if sum(map(bool, ways)) != needs_price:
        raise place.error(
            "give exactly one of: `price` or `connection`; `opens`; `as_at_home`; "
            'a `status` of "blocked" or "unpriced". Free is `price = 0`'
        )
    if per.measure == "units":
        raise place.at("per").error('only an allowance is in units; write "min" or "each"')
    for key in _TIME_ONLY:
        if getattr(spec, key) and per.measure != "seconds":
            raise place.at(key).error("it needs a price by time; volumes have a `block`")
    for key in ("block", "max_size"):
        if (size := getattr(spec, key)) and size.measure != "kb":
            raise place.at(key).error('write a volume, such as "100 KB"')
    if spec.block and per.measure != "kb":
        raise place.at("block").error("it needs a price by volume; times have an `increment`")
    if (spec.plus or spec.first) and not spec.price:
        raise place.error("`plus` and `first` need a `price` beside them")
    if isinstance(spec, schema.Surcharge) and not (spec.price and spec.price.gross):
        raise place.error("a surcharge needs a `price` above 0")
