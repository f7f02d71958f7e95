"""The answers to a draft: saving it, discarding it, or correcting it in words."""

import re
from contextlib import suppress
from dataclasses import replace

from bot.chat import conversation, requests
from bot.chat.buttons import Button
from bot.chat.dialogue import Memory
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts, saving
from bot.chat.steps.drafts import DRAFT, Draft, Purpose
from bot.chat.steps.own_products import described, own_file
from bot.chat.steps.setting_up import first_request
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.brands import named_brand
from bot.services.tariffs.statements import as_on_the_market, read_sentences, read_statement
from bot.services.vocabulary import vocabulary_of
from bot.words import Intent, Meaning, Wishes, read_time, read_wishes
from bot.words.messages.remarks import agrees, orders_saving
from bot.words.own.told import read_told
from bot.words.subjects.days import Event, debit_among_clauses, read_dated
from bot.words.subjects.foreign import tells_how_often_one_calls
from bot.words.subjects.lasting import tells_of_no_use
from engine.offers.description import Gap, gap_in, is_whole
from engine.offers.offer import Offer, stated
from engine.times import DAY, NEVER

feature = Feature("drafts", HelpPage.PLAN, leads=True)
_CORRECTIONS_MAX = 20
_JUST_ASKED_SECONDS = 5 * 60
_AT_A_DAY = re.compile(r"(?i)\b(?:am|zum|on the) \d")
_O2 = re.compile(r"(?i)o2")
_DAY_OF_MONTH = re.compile(r"\d\d?(?:\.|st|nd|rd|th)?")
_DOUBTED = re.compile(
    r"(?i)\b(?:nicht|isn.?t (?:it|that)|doesn.?t it (?:cost|have)|shouldn.?t (?:it|that) be|not"
    r"|thought it (?:was|had)|dachte\b\D*)"
    r" (?:(?:eher|doch|nur|only|more like) )?(€?\d[^?]*?)(?: drin| sein)?\s*\?+$"
)
_PAID = re.compile(r"(?i)^(?:(?:i|ich|habe?|last|zuletzt) )*(?:paid|bezahlt) | (?:be|ge)zahlt$")
_OF_OWN_PLAN = re.compile(r"(?i)\b(?:my|meine?[mnrs]?) (?:bill|contract|rechnung|vertrag)")
_OF_OWN_USE = re.compile(
    r"(?i)\b(?:ich (?:telefonier|ruf|surf|verbrauch)|i (?:call|ring|use|bought)\b|nachge[bk])"
)
_AFTER_QUESTION = re.compile(r"\?\s+([^?]*\d[^?]*)$")
_WHICH_CHANGE = re.compile(r"(?i)(?:\w+ ){1,3}(?:änderung|entwurf|change|draft)(?: denn)?\?+")
_FIRST_CLAUSE = re.compile(r"[.,!] | und | and ")
_OTHER_BUTTONS = (Purpose.CORRECTION, Purpose.NEW_PLAN, Purpose.OFFER)
# The draft that was left last, and the time that its button names it by.
_LEFT = Memory("left draft", tuple[int, Draft])


@feature.left(DRAFT)
def _remind(turn: Turn, draft: Draft) -> None:
    """Figures for the plan that is held are missed in every later answer, so say that."""
    if draft.product and not turn.entered:
        turn.dialogue.keep(_LEFT, (turn.now, draft))
        # First, since the answer's figures must not be read without it.
        turn.prefix(turn.texts.render("drafts.left"), turn.first_reply)
        turn.say("drafts.save_it", _left_buttons(turn, turn.now))


def _left_buttons(turn: Turn, time: int) -> list[Button]:
    save = turn.button("drafts.save_left", f"draft.save {time}", once=True)
    return [save, turn.button("drafts.discard", f"draft.discard {time}", once=True)]


@feature.watch()
def _still_unsaved(turn: Turn) -> None:
    """Every figure that is asked for on that day says again that it lacks the draft."""
    if not turn.text or turn.entered or not (time := _left_at(turn)):
        return
    said, note = repr(turn.replies[turn.first_reply :]), turn.texts.render("drafts.left")
    if re.search("€|[GM]B", said) and note not in said:
        turn.prefix(note, turn.first_reply)
        turn.say("drafts.save_it", _left_buttons(turn, time))


@feature.text(lambda text: _WHICH_CHANGE.fullmatch(text))
def _shown_again(turn: Turn, _text: str, _: Meaning) -> bool:
    left = turn.dialogue.recall(_LEFT) if _left_at(turn) else None
    if not (draft := turn.dialogue.about(DRAFT) or (left and left[1])):
        return False
    drafts.show(turn, draft)
    return True


