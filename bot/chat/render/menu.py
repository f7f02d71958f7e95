"""The command menu, put together from the MENU of each feature's template file."""

from bot.chat.feature import Features
from bot.chat.render.texts import Texts


def command_menu(features: Features, texts: Texts, *, admin: bool) -> dict[str, str]:
    """Descriptions by command."""
    menus = (texts.table(feature.name, "MENU") for feature in features.visible(admin=admin))
    return {command: description for menu in menus for command, description in menu.items()}
