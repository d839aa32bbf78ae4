"""The manual's examples run. Blocks marked `console` need a user's own files, and are left out."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture(autouse=True)
def beside_the_samples(tmp_path, monkeypatch):
    for name in ("meshes", "validation"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "line", [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
)
def test_commands(cli, line):
    done = cli(*shlex.split(line)[1:])
    assert done.status == 0, done.err
    assert done.out


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_python(page, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert "nan" not in capsys.readouterr().out


def test_the_case_file(cli, tmp_path):
    (tmp_path / "case.toml").write_text(blocks(ROOT / "docs" / "reference.md", "toml")[0])
    assert len(cli("sweep", "case.toml", "--json").rows) == 14


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
