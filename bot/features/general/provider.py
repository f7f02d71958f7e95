"""What the provider or the phone shows: notices, product sheets and the lines of a screenshot.

Each ends in a preview, and nothing changes until its first button is tapped.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts
from bot.chat.turn import Turn, Unclear
from bot.services.estimating import data_left, estimates
from bot.services.imports.provider_notices import Finding, proposal_for
from bot.words import Intent, Meaning, Profile, read_amount, read_offer
from bot.words.notices import ProviderNotice, read_notice
from bot.words.screens import Screen, read_days, read_screen
from engine.account.allowances import data_volumes
from engine.records import Kind, Record
from engine.times import local

feature = Feature("provider", HelpPage.DATA)
_CANDIDATES_MAX = 4
_USUAL_DAYS = (30, 90, 365)


@dataclass(frozen=True)
class _Entry:
    records: tuple[Record, ...]


@dataclass(frozen=True)
class _DataUsed:
    kb: int
    days: int = 0

    @property
    def per_30_days(self) -> int:
        return self.kb * 30 // self.days


_APPLY = Question("provider.apply", _Entry, yes="apply", no="leave")
_BALANCE = Question("provider.balance", ProviderNotice)
_WHICH = Question("provider.which", Screen)
_DAYS = Question("provider.days", _DataUsed)
_USAGE = Question("provider.usage", _DataUsed, yes="apply", no="leave")


def _apply_or_leave(turn: Turn) -> list[Button]:
    return [turn.choice("provider.apply"), turn.choice("provider.leave")]


def _propose(turn: Turn, finding: str, records: Sequence[Record]) -> None:
    """Shows the finding, and below it what the records would change."""
    if not records:
        raise turn.stop(
            "provider.no_change", [turn.button("money.balance", "balance")], text=finding
        )
    account = turn.account
    kb = sum(max(0, held.left(name, account.now)) for held, name in data_volumes(account))
    kb = data.left if (data := data_left.estimate(turn.sim)) and data.unlogged else kb
    ours = estimates.balance_after(turn.sim, 0)
    # Of two readings of the balance, the earlier one only prepares the later.
    shown = {record.kind: record for record in records}.values()
    text = turn.texts.render(
        "provider.preview", text=finding, records=shown, account=account, kb=kb, ours=ours
    )
    turn.ask(_APPLY, _Entry(tuple(records)), text, _apply_or_leave(turn), typed=False)


@feature.answer(_APPLY)
def _confirmed(turn: Turn, value: str, entry: _Entry) -> None:
    if value != "apply":
        raise turn.stop("general.nothing_changed")
    turn.enter(*entry.records)
    kb = next((record.kb for record in entry.records if record.kind == Kind.DATA_LEFT), None)
    turn.say("provider.applied", [turn.undo_button()], account=turn.account, kb=kb)


# Notices


@feature.intent(Intent.NOTICE)
def _pasted(turn: Turn, meaning: Meaning) -> None:
    if not (notice := read_notice(meaning.text)):
        raise turn.stop("general.nothing_changed")
    _compare(turn, notice)


def _compare(turn: Turn, notice: ProviderNotice) -> None:
    account = turn.account
    proposal = proposal_for(turn.sim, notice)
    finding = turn.texts.render(
        "provider.finding", proposal=proposal, notice=notice, account=account
    )
    if proposal.finding is Finding.FAILURE_NEEDS_BALANCE:
        return turn.ask(_BALANCE, notice, finding)
    if proposal.finding is Finding.TOP_UP_WITHOUT_AMOUNT and not proposal.records:
        return turn.hand_over("topup")
    return _propose(turn, finding, proposal.records)


@feature.answer(_BALANCE)
def _gave_balance(turn: Turn, value: str, notice: ProviderNotice) -> None:
    if (balance := read_amount(value)) is None:
        raise Unclear
    _compare(turn, replace(notice, balance=balance))


# Product sheets and adverts


def _draft(turn: Turn, text: str, purpose: drafts.Purpose | None = None) -> None:
    """A document's text as a draft. A price alone may be anything, so it makes no plan."""
    offer = read_offer(text, turn.now)
    if offer.fee is None or not (offer.kb or offer.minutes or offer.term_months):
        raise turn.stop("provider.nothing_found")
    drafts.propose(turn, offer, purpose)


