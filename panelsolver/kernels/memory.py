"""Refuse a problem that would not fit, before allocating it."""

import sys
from pathlib import Path

from panelsolver.errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_LARGEST_DENSE = 4e8  # bytes; about where the fast path becomes the quicker one
_NOT_WORTH_ASKING = 50e6  # bytes


def require_memory(needed: float, panels: int, power: int = 2) -> None:
    """Raise an InputError unless `needed` bytes, which grow as this power of the panels, are
    free."""
    if needed < _NOT_WORTH_ASKING:
        return
    free = available_memory()
    if needed > 0.9 * free:
        fitting = float(f"{panels * (0.8 * free / needed) ** (1 / power):.2g}")
        raise InputError(
            f"{panels:,} panels need about {needed / 1e9:,.1f} GB of memory and "
            f"{free / 1e9:.1f} GB is free; ask for {fitting:.0f} or fewer with --panels"
        )


def is_large(dense_bytes: float, accuracy: float | None) -> bool:
    """Whether to take the fast path. An `accuracy` asks for it, and 0 for the dense one."""
    if accuracy is not None:
        return accuracy > 0
    return dense_bytes > _NOT_WORTH_ASKING and dense_bytes > min(
        _LARGEST_DENSE, available_memory() / 2
    )


def available_memory() -> float:
    """Bytes that this process can still take, within its container's and its own limits."""
    import psutil

    used = psutil.Process().memory_info()
    limits = [psutil.virtual_memory().available]
    for name in _CONTAINER_LIMITS:
        try:
            limits.append(int(Path(name).read_text()) - used.rss)
        except (OSError, ValueError):  # no such file, or "max"
            continue
    if sys.platform == "linux":
        address_space = psutil.Process().rlimit(psutil.RLIMIT_AS)[0]
        if address_space != psutil.RLIM_INFINITY:
            limits.append(address_space - used.vms)
    return max(min(limits), 0)
