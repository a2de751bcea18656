"""The nearest-centre model of Tricoire, Graf and Gutjahr, kept up to date as centres change.

It uses the forest's arrays in a simpler way. A village's parent is its centre, its level the walk
in km and its flow the people who go. A centre's flow is its arrivals.
"""

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.behaviour.forest import Forest
from reliefplan.behaviour.network import FULL_TURNOUT_KM, Network


@large_kernel
def reassign(network: Network, forest: Forest, site: int) -> None:
    """Move the villages that are affected after a site has been marked open, or closed."""
    for arc in range(network.first_arc[site], network.first_arc[site + 1]):
        village, km = network.arc_end[arc], network.arc_length[arc]
        centre, walk = forest.parent[village], forest.level[village]
        if not forest.is_open[site]:
            if centre == site:
                _send_to_nearest(network, forest, village)
        elif centre == network.ground or km < walk or (km == walk and site < centre):
            _send(network, forest, village, site, km)


@kernel
def _send_to_nearest(network: Network, forest: Forest, village: int) -> None:
    for arc in range(network.first_arc[village], network.first_arc[village + 1]):
        if forest.is_open[network.arc_end[arc]]:
            _send(network, forest, village, network.arc_end[arc], network.arc_length[arc])
            return
    _send(network, forest, village, network.ground, 0.0)


@kernel
def _send(network: Network, forest: Forest, village: int, centre: int, km: float) -> None:
    people = network.size[village] * (1.0 if km <= FULL_TURNOUT_KM else 0.5)
    forest.flow[forest.parent[village]] -= forest.flow[village]
    forest.flow[centre] += people
    forest.parent[village], forest.level[village], forest.flow[village] = centre, km, people