@feature.command("sheet.read", by_edit=False)
def _sheet(turn: Turn, text: str) -> None:
    _draft(turn, text)


@feature.command("sheet.compare", by_edit=False)
def _sheet_as_offer(turn: Turn, text: str) -> None:
    _draft(turn, text, drafts.Purpose.OFFER)


# Screenshots


@feature.command("screen.read", by_edit=False)
def _screen(turn: Turn, text: str) -> None:
    """The text has a line for each line of the picture, and two spaces between its phrases."""
    screen = read_screen([line.split("  ") for line in text.split("\n")], local(turn.now).date())
    if notice := read_notice(text):
        return _compare(turn, notice)
    if screen.balances or screen.kb_left:
        return _preview_readings(turn, screen)
    if screen.kb_used is not None:
        return _preview_usage(turn, _DataUsed(screen.kb_used, screen.days or 0))
    return _draft(turn, text)


def _preview_readings(turn: Turn, screen: Screen) -> None:
    account, formats = turn.account, turn.texts.formats
    balances = screen.balances if account.prepaid else ()
    volumes = screen.kb_left if data_volumes(account) else ()
    if not balances and not volumes:
        raise turn.stop("refusals.no_volume" if screen.kb_left else "refusals.postpaid")
    if len(balances) > 1 or len(volumes) > 1:
        is_money = len(balances) > 1
        values, show = (balances, formats.eur) if is_money else (volumes, formats.volume)
        buttons = [Choice(show(value), str(value)) for value in values[:_CANDIDATES_MAX]]
        text = turn.texts.render("provider.which", is_money=is_money)
        about = Screen(balances, volumes)
        return turn.ask(
            _WHICH, about, text, [*buttons, turn.choice("provider.neither")], typed=False
        )
    records = [Record(turn.now, Kind.BALANCE, amount=amount) for amount in balances]
    records += [Record(turn.now, Kind.DATA_LEFT, kb=kb) for kb in volumes]
    return _propose(turn, turn.texts.render("provider.seen"), records)


@feature.answer(_WHICH)
def _picked(turn: Turn, value: str, screen: Screen) -> None:
    picked = () if value == "neither" else (int(value),)
    is_money = len(screen.balances) > 1
    screen = replace(screen, balances=picked) if is_money else replace(screen, kb_left=picked)
    if not screen.balances and not screen.kb_left:
        raise turn.stop("provider.nothing_found")
    _preview_readings(turn, screen)


def _preview_usage(turn: Turn, used: _DataUsed) -> None:
    if used.days:
        text = turn.texts.render("provider.usage", used=used)
        return turn.ask(_USAGE, used, text, _apply_or_leave(turn), typed=False)
    buttons = [turn.choice(f"provider.days_{days}", str(days)) for days in _USUAL_DAYS]
    return turn.ask(_DAYS, used, turn.texts.render("provider.since_when", used=used), buttons)


@feature.answer(_DAYS)
def _gave_days(turn: Turn, value: str, used: _DataUsed) -> None:
    if not (days := read_days(value, local(turn.now).date())):
        raise Unclear
    _preview_usage(turn, replace(used, days=days))


@feature.answer(_USAGE)
def _confirmed_usage(turn: Turn, value: str, used: _DataUsed) -> None:
    if value != "apply":
        raise turn.stop("general.nothing_changed")
    turn.act_on(Meaning(Intent.USUAL_USAGE, profile=Profile(kb=used.per_30_days)))
