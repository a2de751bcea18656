from tests.ui.visiting import choose, field, lead, row, start, text, traces, type_into, view


def test_compare_and_the_stress_test_take_the_sized_plan():
    app = view(start(area="koul", aim="sized", max_centres="9"), "compare")
    assert "802 units uncovered if people weigh the crowd, and 960" in lead(app)
    assert "Aim: Sized" in lead(view(app, "sensitivity"))
    assert "would go from 802 to" in text(view(app, "sensitivity", "stress").main)
    assert "Budget by budget" not in [tab.label for tab in view(app, "compare").tabs]


def test_another_assumption_gets_a_front_for_each_of_its_values():
    app = view(start(area="mbayene"), "sensitivity")
    assert len(traces(app, "fronts")) == 3
    choose(app, "Assumption to vary", "Capacity per resident")
    assert len(traces(app, "fronts")) == 4
    assert "45,480" in row(app, "Capacity per resident 3")


def test_without_errors_in_the_populations_a_stressed_plan_does_as_planned():
    app = view(start(area="mbayene"), "sensitivity", "stress")
    assert row(app, "Each village off")[1:5] != ["154"] * 4
    type_into(app, "Populations may be off by (%)", 0)
    assert row(app, "Each village off")[1:5] == ["154"] * 4
    assert "The hardest centre to lose is Village 8" in text(app.main)


def test_people_stay_home_once_the_example_is_crowded_and_far():
    app = view(start(), "method")
    assert row(app, "Stay home")[1] == "0"
    for slider in "Walk to the far centre (km)", "People in the village":
        type_into(app, slider, int(field(app, slider).max))
    assert row(app, "Stay home")[1] == "379"  # 300 rations are worth 2 km to 300 × 24.14 / 2 people


def test_the_method_is_set_against_the_thesis():
    app = start()
    assert "The exact answer is 1,119.49 units" in text(view(app, "method", "frank-wolfe").main)
    assert "The exact front has 69 plans" in text(view(app, "method", "rules").main)
    assert "Different" in " ".join(row(view(app, "method", "thesis"), "21.14"))
