"""`tarifbot run` and `tarifbot chat`."""

import asyncio
import sys
from argparse import Namespace

from bot.cli.operating import reporting_setup_errors
from bot.runtime import process
from bot.runtime.app import App
from bot.settings import load_settings

_NO_TOKEN = """\
TARIFBOT_TOKEN is not set, so the bot opens here in the terminal.
To run it on Telegram, ask @BotFather for a token with /newbot, and put TARIFBOT_TOKEN=… into .env.
"""


def run(arguments: Namespace) -> int:
    with reporting_setup_errors():
        settings = load_settings()
        if not settings.token:
            print(_NO_TOKEN, file=sys.stderr)
            return chat(arguments)
        asyncio.run(process.serve(settings, App))
    return 0


def chat(_: Namespace) -> int:
    with reporting_setup_errors():
        asyncio.run(process.chat(load_settings(), App))
    return 0
