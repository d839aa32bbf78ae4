"""Turn a surface as a CAD program wrote it into a body that can be solved and floated."""

from panelsolver.repair.pipeline import repair

__all__ = ["repair"]
