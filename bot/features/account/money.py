"""/topup and /balance, and the provider's own figures pasted into the chat."""

from dataclasses import dataclass, replace

from bot.chat import requests, waiting
from bot.chat.buttons import Button, Choice, CommandButton
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import failed_debit, first_fee
from bot.chat.turn import Turn, Unclear
from bot.services.advice import standing
from bot.services.advice.pace import Source
from bot.services.estimating import data_left, estimates
from bot.services.ledger.kept import Kept
from bot.services.tariffs.brands import names_another_brand, offers_named
from bot.words import Intent, Meaning, read_amount, read_amount_and_time
from bot.words.subjects.shown import read_shown
from bot.words.subjects.sum_roles import role_of
from engine.account.allowances import data_period, data_volumes
from engine.account.state import NoticeKind
from engine.money import EURO
from engine.records import Kind, Record
from engine.times import DAY, HOUR, day_number

feature = Feature("money", HelpPage.ACCOUNT, leads=True)
_USUAL_TOPUPS = (10, 15, 25, 30, 50)
_SUSPECT_TOPUP = 200 * EURO
# More than the largest voucher. Such a jump is rather a slip of the comma.
_SUSPECT_JUMP = 50 * EURO
_NEARBY_FACTS = 20


@dataclass(frozen=True)
class _Reading:
    """The provider's figures as they were pasted, and when."""

    amount: int | None
    kb: int | None
    time: int
    sim: int = 0  # its number


_HOW_MUCH = Question[None]("topup")
_APPLY_READING = Question("reading", _Reading, yes="apply", no="leave")
# The last reading, if it was higher than the ledger's balance, and by how much.
_RISE: Kept[tuple[int, int]] = Kept("unexplained rise", tuple[int, int], (0, 0), derived=True)
_UNCONFIRMED = Memory("unconfirmed reading", _Reading)


def _need_prepaid(turn: Turn) -> None:
    if not turn.account.prepaid:
        raise turn.stop("refusals.postpaid", [turn.button("history.statement", "statement")])


@feature.command("topup")
def topup(turn: Turn, arguments: str) -> None:
    _need_prepaid(turn)
    if not arguments:
        buttons = [Choice(turn.texts.formats.eur(n * EURO), f"{n} €") for n in _USUAL_TOPUPS]
        return turn.ask(_HOW_MUCH, None, turn.texts.render("money.how_much"), buttons)
    found = read_amount_and_time(arguments, turn.now)
    if not found or found[0] <= 0:
        raise turn.stop("money.bad_amount", text=arguments[:60], command="/topup")
    return _top_up(turn, found[0], found[1])


@feature.answer(_HOW_MUCH)
def _gave_amount(turn: Turn, value: str, _: None) -> None:
    found = read_amount_and_time(value, turn.now)
    if not found or found[0] <= 0 or role_of(turn.text) == "balance":
        raise Unclear
    _top_up(turn, *found)


@feature.intent(Intent.TOPUP)
def _topped_up(turn: Turn, meaning: Meaning) -> None:
    if meaning.doubts or not meaning.amount or meaning.amount < 0:
        return topup(turn, "")
    _need_prepaid(turn)
    return _top_up(turn, meaning.amount, meaning.usage.time, undo=True)


