"""/settings: language, the low-balance threshold, and which notices to send."""

from dataclasses import replace

from bot.chat.buttons import Button, Choice, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.render.texts import LANGUAGES, texts_for
from bot.chat.turn import Turn, Unclear
from bot.services.estimating import estimates
from bot.services.estimating.outlook import outlook
from bot.services.ledger.kept import Kept
from bot.services.ledger.notices import GROUPS
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning, read_amount
from bot.words.subjects import lasting, pace
from bot.words.subjects.groups import asks_per_month
from bot.words.values.periods import coming_day, day_until
from bot.words.values.text import fold
from engine.account.warnings import RENEWAL_WARNING_DAYS, renews_for_money
from engine.money import EURO

feature = Feature("settings", HelpPage.DATA)
_LANGUAGE_WORDS = {"deutsch": "de", "german": "de", "english": "en", "englisch": "en"}
# The day on which these groups of notices come on again.
_QUIET: Kept[tuple[int, tuple[str, ...]]] = Kept("quiet", tuple[int, tuple[str, ...]], (0, ()))
_THRESHOLD = Question[None]("threshold")


@feature.command("settings")
def settings(turn: Turn, arguments: str) -> None:
    """Each argument sets a value rather than toggling it, so a second tap changes nothing."""
    preferences = turn.person.preferences
    word, _, rest = arguments.lower().partition(" ")
    word = _LANGUAGE_WORDS.get(word, word)
    groups = list(GROUPS) if rest in ("", "all", "alle") else [rest]
    if word in (*LANGUAGES, "auto"):
        preferences.language = None if word == "auto" else word
    elif word in ("off", "aus") and groups[0] in GROUPS:
        preferences.muted = sorted({*preferences.muted, *groups})
    elif word in ("on", "an") and groups[0] in GROUPS:
        preferences.muted = [group for group in preferences.muted if group not in groups]
    elif word == "forget":
        preferences.networks, preferences.area_code = {}, None
    elif arguments and not _read_threshold(turn, arguments):
        raise turn.stop("settings.not_understood", groups=list(GROUPS))
    _show(turn)


def _show(turn: Turn) -> None:
    preferences = turn.person.preferences
    other = "en" if turn.person.language == "de" else "de"
    buttons: list[Button] = [turn.button(f"settings.language_{other}", f"settings {other}")]
    buttons.append(turn.button("settings.threshold", "settings.threshold"))
    for group in GROUPS:
        muted = group in preferences.muted
        label = f"{'🔕' if muted else '🔔'} {turn.texts.label(f'settings.notices_{group}')}"
        buttons.append(CommandButton(label, f"settings {'on' if muted else 'off'} {group}"))
    if preferences.networks or preferences.area_code:
        buttons.append(turn.button("settings.forget_numbers", "settings forget"))
    turn.say(
        "settings.overview",
        buttons,
        preferences=preferences,
        threshold=turn.sim.preferences.threshold,
        groups=list(GROUPS),
    )


def _read_threshold(turn: Turn, text: str) -> bool:
    """Set the warning level from a text. False if that holds no amount."""
    if (amount := read_amount(text)) is None or amount < 0:
        return False
    _set_threshold(turn, amount)
    return True


def _set_threshold(turn: Turn, amount: int) -> None:
    account = turn.sim.account
    turn.sim.preferences.threshold = amount
    turn.sim.preferences.below_threshold = account.balance_known and account.balance < amount


@feature.intent(Intent.SPENDING_LIMIT)
def _no_spending_limit(turn: Turn, _: Meaning) -> None:
    level = [turn.button("settings.threshold", "settings.threshold")] * turn.account.prepaid
    buttons = [turn.button("history.statement", "statement"), *level]
    raise turn.stop("settings.no_limit", buttons, prepaid=turn.account.prepaid)


@feature.intent(Intent.WARNING_LEVEL)
def _warning_level(turn: Turn, meaning: Meaning) -> None:
    """Tell the level, or set it. Whoever asks for a warning also wants it turned on."""
    if meaning.amount and asks_per_month(turn.text):
        return _no_spending_limit(turn, meaning)
    if not turn.account.prepaid:
        raise turn.stop("refusals.postpaid", [turn.button("history.statement", "statement")])
    if meaning.doubts or (meaning.amount or 0) < 0:
        return _ask_threshold(turn, "")
    if not lasting.names_a_level(turn.text):
        meaning = replace(meaning, amount=None)
    preferences = turn.person.preferences
    if meaning.amount is not None:
        _set_threshold(turn, meaning.amount)
    if meaning.amount is not None or "?" not in turn.text:
        preferences.muted = [group for group in preferences.muted if group not in ("low", "short")]
    if meaning.days:
        turn.say("settings.fixed_lead", days=RENEWAL_WARNING_DAYS, wanted=meaning.days)
        return turn.hand_over("remind.top_up", str(meaning.days))
    return turn.say(
        "settings.warning_level",
        [turn.button("settings.threshold", "settings.threshold")],
        threshold=turn.sim.preferences.threshold,
        is_new=meaning.amount is not None,
        is_muted="low" in preferences.muted,
        estimate=estimates.balance(turn.sim),
        account=turn.account,
        ahead=turn.sim.compute_or_restart(_before_debits) if _warns_of_debits(turn) else "",
    )


def _warns_of_debits(turn: Turn) -> bool:
    is_on = "short" not in turn.person.preferences.muted
    return is_on and turn.account.can_run_short and any(map(renews_for_money, turn.account.held))


def _before_debits(sim: Sim) -> str:
    found = outlook(sim, sim.account.now + 1)
    values = {"outlook": found, "days": RENEWAL_WARNING_DAYS}
    return texts_for(sim.person.language).plain("settings.before_debits", **values)


@feature.text(pace.wants_quiet, needs=Needs.PLAN)
def _wants_quiet(turn: Turn, text: str, _: Meaning) -> bool:
    """Of the groups named, or else of money and data; for good, or until a day."""
    preferences = turn.person.preferences
    until = day_until(fold(text), turn.now) or coming_day(fold(text), turn.now)
    groups = pace.groups_named(text) or {"allowance", "low", "short"}
    lasting_groups = {*preferences.muted} - {*_QUIET.get(turn.person)[1]}
    _QUIET.set(turn.person, (until, (*sorted(groups - lasting_groups),)) if until else (0, ()))
    preferences.muted = sorted(lasting_groups | groups)
    turn.noted()
    turn.say("settings.quiet", groups=groups, until=until)
    return True


@feature.watch()
def _end_quiet(turn: Turn) -> int | None:
    until, groups = _QUIET.get(turn.person)
    if until > turn.now or not until:
        return until or None
    _QUIET.set(turn.person, (0, ()))
    turn.person.preferences.muted = sorted({*turn.person.preferences.muted} - {*groups})
    # Other watchers may have something to say now.
    return turn.now + 1


@feature.command("settings.threshold")
def _ask_threshold(turn: Turn, _: str) -> None:
    buttons = [Choice(turn.texts.formats.eur(n * EURO), f"{n} €") for n in (1, 2, 5, 10)]
    turn.ask(_THRESHOLD, None, turn.texts.render("settings.which_threshold"), buttons)


@feature.answer(_THRESHOLD)
def _gave_threshold(turn: Turn, value: str, _: None) -> None:
    if not _read_threshold(turn, value):
        raise Unclear
    _show(turn)
