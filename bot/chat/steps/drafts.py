"""Drafts: an offer is shown, with what was assumed and ignored, before it is saved.

Any feature calls `propose` with an offer. The first button saves it, and typed corrections amend
it; the feature `drafts` takes both.
"""

from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import assert_never

from bot.chat import abroad
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.steps.own_products import (
    PRODUCTS_MAX,
    account_then,
    card,
    changes,
    own_file,
    own_plan_id,
    text_after,
)
from bot.chat.turn import Turn
from bot.services.advice.statement import statement_of
from bot.services.tariffs.statements import as_on_the_market
from bot.words import read_amount
from bot.words.adverts.abroad import places_in
from bot.words.values.text import fold
from engine.account.state import Account
from engine.offers.description import Description, Gap, amended, gap_in, is_whole
from engine.offers.offer import UNLIMITED, Offer, brand_key, stated
from engine.tariffs.own_file import OFFER, OPTION, PLAN, Edit

_CHARGED = {"fee", "cycle", "postpaid", "intro_fee", "intro_periods", "setup"}


class Purpose(StrEnum):
    """What a draft is saved as."""

    RUNNING_PLAN = auto()  # the plan that the user has, and has paid for
    NEW_PLAN = auto()  # a plan that the user changes to now
    AMENDMENT = auto()  # figures for an own product that exists
    CORRECTION = auto()  # the same, and they held for the running period already
    OFFER = auto()
    OPTION = auto()


@dataclass(frozen=True)
class Draft:
    purpose: Purpose
    # What was read, and then each correction.
    statements: tuple[Offer, ...]
    # The own product that an amendment or a correction is for.
    product: str = ""
    # The day ahead on which an offer becomes the user's plan.
    starts: int | None = None
    # What was said of a running plan before its draft was saved: the balance and the last debit.
    balance: int | None = None
    paid: int | None = None


@dataclass(frozen=True)
class AskedLine:
    """What the line that is asked for describes, if it is not the user's plan."""

    option: bool = False
    offer: bool = False
    provider: str | None = None
    # Asked by /myplan or /compare, whose lines are taken as they are typed.
    as_typed: bool = False
    starts: int | None = None  # as in `Draft`


# The answer to a draft is one of its buttons, each a `Purpose`, or a typed correction.
DRAFT = Question("draft", Draft, yes="save", no="discard", sets_up=True, reads_sentences=True)
# A draft that waits for the name of the SIM that it is meant for.
FOR_NEW_SIM = Memory("draft for a new sim", Draft)
LINE = Question("own.line", AskedLine, sets_up=True, reads_sentences=True)


def propose(turn: Turn, offer: Offer, purpose: Purpose | None = None) -> None:
    """Show an offer as a draft of the user's plan, or of an offer if /compare asked for one."""
    line, draft = turn.dialogue.about(LINE), turn.dialogue.about(DRAFT)
    # Another plan in the draft's place starts on the same day.
    starts = (line or draft or AskedLine()).starts if turn.dialogue.expects_text else None
    if starts:
        purpose = Purpose.OFFER
    elif not purpose:
        compares = (line and line.offer) or (draft and draft.purpose == Purpose.OFFER)
        purpose = Purpose.OFFER if compares and turn.dialogue.expects_text else Purpose.RUNNING_PLAN
    offer = as_on_the_market(_billed_like_a_twin(turn, offer), turn.sim.account.catalog.market)
    show(turn, Draft(purpose, (without_stray_country(turn, offer),), starts=starts))


def _billed_like_a_twin(turn: Turn, offer: Offer) -> Offer:
    """Another SIM of the household with this provider and fee shows how the plan is billed."""
    held = (sim.account for sim in turn.household.sims if sim.account.held)
    for twin in filter(None, (each.catalog.offer_of(each.plan.product.id) for each in held)):
        is_same = (twin.provider, twin.fee) == (offer.provider, offer.fee)
        if is_same and twin.postpaid and offer.postpaid is None and not offer.cycle:
            return replace(offer, postpaid=True, assumed=(*offer.assumed, "postpaid"))
    return offer


def continued(turn: Turn, draft: Draft) -> Draft:
    """A further change to a product joins the unsaved one, which would otherwise be lost."""
    shown = turn.dialogue.about(DRAFT)
    earlier = shown.statements if shown and shown.product == draft.product else ()
    return replace(draft, statements=(*earlier, *draft.statements))


def with_correction(turn: Turn, draft: Draft, correction: Offer) -> Draft:
    """The draft after one more statement. A volume brings the flats that go with it today."""
    account, earlier = account_then(turn), draft.statements
    if correction.to_country or correction.in_country:
        # The same price with a country says where the earlier one was meant to hold.
        misplaced = stated(replace(correction, to_country=None, in_country=None, to_line=None))
        earlier = tuple(each for each in earlier if not draft.product or stated(each) != misplaced)
    called = only_for_a_stay(turn, draft)
    if called and any(price.to_country == called for price in correction.abroad):
        earlier = (*earlier[:-1], replace(earlier[-1], in_country=None, as_at_home=False))
    draft = replace(draft, statements=(*earlier, correction))
    offer = description_after(account, edit_for(account, draft)).offer
    if not correction.kb or draft.purpose == Purpose.OPTION:
        return draft
    usual = as_on_the_market(offer, account.catalog.market)
    names = tuple(name for name in usual.assumed if name not in offer.assumed)
    more = [Offer(**{name: getattr(usual, name) for name in names}, assumed=names)] if names else []
    return replace(draft, statements=(*draft.statements, *more))


