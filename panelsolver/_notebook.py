"""How objects show themselves in a notebook. This is the one reference that runs upward."""

from importlib import import_module


def as_html(shown: object) -> str:
    return import_module("panelsolver.report.notebook").as_html(shown)
