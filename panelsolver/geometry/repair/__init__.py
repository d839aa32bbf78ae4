"""Turn a surface as a CAD program wrote it into a body that can be solved and floated.

The thresholds here are judgements. Each trades mending a faulty file against altering a shape
that was meant.
"""

from panelsolver.geometry.repair.pipeline import mend

__all__ = ["mend"]
