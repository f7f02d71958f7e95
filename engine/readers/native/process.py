"""Starts the limited process, and turns each way in which it can end into a result or an error."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

from engine.readers import limits
from engine.readers.errors import Problem, UsageError

_CHILD = Path(__file__).with_name("child.py")
# A library that was led astray shall find no token or password.
_PASSED_ON = ("PATH", "PYTHONPATH", "PYTHONHOME", "HOME", "LD_LIBRARY_PATH", "SYSTEMROOT", "TMPDIR")
# child.py's own status, Rust's abort when memory is refused, and the limit on processor time.
_EXHAUSTED = (3, -signal.SIGABRT, -getattr(signal, "SIGXCPU", 24))


def extracted(
    module: str,
    data: bytes,
    *arguments: object,
    type: str,
    memory: int = 0,
) -> Iterator[Any]:
    """What `extract(data, *arguments)` of `module` yields. `type` names the file in an error.

    An item that is a text is the name of the `Problem` for which the module refuses the file.
    """
    memory, seconds = memory or limits.NATIVE_MEMORY_MAX, limits.NATIVE_SECONDS_MAX
    command = [sys.executable, *map(str, (_CHILD, module, memory, seconds, *arguments))]
    environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ}
    try:
        # On a busy machine the clock runs faster than the processor's time.
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=2 * seconds, env=environment
        )
    except subprocess.TimeoutExpired:
        raise UsageError(Problem.TOO_DEMANDING, type=type) from None
    if done.returncode:
        problem = Problem.TOO_DEMANDING if done.returncode in _EXHAUSTED else Problem.DAMAGED
        raise UsageError(problem, type=type)
    for item in map(json.loads, BytesIO(done.stdout)):
        if isinstance(item, str):
            raise UsageError(Problem[item], type=type)
        yield item
