"""Does an option pay? The usual usage is replayed with it and without it."""

from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.render.texts import texts_for
from bot.chat.steps.advising import answers
from bot.chat.turn import Turn
from bot.services.advice import market, statement, usual
from bot.services.advice.statement import Statement
from bot.services.ledger.sim import Sim
from bot.services.ranking.options import break_even, option_worth
from bot.words import Intent, Meaning, read_offer
from engine.advice.combinations import recurring_options
from engine.advice.customer import held_products
from engine.advice.usage.log import Family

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
    said = answers.statement_in(turn, meaning.profile)
    statement.remember(turn.sim, said)
    if len(options) == 1:
        return _weigh(turn, options[0].id, said)
    buttons = [CommandButton(turn.name(option), f"advise.option {option.id}") for option in options]
    return turn.say("advice.which_option", buttons)


@feature.command("advise.break_even")
def _plan_pays_from(turn: Turn, _: str) -> None:
    """The plan's fee against a price per minute that the question names."""
    account, price = turn.account, read_offer(turn.text).minute_price
    if account.options or not (account.plan.product.fee and market.has_call_flat(account)):
        return turn.act_on(Meaning(Intent.OPTION_PAYS))
    if not price:
        raise turn.stop("advice.which_minute_price")
    plan = account.plan.product
    minutes = (plan.fee.amount if plan.fee else 0) // price + 1
    return turn.say("advice.plan_pays_from", plan=plan, price=price, minutes=minutes)


@feature.command("advise.option")
def _tapped(turn: Turn, name: str) -> None:
    _weigh(turn, name, Statement())


def _weigh(turn: Turn, name: str, said: Statement) -> None:
    product = turn.account.catalog.find(name)
    if not product or product.id == turn.account.plan.product.id:
        return turn.hand_over("advise")
    if product.is_plan:
        return turn.hand_over("advise.compare", name)
    text = turn.sim.compute_or_restart(_worth, name, said)
    turn.show(text, [turn.button("advice.advise", "advise")])
    return None


def _worth(sim: Sim, name: str, said: Statement) -> str:
    """Figures in the question win over the log."""
    account, texts = sim.account, texts_for(sim.person.language)
    figures = {Family.CALLS: said.minutes, Family.MESSAGES: said.sms, Family.DATA: said.kb}
    usage = usual.usual(sim, insist=[each for each, n in figures.items() if n is not None])
    option = account.catalog.get(name)
    if not (worth := option_worth(account, usage, option)):
        return texts.render("advice.cannot_weigh", option=option)
    values = {"usage": usage, "log": usage.with_trips, "even": break_even(account, option)}
    return texts.render("advice.option_worth", worth=worth, **values)
