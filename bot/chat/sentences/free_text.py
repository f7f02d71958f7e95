"""Passes a sentence on: to the open question, to a text handler, or to its intents."""

from contextlib import suppress

from bot.chat import abroad, conversation, requests, sims, whose
from bot.chat.sentences import answering, changes, other_sims
from bot.chat.steps import sums
from bot.chat.steps.drafts import DRAFT
from bot.chat.steps.usage import place_parties
from bot.chat.turn import Done, Turn
from bot.words import NO_REQUEST, Intent, Meaning, Remark, read_remark
from bot.words.messages.remarks import OPENING_NO, after_yes, agrees
from bot.words.messages.wording.dictation import in_euros, in_plain_past
from bot.words.own.packs import asks_if_entered
from bot.words.subjects.groups import plans_of_two
from bot.words.subjects.people import newcomer_in, offer_of_another, without_helper

# It stands between sentences that are to be read one after the other.
APART = " \x1e "


def respond_to_message(turn: Turn, text: str) -> None:
    whose.begin_sentence(turn)
    respond(turn, text)


def respond(turn: Turn, text: str) -> None:
    if APART in text:
        return _respond_to_each(turn, text.split(APART))
    if len(turn.household.sims) < 2 or turn.replaces:
        return _respond(turn, text)
    if other_sims.moves_last_sentence(turn, text, respond):
        return None
    if other_sims.responds_for_each(turn, text, _respond):
        return None
    with other_sims.kept_for_moving(turn, text):
        return _respond(turn, text)


def _respond_to_each(turn: Turn, sentences: list[str]) -> None:
    open_before = turn.dialogue.question
    for sentence in sentences:
        draft, start = turn.dialogue.about(DRAFT), len(turn.replies)
        may_amend = draft and draft.product and "?" not in sentence
        is_new = turn.dialogue.question not in (None, open_before)
        if is_new and not may_amend:
            # Only one question can be open.
            requests.postpone(turn, sentence)
            continue
        turn.text, turn.is_sim_named = sentence, False
        with suppress(Done):
            respond(turn, sentence)
        if is_new and may_amend and turn.dialogue.about(DRAFT) not in (None, draft):
            # The amended draft takes the place of the one that was just shown.
            del turn.replies[start - 1]
        # An edit of the message can replace one entry only.
        turn.message_id = 0


def _respond(turn: Turn, text: str) -> None:
    answering.let_lapse(turn)
    text = in_plain_past(without_helper(in_euros(text)))
    if turn.sim.account.held and not turn.replaces and (offer := offer_of_another(text)):
        turn.dialogue.move_on()
        return turn.hand_over("compare", offer)
    if sums.explains(turn, text):
        return None
    asked, expects_text = turn.dialogue.question, turn.dialogue.expects_text
    if agrees(text) and answering.takes_remark(turn, "yes"):
        return None
    rest = after_yes(text) or ""
    is_apart = "?" in rest or (rest and requests.read(turn, rest)[0].best.intent == Intent.READING)
    if is_apart and answering.takes_remark(turn, "yes"):
        return _respond(turn, rest)
    if remark := read_remark(text):
        if answering.takes_remark(turn, remark):
            return None
        if not expects_text or remark in ("thanks", "mistake"):
            return _acknowledge(turn, remark)
    found = requests.read(turn, text)
    if not turn.replaces:
        place_parties(turn, text, found[0].best)
        abroad.note_return(turn, text)
        abroad.note_arrival(turn, text, found[0].best)
    if answering.takes_text(turn, text, found):
        return None
    is_of_two = plans_of_two(text)
    if not is_of_two:
        sims.ask_about_strangers(turn, text, [request.best for request in found])
    whose.ask_if_in_doubt(turn, text, found)
    if whose.turn_to_subject(turn, text if len(found) == 1 else found[0].text, found[0].best):
        # The names of options mean what that SIM holds.
        found = requests.read(turn, text)
        if found[0].best.intent in (Intent.UNDO, Intent.CORRECT) and not found[0].best.whose:
            # The SIM is only inferred, so its entry is changed after a tap.
            found[0] = found[0]._replace(sure=False)
    # The plan in "add my daughter, she has …" is nothing to price or compare.
    adds_sim = found[0].best.intent == Intent.ADD_SIM and newcomer_in(text).plan
    if (is_of_two or not adds_sim) and _a_feature_takes(turn, text, found[0].best):
        return None
    is_about_it = asks_if_entered(text)
    if (
        asked
        and asked.repeat
        and (is_about_it or answering.was_meant_for_it(turn, asked, found[0]))
    ):
        # The rest amends nothing, and so may be meant for the next question.
        if rest and answering.takes_remark(turn, "yes"):
            return _respond(turn, rest)
        why = "general.not_yet" if is_about_it else "general.no_answer"
        return conversation.ask_again(turn, why)
    if not found[0].sure and read_remark(OPENING_NO.sub("", text)) == "abort":
        return _acknowledge(turn, "abort")
    turn.dialogue.move_on()
    return requests.carry_out(turn, found)


def _a_feature_takes(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Show the text to each feature's text handlers, until one takes it."""
    asked = turn.dialogue.question
    for wording in () if turn.replaces else turn.context.features.wordings:
        # A handler that ends the turn with a refusal has taken the text too.
        takes = wording.fits(turn.sim.account, text, meaning)
        try:
            takes = takes and wording.handle(turn, text, meaning)
        finally:
            if takes:
                turn.takers.add(f"{wording.handle.__module__}.{wording.handle.__name__}")
            if takes and asked and not turn.has_answered:
                asked.leave()
        if takes:
            return True
    return False


def respond_to_edit(turn: Turn, text: str) -> None:
    first, *more = requests.read(turn, text)
    command = turn.context.features.commands.get(first.best.intent)
    unfit = first.best.intent in (*NO_REQUEST, Intent.CORRECT) or (more and turn.replaces)
    if unfit or (command and not command.by_edit):
        conversation.refuse_edit(turn)
    respond(turn, text)


def _acknowledge(turn: Turn, remark: Remark) -> None:
    turn.dialogue.move_on()
    if remark == "mistake" and turn.revision:
        undo = turn.undo_if_latest()
        return turn.say("general.how_to_correct" if undo else "general.say_again", undo)
    if remark == "abort" and changes.has_just_changed(turn):
        return turn.hand_over("undo.offer")
    if remark == "yes":
        return turn.hand_over("draft.agreed")
    return turn.say("general.welcome" if remark == "thanks" else "general.nothing_asked")
