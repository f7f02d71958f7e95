"""Zones: which countries and number ranges belong together."""

from dataclasses import dataclass, field

from engine.countries import COUNTRIES
from engine.records import HOME
from engine.tariffs.problems import Place, did_you_mean

REST = "*"


@dataclass(eq=False)
class ZoneSystem:
    """Each country, and each number prefix, is in one zone at most."""

    members: dict[str, str] = field(default_factory=dict)
    prefixes: tuple[str, ...] = ()  # longest first

    def zone_of(self, country: str, digits: str = "") -> str | None:
        for prefix in self.prefixes:
            if digits.startswith(prefix):
                return self.members[prefix]
        foreign = country != HOME and country in COUNTRIES
        return self.members.get(country) or (self.members.get(REST) if foreign else None)


@dataclass(frozen=True, eq=False)
class Area:
    """A zone of a system; or, without one, a country, "home", "abroad" or "anywhere"."""

    name: str
    system: ZoneSystem | None = None

    def hosts(self, country: str) -> bool:
        """Is a phone in `country` in this area? A zone may list Germany as a destination only."""
        if self.system:
            return country != HOME and self.system.zone_of(country) == self.name
        return self.name in (country, "anywhere", "home" if country == HOME else "abroad")

    def reaches(self, country: str, digits: str) -> bool:
        """Is a number in this area?"""
        if self.system:
            return self.system.zone_of(country, digits) == self.name
        return self.hosts(country)


def link_areas(systems: dict[str, dict[str, list[str]]], place: Place) -> dict[str, Area]:
    """Every zone by its reference, "system.zone"."""
    areas = {name: Area(name) for name in ("home", "abroad", "anywhere")}
    listed: dict[str, list[str]] = {}
    for system_name, zones in systems.items():
        system = ZoneSystem()
        for name, entries in zones.items():
            here = place.at(system_name, name)
            reference = f"{system_name}.{name}"
            listed[reference] = _members(entries, listed, here)
            for member in listed[reference]:
                if member in system.members:
                    other = system.members[member]
                    raise here.error(f'{member} is in zone "{other}" already; keep it in one')
                system.members[member] = name
            areas[reference] = Area(name, system)
        prefixes = (member for member in system.members if member.startswith("+"))
        system.prefixes = tuple(sorted(prefixes, key=len, reverse=True))
    return areas


def _members(entries: list[str], earlier: dict[str, list[str]], place: Place) -> list[str]:
    members: list[str] = []
    for entry in entries:
        if entry in earlier:
            members += earlier[entry]
        elif entry.startswith("-") and entry[1:] in members:
            members.remove(entry[1:])
        elif entry in COUNTRIES or entry == REST or (entry[:1] == "+" and entry[1:].isdigit()):
            members.append(entry)
        else:
            raise place.error(
                f'"{entry}" is no country code ("FR"), prefix ("+1808"), earlier zone '
                '("roaming.1"), exception to one ("-CH") or "*" for all other countries'
            )
    return members


def find_areas(names: list[str], areas: dict[str, Area], place: Place) -> tuple[Area, ...]:
    for name in names:
        if name not in areas and name not in COUNTRIES:
            raise place.error(f'there is no zone "{name}"; {did_you_mean(name, list(areas))}')
    return tuple(areas.get(name) or Area(name) for name in names)
