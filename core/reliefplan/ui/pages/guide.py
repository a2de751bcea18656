"""The guided tour: the thesis's exercise on today's Koul, and a sized plan to end on."""

import streamlit as st

from reliefplan.aims import MOST_NEED_MET, SIZED
from reliefplan.aims.judgement import claim_of
from reliefplan.analysis.against_front import standing
from reliefplan.analysis.comparison import under_both
from reliefplan.analysis.evaluation import (
    choose,
    flows_with_capacities,
    outcome_as_made,
    outcome_of,
    picked_outcome,
)
from reliefplan.language import N_, _, amount, number, percent
from reliefplan.model import Scenario
from reliefplan.planning import questions
from reliefplan.planning.bundled_results import as_it_opens
from reliefplan.presentation.charts import comparison_charts
from reliefplan.presentation.charts.front_chart import front_chart
from reliefplan.presentation.tables import comparison_tables, plans_side_by_side
from reliefplan.presentation.text import (
    amounts,
    comparison_text,
    fairness_text,
    key_figures,
    sentences,
    words,
)
from reliefplan.presentation.text.caveats import caveats
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.background.shown_front import whole_front
from reliefplan.ui.elements import maps, text, widgets
from reliefplan.ui.elements.plots import plot
from reliefplan.ui.pages.compare.behaviours import comparison_for, under_each_behaviour
from reliefplan.ui.shell import navigation


def _exercise() -> Scenario:
    """Return Koul as bundled, so that a whole room sees the same figures."""
    return as_it_opens("koul")


def _guess() -> tuple[str, ...]:
    return state.visit().tour_guess


def _set_guess(sites: tuple[str, ...]) -> None:
    state.visit().tour_guess = sites


def _pick(scenario: Scenario) -> None:
    flows = flows_with_capacities(scenario, _guess())
    text.lead(
        _(
            "Koul's {people} need food, and you have {budget}. Click the squares to open centres.",
            people=words.people(scenario.problem.people.sum()),
            budget=amount(scenario.budget or 0),
        ),
        _("A centre in a larger village holds more and costs more."),
    )
    with st.container(key="pair-tour"):
        left, right = st.columns([5, 3])
    with left:
        maps.show_map(
            scenario,
            flows,
            None,
            key="tour-map",
            height=500,
            on_site=lambda site: _set_guess(tuple(sorted(set(_guess()) ^ {site}))),
        )
    with right:
        left_over = (scenario.budget or 0) - flows.cost
        text.figures(
            [
                (_("Cost"), amount(flows.cost), words.centres(len(flows.open))),
                (
                    _("Left to spend") if left_over >= 0 else _("Over budget"),
                    amount(abs(left_over)),
                    "",
                ),
            ]
        )
        prices = zip(words.site_names(scenario.area), scenario.problem.cost, strict=True)
        widgets.site_picker(
            _("Or choose from the list"),
            "guess",
            _guess(),
            _set_guess,
            area=scenario.area,
            names=[f"{name} · {amount(cost)}" for name, cost in prices],
        )
        text.note(" ".join(caveats(scenario.area)))


def _crowds(scenario: Scenario) -> None:
    outcome = picked_outcome(scenario, flows_with_capacities(scenario, _guess()))
    text.lead(
        sentences.recommendation(outcome),
        _("People do not just walk to the nearest centre: they go farther to avoid a crowd."),
    )
    text.figures(key_figures.key_figures(outcome))
    maps.show_map(scenario, outcome.flows, outcome.measures, key="tour-crowds", height=450)
    text.paragraph(fairness_text.finding(outcome))


def _best(scenario: Scenario) -> None:
    if (front := whole_front(scenario)) is None:
        return
    yours, best = (
        picked_outcome(scenario, flows_with_capacities(scenario, _guess())),
        outcome_of(scenario, choose(scenario, front)),
    )
    text.headline(sentences.recommendation(best), claim_of(scenario, best.plan))
    said = _(
        "The map shows that plan. On the chart, each dot is the best plan for its cost, and the "
        "star is yours, which meets {share}.",
        share=percent(yours.measures.need_met),
    )
    place = standing(front, yours.plan.cost, yours.plan.uncovered)
    if place.extra_need_met or place.saving:
        said += " " + sentences.verdict(scenario, place)
    text.paragraph(said)
    with st.container(key="pair-tour-best"):
        left, right = st.columns([4, 5])
    with left:
        chart = front_chart(scenario, front, yours.plan, knee=False, height=450)
        plot(chart, _("Cost against uncovered need"), key="tour-front")
    with right:
        maps.show_map(scenario, best.flows, best.measures, key="tour-best", height=450)
    plans = [(_("Your plan"), yours), (_(MOST_NEED_MET.name), best)]
    text.table(plans_side_by_side.side_by_side(plans), tall=True, even=True)


