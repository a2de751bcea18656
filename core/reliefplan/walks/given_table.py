"""Walks from a table of distances."""

from dataclasses import dataclass

from reliefplan.model.values import Floats, Indices


@dataclass(frozen=True, eq=False)
class GivenTable:
    km: Floats
    """A row for each village and a column for each site."""

    def to_sites(self, sites: Indices) -> Floats:
        return self.km[:, sites]

    def to_nearest_site(self) -> Floats:
        return self.km.min(axis=1)