@feature.text(orders_saving)
def _saves_left(turn: Turn, _text: str, _: Meaning) -> bool:
    if (draft := turn.dialogue.about(DRAFT)) and draft.product:
        # Its question has lapsed, but these words can mean nothing else.
        conversation.answer(turn, "save")
        return True
    if not (time := _left_at(turn, NEVER)):
        return False
    turn.hand_over("draft.save", str(time))
    return True


def _left_at(turn: Turn, within: int = DAY) -> int | None:
    """When a draft was left that is no older than `within`, and still unsaved."""
    left, account = turn.dialogue.recall(_LEFT), turn.sim.account
    if not left or turn.dialogue.expects_text:
        return None
    time, draft = left
    present = own_file(account).products.get(draft.product)
    if not (present and turn.now - time < within and turn.sim is turn.household.selected):
        return None
    changed = drafts.description_after(account, drafts.edit_for(account, draft))
    return None if present == changed else time


@feature.text()
def _doubted(turn: Turn, text: str, _: Meaning) -> bool:
    """ "Isn't it 8.99?" corrects the draft as "8.99" does."""
    draft = turn.dialogue.about(DRAFT)
    is_open = draft is not None and turn.dialogue.expects_text
    if not (is_open and (figure := _DOUBTED.search(text) or _AFTER_QUESTION.search(text))):
        return False
    with suppress(Unclear):
        conversation.answer(turn, figure[1], typed=True)
        return True
    return False


@feature.watch()
def _left_open(turn: Turn) -> int | None:
    """A change that nobody answered for a day is named once."""
    asked, draft = turn.dialogue.question, turn.dialogue.about(DRAFT)
    if not (asked and asked.repeat and draft and draft.product and asked.sim == turn.sim.number):
        return None
    if turn.now < asked.time + DAY:
        return asked.time + DAY
    if turn.is_news(f"draft {asked.time}"):
        drafts.show(turn, draft)
        turn.prefix(turn.texts.render("drafts.left"), -1)
        turn.is_news(f"draft {turn.now}")
    return None


def _left_of_button(turn: Turn, time: str) -> Draft:
    left = turn.dialogue.recall(_LEFT)
    if not left or str(left[0]) != time:
        raise turn.stop("general.question_outdated")
    return left[1]


@feature.command("draft.agreed")
def _agreed(turn: Turn, _: str) -> None:
    """A yes with no question open, which may answer "shall the change count?"."""
    time = _left_at(turn, _JUST_ASKED_SECONDS)
    return _save_left(turn, str(time)) if time else turn.say("general.nothing_asked")


@feature.command("draft.discard")
def _discard_left(turn: Turn, time: str) -> None:
    _answered(turn, "discard", _left_of_button(turn, time))


@feature.command("draft.save")
def _save_left(turn: Turn, time: str) -> None:
    draft = _left_of_button(turn, time)
    if drafts.is_far_reaching(turn.sim.account, draft):
        # The button does not say what it saves.
        return drafts.show(turn, draft)
    if turn.dialogue.about(DRAFT) == draft:
        turn.dialogue.question = None
    asked = requests.last_meaning(turn)
    _answered(turn, "save", draft)
    if asked and asked.intent in (Intent.COST, Intent.TRIP) and not turn.dialogue.expects_text:
        requests.act(turn, asked)
    return None


@feature.answer(DRAFT)
def _answered(turn: Turn, value: str, draft: Draft) -> None:
    account = turn.sim.account
    if (left := turn.dialogue.recall(_LEFT)) and left[1].product == draft.product:
        turn.dialogue.keep(_LEFT, None)
    if value == "discard":
        raise turn.stop("general.nothing_changed")
    if value == "other_sim":
        turn.dialogue.keep(drafts.FOR_NEW_SIM, replace(draft, purpose=Purpose.RUNNING_PLAN))
        return turn.hand_over("sim.name", "draft")
    if value == "whole":
        return drafts.show(turn, draft, whole=True)
    if not account.held and draft.purpose == Purpose.OPTION:
        raise turn.needs_set_up()
    if draft.product:
        described(turn, draft.product)
    description = drafts.description_after(account, drafts.edit_for(account, draft))
    if value != "save" and value not in _OTHER_BUTTONS:
        is_of_own_plan = draft.purpose == Purpose.OFFER and _OF_OWN_PLAN.search(value)
        is_of_use = _OF_OWN_USE.search(value) or tells_of_no_use(value)
        if is_of_own_plan or (draft.product and is_of_use) or tells_how_often_one_calls(value):
            raise Unclear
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
    return saving.save(turn, replace(draft, purpose=purpose, statements=statements, product=""))


