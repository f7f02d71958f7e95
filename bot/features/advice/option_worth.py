"""Does an option pay? The usual usage is replayed with it and without it."""

from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import texts_for
from bot.chat.turn import Turn
from bot.services.advice import advising, usual
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning
from engine.advice.combinations import recurring_options
from engine.advice.customer import held_products

feature = Feature("option_worth", HelpPage.ADVICE)


@feature.intent(Intent.OPTION_PAYS)
def _asked(turn: Turn, meaning: Meaning) -> None:
    """Without a name it is about what the user holds, before anything else."""
    catalog, (plan, booked) = turn.account.catalog, held_products(turn.account)
    names = meaning.choices or filter(None, [meaning.usage.item])
    named = [product for name in names if (product := catalog.find(name))]
    options = named or [o for o in booked if o.advise] or recurring_options(catalog, plan)
    if not options:
        return turn.say("advice.no_options", [turn.button("advice.advise", "advise")])
    if len(options) == 1:
        return _weigh(turn, options[0].id)
    buttons = [CommandButton(turn.name(option), f"advise.option {option.id}") for option in options]
    return turn.say("advice.which_option", buttons)


@feature.command("advise.option")
def _weigh(turn: Turn, name: str) -> None:
    product = turn.account.catalog.find(name)
    if not product or product.id == turn.account.plan.product.id:
        return turn.hand_over("advise")
    if product.is_plan:
        return turn.hand_over("advise.compare", name)
    text = turn.sim.compute_or_restart(_worth, name)
    turn.show(text, [turn.button("advice.advise", "advise")])
    return None


def _worth(sim: Sim, name: str) -> str:
    account, texts, usage = sim.account, texts_for(sim.person.language), usual.usual(sim)
    option = account.catalog.get(name)
    if not (worth := advising.option_worth(account, usage, option)):
        return texts.render("advice.cannot_weigh", option=option)
    return texts.render("advice.option_worth", worth=worth, usage=usage, log=usage.with_trips)
