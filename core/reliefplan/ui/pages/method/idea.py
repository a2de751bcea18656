"""The model in plain words, on a live example, and in formulas."""

import numpy as np
import streamlit as st

from reliefplan.analysis.evaluation import flows_with_capacities
from reliefplan.language import _, number
from reliefplan.model import Area, Flows, Scenario, Site, Village
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import words
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot

_NEAR_KM = 2
_NEAR_RATIONS = 300
_FAR_RATIONS = 600


def show() -> None:
    text.lead(
        _("People weigh the walk against the share that they will get in the crowd."),
        _(
            "A crowded centre sends some on to a farther one, and the rest stay home, until nobody "
            "can do better by changing. Traffic planners call this a Wardrop equilibrium."
        ),
    )
    st.subheader(_("Try it: one village, two centres"), anchor=False)
    _example()
    st.subheader(_("The aims"), anchor=False)
    _aims()
    st.subheader(_("The formulas"), anchor=False)
    _formulas()
    st.subheader(_("What the model leaves out"), anchor=False)
    for omission in (
        _(
            "Supply transport: bringing stock to a centre costs nothing, unless you add it to the "
            "site's cost."
        ),
        _("Queues: a crowd shrinks each share, but nobody waits or is turned away."),
        _("Security, and all else that makes a place or a path hard for some people."),
        _(
            "Real paths: walks are straight lines times a detour factor, unless you give "
            "roads or distances."
        ),
        _(
            "Imperfect knowledge: everyone is taken to know each centre's crowd, and to judge "
            "alike."
        ),
    ):
        text.paragraph(f"•  {omission}")


def _aims() -> None:
    for title, explanation in (
        (
            _("Most need met: the thesis's aim"),
            _(
                "Each site holds a given stock, and the plan leaves the least need uncovered. "
                "Walks do not count, so two plans that hand out all their stock are equally good."
            ),
        ),
        (
            _("Balanced: Reliefplan's own"),
            _(
                "Among the plans that meet nearly as much need, it has the least hardship. That "
                "is what people lack of a full ration at the door, counting the worst-off most."
            ),
        ),
        (
            _("Sized: Reliefplan's own"),
            _(
                "It chooses the sites with the shortest walks, then sends each the stock for the "
                "people nearest to it. Every centre then gives the same share, so a farther one "
                "offers nothing more, and nobody has a reason to walk past a centre. That is why "
                "it hardly depends on how people choose."
            ),
        ),
        (
            _("Sized, with a register"),
            _(
                "People do not choose: each village is registered at one centre, and everyone gets "
                "the same share. The equilibrium is then the check. It tells which centres would "
                "run out if people ignored the register."
            ),
        ),
    ):
        text.caption(title)
        text.paragraph(explanation)


def _example() -> None:
    with st.container(key="pair-example"):
        controls, picture = st.columns([2, 3])
    with controls:
        people = widgets.remembered(
            st.slider,
            _("People in the village"),
            "crowd",
            1000,
            min_value=100,
            max_value=4000,
            step=50,
            format="localized" if widgets.browser_speaks_our_language() else "%d",
        )
        far_km = widgets.remembered(
            st.slider, _("Walk to the far centre (km)"), "far-centre", 10, min_value=3, max_value=30
        )
        text.note(
            _(
                "The near centre is {walk} away and holds {near} rations. The far one holds {far}.",
                walk=words.km(_NEAR_KM),
                near=number(_NEAR_RATIONS),
                far=number(_FAR_RATIONS),
            )
        )
    sites = [
        Site("near", _("Near centre"), capacity=_NEAR_RATIONS),
        Site("far", _("Far centre"), capacity=_FAR_RATIONS),
    ]
    area = Area("", [Village("village", "", people)], sites, np.array([[_NEAR_KM, far_km]]))
    options = _options(flows_with_capacities(Scenario(area), area.site_index), [_NEAR_KM, far_km])
    with picture:
        bars = [(name, count, words.people(count)) for name, count, *_rest in options.rows]
        plot(chart_parts.bar_chart(_("People"), bars), _("Where they go"), key="example")
    text.table(options)
    text.note(_("Every option that people take is worth the same, and no other is worth more."))


def _options(flows: Flows, walks: list[float]) -> Table:
    reach = flows.problem.assumptions.reach_km
    columns = [
        Column(_("Option")),
        Column(_("People"), "count"),
        Column(words.with_unit(_("Walk"), "km"), "km"),
        Column(_("Share of a ration"), "share"),
        Column(_("Worth: {reach} × share − walk", reach=words.km(reach)), "km"),
    ]
    rows = [
        (site.name, arrivals, walk, share, reach * share - walk)
        for site, arrivals, walk, share in zip(
            flows.problem.area.sites, flows.arrivals, walks, flows.share, strict=True
        )
    ]
    return Table(columns, [*rows, (_("Stay home"), flows.at_home[0], 0, 0, 0)])


def _formulas() -> None:
    for explanation, formula in (
        (
            _("Centre j holds δ units. If F people come, who each need b, each gets the share s:"),
            r"s_j = \min\left(1,\ \frac{\delta_j}{b\,F_j}\right)",
        ),
        (
            _(
                "From village k, with a walk of a, that centre is worth w, and staying home is "
                "worth 0. R is the longest walk for a full ration. The thesis derives it from a "
                "shortage price p and a travel weight α:"
            ),
            r"w_{kj} = R\,s_j - a_{kj} \qquad R = \frac{p\,b}{\alpha}",
        ),
        (
            _(
                "At equilibrium, everyone takes an option of the highest worth. These flows f "
                "minimise a convex function, in which H people stay home and a centre can fully "
                "serve c = δ / b:"
            ),
            r"\sum_{k,j} a_{kj} f_{kj} + R\,H"
            r"+ R \sum_{j\,:\,F_j > c_j} \left(F_j - c_j - c_j \ln\frac{F_j}{c_j}\right)",
        ),
        (
            _(
                "A plan is judged by its cost and by the need U that it leaves uncovered, where d "
                "people live in each village. The front holds the plans that no other beats in "
                "both."
            ),
            r"U = b \sum_k d_k - \sum_j \min(\delta_j,\ b\,F_j)",
        ),
        (
            _(
                "A person's net ration n is their share less what the walk takes out of them, and "
                "0 at home. Hardship runs from 0, a full ration at every door, to 1, nothing:"
            ),
            r"n = \max\left(0,\ s_j - \frac{a_{kj}}{R}\right) \qquad "
            r"h = \sqrt{\operatorname{mean}\,(1 - n)^2}",
        ),
    ):
        text.paragraph(explanation)
        st.latex(formula)
