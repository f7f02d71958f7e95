"""Recognises the text in a screenshot, with the optional extra `ocr`. The picture is not kept."""

import os
import re
import warnings
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from typing import TYPE_CHECKING, Any

from bot.job import WorkLimits
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import PIXELS_MAX
from engine.readers.pages.layout import Word, page_lines

if TYPE_CHECKING:
    from PIL.Image import Image

# Recognition takes about 600 MB and a few seconds.
LIMITS = WorkLimits(memory_mb=1500, seconds=60, heavy=True)

_FORMATS = ("PNG", "JPEG", "WEBP")
_SIDE_MAX = 1280
# Scaled to that side, the text of a longer screen would be too small to read rightly.
_ASPECT_MAX = 4
_CONFIDENCE_MIN = 0.7


def is_picture(data: bytes) -> bool:
    return data.startswith((b"\x89PNG", b"\xff\xd8\xff")) or data[8:12] == b"WEBP"


def can_read_pictures() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime")))


def picture_lines(data: bytes) -> list[list[str]]:
    """The lines from the top, each with its phrases from the left. Call it in a worker process."""
    picture = _opened(data)
    found = _recogniser()(picture)
    if not getattr(found, "txts", None):
        return []
    words = []
    for box, text, confidence in zip(found.boxes, found.txts, found.scores, strict=True):
        (left, top), (right, bottom) = box.min(axis=0).tolist(), box.max(axis=0).tolist()
        if confidence >= _CONFIDENCE_MIN:
            words.append(Word(left, right, (top + bottom) / 2, bottom - top, text))
    lines = [line.cells for line in page_lines(words)]
    # The status bar has the time and the battery's charge.
    return lines[1:] if lines and re.match(r"\d\d?:\d\d\b", lines[0][0]) else lines


def _opened(data: bytes) -> "Image":
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            picture = Image.open(BytesIO(data), formats=_FORMATS)
        width, height = picture.size
        if width * height > PIXELS_MAX or height > _ASPECT_MAX * max(width, _SIDE_MAX // 4):
            raise UsageError(Problem.PICTURE_TOO_LARGE)
        upright = ImageOps.exif_transpose(picture).convert("RGB")
    except Image.DecompressionBombError:
        raise UsageError(Problem.PICTURE_TOO_LARGE) from None
    except (OSError, ValueError, SyntaxError):
        raise UsageError(Problem.DAMAGED, type="PNG/JPEG") from None
    upright.thumbnail((_SIDE_MAX, _SIDE_MAX))
    # A thin strip would be enlarged many times over, so it gets a margin instead.
    size = max(upright.width, _SIDE_MAX // 4), max(upright.height, _SIDE_MAX // 4)
    return upright.crop((0, 0, *size))


@cache
def _recogniser() -> Any:
    # Unless this is set before the import, onnxruntime reports its use to its maker.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    from rapidocr import RapidOCR

    return RapidOCR(
        params={
            "Global.use_cls": False,
            "Global.max_side_len": _SIDE_MAX,
            "Global.log_level": "critical",
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
            "EngineConfig.onnxruntime.inter_op_num_threads": 1,
        }
    )
