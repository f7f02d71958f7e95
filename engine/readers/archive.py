"""A ZIP file whose members unpack within bounds."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator

from engine.readers.errors import Problem, UsageError
from engine.readers.limits import (
    MB,
    MEMBERS_MAX,
    PACKING_RATIO_MAX,
    UNPACKED_MAX,
    UNPACKED_WHOLE_MAX,
)

_CHUNK = 64 * 1024
_BROKEN = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    ValueError,
    OverflowError,
    NotImplementedError,
)


class Archive:
    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > MEMBERS_MAX:
            raise UsageError(Problem.UNPACKS_TOO_LARGE)
        if b"PK\x05\x06" not in data[-70_000:]:
            raise UsageError(Problem.CUT_OFF)
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _BROKEN:
            raise UsageError(Problem.DAMAGED, type="ZIP") from None
        self._members = {
            info.filename.lower(): info
            for info in self._zip.infolist()
            if not info.filename.endswith(("/", ".DS_Store")) and "__MACOSX" not in info.filename
        }
        # Summed over the members read, against the size of the whole file, which cannot lie.
        self._sizes: dict[str, int] = {}
        self._allowed = min(UNPACKED_MAX, 8 * MB + PACKING_RATIO_MAX * len(data))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def workbook_type(self) -> str:
        """XLSX, XLSB or ODS, once it is known to unpack within bounds; empty for any other ZIP."""
        marks = {"xl/workbook.xml": "XLSX", "xl/workbook.bin": "XLSB", "content.xml": "ODS"}
        manifest = self.chunks(name) if (name := self.find("manifest.xml")) else iter(())
        if b"encryption-data" in next(manifest, b""):
            raise UsageError(Problem.ENCRYPTED)
        if "mimetype" in self and b"spreadsheet" not in next(self.chunks("mimetype"), b""):
            raise UsageError(Problem.UNSUPPORTED, type="Office")
        found = next((type for name, type in marks.items() if name in self), "")
        if found and sum(info.file_size for info in self._members.values()) > self._allowed:
            raise UsageError(Problem.UNPACKS_TOO_LARGE)
        return found

    def find(self, basename: str) -> str:
        return next((name for name in self._members if name.split("/")[-1] == basename), "")

    def only_file(self) -> bytes:
        if not self._members:
            raise UsageError(Problem.EMPTY)
        if "[content_types].xml" in self:
            raise UsageError(Problem.UNSUPPORTED, type="Office")
        if any(name.endswith(".iwa") for name in self._members):
            raise UsageError(Problem.UNSUPPORTED, type="Numbers")
        if len(self._members) > 1:
            raise UsageError(Problem.SEVERAL_FILES)
        ((name, info),) = self._members.items()
        if info.file_size > UNPACKED_WHOLE_MAX:
            raise UsageError(Problem.UNPACKS_TOO_LARGE)
        data = b"".join(self.chunks(name))
        if data.startswith(b"PK\x03\x04"):
            raise UsageError(Problem.TOO_NESTED)
        return data

    def chunks(self, name: str) -> Iterator[bytes]:
        info = self._members.get(name.lower())
        if info is None:
            raise UsageError(Problem.DAMAGED, type="ZIP")
        if info.flag_bits & 1:
            raise UsageError(Problem.ENCRYPTED)
        # Only these two methods can be unpacked a piece at a time.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UsageError(Problem.UNSUPPORTED, type="ZIP")
        # zipfile stops at the declared size, so understating it gains nothing.
        self._sizes[info.filename] = info.file_size
        if sum(self._sizes.values()) > self._allowed:
            raise UsageError(Problem.UNPACKS_TOO_LARGE)
        try:
            with self._zip.open(info) as member:
                while chunk := member.read(_CHUNK):
                    yield chunk
        except _BROKEN:
            raise UsageError(Problem.DAMAGED, type="ZIP") from None
