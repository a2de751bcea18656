import pytest

from reliefplan import optimise


@pytest.fixture(autouse=True, scope="package")
def compiled_kernels():
    optimise.warm_up()
