import os
import tempfile

import pytest

from reliefplan.language import set_language


@pytest.fixture(autouse=True, scope="session")
def own_folders_and_no_tiles():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ.update(RELIEFPLAN_CACHE=folder, RELIEFPLAN_DATA=folder, RELIEFPLAN_OFFLINE="1")
        os.environ.update(RELIEFPLAN_KEEP="0")  # without a browser there is no cookie
        yield


@pytest.fixture(autouse=True)
def in_english():
    set_language("en")
