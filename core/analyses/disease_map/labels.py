"""The labels of a map's columns, which may come from any of its three sources."""

from collections.abc import Iterable

from ...files.labels import Labeller
from ...prepare.loading import labels_of, load_sheet
from .options import MapData


class MapLabels:
    """A name means the table's column before the map's, as it does when the rows are read."""

    def __init__(self, data: MapData) -> None:
        self._data = data

    def column(self, name: str | None) -> str:
        return self._of(name).column(name)

    def columns(self, names: Iterable[str]) -> list[str]:
        return [self.column(name) for name in names]

    def values(self, name: str | None, values: Iterable[str]) -> list[str]:
        return self._of(name).values(name, values)

    def regions(self, names: list[str]) -> list[str]:
        """The names are the map's own, unless the places come from the table alone."""
        data = self._data
        source = data.table if data.borders.is_empty else data.borders
        if data.name not in source.labels.values:
            return names
        return labels_of(source).values(data.name, names)

    def _of(self, name: str | None) -> Labeller:
        data = self._data
        sources = [data.table, data.borders]
        sources.insert(0 if name == data.population else 2, data.populations)
        holders = (x for x in sources if not x.is_empty and name in load_sheet(x).frame)
        return labels_of(next(holders, data.table))
