"""What the Bot API refuses, with its wording."""

import html
import re

TAGS = {"b", "strong", "i", "em", "u", "ins", "s", "strike", "del", "span", "tg-spoiler", "a"}
TAGS |= {"code", "pre", "blockquote", "tg-emoji"}
MARKUP = re.compile(
    r"<(/?)([a-z-]+)((?:\s+[a-z-]+(?:=\"[^\"]*\")?)*)>|&(?:lt|gt|amp|quot|#\d+|#x[0-9a-fA-F]+);"
    r"|[<>&]"
)


class Refusal(Exception):
    def __init__(self, status, description, retry_after=None):
        super().__init__(description)
        self.status, self.description, self.retry_after = status, description, retry_after


def require(condition, description):
    if not condition:
        raise Refusal(400, f"Bad Request: {description}")


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def visible(text, parse_mode):
    """The text as the user sees it."""
    require(isinstance(text, str), "text must be a string")
    require(not re.search("[\ud800-\udfff]", text), "text must be encoded in UTF-8")
    require(parse_mode in (None, "HTML"), "unsupported parse_mode")
    if parse_mode is None:
        return text
    open_tags = []

    def replace(match):
        closing, tag = match[1], match[2]
        require(len(match[0]) > 1, f"can't parse entities: unescaped {match[0]}")
        if tag is None:
            return html.unescape(match[0])
        require(tag in TAGS, f'can\'t parse entities: Unsupported start tag "{tag}"')
        if closing:
            require(open_tags and open_tags.pop() == tag, "can't parse entities: Unmatched end tag")
        else:
            require(tag != "span" or "tg-spoiler" in match[3], "can't parse entities: bad span")
            open_tags.append(tag)
        return ""

    plain = MARKUP.sub(replace, text)
    require(not open_tags, "can't parse entities: Can't find end tag")
    return plain


def message_text(text, parse_mode):
    plain = visible(text or "", parse_mode).strip()
    require(plain, "message text is empty")
    require(units(plain) <= 4096, "message is too long")
    return plain


def caption_text(caption, parse_mode):
    plain = visible(caption or "", parse_mode).strip()
    require(units(plain) <= 1024, "message caption is too long")
    return plain


def buttons(markup):
    """The inline buttons in reading order."""
    require(markup is None or isinstance(markup, dict), "object expected as reply markup")
    rows = (markup or {}).get("inline_keyboard", [])
    require(all(isinstance(row, list) for row in rows), "keyboard rows must be arrays")
    found = [button for row in rows for button in row]
    require(len(found) <= 100 and all(len(row) <= 8 for row in rows), "reply markup is too long")
    for button in found:
        require(button.get("text"), "can't parse inline keyboard button: no text")
        require(len(button) > 1, "text buttons are unallowed in the inline keyboard")
        if "callback_data" in button:
            data = button["callback_data"]
            require(isinstance(data, str) and 1 <= len(data.encode()) <= 64, "BUTTON_DATA_INVALID")
    return found


def check_commands(commands):
    require(len(commands) <= 100, "BOT_COMMANDS_TOO_MUCH")
    for each in commands:
        require(re.fullmatch("[a-z0-9_]{1,32}", each["command"]), "BOT_COMMAND_INVALID")
        require(1 <= len(each["description"]) <= 256, "BOT_COMMAND_DESCRIPTION_INVALID")


def check_inline_results(results):
    require(len(results) <= 50, "RESULTS_TOO_MUCH")
    require(len({each["id"] for each in results}) == len(results), "RESULT_ID_DUPLICATE")
    for each in results:
        require(1 <= len(each["id"].encode()) <= 64, "RESULT_ID_INVALID")
        require(each.get("type") == "article" and each.get("title"), "ARTICLE_TITLE_EMPTY")
        content = each.get("input_message_content", {})
        message_text(content.get("message_text"), content.get("parse_mode"))
        buttons(each.get("reply_markup"))
