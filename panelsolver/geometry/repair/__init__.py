"""Turn a surface as a CAD program wrote it into a body that can be solved and floated."""

from panelsolver.geometry.repair.pipeline import mend

__all__ = ["mend"]
