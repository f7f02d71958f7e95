"""The state of an account, and the postings and notices that changing it leaves behind."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from typing import NamedTuple

from engine.account.gauges import Gauge, TopUp
from engine.account.subscription import REFILLS, Standing, Subscription
from engine.money import CENT, Exact, round_half_up
from engine.rating.meters import Meter
from engine.rating.routes import Layer, PriceRoute, RouteRow, Stack, stack_of
from engine.records import Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Price, Product
from engine.times import NEVER, Span

_ROUTES_MAX = 50_000


class PostingKind(StrEnum):
    """What a posting is for."""

    PERIOD = auto()  # a recurring fee
    SETUP = auto()
    CREDIT = auto()  # start credit or a bonus
    ONE_OFF = auto()  # a pass, an add-on or an on-demand option
    REFILL = auto()  # bought by itself
    DAY = auto()  # the fee for a day of use
    CHANGE = auto()  # of plan
    SHORTFALL = auto()  # against the minimum spend
    DISCOUNT = auto()
    AUTO_TOPUP = auto()


# Fees that a record brings about, and those that close a postpaid period.
USAGE_POSTINGS = frozenset({PostingKind.ONE_OFF, PostingKind.REFILL, PostingKind.DAY})
CLOSING_POSTINGS = frozenset({PostingKind.SHORTFALL, PostingKind.DISCOUNT})


class NoticeKind(StrEnum):
    """What a notice tells."""

    RENEWED = auto()
    FAILED = auto()  # a debit
    GRACE = auto()  # a debit failed, and the conditions hold until `about`
    RESUMED = auto()  # a failed debit went through
    LAPSED = auto()  # the provider has stopped trying
    ENDED = auto()
    ALLOWANCE = auto()  # `amount` percent of the allowance `detail` are used
    SHORT = auto()  # the balance lacks `amount` for the renewal at `about`
    AUTO_TOPUP = auto()
    EXPIRING = auto()  # the SIM
    EXPIRED = auto()
    STILL_BOUND = auto()  # the plan that was left can run until `about`, and cost `amount`
    PRESENCE = auto()  # more use abroad than at home
    REVIEW = auto()  # time to ask whether an option pays for itself


class Posting(NamedTuple):
    """Money that moved and is not the price of a record. A credit has a negative cost."""

    time: int
    product: Product
    kind: PostingKind
    cost: int
    price: Price | None = None
    share: Exact = 1


class Notice(NamedTuple):
    """Something the user should hear of."""

    time: int
    kind: NoticeKind
    product: Product
    balance: int
    amount: int = 0  # the fee, the sum missing, or the percentage used
    about: int = 0  # the time it speaks of
    detail: str = ""

    @property
    def cause(self) -> str:
        """The same for the same cause, however often the account is replayed."""
        if self.kind == NoticeKind.ALLOWANCE:
            return f"allowance {self.product.id} {self.about} {self.detail} {self.amount}"
        time = self.about if self.kind == NoticeKind.SHORT else self.time
        return f"{self.kind} {self.product.id} {time}"


@dataclass(slots=True, eq=False)
class Account:
    """Changed in place by `step` and `advance`; `copy` it to ask "what if"."""

    shared: Catalog
    own_text: str = ""
    now: int = 0
    balance: int = 0
    # False until the next reading. `balance` then means nothing, and no debit fails.
    balance_known: bool = True
    # For pricing a log: every debit succeeds.
    unlimited: bool = False
    # Whether to keep notices, and the state that only they need.
    keeps_notices: bool = False
    # When the first plan began, and the present contract.
    opened: int = 0
    started: int = 0
    # The plan, then options in booking order, which is also the order of debits.
    held: list[Subscription] = field(default_factory=list)
    # On-demand options that are running, such as a day flat.
    windows: list[Subscription] = field(default_factory=list)
    settings: dict[str, int] = field(default_factory=dict)
    # What the plan's running period has cost so far, and on a postpaid plan its data's part.
    bill: int = 0
    data_bill: int = 0
    last_topup: int = 0
    last_reading: int = 0
    # What estimates go by.
    topups_since_reading: tuple[TopUp, ...] = ()
    money_gauge: Gauge = field(default_factory=Gauge)
    data_gauge: Gauge = field(default_factory=Gauge)
    # Day number to use in a watched zone and elsewhere.
    presence: dict[int, tuple[int, int]] = field(default_factory=dict)
    presence_warned: bool = False

    postings: list[Posting] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    # Advice sets this to book add-ons when they are needed.
    buyer: Callable[["Account", RouteRow, Record, int], bool] | None = None

    # Derived from the above by `rearrange` and `schedule`.
    catalog: Catalog = field(init=False)
    due: int = field(init=False, default=NEVER)
    prepaid: bool = field(init=False, default=True)
    # True while an event is applied that is known to have been paid for.
    already_bought: bool = field(init=False, default=False)
    _layers: list[Subscription] = field(init=False, default_factory=list)
    _stack: Stack | None = field(init=False, default=None)
    _routes: dict[tuple[str, str, str, str, str], PriceRoute] = field(
        init=False, default_factory=dict
    )

    def __post_init__(self) -> None:
        self.catalog = self.shared.with_own(self.own_text)
        self.rearrange()

    @property
    def plan(self) -> Subscription:
        return self.held[0]

    @property
    def options(self) -> list[Subscription]:
        """What is booked beside the plan, in booking order."""
        return self.held[1:]

    @property
    def can_run_short(self) -> bool:
        return self.prepaid and self.balance_known and not self.unlimited

    @property
    def running_bill(self) -> int:
        """Providers round a period's data to cents."""
        return self.bill - self.data_bill + round_half_up(self.data_bill, CENT)

    def open_bill(self) -> None:
        self.bill = self.data_bill = 0

    def copy(self) -> "Account":
        other = replace(
            self,
            held=[held.copy() for held in self.held],
            windows=[window.copy() for window in self.windows],
            settings=dict(self.settings),
            presence=dict(self.presence),
            postings=[],
            notices=[],
        )
        other.due = self.due
        return other

    def unused_copy(self) -> "Account":
        """A copy with every fee paid and nothing used, on which a record costs its list price."""
        other = self.copy()
        other.unlimited, other.windows = True, []
        for held in other.held:
            held.status, held.used, held.tallies, held.share = Standing.PAID, {}, {}, 1
        other.rearrange()
        return other

    def offered(self, product_id: str) -> Product | None:
        """A retired product cannot be booked anew, but its holders' logs can be priced on it."""
        find = self.catalog.find if self.unlimited else self.catalog.offered
        return None if "#" in product_id else find(product_id)

    def holding(self, product_id: str) -> Subscription | None:
        return next((held for held in self.held if held.product.id == product_id), None)

    def rearrange(self) -> None:
        """Call this after a product came, went, or changed between paid and unpaid."""
        self._layers = [held for held in self.held if held.status != Standing.PENDING]
        if self._layers:
            self.prepaid = not self.plan.product.postpaid
            layers = tuple(Layer(held.product, held.in_force) for held in self._layers)
            if (stack := stack_of(self.catalog, layers)) is not self._stack:
                self._stack, self._routes = stack, {}

    def route(self, record: Record) -> PriceRoute:
        key = record.kind, record.number, record.country, record.network, record.item
        route = self._routes.get(key)
        if route is None:
            assert self._stack, "an account without a plan prices nothing"
            if len(self._routes) > _ROUTES_MAX:
                self._routes.clear()
            route = self._routes[key] = self._stack.route(record)
        return route

    def covers(self, amount: int) -> bool:
        return amount <= max(0, self.balance) or self.already_bought or not self.can_run_short

    def post(self, posting: Posting, settled: bool = False) -> None:
        if posting.cost:
            self.postings.append(posting)
            self.bill += posting.cost
            if self.prepaid and not settled:
                self.balance -= posting.cost

    def notify(
        self, kind: NoticeKind, product: Product, amount: int = 0, about: int = 0, detail: str = ""
    ) -> None:
        if self.keeps_notices:
            notice = Notice(self.now, kind, product, self.balance, amount, about, detail)
            self.notices.append(notice)

    # The rest is what rating asks of an account (engine.rating.meters.Meters).

    def meter(self, row: RouteRow) -> Subscription:
        return self._layers[row.layer]

    def open_window(self, product: Product, record: Record) -> Subscription | None:
        for window in self.windows:
            if window.product.id == product.id:
                return window
        return self._buy_window(product, record, self.now)

    def prolong_window(self, product: Product, record: Record) -> None:
        window = next(window for window in self.windows if window.product.id == product.id)
        # That one fee was paid says nothing of the next, which needs the money for itself.
        record = record._replace(fee_paid=False)
        while window.stops < record.time + record.seconds:
            if not (following := self._buy_window(product, record, window.stops)):
                return
            self.windows.remove(window)
            window = following

    def _buy_window(self, product: Product, record: Record, start: int) -> Subscription | None:
        fee = product.fee.amount if product.fee else 0
        if not (record.settled or record.fee_paid or self.covers(fee)):
            return None
        assert isinstance(product.lasts, Span)
        self.post(Posting(self.now, product, PostingKind.ONE_OFF, fee, product.fee), record.settled)
        window = Subscription(product, start, stops=product.lasts.after(start))
        self.windows.append(window)
        self.due = min(self.due, window.stops)
        return window

    def buy_refill(self, meter: Meter, allowance: str, record: Record) -> bool:
        refill = meter.product.auto_refill
        if not refill or refill.allowance != allowance or meter.counted(REFILLS) >= refill.times:
            return False
        fee = refill.fee
        if not (record.settled or self.covers(fee.amount)):
            return False
        meter.tally(REFILLS, 1)
        self.post(
            Posting(self.now, meter.product, PostingKind.REFILL, fee.amount, fee), record.settled
        )
        return True

    def charge_day_fee(self, price: Price, product: Product, record: Record) -> None:
        self.post(Posting(self.now, product, PostingKind.DAY, price.amount, price), record.settled)

    def buy_add_on(self, row: RouteRow, record: Record, kb: int) -> bool:
        return self.buyer is not None and self.buyer(self, row, record, kb)
