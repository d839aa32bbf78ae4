"""Run the studies and rewrite docs/validation.md. With names, only those sections are rewritten."""

import argparse
import importlib
import re
import warnings
from pathlib import Path

from page import DOCS, Section, SkippedError

import panelsolver as ps

STUDIES = ["exact", "keels", "strut", "wigley", "swept_wing", "tanker", "dtmb5415", "hanocq"]
HEAD = """# Validation

`make validate` writes this page. Every value under "ours" is computed, at default settings unless
said. Each reference is marked as exact, computed or measured, and disagreements stay on the page.
Three studies need other people's meshes, which are not shipped: give their folder as
`make validate HULLS=folder`.
"""


def run(name, hulls):
    study, section = importlib.import_module(f"study_{name}"), Section(name, hulls)
    try:
        study.run(section)
    except SkippedError as missing:
        section.text(f"**Skipped**: `{missing}` was not found in the folder of hulls.")
        print(f"{name}: skipped, since {missing} was not found")
    return f"## {study.__doc__.strip()}\n\n" + "\n\n".join(section.parts) + "\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join(STUDIES))
    parser.add_argument("--hulls", type=Path, help="a folder with the third-party meshes")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", ps.PanelsolverWarning)
    page = DOCS / "validation.md"
    for name in arguments.names or STUDIES:
        print(name, flush=True)
        text = run(name, arguments.hulls)
        marked = re.split(
            r"\n<!-- (\w+) -->\n", page.read_text(encoding="utf-8") if page.exists() else ""
        )
        sections = dict(zip(marked[1::2], marked[2::2], strict=True)) | {name: text}
        body = "".join(f"\n<!-- {key} -->\n{sections[key]}" for key in STUDIES if key in sections)
        page.write_text(HEAD + body, encoding="utf-8")


if __name__ == "__main__":
    main()
