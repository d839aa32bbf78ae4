import json
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from panelsolver.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=15,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def cli(capfd):
    """Run the command line in this process; `rows` and `warnings` are there with --json."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        done = SimpleNamespace(status=stop.value.code, out=out, err=err)
        if "--json" in arguments and done.status == 0:
            done.document = json.loads(out, parse_constant=pytest.fail)
            done.rows, done.warnings = done.document["results"], done.document["warnings"]
        return done

    return run
