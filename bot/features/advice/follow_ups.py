"""What follows advice: its sums, wishes, the switch, and news of a saving after a reload."""

from dataclasses import replace

from bot.chat import requests
from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps.advising import answers
from bot.chat.steps.products import mirror_note
from bot.chat.turn import Turn
from bot.services.advice import market
from bot.services.ranking.options import switch_records
from bot.services.ranking.scope import Scope
from bot.words import NO_REQUEST, Intent, Meaning, Wishes, read_profile, read_wishes
from bot.words.subjects import phrases
from bot.words.values.wishes import only_wishes, wishes_for_network

feature = Feature("ranking", HelpPage.ADVICE)
# The group of notices in /settings.
_GROUP = "tips"
# What a sentence with a network's name is easily taken for.
_LIKE_A_WISH = (
    Intent.RULE,
    Intent.MY_PROVIDER,
    Intent.MARKET_PLAN,
    Intent.PLAN,
    Intent.ADVISE,
    Intent.COST,
)


@feature.command("advise.sums")
def _sums(turn: Turn, arguments: str) -> None:
    answers.show_sums(turn, answers.unpacked(arguments))


@feature.command("advise.show")
def _show(turn: Turn, arguments: str) -> None:
    if answers.show_advice(turn, answers.unpacked(arguments)):
        turn.hand_over("advise.ask", arguments)


@feature.command("advise.wishes")
def _offer_wishes(turn: Turn, arguments: str) -> None:
    """Each button adds one wish to those that hold already. Other ways to search follow."""
    scope = replace(answers.unpacked(arguments), today=True)
    now, label = scope.wishes, turn.texts.label
    wishes = {
        turn.texts.plain("advice.network", name=network): now.updated(Wishes(network))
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
    historic = answers.packed(replace(scope, historic=True))
    buttons += [
        turn.button("advice.other_usage", f"advise.ask {arguments}"),
        turn.button("advice.compare", "compare"),
        turn.button("advice.with_historic", f"advise.show {historic}"),
    ]
    turn.ask(answers.SHOWN, scope, turn.texts.render("advice.which_wishes"), buttons, typed=False)


@feature.text(needs=Needs.PLAN)
def _wished_for_network(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "Only Telekom" or "o2 is useless here" asks for advice, whenever it is said."""
    networks = answers.network_names(turn)
    is_wish = only_wishes(text, networks)
    if not (is_wish or wishes_for_network(text, networks)):
        return False
    is_after_advice = turn.dialogue.about(answers.SHOWN) is not None
    is_open = meaning.intent in (*_LIKE_A_WISH, *NO_REQUEST) or (is_wish and is_after_advice)
    if not is_open and requests.read(turn, text)[0].sure:
        return False
    wishes = read_wishes(text, networks)
    requests.act(turn, Meaning(Intent.ADVISE, profile=read_profile(text), wishes=wishes))
    return True


@feature.answer(answers.SHOWN)
def _switch(turn: Turn, value: str, _: Scope) -> None:
    plan, *options = value.split()
    records, waiting = switch_records(turn.sim, plan, options)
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


@feature.text(phrases.points_at_an_offer)
def _offer_abroad(turn: Turn, _text: str, meaning: Meaning) -> bool:
    """A trip is priced on the present plan, which would read as a yes for the offer."""
    last, country = requests.last_meaning(turn), meaning.usage.in_country
    after_advice = turn.dialogue.about(answers.SHOWN) or (last and last.intent == Intent.ADVISE)
    if not (after_advice and country):
        return False
    turn.say("advice.offer_abroad")
    return True
