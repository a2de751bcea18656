"""One declaration gives a setting its check, option, link and place in a scenario file."""

import pytest

from reliefplan import InputError
from reliefplan.cli import main
from reliefplan.model.declaration import Text
from reliefplan.model.scenario import SETTINGS
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json
from tests.examples import bundled
from tests.settings import change_of

every_setting = pytest.mark.parametrize("name", SETTINGS)


@every_setting
def test_it_comes_back_from_a_link_and_from_a_file(name):
    scenario = bundled("mbayene", **change_of(name))
    value, kind = scenario.setting(name), SETTINGS[name].kind
    assert value != SETTINGS[name].default
    assert kind.from_text(kind.to_text(value)) == value
    assert scenario_from_json(scenario_to_json(scenario).encode(), "saved.json") == scenario


@every_setting
def test_it_has_an_option_that_explains_it(name):
    (option,) = (each for each in main.commands["plan"].params if each.name == name)
    assert "--" + name.replace("_", "-") in option.opts
    assert SETTINGS[name].label in option.help


@pytest.mark.parametrize("name", [n for n in SETTINGS if not isinstance(SETTINGS[n].kind, Text)])
def test_a_bad_value_is_refused_by_the_name_that_the_planner_sees(name):
    with pytest.raises(InputError) as refusal:
        bundled("mbayene", **{name: "nonsense"})
    assert SETTINGS[name].label in str(refusal.value) or "no candidate site" in str(refusal.value)


def test_a_number_too_large_for_a_float_is_refused_like_any_other():
    with pytest.raises(InputError, match="Most centres"):
        bundled("mbayene", max_centres=10**400)