def _nearest(_koul: Scenario) -> None:
    """In Koul the wrong assumption does little harm, so show the thesis's own case."""
    scenario = as_it_opens("mbayene")
    plans = []
    for each in under_both(scenario):
        if (front := whole_front(each)) is None:
            return
        plans.append(outcome_as_made(scenario, choose(each, front)))
    for_crowds, for_nearest = plans
    text.lead(
        _(
            "In the thesis's Mbayene, with {budget}, a planner who expects everyone to go to the "
            "nearest centre opens the wrong ones.",
            budget=amount(scenario.budget or 0),
        ),
        _(
            "If people weigh the crowd, that plan leaves {wrong} uncovered, where {right} was "
            "possible.",
            wrong=amounts.supply(for_nearest.plan.uncovered, scenario),
            right=amount(for_crowds.plan.uncovered),
        ),
    )
    views = [(_("Nearest-centre plan"), for_nearest), (_("Equilibrium plan"), for_crowds)]
    maps.map_grid(views, "tour-nearest")
    text.note(" ".join(caveats(scenario.area)))


def _comparison(scenario: Scenario) -> None:
    if (comparison := comparison_for(scenario, "tour-comparison")) is None:
        return
    text.paragraph(_("Back in Koul, either assumption may be the wrong one."))
    text.lead(
        comparison_text.finding(scenario, comparison), comparison_text.caution(scenario, comparison)
    )
    plot(
        comparison_charts.comparison_chart(scenario, comparison),
        _("Uncovered need"),
        key="tour-bars",
    )
    text.table(comparison_tables.comparison_table(scenario, comparison))
    text.paragraph(
        comparison_text.cautious_finding(scenario, comparison)
        + " "
        + _("Which would you choose? What do you know of how people here decide?")
    )


def _sized(scenario: Scenario) -> None:
    if (front := whole_front(scenario)) is None:
        return
    given = outcome_of(scenario, choose(scenario, front))
    sizing = scenario.with_settings(**SIZED.chosen_by, max_centres=len(given.plan.open))
    plan = shown_plan.answer(
        "tour-sized", _("Choosing the sites"), questions.sized(sizing), patient=True
    )
    if plan is None:
        return
    sized = outcome_of(sizing, plan)
    _crowded, (_title, if_nearest) = under_each_behaviour(scenario, "", plan.open, plan.stocks)
    text.lead(
        _(
            "With the stock for its nearest people sent to each, {centres} meet {share} of the "
            "need, and the mean walk falls from {was} to {now}.",
            centres=words.centres(len(plan.open)),
            share=percent(sized.measures.need_met),
            was=words.km(given.measures.everyone.mean_km),
            now=words.km(sized.measures.everyone.mean_km),
        ),
        _(
            "All centres give the same share, so it hardly matters how people choose: {crowd} "
            "uncovered if they weigh the crowd, and {nearest} if they go to the nearest.",
            crowd=amounts.supply(plan.uncovered, scenario),
            nearest=amount(if_nearest.plan.uncovered),
        ),
    )
    maps.map_grid([(_(MOST_NEED_MET.name), given), (_(SIZED.name), sized)], "tour-sized")
    text.paragraph(_("The earlier steps follow the thesis. The sized plan is Reliefplan's own."))
    with st.container(horizontal=True):
        if st.button(_("Explore Koul freely")):
            state.visit().area_key = "koul"
            navigation.go_to("explore")
        if st.button(_("Bring your own villages")):
            navigation.go_to("data")


_STEPS = (
    (N_("Where would you open centres?"), _pick),
    (N_("Where do people go?"), _crowds),
    (N_("What could the budget achieve?"), _best),
    (N_("What if we had assumed the nearest centre?"), _nearest),
    (N_("Which plan would you defend?"), _comparison),
    (N_("What if we size the centres?"), _sized),
)


def show() -> None:
    visit = state.visit()
    title, step = _STEPS[visit.tour_step]
    with st.container(horizontal=True, vertical_alignment="center"):
        heading = _(
            "Step {step} of {steps}: {title}",
            step=number(visit.tour_step + 1),
            steps=number(len(_STEPS)),
            title=_(title),
        )
        st.header(heading, anchor=False)
        for label, key, target in (_("Back"), "back", -1), (_("Next"), "onward", 1):
            st.button(
                label,
                key=f"tour-{key}",
                type="primary" if target > 0 else "secondary",
                on_click=setattr,
                args=[visit, "tour_step", visit.tour_step + target],
                disabled=not (0 <= visit.tour_step + target < len(_STEPS) and _guess()),
            )
    with st.container(key=f"tour-step-{visit.tour_step}"):
        step(_exercise())
