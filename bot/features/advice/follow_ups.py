"""What follows advice: its sums, wishes, the switch, and news of a saving after a reload."""

from dataclasses import replace

from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import advice as answers
from bot.chat.steps.products import mirror_note
from bot.chat.turn import Turn
from bot.services.advice import advising, market
from bot.services.advice.advising import Scope
from bot.words import Wishes

feature = Feature("ranking", HelpPage.ADVICE)
# The group of notices in /settings.
_GROUP = "tips"


@feature.command("advise.sums")
def _sums(turn: Turn, arguments: str) -> None:
    answers.show_sums(turn, answers.unpacked(arguments))


@feature.command("advise.show")
def _show(turn: Turn, arguments: str) -> None:
    if answers.show_advice(turn, answers.unpacked(arguments)):
        turn.hand_over("advise.ask", arguments)


@feature.command("advise.wishes")
def _offer_wishes(turn: Turn, arguments: str) -> None:
    """Each button adds one wish to those that hold already."""
    scope = replace(answers.unpacked(arguments), today=True)
    now, label = scope.wishes, turn.texts.label
    wishes = {
        turn.texts.plain("advice.network", name=network): replace(now, network=network)
        for network in answers.network_names(turn)
    }
    wishes[label("advice.prepaid")] = replace(now, prepaid=True)
    wishes[label("advice.no_term")] = replace(now, no_term=True)
    wishes[label("advice.no_wishes")] = Wishes()
    buttons = [
        CommandButton(name, f"advise.show {answers.packed(replace(scope, wishes=wish))}")
        for name, wish in wishes.items()
        if wish != now
    ]
    turn.ask(answers.SHOWN, scope, turn.texts.render("advice.which_wishes"), buttons, typed=False)


@feature.answer(answers.SHOWN)
def _switch(turn: Turn, value: str, _: Scope) -> None:
    plan, *options = value.split()
    records, waiting = advising.switch_records(turn.sim, plan, options)
    if not records:
        raise turn.stop("general.nothing_changed")
    outcome = turn.enter(*records)
    turn.say(
        "advice.switched",
        [turn.undo_button()],
        account=turn.account,
        outcome=outcome,
        waiting=waiting,
        mirror=mirror_note(turn),
    )


@feature.watch()
def _tell_of_savings(turn: Turn) -> int | None:
    if (due := market.search_due(turn.sim)) is None or due > turn.now:
        return due
    is_muted = _GROUP in turn.person.preferences.muted
    if alternative := market.new_saving(turn.sim, is_muted=is_muted):
        scope = Scope(today=True, same_volume=True, wishes=market.WISHES.get(turn.sim))
        buttons = [
            turn.button("advice.advise", f"advise.show {answers.packed(scope)}"),
            turn.button("advice.mute", f"settings off {_GROUP}"),
        ]
        turn.say("advice.new_saving", buttons, alternative=alternative)
    return None
