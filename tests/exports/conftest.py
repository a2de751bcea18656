import pytest

import reliefplan


@pytest.fixture
def exported(tmp_path):
    def export(scenario, extension, **options):
        path = tmp_path / f"plan{extension}"
        reliefplan.export(scenario, path, **options)
        return path

    return export
