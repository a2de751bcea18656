"""The Method page: the idea, the formulas, the thesis's solver and what is left out."""

from reliefplan.language import _
from reliefplan.ui.elements import widgets
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.method import frank_wolfe, idea, thesis


def show() -> None:
    views = {
        "idea": (_("The idea"), idea.show),
        "frank-wolfe": (_("Frank-Wolfe, step by step"), frank_wolfe.show),
        "rules": (_("When to stop"), thesis.show_stopping_rules),
        "thesis": (_("The thesis's figures"), thesis.show_figures),
    }
    titles = {name: title for name, (title, _view) in views.items()}
    section, tab = widgets.sections("method-section", titles)
    with tab, explained():
        views[section][1]()
