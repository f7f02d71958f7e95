import os

import pytest

from bot.delivery.terminal.screen import read_messages


async def test_each_line_of_a_pipe_is_a_message():
    reading, writing = os.pipe()
    os.write(writing, b"9,99 EUR\n25 GB\n")
    os.close(writing)
    assert [text async for text in read_messages(reading)] == ["9,99 EUR", "25 GB"]
    os.close(reading)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
async def test_a_pasted_block_is_one_message_and_a_command_begins_the_next():
    keyboard, terminal = os.openpty()
    messages = read_messages(terminal)
    os.write(keyboard, b"/myplan\n9,99 EUR\n\n25 GB\n/balance\n")
    assert [await anext(messages) for _ in range(2)] == ["/myplan\n9,99 EUR\n\n25 GB", "/balance"]
    os.write(keyboard, b"Tarif S\n28 Tage\n\x04")
    assert [text async for text in messages] == ["Tarif S\n28 Tage"]
    os.close(keyboard)
    os.close(terminal)