def _with_standing(turn: Turn, text: str, draft: Draft, so_far: Offer) -> tuple[Draft, str]:
    """The draft with the balance and the day of debit that a text gives, and the other clauses."""
    if draft.purpose != Purpose.RUNNING_PLAN or so_far.postpaid:
        return draft, text
    if debit := debit_among_clauses(text, turn.now):
        paid, rest = debit[0], ", ".join(debit[1])
    elif (dated := read_dated(text, turn.now)) and dated.event == Event.DEBIT:
        paid, rest = dated.time, ""
    elif _PAID.search(text) and (day := read_time(_PAID.sub("", text), turn.now)):
        paid, rest = day, ""
    else:
        paid, rest = None, text
    if paid and paid > turn.now and so_far.cycle:
        paid = so_far.cycle.after(paid, -1)
    if (paid or 0) > turn.now:
        return draft, text
    balance, rest = first_request.balance_and_rest(turn, rest)
    balance = draft.balance if balance is None else balance
    return replace(draft, balance=balance, paid=paid or draft.paid), rest


def _correct(turn: Turn, text: str, draft: Draft, so_far: Offer) -> None:
    kept, rest = _with_standing(turn, text, draft, so_far)
    if kept != draft and not any(map(str.isdigit, rest)):
        agreed = agrees(_FIRST_CLAUSE.split(text)[0])
        return _answered(turn, "save", kept) if agreed else drafts.show(turn, kept)
    if kept != draft:
        draft, text = kept, rest
    named = named_brand(text, turn.sim.account.catalog.market)
    if named and named.is_all and named.rows and draft.starts:
        return turn.hand_over("plan.on", f"{draft.starts} {text}")
    if named and named.is_all and named.rows and so_far.market_id:
        command = "compare" if draft.purpose == Purpose.OFFER else "start.provider"
        return turn.hand_over(command, text)
    if read_wishes(text, vocabulary_of(turn.sim.account, []).networks).avoided and not any(
        map(str.isdigit, _O2.sub("", text))
    ):
        # A network that is ruled out is not the plan's.
        return _take_wish(turn, text, draft)
    whole = read_statement(text, turn.now, so_far)
    if is_whole(whole) and not is_whole(so_far):
        # A whole line after a piece of one is a new attempt, and needs no draft.
        again = replace(whole, provider=whole.provider or so_far.provider)
        return saving.submit(turn, replace(draft, statements=(again,)))
    told = read_told(text, so_far)
    correction = read_sentences(told, turn.now, so_far)
    if other := _another_plan(correction if not told.rest else whole, so_far):
        if draft.product:
            # An advert of another plan is no correction of the one that is held.
            raise Unclear
        other = as_on_the_market(other, turn.sim.account.catalog.market)
        return drafts.show(
            turn, replace(draft, statements=(drafts.without_stray_country(turn, other),))
        )
    if told.rest and not stated(correction):
        return _take_wish(turn, text, draft)
    if named and named.is_all:
        correction = replace(correction, provider=named.brand)
    # A day of the month is asked for once the plan is saved.
    unread = [piece for piece in correction.doubts if not _DAY_OF_MONTH.fullmatch(piece)]
    if _AT_A_DAY.search(text) and not unread:
        correction = replace(correction, doubts=())
    is_plain = stated(correction) and not (told.rest or correction.doubts)
    if not is_plain or len(draft.statements) > _CORRECTIONS_MAX:
        raise Unclear
    amended = drafts.with_correction(turn, draft, correction)
    account = turn.sim.account
    description = drafts.description_after(account, drafts.edit_for(account, amended))
    if gap_in(description) == Gap.PRICE_ABROAD:
        raise Unclear
    return drafts.show(turn, amended)


def _another_plan(said: Offer, so_far: Offer) -> Offer | None:
    """The plan that takes the draft's place, if a price comes with another name or brand."""
    is_other_brand = said.provider and so_far.provider not in (None, said.provider)
    is_other_name = said.name and so_far.name not in (None, said.name)
    if said.fee is None or not (is_other_brand or is_other_name):
        return None
    if so_far.postpaid and not (is_other_brand or said.cycle) and said.postpaid is None:
        said = replace(said, postpaid=True, assumed=(*said.assumed, "postpaid"))
    return replace(said, provider=said.provider or (so_far.provider if so_far.market_id else None))


def _take_wish(turn: Turn, text: str, draft: Draft) -> None:
    """ "Only the Telekom network" is meant for the advice, and leaves the draft as it is."""
    networks = vocabulary_of(turn.sim.account, []).networks
    wishes = read_wishes(text, networks)
    if wishes == Wishes():
        raise Unclear
    wish = Meaning(Intent.ADVISE, wishes=wishes)
    if turn.sim.account.held:
        turn.act_on(wish)
        return _remind(turn, draft)
    first_request.keep(turn, wish)
    drafts.show(turn, draft)
    return turn.prefix(turn.texts.render("drafts.wish_kept"), -1)
