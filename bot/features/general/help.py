"""/help: what people want to do, and for each wish the commands that do it."""

from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn

feature = Feature("help", HelpPage.DATA)


@feature.command("help")
def show_help(turn: Turn, arguments: str) -> None:
    """Show the overview, or a page with the `help` macro of each feature that belongs to it."""
    buttons = [
        turn.button(f"help.{page}", f"help {page}") for page in HelpPage if page != arguments
    ]
    features = turn.context.features.visible(admin=turn.is_admin)
    parts = [turn.texts.render(f"{f.name}.help") for f in features if f.page == arguments]
    if not parts:
        return turn.say("help.overview", buttons)
    title = turn.texts.label(f"help.{arguments}")
    turn.show(turn.texts.render("help.title", title=title) + "\n" + "\n".join(parts), buttons)
