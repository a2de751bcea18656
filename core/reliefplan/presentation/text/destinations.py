"""Where each village's people go, in words."""

from reliefplan.language import _, listing, percent
from reliefplan.model import Flows
from reliefplan.presentation.text import words


def nowhere(flows: Flows) -> str:
    """Say what becomes of those who make no trip."""
    return _("stay home") if flows.register is None else _("no centre")


def destinations(flows: Flows) -> list[str]:
    """Return, for each village, where its people go."""
    names = words.site_names(flows.problem.area)
    options: list[list[tuple[float, str]]] = [
        [(at_home, nowhere(flows))] if at_home else [] for at_home in flows.at_home.tolist()
    ]
    for village, site, people, _km in flows.trips():
        options[village].append((people, names[site]))
    return [_shares_of(chosen) for chosen in options]


def _shares_of(options: list[tuple[float, str]]) -> str:
    if len(options) < 2:
        return options[0][1] if options else ""
    total = sum(people for people, _name in options)
    return listing(
        f"{name} ({percent(people / total, 0)})" for people, name in sorted(options, reverse=True)
    )
