"""Saves what a user has said about a plan, an offer or an option, and answers with the result."""

from dataclasses import replace

from bot.chat.steps import drafts, joining, leaving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.joining import Joining
from bot.chat.steps.own_products import (
    account_then,
    card_buttons,
    card_of,
    changes,
    own_file,
    text_after,
)
from bot.chat.steps.switching import ask_if_never_left
from bot.chat.turn import Turn
from bot.services.advice.market import best_alternative
from bot.services.advice.statement import statement_of
from bot.services.tariffs.statements import as_on_the_market
from engine.account.contract import TERM_MONTHS_MAX, cancelled_contract
from engine.account.state import Account, Posting
from engine.offers.description import Description, Gap, gap_in, is_whole
from engine.offers.offer import Offer, stated
from engine.records import Kind, Record
from engine.tariffs.own_file import OFFER, Edit

_FACTS_MAX = 200


def submit(turn: Turn, draft: Draft, *, as_typed: bool = False) -> None:
    """Save what is wholly understood at once, and show anything else as a draft.

    What a plan leaves unsaid is taken from the market, unless it is saved at once and `as_typed`.
    """
    account, last = account_then(turn), draft.statements[-1]
    if last.doubts:
        last = drafts.without_stray_country(turn, last)
        draft = replace(draft, statements=(*draft.statements[:-1], last))
    gap = gap_in(drafts.description_after(account, drafts.edit_for(account, draft)))
    if gap == Gap.PRICE_ABROAD:
        raise turn.stop("own_plans.needs_price_abroad", offer=last)
    # An edit replaces what its message said, so it is never a change of plan.
    unsure = not turn.replaces and drafts.may_be_another_plan(account, draft)
    lacks = gap == Gap.PRICE or (gap == Gap.COUNTRIES and last.abroad_minutes)
    is_draft = lacks or unsure or last.doubts or last.assumed or drafts.only_for_a_stay(turn, draft)
    is_draft = is_draft or (last.term_months or 0) > TERM_MONTHS_MAX
    if draft.purpose != Purpose.OPTION and (is_draft or not as_typed):
        last = as_on_the_market(last, account.catalog.market)
        draft = replace(draft, statements=(*draft.statements[:-1], last))
    if is_draft or last.market_id or draft.starts or (not as_typed and _leaves_much(draft)):
        return drafts.show(turn, draft)
    return save(turn, draft, was_shown=False)


def _leaves_much(draft: Draft) -> bool:
    """Whether a plan that is to be the user's has a fee, and says nothing of data or of calls."""
    if draft.purpose not in (Purpose.RUNNING_PLAN, Purpose.NEW_PLAN):
        return False
    said = {name for offer in draft.statements for name in stated(offer)}
    has_calls = said & {"minutes", "units", "minute_price", "flat_to_network"}
    return any(o.fee for o in draft.statements) and not (has_calls and said & {"kb", "mb_price"})


def save_term(turn: Turn, months: int, start: int | None) -> None:
    """Enter the minimum term of the own plan that is held, and the day on which it began."""
    plan_id = turn.account.plan.product.id
    text = text_after(turn, turn.account, Edit(plan_id, (Offer(term_months=months),)))
    began = [Record(turn.now, Kind.CONTRACT, item=plan_id, since=start)] if start else []
    turn.enter(Record(turn.now, Kind.TARIFF, item=text), *began)


