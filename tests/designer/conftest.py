import shutil

import pytest

from gearcad.designer.running import open_designer
from tests.designs_for_tests import SAMPLES


@pytest.fixture(scope="session")
def _started(tmp_path_factory):
    """One for all tests, since each of its workers takes a second to start."""
    path = tmp_path_factory.mktemp("designer") / "pump.toml"
    shutil.copy(SAMPLES / "oil-pump.toml", path)
    with open_designer(path, browser=False) as designer:
        yield designer, path


@pytest.fixture
def opened_file(_started):
    _, path = _started
    path.unlink(missing_ok=True)
    shutil.copy(SAMPLES / "oil-pump.toml", path)
    return path


@pytest.fixture
def designer(_started, opened_file):
    return _started[0]
