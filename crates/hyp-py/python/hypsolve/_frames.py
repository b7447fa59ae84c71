"""Tables on their way in, as files or frames."""

import os
from typing import Any, TypeAlias

from . import _native
from ._scalars import wrong_type

Table: TypeAlias = str | os.PathLike[str] | Any
"""A CSV, .xlsx, GeoJSON or shape file, or a pandas, GeoPandas or Polars frame. `plan.xlsx#Spring` is one sheet."""


def contents(name: str, table: Table) -> dict[str, object]:
    """A table's bytes, as the native module takes them."""
    if isinstance(table, str | os.PathLike):
        return _native.load_table(os.fsdecode(table))
    own: dict[str, object] = {"name": name, "is_frame": True}
    if hasattr(table, "write_csv"):
        return own | {"bytes": table.write_csv().encode()}
    if not hasattr(table, "to_csv") or not hasattr(table, "columns"):
        raise wrong_type(name, "a path or a data frame", table)
    if hasattr(type(table), "to_crs") and hasattr(table, "geometry"):
        own["system"], table = _system(table.crs), _with_centroids(table)
    # An index that only numbers the rows names nothing, and one that repeats a column would clash with it.
    names = [name for name in table.index.names if name is not None]
    is_label = not any(name in table.columns for name in names) if names else table.index.dtype.kind not in "iu"
    return own | {"bytes": table.to_csv(index=is_label, lineterminator="\n").encode()}


def _system(crs: Any) -> str:
    if crs is None:
        return ""
    code = crs.to_epsg()
    return str(crs.to_wkt()) if code is None else f"EPSG:{code}"


def _with_centroids(layer: Any) -> Any:
    """An area's outline may be megabytes long, and only its centroid counts."""
    centres = [None if shape is None or shape.is_empty else shape.centroid for shape in layer.geometry]
    points = [None if own is None else f"POINT ({own.x!r} {own.y!r})" for own in centres]
    return layer.drop(columns=[layer.geometry.name]).assign(geometry=points)