def save(turn: Turn, draft: Draft, *, was_shown: bool = True, is_brief: bool = False) -> None:
    account = account_then(turn)
    if draft.product and draft.product not in own_file(account).products:
        raise turn.stop("own_plans.gone")
    since = next((offer.since for offer in reversed(draft.statements) if offer.since), None)
    if since and since > turn.now:
        raise turn.stop("own_plans.starts_later")
    if draft.purpose == Purpose.NEW_PLAN and not since and draft.statements[0].market_id:
        ask_if_never_left(turn, draft.statements[0].market_id)
    # The account keeps the start, so that /contract and /myplan cannot disagree about it.
    statements = tuple(replace(offer, since=None, doubts=()) for offer in draft.statements)
    lent = drafts.prices_abroad(account, draft)
    statements = (*statements[:1], *lent, *statements[1:])
    edit = drafts.edit_for(account, replace(draft, statements=statements))
    description = drafts.description_after(account, edit)
    if draft.purpose == Purpose.OFFER and (twin := _twin(account, description)):
        return _offer_saved(turn, draft, twin, "figures", lent)
    text, is_held = text_after(turn, account, edit), account.holding(edit.product_id)
    is_plan = draft.purpose in (Purpose.RUNNING_PLAN, Purpose.NEW_PLAN)
    if is_plan and not is_held and (since or draft.purpose == Purpose.RUNNING_PLAN):
        known = Joining(edit.product_id, text, draft.balance, since or draft.paid)
        return _join(turn, known, was_shown)
    time = _holds_since(turn, account, edit) if draft.purpose == Purpose.CORRECTION else turn.now
    records = [Record(time, Kind.TARIFF, item=text)]
    if is_plan and not is_held:
        plan = account.shared.with_own(text).get(edit.product_id)
        records[:0] = leaving.end_of_contract(turn, account, plan, turn.now)
        records += leaving.new_card(account, plan, turn.now)
        records.append(Record(turn.now, Kind.PLAN, item=edit.product_id))
    elif since and is_held and not description.plan:
        kind = Kind.CONTRACT if description.offer.postpaid else Kind.PLAN
        records.append(Record(turn.now, kind, item=edit.product_id, since=since))
    is_offer = edit.product_id.startswith(OFFER) and not is_held
    postings = turn.enter(*records, for_an_answer=is_offer and edit.is_new).postings
    start = len(turn.replies)
    if is_offer:
        part = "card" if edit.is_new else "figures"
        _offer_saved(turn, draft, edit.product_id, part, lent)
        return None if edit.is_new else turn.prefix(turn.texts.render("drafts.saved"), start, "\n")
    _confirm(turn, edit, postings, account, is_brief)
    if lent:
        turn.prefix(turn.texts.render("drafts.kept_abroad"), start, "\n")
    if is_plan and not is_held and account.held:
        values = {"new": turn.account.plan.product, "old": account.plan.product}
        turn.prefix(turn.texts.render("switching.changed", **values), start, "\n")
    leaving.tell_of_old_plan(turn, account, turn.now)
    ends = cancelled_contract(turn.account) if is_held else None
    if ends and any(offer.fee_from and offer.fee_from > ends.last_day for offer in statements):
        runs = turn.button("contract.not_cancelled", "contract.runs")
        turn.say("staying.still_cancelled", [runs], ends=ends)
    has_phone = is_held and any(offer.device_instalment for offer in statements)
    if has_phone and (best := best_alternative(turn.sim)):
        turn.say("own_plans.saving_now", [turn.button("contract.compare", "advise")], best=best)
    if is_held and any(offer.as_at_home for offer in statements):
        turn.hand_over("remind.needless", turn.texts.plain("trips.reminder"))
    if not description.plan and any(offer.term_months for offer in statements):
        _ask_for_start(turn, Joining(edit.product_id, text if is_plan and not is_held else ""))
    return None


def _offer_saved(turn: Turn, draft: Draft, offer: str, part: str, lent: tuple[Offer, ...]) -> None:
    if draft.starts:
        return turn.hand_over("plan.on", f"{draft.starts} {offer}")
    start = len(turn.replies)
    compare(turn, offer, part)
    return turn.prefix(turn.texts.render("drafts.same_abroad"), start, "\n") if lent else None


