"""Tables on their way in, as files or frames, and on their way out."""

import json
import os
from collections.abc import Mapping
from importlib import import_module
from typing import Any, Literal, TypeAlias, TypedDict

from ._scalars import optional, text, wrong_type

Table: TypeAlias = str | os.PathLike[str] | Any
"""A CSV, .xlsx or GeoJSON file, or a pandas, GeoPandas or Polars frame. `plan.xlsx#Spring` is one sheet."""

_COORDINATES = {"x", "y", "lat", "lon", "lng", "latitude", "longitude"}


class Reading(TypedDict, total=False):
    """How to read tables, as on the command line.

    Attributes:
        columns: The heading to take for a role, such as `{"demand": "POP2000"}`.
        decimal: The mark before the decimals in files.
        encoding: The encoding of text files.
    """

    columns: Mapping[str, str]
    decimal: Literal["point", "comma"] | None
    encoding: str | None


def pairs(place: str, given: object) -> list[tuple[str, Any]]:
    if not isinstance(given, Mapping):
        raise wrong_type(place, "a mapping from columns", given)
    return [(text(place, key), value) for key, value in given.items()]


def native_tables(tables: Mapping[str, Table | None], reading: Reading) -> dict[str, object]:
    given: dict[str, Any] = {role: table for role, table in tables.items() if table is not None}
    # Distances need all the places in one reference system.
    system = next((table.crs for table in given.values() if _has_geometry(table) and table.crs is not None), None)
    return {
        "sources": {role: _source(role, table, system) for role, table in given.items()},
        "columns": [(role, text("columns", own)) for role, own in pairs("columns", reading.get("columns", {}))],
        "decimal": optional(text, "decimal", reading.get("decimal")),
        "encoding": optional(text, "encoding", reading.get("encoding")),
    }


def _source(role: str, table: Table, system: Any) -> str | tuple[str, bytes]:
    if isinstance(table, str | os.PathLike):
        return os.fsdecode(table)
    if hasattr(table, "write_csv"):
        return role, table.write_csv().encode()
    if not hasattr(table, "to_csv") or not hasattr(table, "columns"):
        raise wrong_type(role, "a path or a data frame", table)
    frame = _with_coordinates(table, system) if _has_geometry(table) else table
    # An index that only numbers the rows names nothing, and one that repeats a column would clash with it.
    names = [name for name in frame.index.names if name is not None]
    is_label = not any(name in frame.columns for name in names) if names else frame.index.dtype.kind not in "iu"
    return role, frame.to_csv(index=is_label, lineterminator="\n").encode()


def _has_geometry(table: Any) -> bool:
    return hasattr(type(table), "to_crs") and hasattr(table, "columns") and hasattr(table, "geometry")


def _with_coordinates(layer: Any, system: Any) -> Any:
    """A line or an area stands at its centroid."""
    layer = layer if layer.crs is None else layer.to_crs(system)
    centres = [None if shape is None or shape.is_empty else shape.centroid for shape in layer.geometry]
    east, north = ("lon", "lat") if layer.crs is not None and layer.crs.is_geographic else ("x", "y")
    stale = [heading for heading in layer.columns if str(heading).lower() in _COORDINATES]
    eastings, northings = ([None if own is None else getattr(own, axis) for own in centres] for axis in "xy")
    return layer.drop(columns=[layer.geometry.name, *stale]).assign(**{east: eastings, north: northings})


def frames(tables: str) -> dict[str, Any]:
    """pandas frames, from the native module's JSON."""
    pandas = import_module("pandas")
    return {name: pandas.DataFrame(dict(columns)) for name, columns in json.loads(tables)}
