"""The answers to a draft: saving it, discarding it, or correcting it in words."""

from dataclasses import replace

from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts, saving
from bot.chat.steps.drafts import DRAFT, Draft, Purpose
from bot.chat.steps.own_products import described
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.brands import named_brand
from bot.services.tariffs.statements import read_statement
from engine.offers.description import Gap, gap_in, is_whole
from engine.offers.offer import Offer, stated

feature = Feature("drafts", HelpPage.PLAN)
_CORRECTIONS_MAX = 20
_OTHER_BUTTONS = (Purpose.CORRECTION, Purpose.NEW_PLAN, Purpose.OFFER)


@feature.answer(DRAFT)
def _answered(turn: Turn, value: str, draft: Draft) -> None:
    account = turn.sim.account
    if value == "discard":
        raise turn.stop("general.nothing_changed")
    if not account.held and draft.purpose == Purpose.OPTION:
        raise turn.needs_set_up()
    if draft.product:
        described(turn, draft.product)
    description = drafts.description_after(account, drafts.edit_for(account, draft))
    if value != "save" and value not in _OTHER_BUTTONS:
        return _correct(turn, value, draft, description.offer)
    unsure = value == "save" and drafts.may_be_another_plan(account, draft)
    if unsure or gap_in(description) == Gap.PRICE:
        # A typed "yes" answers neither "correction or change?" nor "what does it cost?".
        return drafts.show(turn, draft)
    purpose = draft.purpose if value == "save" else Purpose(value)
    if purpose in (Purpose.AMENDMENT, Purpose.CORRECTION):
        if not draft.product:
            raise Unclear
        return saving.save(turn, replace(draft, purpose=purpose))
    # Single figures describe another plan only together with those that they were to amend.
    stands_alone = not draft.product or any(map(is_whole, draft.statements))
    statements = draft.statements if stands_alone else (description.offer,)
    return saving.save(turn, Draft(purpose, statements))


def _correct(turn: Turn, text: str, draft: Draft, so_far: Offer) -> None:
    named = named_brand(text, turn.sim.account.catalog.market)
    if named and named.is_all and named.rows and so_far.market_id:
        command = "compare" if draft.purpose == Purpose.OFFER else "start.provider"
        return turn.hand_over(command, text)
    correction = read_statement(text, turn.now, so_far)
    if named and named.is_all:
        correction = replace(correction, provider=named.brand)
    if correction.doubts or not stated(correction) or len(draft.statements) > _CORRECTIONS_MAX:
        raise Unclear
    if is_whole(correction) and not is_whole(so_far):
        # A whole line after a piece of one is a new attempt, and needs no draft.
        again = replace(correction, provider=correction.provider or so_far.provider)
        return saving.submit(turn, replace(draft, statements=(again,)))
    amended = replace(draft, statements=(*draft.statements, correction))
    account = turn.sim.account
    description = drafts.description_after(account, drafts.edit_for(account, amended))
    if gap_in(description) == Gap.PRICE_ABROAD:
        raise Unclear
    return drafts.show(turn, amended)
