"""Values, lists and ranges as a command line or a case file gives them, and as tables show them."""

import math
from typing import Any

from panelsolver.errors import InputError

_MOST_VALUES = 10_000  # in one range; more is probably a mistyped step


def values(option: str, given: str, words: dict[str, Any]) -> list[Any]:
    """Parse a value, a list such as 0,2 or a range such as 0:4:2, which includes both its ends.

    `words` gives the values that are not numbers, and `option` names the input in messages.
    """
    found: list[Any] = []
    for item in given.lower().replace("−", "-").split(","):
        if item.strip() in words:
            found.append(words[item.strip()])
            continue
        try:
            parts = [float(part) for part in item.split(":")]
        except ValueError:
            parts = []
        if len(parts) not in (1, 3) or not all(map(math.isfinite, parts)):
            also = "".join(f", {word}" for word in words)
            raise InputError(
                f"{option} takes a number{also}, a list such as 0,2 or a range such as 0:4:2, "
                f"not {item.strip()!r}"
            )
        found += parts if len(parts) == 1 else _range(option, *parts)
    return found


def _range(option: str, start: float, stop: float, step: float) -> list[float]:
    steps = (stop - start) / step if step else -1
    if not 0 <= steps < _MOST_VALUES:
        raise InputError(
            f"{option}: steps of {step:g} must lead from {start:g} to {stop:g}, in under "
            f"{_MOST_VALUES:,} of them"
        )
    # Against binary rounding: 3 × 0.1 must give 0.3, and the last step must not repeat `stop`.
    points = [round(start + i * step, 12) for i in range(math.ceil(steps - 1e-9))]
    return [*points, stop]


def shown(value: Any) -> str:
    """A value as a table cell: four significant digits, and whole numbers from 1,000 to 10⁷."""
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    if isinstance(value, float):
        value = round(value, 7) + 0.0  # rounding noise shows as 0, and never as −0
        if 1e3 <= abs(value) < 1e7:
            return f"{value:.0f}"
        return f"{value:.4g}" if value == round(value, 3) else f"{value:#.4g}"
    return "–" if value is None else str(value)
