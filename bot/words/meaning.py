"""What a line of text was understood to mean. `None` stands for "not said"."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from bot.words.intent import Intent, Topic
from bot.words.values.rates import a_month
from engine.records import Kind

ANY_FOREIGN = "ZZ"  # the country of "abroad", where none is named


@dataclass(frozen=True)
class Usage:
    """A call, message, data session or service, as far as it was described."""

    kind: Kind | None = None
    number: str | None = None  # normalised, or "mailbox"
    line: Literal["landline", "mobile"] | None = None
    to_country: str | None = None
    in_country: str | None = None  # where the phone is
    network: str | None = None
    seconds: int | None = None
    kb: int | None = None
    count: int | None = None
    item: str | None = None  # a service, option or plan id from the vocabulary, or "wap"
    time: int | None = None


class Period(NamedTuple):
    """A stretch of time. The start is included and the end is not."""

    start: int
    end: int


@dataclass(frozen=True)
class Profile:
    """Usage per 30 days."""

    minutes: int | None = None  # within Germany
    sms: int | None = None
    kb: int | None = None
    # A country and the minutes called to it; None if it was named without a figure.
    abroad: tuple[tuple[str, int | None], ...] = ()
    # A country and the days a year spent there; None if it was named without a figure.
    trips: tuple[tuple[str, int | None], ...] = ()
    line: Literal["landline", "mobile", "only_landline"] | None = None  # where the calls go
    little_data: bool = False  # "hardly any", which is no figure


@dataclass(frozen=True)
class Use:
    """Calls and messages home, calls received, and data."""

    seconds: int | None = None
    incoming_seconds: int | None = None
    sms: int | None = None
    kb: int | None = None


@dataclass(frozen=True)
class TripUse:
    """What someone expects to use on a trip. Each figure is in one of the two parts."""

    daily: Use = Use()
    total: Use = Use()
    only: bool = False  # they said that there is nothing else


@dataclass(frozen=True)
class Wishes:
    """What a recommended plan must be like."""

    network: str | None = None  # telekom, vodafone, o2 or 1und1
    prepaid: bool = False
    no_term: bool = False
    avoided: tuple[str, ...] = ()  # the networks that are ruled out, unless `network` names one
    budget: int = 0  # the highest fee for a month or four weeks

    def updated(self, new: "Wishes") -> "Wishes":
        """These wishes with later ones, which win where the two disagree."""
        # Several at once are what "only A or B" leaves, which replaces the earlier choice.
        is_anew = len(new.avoided) > 1 or self.network in new.avoided
        network = new.network or (None if is_anew else self.network)
        avoided = tuple(sorted({*new.avoided, *(() if is_anew else self.avoided)}))
        avoided = () if network else avoided
        prepaid, no_term = new.prepaid or self.prepaid, new.no_term or self.no_term
        return Wishes(network, prepaid, no_term, avoided, new.budget or self.budget)


@dataclass(frozen=True)
class Meaning:
    """One request. `Intent` says which slots belong to which intent."""

    intent: Intent
    usage: Usage = Usage()
    amount: int | None = None  # in 0.0001 €
    kb_left: int | None = None
    days: int | None = None
    profile: Profile = Profile()
    trip_use: TripUse | None = None
    # Pieces that may change the price and were not understood: a second country or duration, a
    # number without its leading 0, a place that is no country. The bot asks rather than guesses.
    doubts: tuple[str, ...] = ()
    period: Period | None = None
    until: int | None = None
    topic: Topic | None = None
    wishes: Wishes = Wishes()
    # The ids of the plans or options that a name fits equally well.
    choices: tuple[str, ...] = ()
    # The name of a SIM, provider or plan, as typed.
    name: str | None = None
    # Whose phone it is about, as typed, unless the writer's: "meine Tochter", "Lena".
    whose: str | None = None
    text: str = ""
    ordered: bool = False  # a reading comes with the order to apply it
    # The kinds of use that a sum is over, if there are several.
    kinds: tuple[Kind, ...] = ()
    times: int = 1  # how often the use is to be priced
    a_year: int = 0  # how often it is made in a year, if it is a habit
    in_some_month: bool = False  # `period` starts on the 1st because only a month was named
    # It also asks what the balance would be afterwards.
    asks_balance: bool = False
    looks_ahead: bool = False  # a sum is also over the days of `period` that are to come

    @property
    def minutes_a_month(self) -> int:
        """Those of a habit, per 30 days; 0 if it is none."""
        return a_month((self.usage.seconds or 0) / 60, self.a_year)


@dataclass(frozen=True)
class Vocabulary:
    """Names from the tariff files and the account: id to the German and English words for it."""

    services: dict[str, tuple[str, ...]] = field(default_factory=dict)
    products: dict[str, tuple[str, ...]] = field(default_factory=dict)
    networks: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # The products that are plans, that the user holds, and that can be booked with their plan.
    plans: frozenset[str] = frozenset()
    held: frozenset[str] = frozenset()
    offered: frozenset[str] = frozenset()
    # The other options of the plan's price list.
    unavailable: frozenset[str] = frozenset()
    # For each option: the kinds of use that it includes, with their seconds, KB or count.
    contents: dict[str, dict[str, int]] = field(default_factory=dict)
    has_term: bool = False  # the user's plan has a minimum term or is paid by bill
    brands: tuple[str, ...] = ()
    sims: tuple[str, ...] = ()
