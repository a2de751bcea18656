import pytest

from reliefplan.optimise import sizing


@pytest.fixture(autouse=True, scope="package")
def compiled_sizing():
    sizing.warm_up()