def without_stray_country(turn: Turn, offer: Offer) -> Offer:
    """In a longer text, a country without a price is ignored like any other unclear piece."""
    if gap_in(amended(None, offer)) != Gap.PRICE_ABROAD:
        return offer
    names = map(turn.texts.formats.country, filter(None, (offer.in_country, offer.to_country)))
    offer = replace(offer, doubts=(*offer.doubts, *names), as_at_home=False)
    return replace(offer, in_country=None, to_country=None, to_line=None)


def prices_abroad(account: Account, draft: Draft) -> tuple[Offer, ...]:
    """Another plan of the user's own provider is taken to cost abroad what theirs does."""
    present = own_plan_id(account)
    if draft.product or draft.purpose == Purpose.OPTION or not present:
        return ()
    own, brand = own_file(account).products[present], brand_key(draft.statements[0].provider or "")
    is_theirs = brand and brand == brand_key(own.offer.provider or "")
    return own.abroad if is_theirs else ()


def show(turn: Turn, draft: Draft, *, whole: bool = False) -> None:
    """Of a change to an own product, only the lines that differ are shown at first."""
    account = account_then(turn)
    edit = edit_for(account, draft)
    description = description_after(account, edit)
    if (gap := gap_in(description)) != Gap.PRICE:
        # What could not be saved is refused before it is shown.
        text_after(turn, account, edit)
    kind = (
        "option" if description.plan else "offer" if edit.product_id.startswith(OFFER) else "plan"
    )
    title = description.offer.title or turn.texts.export("own_plans.NAMES")[kind]
    unsure = draft.purpose == Purpose.AMENDMENT and may_be_another_plan(account, draft)
    ignored: list[str] = []
    for offer in draft.statements:
        # A whole line replaces the earlier figures, and so what was left out of them.
        ignored = [] if is_whole(offer) else [p for p in ignored if not _says_anew(offer, p)]
        ignored = list(dict.fromkeys([*ignored, *offer.doubts]))
    prices = {description.offer.fee, description.offer.intro_fee} - {None}
    ignored = [piece for piece in ignored if read_amount(piece) not in prices]
    is_bare = draft.purpose == Purpose.RUNNING_PLAN and _has_only_a_fee(description.offer)
    values = {"ignored": ignored, "gap": gap, "unsure": unsure, "draft": draft, "is_bare": is_bare}
    question = turn.texts.render("drafts.question", market=account.catalog.market, **values)
    if draft.product and ((last := draft.statements[-1]).to_country or last.in_country):
        abroad.note(turn, last.to_country, last.in_country)
    old = own_file(account).products.get(draft.product)
    is_part = old and not (whole or any(map(is_whole, draft.statements)))
    lines = changes(turn, title, old, description) if old and is_part else ""
    body = lines or card(turn, title, description)
    if replaces_provider(turn, draft):
        note = turn.texts.render("drafts.replaces", plan=turn.account.plan.product)
        question = f"{note}\n{question}"
    text = f"{turn.texts.render('drafts.heading')}\n{body}\n\n{question}"
    buttons = [] if gap == Gap.PRICE else _save_buttons(turn, draft, unsure)
    if called := only_for_a_stay(turn, draft):
        text += "\n" + turn.texts.render("drafts.only_there", country=called)
        label = turn.texts.plain("drafts.calls_there", country=called)
        buttons[:0] = [Choice(label, label)]
    if is_bare:
        buttons[:0] = [Choice(text, text) for text in turn.texts.export("drafts.CONTENTS")]
    more = [turn.choice("drafts.whole")] if lines else []
    turn.ask(DRAFT, draft, text, [*buttons, turn.choice("drafts.discard"), *more])


def only_for_a_stay(turn: Turn, draft: Draft) -> str | None:
    """The country in "Turkey included", if the user calls it and may have meant those calls."""
    last = draft.statements[-1] if draft.statements else Offer()
    is_called = last.as_at_home and last.in_country in dict(statement_of(turn.sim).abroad)
    return last.in_country if is_called else None


def _says_anew(offer: Offer, left_out: str) -> bool:
    """Whether a statement is about the country of a piece that was left out before."""
    countries = {c for each in (offer, *offer.abroad) for c in (each.to_country, each.in_country)}
    return any(place.code and place.code in countries for place in places_in(fold(left_out)))


def _has_only_a_fee(offer: Offer) -> bool:
    """Hardly a plan with a fee includes no data, so more likely it has not been named yet."""
    return bool(offer.fee) and offer.kb is None and not offer.has_unit_price


