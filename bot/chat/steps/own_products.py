"""Reading, changing and showing a user's own plans, offers and options."""

from dataclasses import replace

from bot.chat.buttons import Button
from bot.chat.render.texts import LANGUAGES, texts_for
from bot.chat.turn import Turn
from bot.services.ledger.replaying import account_before
from engine.account.state import Account
from engine.offers import rows
from engine.offers.description import Description
from engine.offers.offer import Offer
from engine.records import Kind, Record
from engine.tariffs.own_file import OPTION, Edit, OwnFile, read_own_file
from engine.tariffs.problems import TariffError

PRODUCTS_MAX = 10
# What a cell of the exported file may hold.
_TEXT_BYTES_MAX = 20_000
_DEFAULTS = {
    "cycle": rows.ASSUMED_CYCLE,
    "unit_price": rows.ASSUMED_UNIT_PRICE,
    "day_flat_kb": rows.ASSUMED_DAY_FLAT_KB,
    "auto_refills": rows.ASSUMED_AUTO_REFILLS,
}


def account_then(turn: Turn) -> Account:
    """The account that the message speaks of. For an edit, that is the one it was first sent to."""
    return account_before(turn.sim, turn.replaces[0]) if turn.replaces else turn.sim.account


def own_plan_id(account: Account) -> str | None:
    """The id of the account's plan, if the user has described it."""
    plan_id = account.plan.product.id if account.held else None
    return plan_id if plan_id in own_file(account).products else None


def own_file(account: Account) -> OwnFile:
    return read_own_file(account.own_text)


def described(turn: Turn, product_id: str) -> Description:
    """One of the user's own products. If it is gone, the turn ends and says so."""
    if not (found := own_file(turn.sim.account).products.get(product_id)):
        raise turn.stop("own_plans.gone")
    return found


def travel_packs(account: Account) -> dict[str, tuple[str, Offer]]:
    """For each country the id and the figures of its pack, which is the one described last."""
    packs = ((key, own.offer) for key, own in own_file(account).products.items() if own.plan)
    bookable = {option.id for option in account.catalog.options_for(account.plan.product)}
    return {
        pack.in_country: (key, pack)
        for key, pack in packs
        if pack.in_country and pack.one_off and pack.fee and key in bookable
    }


def pack_as_option(turn: Turn, pack: Offer, time: int) -> tuple[str, list[Record]]:
    """The pack's id, and the record that saves it unless it is saved already.

    A travel pack takes the place of its country's, unless that is running.
    """
    account, file = turn.account, own_file(turn.account)
    name = pack.name or turn.texts.plain("packs.name", pack=pack)
    pack = replace(pack, name=name, doubts=(), since=None)
    key, _ = travel_packs(account).get(pack.in_country or "", ("", None))
    key = key if key and pack.fee and not account.holding(key) else file.free_id(OPTION)
    edit = Edit(key, (pack,), is_new=True, plan=account.plan.product.id)
    wanted = file.edited(edit).products[key]
    if twin := next((each for each, own in file.products.items() if own == wanted), None):
        return twin, []
    return key, [Record(time, Kind.TARIFF, item=text_after(turn, account, edit))]


def text_after(turn: Turn, account: Account, edit: Edit) -> str:
    """The own tariff file after an edit. The turn ends if that is too long or no valid tariff."""
    names = {language: texts_for(language).export("own_plans.NAMES") for language in LANGUAGES}
    words = {key: {language: names[language][key] for language in names} for key in names["en"]}
    file = replace(own_file(account).edited(edit), words=words)
    text = file.write()
    too_long = len(file.products) > PRODUCTS_MAX or len(text.encode()) > _TEXT_BYTES_MAX
    if too_long and edit.statements:
        raise turn.stop("own_plans.too_many", [turn.button("own_plans.my_entries", "own.list")])
    try:
        turn.sim.account.shared.with_own(text)
    except TariffError:
        raise turn.stop("own_plans.impossible") from None
    return text


def card(turn: Turn, title: str, description: Description, part: str = "card") -> str:
    """An offer in words: its `card`, its `figures` alone, or the `details` that are assumed."""
    networks = turn.sim.account.catalog.networks
    values = {"described": description, "networks": networks, "defaults": _DEFAULTS}
    return turn.texts.render(f"offers.{part}", title=title, **values)


def changes(turn: Turn, title: str, old: Description, new: Description) -> str:
    """The lines of a card that differ, and what they were. Empty if none does."""
    was, now = (card(turn, title, each).splitlines() for each in (old, new))
    # Lines in italics are notes on the source and on what is assumed.
    gone = [line for line in was if line not in now and not line.startswith("<i>")]
    added = [line for line in now if line not in was]
    if not (added or gone):
        return ""
    if new.offer.fee_from and new.offer.intro_fee == old.offer.fee:
        # The new first line names the old fee itself.
        gone = [line for line in gone if line != was[0]]
    gone = [line.removeprefix(f"<b>{title}</b>: ") for line in gone]
    heading = [] if now[0] in added else [f"<b>{title}</b>"]
    before = [f"<i>{turn.texts.label('drafts.before')}: {'; '.join(gone)}</i>"] if gone else []
    return "\n".join([*heading, *added, *before])


def card_of(turn: Turn, product_id: str, part: str = "card") -> str:
    """The card of an own product, or of a plan of the market."""
    catalog = turn.sim.account.catalog
    listed = catalog.market.offers.get(product_id)
    description = Description(listed) if listed else described(turn, product_id)
    return card(turn, turn.name(catalog.get(product_id)), description, part)


def card_buttons(turn: Turn, product_id: str) -> list[Button]:
    held, is_option = turn.sim.account.holding(product_id), described(turn, product_id).plan
    buttons: list[Button] = [turn.button("own_plans.change_values", f"own.edit {product_id}")]
    if not is_option:
        buttons.append(turn.button("own_plans.details", f"own.details {product_id}"))
    if held and not is_option:
        buttons.append(turn.button("own_plans.add_option", "own.option"))
        buttons.append(turn.button("own_plans.my_entries", "own.list"))
        buttons += [] if held.in_force else [turn.button("start.already_running", "own.join")]
    elif not held:
        label, command = ("options.book", "book") if is_option else ("plans.choose_plan", "plan")
        buttons.append(turn.button(label, f"{command} {product_id}", once=True))
        buttons.append(turn.button("own_plans.remove", f"own.remove {product_id}", once=True))
    return buttons