def _holds_since(turn: Turn, account: Account, edit: Edit) -> int:
    """Corrected prices and amounts are dated back, so that the period's usage is priced again.

    The fee needs no such date, since the engine corrects the running period by itself.
    """
    said = {name for offer in edit.statements for name in stated(offer)}
    if turn.replaces or said & {"fee", "cycle", "postpaid"} or not account.holding(edit.product_id):
        return turn.now
    facts = turn.sim.facts.latest(_FACTS_MAX)
    changes = (f.record.time for f in facts if f.record.kind in (Kind.TARIFF, Kind.PLAN))
    earliest = next(changes, facts[-1].record.time)
    return min(turn.now, max(earliest, account.plan.start if account.plan.cycle else 0))


def compare(turn: Turn, product_id: str, part: str = "figures") -> None:
    """Weigh an own offer or a plan of the market against the user's plan, below its card."""
    if compares_with_own_prices(turn, product_id):
        return
    text, start = card_of(turn, product_id, part), len(turn.replies)
    try:
        turn.hand_over("advise.compare", product_id)
    finally:
        turn.prefix(text, start)


def compares_with_own_prices(turn: Turn, product_id: str) -> bool:
    """Another plan of the user's brand is weighed with the prices of the countries they call."""
    account, called = turn.sim.account, dict(statement_of(turn.sim).abroad)
    if not (row := account.catalog.market.offers.get(product_id)):
        return False
    draft = Draft(Purpose.OFFER, (row,))
    if lends := any(price.to_country in called for price in drafts.prices_abroad(account, draft)):
        save(turn, draft)
    return lends


def _twin(account: Account, description: Description) -> str | None:
    offers = own_file(account).products.items()
    return next((key for key, own in offers if key.startswith(OFFER) and own == description), None)


def _join(turn: Turn, plan: Joining, was_shown: bool) -> None:
    start = len(turn.replies)
    joining.begin(turn, plan)
    if not was_shown:
        turn.prefix(card_of(turn, plan.plan), start)


def _confirm(
    turn: Turn, edit: Edit, postings: list[Posting], before: Account, is_brief: bool
) -> None:
    account, product_id = turn.sim.account, edit.product_id
    old = own_file(before).products.get(product_id)
    if product_id not in own_file(account).products:
        # An edited message spoke of a product that a later one has removed.
        return turn.say("own_plans.gone")
    held = account.holding(product_id)
    # A correction that leaves the fee as it was takes it back and charges it again.
    postings = postings if sum(posting.cost for posting in postings) else []
    is_new = edit.is_new or any(map(is_whole, edit.statements))
    text = card_of(turn, product_id, "card" if is_new else "figures")
    buttons = card_buttons(turn, product_id)
    title, new = turn.name(account.catalog.get(product_id)), own_file(account).products[product_id]
    if old and held and not (is_new or turn.replaces) and (lines := changes(turn, title, old, new)):
        text = f"{turn.texts.render('drafts.saved')}\n{lines}"
        buttons = [turn.button("drafts.whole", f"own.card {product_id}"), *buttons]
        buttons.append(turn.undo_button())
    if held and before.held and not before.holding(product_id):
        buttons[:0] = turn.button("switching.other_day", "plan.day"), turn.undo_button()
    if is_brief:
        buttons = [turn.undo_button(), buttons[0]]
    if held and not (is_brief and not postings):
        new_fee = any(offer.fee is not None and not offer.fee_from for offer in edit.statements)
        later = new_fee and not (edit.is_new or edit.corrects or turn.replaces) and held.in_force
        values = {"account": account, "postings": postings, "later": held.end if later else None}
        text += "\n\n" + turn.render("own_plans.standing", **values)
    return turn.show(text, buttons)


def _ask_for_start(turn: Turn, plan: Joining) -> None:
    """A term means little without its start. A new plan is entered again once that is known."""
    held = turn.sim.account.holding(plan.plan)
    in_term = held and held.product.postpaid and held.product.term and not held.contract_start
    if in_term and not turn.replaces:
        revision = turn.revision if plan.tariff else None
        joining.ask_since(turn, replace(plan, revision=revision))