def replaces_provider(turn: Turn, draft: Draft) -> bool:
    """Whether saving it as the running plan would put it in the place of another provider's."""
    account, provider = turn.sim.account, draft.statements[0].provider if draft.statements else ""
    if not (draft.purpose == Purpose.RUNNING_PLAN and account.held and provider):
        return False
    return brand_key(provider) != brand_key(account.plan.product.provider)


def _save_buttons(turn: Turn, draft: Draft, unsure: bool) -> list[Button]:
    compare = turn.choice("drafts.only_compare", Purpose.OFFER)
    if unsure:
        correct = turn.choice("drafts.correction", Purpose.CORRECTION)
        return [correct, turn.choice("drafts.change", Purpose.NEW_PLAN), compare]
    if draft.purpose == Purpose.RUNNING_PLAN:
        others = [turn.choice("drafts.change", Purpose.NEW_PLAN), compare]
        others = others if turn.sim.account.held else []
        others += [turn.choice("drafts.other_sim")] if replaces_provider(turn, draft) else []
        row = draft.statements[0].market_id
        unlisted = [turn.button("start.not_listed", f"start.other {row}")] if row else []
        return [turn.choice("drafts.is_mine", "save"), *others, *unlisted]
    compares = draft.purpose == Purpose.OFFER and not draft.starts
    # A plan that is weighed may be that of someone in the household.
    others = [turn.choice("drafts.other_sim")] if compares and turn.sim.account.held else []
    return [turn.choice("drafts.compare" if compares else "drafts.save", "save"), *others]


def description_after(account: Account, edit: Edit) -> Description:
    return own_file(account).edited(edit).products[edit.product_id]


def edit_for(account: Account, draft: Draft) -> Edit:
    """The change to the own tariff file that saves a draft."""
    file, statements, present = own_file(account), draft.statements, own_plan_id(account)
    match draft.purpose:
        case Purpose.AMENDMENT | Purpose.CORRECTION:
            # Only these figures make it worth charging the running period again.
            is_charged = any(stated(offer).keys() & _CHARGED for offer in statements)
            corrects = draft.purpose == Purpose.CORRECTION and is_charged
            edit = Edit(draft.product, statements, corrects=corrects)
            return replace(edit, corrects=edit.corrects or _changes_the_period(account, edit))
        case Purpose.RUNNING_PLAN if present and not _is_other_provider(account, statements):
            return Edit(present, statements, is_new=True, corrects=True)
        case Purpose.RUNNING_PLAN | Purpose.NEW_PLAN:
            return Edit(_id_for_plan(account, statements[0]), statements, is_new=True)
        case Purpose.OFFER:
            return Edit(file.free_id(OFFER), statements, is_new=True)
        case Purpose.OPTION:
            return Edit(file.free_id(OPTION), statements, is_new=True, plan=account.plan.product.id)
        case _:
            assert_never(draft.purpose)


def _id_for_plan(account: Account, offer: Offer) -> str:
    """A free id. A copy from the market makes way for a newer one, or when there is no room."""
    file = own_file(account)
    is_full = len(file.products) >= PRODUCTS_MAX
    spare = (
        product_id
        for product_id, own in file.products.items()
        if own.offer.market_id and product_id.startswith(PLAN) and not account.holding(product_id)
        if is_full or own.offer.market_id == offer.market_id
    )
    return next(spare, file.free_id(PLAN))


def _changes_the_period(account: Account, edit: Edit) -> bool:
    """Nobody's cycle or billing changes by itself, and an unpaid period has no price yet."""
    if edit.product_id != own_plan_id(account):
        return False
    old, new = own_file(account).products[edit.product_id], description_after(account, edit)
    before, after = ((d.offer.cycle, bool(d.offer.postpaid)) for d in (old, new))
    return before != after or (old.offer.fee != new.offer.fee and not account.plan.in_force)


def is_far_reaching(account: Account, draft: Draft) -> bool:
    """Whether it gives an own product another period, or takes a flat from it."""
    if not (old := own_file(account).products.get(draft.product)):
        return False
    before, after = old.offer, description_after(account, edit_for(account, draft)).offer
    amounts = ((before.minutes, after.minutes), (before.sms, after.sms), (before.kb, after.kb))
    return before.cycle != after.cycle or any(was == UNLIMITED != now for was, now in amounts)


def _is_other_provider(account: Account, statements: tuple[Offer, ...]) -> bool:
    old = account.plan.product.provider
    new = next((offer.provider for offer in reversed(statements) if offer.provider), None)
    return bool(old and new and brand_key(old) != brand_key(new))


def may_be_another_plan(account: Account, draft: Draft) -> bool:
    """Whether figures for a paid period could as well be those of a new plan as a correction."""
    if draft.purpose == Purpose.CORRECTION:
        return False
    if draft.product != own_plan_id(account) or not account.plan.period_fee():
        return False
    plan = account.plan.product
    return any(
        offer.cycle != plan.cycle
        or (is_whole(offer) and plan.fee and offer.fee != plan.fee.amount)
        or _is_other_provider(account, (offer,))
        for offer in draft.statements
        if offer.fee is not None and offer.cycle
    )
