"""What a sentence gets that is unclear, asks for nothing, or tells of what is no entry."""

from dataclasses import replace

from bot.chat import requests, sims
from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import changes, free_text, left_out
from bot.chat.steps.setting_up import first_request
from bot.chat.turn import Turn
from bot.services.advice.statement import statement_of
from bot.services.estimating import estimates
from bot.words import Intent, Meaning
from bot.words.messages.remarks import objects
from bot.words.values.profiles import line_in
from bot.words.values.text import fold
from engine.times import local

feature = Feature("words", HelpPage.DATA)


@feature.answer(requests.WHICH)
def _picked(turn: Turn, value: str, offered: requests.Offered) -> None:
    if value == "yes":
        first, *others = offered.meanings
        if any(other.intent != first.intent for other in others):
            # A yes does not say which.
            return requests.offer(turn, offered.meanings, turn.texts.render("words.which_of_them"))
        value = "0"
    if not value.isdigit():
        raise turn.stop("words.none_fits", [turn.button("help.help", "help")])
    meaning = offered.meanings[int(value)]
    if meaning.usage.to_country and (line := line_in(fold(turn.text))):
        meaning = replace(meaning, usage=replace(meaning.usage, line=line))
    first_request.keep_for_the_plan(turn, meaning)
    return requests.act(turn, meaning)


@feature.answer(left_out.ANYWAY)
def _anyway(turn: Turn, value: str, held: left_out.Held) -> None:
    # On another day or another account, the same words may be another change.
    is_same_day = local(held.time).date() == local(turn.now).date()
    if not is_same_day or held.revision != turn.dialogue.revision:
        raise turn.stop("general.question_outdated")
    left_out.reopen(turn, held)
    if value == "anyway":
        start, turn.text = len(turn.replies), held.text
        free_text.respond(turn, held.text)
        return left_out.name(turn, held.words, start)
    if value == "about_it":
        return requests.act(turn, Meaning(Intent.MARKET_PLAN, name=held.words[0], text=held.text))
    turn.say("general.say_again")
    if (asked := turn.dialogue.question) and asked.repeat:
        turn.replies.append(replace(asked.repeat))
    return None


@feature.command("words.go_on", takes_name=False)
def _go_on(turn: Turn, number: str) -> None:
    waiting = turn.dialogue.recall(requests.POSTPONED) or []
    # On another day, the same words may be another change.
    today = (each for each in waiting if local(each[1]).date() == local(turn.now).date())
    if not (text := next((text for key, _, text in today if str(key) == number), None)):
        raise turn.stop("general.question_outdated")
    left_out.respond(turn, text)


@feature.intent(Intent.NOT_HAPPENED)
def _not_happened(turn: Turn, _: Meaning) -> None:
    if requests.follows_entry(turn):
        sims.turn_to_corrected(turn)
        record = turn.sim.facts.of_entry(turn.sim.last_entry, 1)[0].record
        values = {"record": record, "catalog": turn.account.catalog}
        raise turn.stop("correction.still_stands", [turn.undo_button()], **values)
    if changes.has_just_changed(turn) and objects(turn.text):
        return turn.hand_over("undo.offer")
    return turn.say("words.not_happened")


@feature.intent(Intent.PLANNED)
def _planned(turn: Turn, meaning: Meaning) -> None:
    buttons = [turn.button("words.how_long", "forecast")] if meaning.amount else []
    turn.say("words.planned", buttons)


@feature.intent(Intent.NOT_BILLED)
def _not_billed(turn: Turn, _: Meaning) -> None:
    """The calls that are counted as a habit may have moved to an app or a landline for good."""
    called = statement_of(turn.sim).abroad
    labels = {code: turn.texts.plain("habits.stop_counting", country=code) for code, _ in called}
    buttons = [CommandButton(label, f"habits.end {code}") for code, label in labels.items()]
    if not called and estimates.balance(turn.sim):
        buttons = [turn.button("credit.fees_only", "credit.fees_only")]
    turn.say("words.not_billed", buttons)


@feature.intent(Intent.APP_DATA)
def _app_data(turn: Turn, _: Meaning) -> None:
    # It holds for any figure in the question, so none counts as left out.
    raise turn.stop("words.app_data")


@feature.intent(Intent.SMALL_TALK)
def _small_talk(turn: Turn, _: Meaning) -> None:
    turn.say("words.small_talk")


@feature.intent(Intent.OFF_TOPIC)
@feature.intent(Intent.UNKNOWN)
def _not_understood(turn: Turn, _: Meaning) -> None:
    turn.say("general.not_understood", [turn.button("help.help", "help")])
