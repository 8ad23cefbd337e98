import gc
import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis would also draw the constants of whichever of our modules are loaded, so that a test's
# examples would depend on the tests before it.
providers.is_local_module_file = lambda path: False
os.environ["GEARCAD_DEBUG"] = "1"
# The help and the usage errors are laid out for the terminal that these describe.
os.environ["COLUMNS"] = "80"
for name in ("TERMINAL_WIDTH", "FORCE_COLOR", "PY_COLORS", "GITHUB_ACTIONS"):
    os.environ.pop(name, None)
# The tests already fill every core, on which the threads of numpy's BLAS would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
pytest.register_assert_rewrite(
    "tests.assembling", "tests.browser", "tests.pumps", "tests.soundness"
)
# The libraries' objects never die, so the collector need not look through them again and again.
gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(capfd):
    """Runs the command line in this process."""
    from gearcad.cli import run

    def call(*arguments):
        capfd.readouterr()
        status = run([str(argument) for argument in arguments])
        return Run(status, *capfd.readouterr())

    return call


@pytest.fixture(scope="module")
def browser():
    """For one module, since no other event loop can run beside Playwright's."""
    from tests.browser import CHROMIUM, chromium

    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH; .ci/run installs it")
    with chromium() as running:
        yield running
