import re

from tests.ui.visiting import centres_on_maps, choose, lead, start, text, type_into, view, warning


def test_a_picked_plan_is_placed_against_the_front_and_a_harmful_centre_is_named():
    app = view(start(area="mbayene", budget="80000", open="1,2,3,8"), "explore", "own")
    assert centres_on_maps(app) == [4]
    choose(app, "Centres of your plan", "Village 4")
    assert "The same money could meet 147 units more of the need" in lead(app)
    assert "The centre at Village 4 makes things worse" in text(app.main)
    assert centres_on_maps(app) == [5]


def test_fairness_names_the_worst_served():
    assert "Ndiakhalane is served worst" in text(view(start(), "explore", "fairness").main)


def test_no_villages_are_called_worst_served_where_all_get_the_same():
    app = view(start(area="mbayene", aim="sized", registered="1"), "explore", "fairness")
    assert "Every village gets" in text(app.main)
    assert not [each for each in app.get("plotly_chart") if each.proto.id.endswith("worst-served")]


def test_a_walk_that_no_plan_allows_names_the_villages_and_own_sites_get_their_stock():
    app = view(start(area="koul", aim="sized"), "explore", "own")
    assert "96.9%" in lead(app)
    type_into(app, "Farthest from a centre (km)", 5)
    assert re.search(r"6\.\d+ km", warning(app))
    type_into(app, "Farthest from a centre (km)", None)
    choose(app, "Centres of your plan", "Koul")
    assert "the 1 centre that you picked" in lead(app)
    assert "Sized plan, with as many centres" in text(app.main)
