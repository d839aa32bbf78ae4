"""Compile with numba, keep the machine code on disk, and run it on every core.

Kernels release the interpreter lock and run on a pool of ordinary threads. Numba's own
`parallel=True` is not used: its OpenMP layer aborts after a fork, and its fallback layer aborts
when two threads call at once.
"""

import hashlib
import logging
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Below about this many inner-loop steps, waking a second thread costs more than it saves.
_LEAST_WORK_PER_THREAD = 100_000
_CHUNKS_PER_THREAD = 8

log = logging.getLogger("panelsolver")
_one_thread = ContextVar("one_thread", default=False)


def kernel(function: Function) -> Function:
    """Compile a hot loop. Sums may be reordered so that it vectorises; NaN must not reach it."""
    return _compile(function, fastmath=True)


def inner_kernel(function: Function) -> Function:
    """A `kernel` that makes no array, and so can do without numba's reference counts.

    Those are atomic, and cost a fifth of the time of a short loop that takes views.
    """
    return _compile(function, fastmath=True, _nrt=False)


def inline(function: Function) -> Function:
    """Compile a small formula into the kernels that call it. It can make no array."""
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    options["_nrt"] = False
    return cast(Function, numba.njit(fastmath=True, error_model="numpy", **options)(function))


def compiled(function: Function) -> Function:
    """Compile with strict arithmetic, for geometry that compares floats."""
    return _compile(function, fastmath=False)


def run_parallel(loop: Callable[..., None], count: int, work: float, *arguments: Any) -> None:
    """Call `loop(start, stop, *arguments)` on disjoint ranges that cover `range(count)`.

    `work` is the total number of inner-loop steps. Ranges must write to separate outputs.
    """
    threads = 1 if _one_thread.get() else numba.config.NUMBA_NUM_THREADS
    chunks = min(count, int(work / _LEAST_WORK_PER_THREAD), threads * _CHUNKS_PER_THREAD)
    if threads == 1 or chunks < 2:
        loop(0, count, *arguments)
        return
    # Taking the next item of a range iterator is atomic, so the threads can share one.
    pending = iter(range(chunks))

    def drain() -> None:
        for chunk in pending:
            loop(chunk * count // chunks, (chunk + 1) * count // chunks, *arguments)

    helpers = [_pool(os.getpid()).submit(drain) for _ in range(min(threads, chunks) - 1)]
    drain()
    for helper in helpers:
        helper.result()


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep this thread's kernels to itself: for workers that already fill the cores."""
    token = _one_thread.set(True)
    try:
        yield
    finally:
        _one_thread.reset(token)


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS - 1, f"panelsolver-{process}")


def _compile(function: Function, **options: Any) -> Function:
    options = {"nogil": True, "error_model": "numpy", "_nrt": True} | options
    users_folder = numba.config.CACHE_DIR
    root = Path(users_folder) if users_folder else Path(__file__).parent / "__pycache__"
    folder = Path(function.__code__.co_filename).parent
    numba.config.CACHE_DIR = str(root / f"numba-{_digest(folder)}")
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # nowhere to write: compile in every process instead
        return cast(Function, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = users_folder


@cache
def _digest(folder: Path) -> str:
    """Fingerprint a subpackage's compiled sources, and the vector formulas that all share.

    Numba watches only a kernel's own file, and would serve stale code after a change to a
    formula that the kernel takes from another.
    """
    shared = [Path(__file__), Path(__file__).parent / "geometry" / "vectors.py"]
    texts = [path.read_bytes() for path in [*shared, *sorted(folder.glob("*.py"))]]
    return hashlib.sha256(b"".join(text for text in texts if b"_jit" in text)).hexdigest()[:12]


class _CompileNotice(event.Listener):
    """Say once that the wait is for the compiler. Loading from the cache raises no event."""

    said = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if not self.said and module.startswith("panelsolver"):
            self.said = True
            log.info("Compiling the numerical kernels; later runs reuse them if they can be saved.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
