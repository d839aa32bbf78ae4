"""The stored reference values follow from the programs in validation/references."""

import runpy
from pathlib import Path

import pytest
from bodies import KEEL_REFERENCE, MICHELL, PLATE_REFERENCE

FOLDER = Path(__file__).parents[1] / "validation" / "references"


def program(name):
    return runpy.run_path(str(FOLDER / f"{name}.py"))


@pytest.mark.parametrize("depth", PLATE_REFERENCE)
def test_the_vortex_lattice_gives_every_stored_digit_of_the_plate(depth):
    found = program("plate_lattice")["extrapolated"](depth, counts=(12, 24))
    assert found == pytest.approx(PLATE_REFERENCE[depth], abs=5e-5)


@pytest.mark.parametrize("draft", KEEL_REFERENCE)
def test_the_source_panels_give_the_stored_keel(draft):
    """On coarser grids than the program's own, to be quick; the keels study runs those."""
    found = program("keel_sources")["extrapolated"](draft, counts=(5, 7))
    assert found == pytest.approx(KEEL_REFERENCE[draft], rel=0.005)


@pytest.mark.parametrize("froude", MICHELL)
def test_the_quadrature_gives_every_stored_digit_of_michells_integral(froude):
    found = program("wigley_michell")["wave_resistance"](froude)
    assert 1000 * found == pytest.approx(MICHELL[froude], abs=5e-4)
