import pytest

from reliefplan import behaviour


@pytest.fixture(autouse=True, scope="package")
def compiled_kernels():
    behaviour.warm_up()
