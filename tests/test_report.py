import csv
import html
import os
import re
import shutil
import subprocess

import pytest
from bodies import box

import panelsolver as ps

NAME = "=<img src=x onerror=document.title='owned'>&.stl"
BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
# Drags the view as a pointer would, and writes what came of it into the page.
PROBE = """<script>
const before = canvas.toDataURL();
const inked = pen.getImageData(0, 0, 1100, 480).data.filter((value, i) => i % 4 == 3 &&
value).length;
canvas.dispatchEvent(new PointerEvent("pointerdown", {clientX: 100, clientY: 100}));
window.dispatchEvent(new PointerEvent("pointermove", {clientX: 220, clientY: 130}));
setTimeout(() => {
  const whole = [...document.images].every((image) => image.naturalWidth > 0);
  document.body.dataset.probe = [inked > 20000, canvas.toDataURL() != before, whole,
  document.images.length];
}, 500);
</script>"""


@pytest.fixture
def report(cli, tmp_path):
    ps.write(ps.shapes.wigley(panels=600), tmp_path / NAME)
    assert cli("solve", tmp_path / NAME, "--leeway", 6, "--out", tmp_path / "out").status == 0
    return tmp_path / "out" / "report.html"


@pytest.mark.skipif(BROWSER is None, reason="no Chromium on the path")
def test_the_report_in_a_browser(report, tmp_path):
    page = report.read_text()
    assert not re.search(r"(src|href)=\"(?!data:)", page)
    report.write_text(page + PROBE)
    flags = "headless disable-gpu disable-quic no-first-run"
    flags += " disable-background-networking disable-component-update"
    flags += " disable-sync dump-dom virtual-time-budget=3000" + " no-sandbox" * (os.geteuid() == 0)
    command = [
        BROWSER,
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", report.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    assert 'data-probe="true,true,true,2"' in shown
    assert html.unescape(re.search("<h1>(.*?)</h1>", shown)[1]) == NAME
    assert "may ventilate" in shown


def test_text_stays_text_in_csv():
    from panelsolver.io.results import results_csv

    _, line = csv.reader(results_csv([{"a": NAME, "b": -1.5}]).splitlines())
    assert line == ["1", f"'{NAME}", "-1.5"]


def test_bodies_and_results_show_themselves_in_a_notebook():
    body = ps.repair(box(4, 1, -0.5, 0.5), "<b>barge")
    for shown in (body, ps.solve(body, panels=300), ps.hydrostatics(body)):
        page = shown._repr_html_()
        assert "&lt;b&gt;barge" in page
        assert "<b>" not in page
        assert "canvas" in page


def test_a_report_holds_only_the_pictures_of_its_own_run(cli, tmp_path):
    cli("foil", "0012", "--out", tmp_path)
    (tmp_path / "other.png").write_bytes((tmp_path / "polar.png").read_bytes())
    os.utime(tmp_path / "other.png", (4e9, 4e9))  # as if another run had just drawn it
    cli("foil", "2412", "--out", tmp_path)
    assert re.findall('<img alt="(.*?)"', (tmp_path / "report.html").read_text()) == [
        "polar",
        "pressure",
    ]
