"""The record that the steps of a repair write to."""

from dataclasses import dataclass, field

from panelsolver._arrays import Floats


@dataclass
class Report:
    repairs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    openings: list[Floats] = field(default_factory=list)  # rims of large holes capped above water

    def counted(self, count: int, done: str) -> None:
        """Record `done`, with the count in place of {}, unless nothing was."""
        if count:
            self.repairs.append(done.format(f"{count:,}"))
