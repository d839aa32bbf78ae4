"""The methods, a folder for each family. Each family's `__init__` registers its own."""

from importlib import import_module

from panelsolver.methods.registry import Method, register, unregister

__all__ = ["Method", "register", "unregister"]

# In the order in which `--method all` runs them.
for _family in ("panel", "waves", "slender", "empirical"):
    import_module(f"{__name__}.{_family}")