def _top_up(turn: Turn, amount: int, time: int | None, *, undo: bool = False) -> None:
    said = time or turn.now
    # A command or an edit means its time as it stands.
    time = _beside_its_reading(turn, amount, said) if undo and not turn.replaces else said
    record = Record(time, Kind.TOPUP, amount=amount)
    settled = record.time < turn.account.last_reading
    # A standing top-up is entered at midnight, and may be told in the evening.
    since = record.time - (DAY if standing.of(turn.sim) else DAY // 2)
    nearby = turn.sim.facts.latest(_NEARBY_FACTS, since, record.time + DAY // 2)
    is_twin = not turn.replaces and any(
        (fact.record.kind, fact.record.amount) == (Kind.TOPUP, amount) for fact in nearby
    )
    waited = not turn.account.plan.in_force
    turn.enter(record)
    if amount > 2 * _SUSPECT_JUMP:
        turn.doubt("money.large_top_up", amount=amount)
    if offers := offers_named(turn.text, turn.account):
        turn.doubt("money.other_provider", offer=offers[0], plan=turn.account.plan.product)
    buttons = [turn.undo_button()] if undo or is_twin or amount > _SUSPECT_TOPUP else []
    if _estimate_shown(turn) is not None:
        buttons.append(turn.button("estimates.working", "estimates.working"))
    dated = record.time != turn.now
    turn.say(
        "money.topped_up",
        buttons,
        record=record,
        dated=dated,
        settled=settled,
        is_doubtful=time != said or turn.account.balance < amount,
        is_twin=is_twin,
        has_paid=waited and turn.account.plan.in_force,
        account=turn.account,
    )
    _ask_again(turn, record)
    plan = turn.account.plan
    is_new_card = turn.now - plan.booked < 3 * DAY and not turn.account.balance_known
    if is_new_card and undo and 0 < plan.period_fee() <= amount and not plan.renewal_guessed:
        rest = turn.texts.formats.eur(amount - plan.period_fee())
        turn.say("money.first_fee", [CommandButton(rest, f"balance {rest}", once=True)], rest=rest)


def _beside_its_reading(turn: Turn, amount: int, time: int) -> int:
    """Before a reading of that day which it explains, and after one that is too low for it."""
    account, money = turn.account, estimates.balance(turn.sim)
    if money and money.is_in_doubt and day_number(money.doubted_debit) == day_number(time):
        # It has paid the debit of that day, whichever of the two came first.
        return min(time, money.doubted_debit - 1)
    fee = account.plan.period_fee() if account.plan.start >= time else 0
    if 0 < account.last_reading - time < 3 * DAY:
        shown = turn.sim.facts.readings(account.last_reading)[-1].record.amount or 0
        if shown + fee < amount // 2:
            turn.doubt("money.not_contained", amount=amount, shown=shown, day=time)
            return turn.now
    read_at, rise = _RISE.get(turn.sim)
    is_same_day = read_at == turn.account.last_reading and day_number(time) == day_number(read_at)
    if not (is_same_day and amount // 2 <= rise <= amount):
        return time
    _RISE.set(turn.sim, (0, 0))
    return min(time, read_at - 1)


def _ask_again(turn: Turn, top_up: Record) -> None:
    """A balance that was left unconfirmed just before a top-up is not dropped without a word."""
    reading = turn.dialogue.recall(_UNCONFIRMED)
    turn.dialogue.keep(_UNCONFIRMED, None)
    if not reading or turn.replaces or reading.sim != turn.sim.number or reading.amount is None:
        return
    if turn.now - HOUR < reading.time <= top_up.time and turn.account.last_reading < reading.time:
        text = turn.texts.render("money.unconfirmed", amount=reading.amount)
        buttons = [turn.choice("general.apply"), turn.choice("general.leave")]
        earlier = replace(reading, time=min(reading.time, top_up.time - 1))
        turn.ask(_APPLY_READING, earlier, text, buttons, typed=False)


@feature.command("balance")
def balance(turn: Turn, arguments: str) -> None:
    account = turn.account
    if arguments:
        _need_prepaid(turn)
        if (amount := read_amount(arguments)) is None:
            raise turn.stop("money.bad_amount", text=arguments[:60], command="/balance")
        return _correct(turn, amount, None)
    if turn.entered and account.prepaid and not account.balance_known:
        return turn.hand_over("estimates.ask")
    return turn.hand_over("estimates.card")


@feature.intent(Intent.READING)
def _pasted(turn: Turn, meaning: Meaning) -> None:
    account = turn.account
    amount = meaning.amount if account.prepaid else None
    volumes = data_volumes(account)
    kb = meaning.kb_left if volumes else None
    if amount is None and kb is None:
        raise turn.stop("refusals.no_volume" if meaning.amount is None else "refusals.postpaid")
    size = sum(held.size(name) for held, name in volumes)
    is_too_much = kb is not None and kb > size
    ours_in_euros = account.balance if turn.replaces else estimates.balance_after(turn.sim, 0)
    is_first = ours_in_euros is None and not names_another_brand(turn.text, account)
    if amount and kb is None and (as_data := _as_data(turn, amount)):
        both = [as_data, replace(meaning, ordered=True)]
        return requests.offer(turn, both, turn.texts.render("words.which", text=None))
    is_taken = amount is None or meaning.ordered or is_first or turn.has_answered
    if is_taken and not (meaning.doubts or is_too_much):
        is_dated = (meaning.usage.time or turn.now) < turn.now - HOUR
        return _correct(turn, amount, kb, time=meaning.usage.time if is_dated else None, undo=True)
    ours = sum(max(0, held.left(name, account.now)) for held, name in volumes)
    data, shown = data_left.estimate(turn.sim), _estimate_shown(turn)
    text = turn.texts.render(
        "money.compare_reading",
        account=account,
        amount=amount,
        shown=shown,
        difference_by=None if ours_in_euros is None else (amount or 0) - ours_in_euros,
        kb=kb,
        ours=data.left if data and data.unlogged else ours,
        size=size if is_too_much else None,
        meaning=meaning,
    )
    buttons = [turn.choice("general.apply"), turn.choice("general.leave")]
    reading = _Reading(amount, kb, turn.now, turn.sim.number)
    turn.dialogue.keep(_UNCONFIRMED, reading)
    turn.ask(_APPLY_READING, reading, text, buttons, typed=False)
    return waiting.note(turn)


def _as_data(turn: Turn, amount: int) -> Meaning | None:
    """A bare figure may be gigabytes for someone whose last reading was of data."""
    account, shown = turn.account, read_shown(turn.text, expects_volume=True)
    is_bare = shown and shown.kb and not (turn.has_answered or turn.replaces)
    period, kb = data_period(account), amount * 1024**2 // EURO
    if is_bare and period and account.data_gauge.since > account.last_reading and kb <= period.size:
        return Meaning(Intent.READING, kb_left=kb)
    return None


@feature.answer(_APPLY_READING)
def _confirmed(turn: Turn, value: str, reading: _Reading) -> None:
    turn.dialogue.keep(_UNCONFIRMED, None)
    if value != "apply":
        raise turn.stop("general.nothing_changed")
    # The figure was true when it was pasted; what happened since still counts.
    _correct(turn, reading.amount, reading.kb, time=reading.time)


def _estimate_shown(turn: Turn) -> int | None:
    """The figure that /balance gives, if it is not the ledger's."""
    money = None if turn.replaces else estimates.balance(turn.sim)
    return money.left if money and money.unlogged and not money.is_in_doubt else None


def _correct(
    turn: Turn, amount: int | None, kb: int | None, *, time: int | None = None, undo: bool = False
) -> None:
    time = time or turn.now
    records = [] if amount is None else [Record(time, Kind.BALANCE, amount=amount)]
    records += [] if kb is None else [Record(time, Kind.DATA_LEFT, kb=kb)]
    doubt = before_debit = None
    if amount is not None and not turn.replaces:
        doubt = first_fee.shown_by_reading(turn, amount)
        if turn.account.last_reading < turn.account.plan.start < time:
            before_debit = failed_debit.balance_before(turn, records[0])
    before_debit = before_debit if estimates.may_be_unpaid(turn.sim) else None
    earlier = [before_debit] if before_debit and failed_debit.is_certain(turn, records[0]) else []
    was_known, shown = turn.account.balance_known, _estimate_shown(turn)
    had_figure = was_known and 0 < turn.account.money_gauge.since <= time - HOUR
    had_balance = was_known and bool(turn.account.last_reading or turn.account.last_topup)
    change = turn.enter(*earlier, *records).charges[len(earlier)].detail.money
    if amount is not None:
        # The first figure of all is no rise.
        rise = change if had_figure else 0
        _RISE.set(turn.sim, (time, rise) if rise > 0 else (0, 0))
    difference = change if shown is None else (amount or 0) - shown
    if amount is not None and had_balance and abs(difference) > _SUSPECT_JUMP:
        turn.doubt("money.far_off", amount=amount, ours=amount - difference)
    if kb:
        # Whoever has just read off what is left needs no rounder figure for it.
        notices = turn.account.notices
        notices[:] = (notice for notice in notices if notice.kind != NoticeKind.ALLOWANCE)
    period = data_period(turn.account)
    is_sudden = (
        period and turn.now - period.start < DAY and kb is not None and kb < period.size // 2
    )
    money = estimates.balance(turn.sim)
    buttons: list[Button] = [turn.undo_button()] if undo else []
    # Today's estimate says nothing about a figure of an earlier time.
    is_earlier = shown is not None and time < max(turn.account.last_topup, turn.now - HOUR)
    compares = was_known and not (before_debit or is_earlier)
    is_less = amount is not None and difference <= -EURO and compares
    if is_less and money and money.source == Source.READINGS:
        buttons.append(turn.button("credit.one_off", f"credit.one_off {-difference}", once=True))
    turn.say(
        "money.corrected",
        [*buttons, *turn.paid_if_unpaid()],
        account=turn.account,
        amount=amount,
        difference_by=difference if compares else None,
        shown=shown,
        renewed=period if is_sudden and period and not period.is_guessed else None,
        kb=kb,
        money=None if doubt or (before_debit and not earlier) else money,
        data=data_left.estimate(turn.sim),
    )
    if doubt:
        first_fee.ask(turn, *doubt)
    elif before_debit and not earlier:
        failed_debit.ask(turn)
    plan = turn.account.plan
    if plan.renewal_guessed and -change >= plan.period_fee() > 0:
        # The fee that the ledger still expects has probably been taken.
        turn.say("money.probably_debited")
        turn.hand_over("start.ask_date")
