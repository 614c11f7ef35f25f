"""A table with coordinates."""

import re

import numpy as np
import shapely

from ...errors import InputError
from .. import limits, roles
from ..sheet import Sheet
from ..source import Reading
from .layer import Layer

_NO_PLACE = (999, 9999, 99999)
"""Codes for missing that no degree can be."""


def columns(sheet: Sheet, reading: Reading) -> tuple[str | None, str | None]:
    """Those of x and y, as chosen or as named."""
    x_name = reading.x_column or roles.guess(sheet.frame, "longitude")
    return x_name, reading.y_column or roles.guess(sheet.frame, "latitude")


def read(sheet: Sheet, reading: Reading) -> Layer:
    x_name, y_name = columns(sheet, reading)
    if x_name is None or y_name is None:
        raise InputError(
            "This table has no shapes and no columns named like longitude and latitude. Choose its "
            "coordinate columns, or join it to borders as the table of counts."
        )
    limits.check_regions("The table", len(sheet.frame))
    x, y = (sheet.numbers(name, "a coordinate").to_numpy() for name in (x_name, y_name))
    shapes = shapely.points(np.nan_to_num(x), np.nan_to_num(y))
    in_degrees = re.search(r"lon|lng|経", x_name.lower())
    if in_degrees:
        coded = np.isin(abs(x), _NO_PLACE) | np.isin(abs(y), (*_NO_PLACE, 99))
        if (abs(y[~coded]) <= 90).any():
            x, y = np.where(coded, np.nan, (x, y))
    shapes[np.isnan(x + y)] = None
    if in_degrees and reading.crs is None and (abs(y) > 90).any() and not (abs(x) > 90).any():
        raise InputError(f"{y_name} goes beyond 90°. Longitude and latitude look swapped.")
    is_grid = not in_degrees and not np.nansum(x % 1 + y % 1)
    note = f"The points are placed by columns {x_name} and {y_name}."
    return Layer(shapes, sheet.frame, notes=(note,), planar=is_grid)
