"""Read files within size limits, and write them so that none is left half-written."""

import gzip
import os
import uuid
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from panelsolver.errors import InputError
from panelsolver.geometry.mesh import MOST_FACES

PathLike = str | os.PathLike[str]

MOST_BYTES = 4_000_000_000  # on disk or unpacked; ten million faces of ASCII STL fit
# Meshes pack about tenfold. Past this ratio a large file is refused without unpacking the rest.
_MOST_PACKING, _ALWAYS_UNPACKED = 200, 100_000_000
_GZIP_MARK = b"\x1f\x8b"


def load(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        if not path.is_file():
            raise InputError("it is not a file" if path.exists() else "there is no such file")
        size = path.stat().st_size
        if size > MOST_BYTES:
            raise InputError(
                f"it is {size / 1e9:.1f} GB, over the limit of {MOST_BYTES / 1e9:g} GB"
            )
        with path.open("rb") as file:
            packed = file.read(2) == _GZIP_MARK
        data = _unpack(path) if packed else path.read_bytes()
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is cut short or damaged ({error})") from None
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}") from None
    if not data or data.isspace():
        raise InputError("the file is empty")
    return data


def _unpack(path: Path) -> bytes:
    chunks, total = [], 0
    with path.open("rb") as packed, gzip.open(packed) as file:
        while chunk := file.read(1 << 24):  # 16 MiB between checks of the limit
            total += len(chunk)
            limit = min(MOST_BYTES, max(_ALWAYS_UNPACKED, _MOST_PACKING * packed.tell()))
            if total > limit:
                raise InputError(
                    f"it unpacks to more than {limit / 1e9:.2g} GB, the limit for its packed size"
                )
            chunks.append(chunk)
    return b"".join(chunks)


def checked_count(count: float, what: str = "faces", most: int = MOST_FACES) -> int:
    """A count that a file states or holds, if it is within the limit."""
    if count > most:
        raise InputError(f"it claims {count:,.0f} {what}, over the limit of {most:,}")
    if not count >= 1 or count != int(count):
        raise InputError(f"it gives {count:g} as its number of {what}")
    return int(count)


@contextmanager
def writing(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> Iterator[Path]:
    """Give a scratch path to write to, which replaces `path` in one step on success."""
    path = Path(path)
    refuse_inputs(path, inputs)
    scratch = path.with_name(f".{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        try:
            yield scratch
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}") from None


def write_text(path: PathLike, text: str, source: PathLike | None = None) -> None:
    with writing(path, [source]) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="")


def refuse_inputs(path: Path, inputs: Iterable[PathLike | None]) -> None:
    """Raise an InputError if writing to `path` would overwrite one of the inputs."""
    for source in inputs:
        if source and path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError(
                f"{path} is the input file and will not be overwritten; use another name"
            )
