"""Telegram's HTML where only plain text can be shown."""

import html
import re


def plain_text(text: str) -> str:
    linked = re.sub(r'<a href="([^"]*)">(.*?)</a>', r"\2 (\1)", text, flags=re.DOTALL)
    return html.unescape(re.sub(r"<[^>]*>", "", linked))
