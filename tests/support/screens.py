"""Draws phone screens, and compresses them as Telegram does a photo."""

from io import BytesIO

from matplotlib import get_data_path
from PIL import Image, ImageDraw, ImageFont


def screenshot(text, *, dark=False, size=(1080, 2340)):
    """A line that begins with # is large, and | parts a label from its value at the right."""
    paper, ink = ("#121212", "#e6e6e6") if dark else ("#fafafa", "#202020")
    picture = Image.new("RGB", size, paper)
    draw, top = ImageDraw.Draw(picture), 30
    for line in ["9:41|87 %", *text.split("\n")]:
        height = 88 if line.startswith("#") else 42
        font = ImageFont.truetype(f"{get_data_path()}/fonts/ttf/DejaVuSans.ttf", height)
        label, _, value = line.lstrip("#").partition("|")
        draw.text((60, top), label, ink, font)
        draw.text((size[0] - 60, top), value, ink, font, anchor="ra")
        top += height + 56
    picture.thumbnail((1280, 1280))
    picture.save(data := BytesIO(), "JPEG", quality=80)
    return data.getvalue()
