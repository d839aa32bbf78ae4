"""Refuse a problem that would not fit, before allocating it."""

import sys
from pathlib import Path

from panelsolver.errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_NOT_WORTH_ASKING = 50e6  # bytes


def require_memory(needed: float, panels: int) -> None:
    """Raise an InputError unless `needed` bytes, which grow as panels², can be had."""
    if needed < _NOT_WORTH_ASKING:
        return
    free = available_memory()
    if needed > 0.9 * free:
        fitting = float(f"{panels * (0.8 * free / needed) ** 0.5:.2g}")
        raise InputError(
            f"{panels:,} panels need about {needed / 1e9:,.1f} GB of memory and "
            f"{free / 1e9:.1f} GB is free; ask for {fitting:.0f} or fewer with --panels"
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
