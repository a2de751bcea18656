import os
import sys
import tempfile

import pytest

from reliefplan.language import set_language


def pytest_collection_modifyitems(config, items):
    """Tracing for coverage would double the time of the long tests."""
    if config.getoption("cov_source", None):
        for item in items:
            if item.get_closest_marker("slow") or item.path.parent.name == "browser":
                item.add_marker(pytest.mark.no_cover)


@pytest.fixture(autouse=True, scope="session")
def own_folders_and_no_tiles():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ.update(RELIEFPLAN_CACHE=folder, RELIEFPLAN_DATA=folder, RELIEFPLAN_OFFLINE="1")
        os.environ.update(RELIEFPLAN_KEEP="0")  # without a browser there is no cookie
        yield


@pytest.fixture(autouse=True)
def in_english():
    set_language("en")


@pytest.fixture(autouse=True)
def main_module_restored():
    """Streamlit's harness makes a page the main module, which a spawned process would then run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main
