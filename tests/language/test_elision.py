import pytest

from reliefplan.language import _, speaking


@pytest.mark.parametrize(
    ("village", "expected"),
    [
        ("Anjouan", "d’Anjouan"),
        ("Équateur {0}", "d’Équateur {0}"),
        ("Koul", "de Koul"),
        ("Ouahigouya", "de Ouahigouya"),
    ],
)
def test_french_drops_the_vowel_of_de_before_a_name_that_starts_with_one(village, expected):
    with speaking("fr"):
        assert _("Road near {village}", village=village) == f"Route près {expected}"
        assert _("Road near {village}").format(village=village) == f"Route près {expected}"
