"""A table with a column of shapes in well-known text."""

import numpy as np
import pandas as pd
import shapely

from ...errors import InputError
from ...wording import listing
from .. import limits
from ..sheet import Sheet
from .layer import Layer
from .projection import epsg

_SRID = r"(?i)^SRID=(\d{1,6});\s*"
_SHAPE = r"(?i)(?:SRID=\d+;\s*)?(?:(?:MULTI)?(?:POLYGON|POINT)|GEOMETRYCOLLECTION) ?[ZM]{0,2} ?[(E]"
_DEEPEST_COLLECTION = 20


def shape_columns(sheet: Sheet) -> dict[str, bool]:
    """The columns of shapes, each with whether they are areas."""
    heads = {
        str(name): texts.dropna().head(20)
        for name, texts in sheet.frame.select_dtypes("str").items()
    }
    return {
        name: bool(head.str.contains("(?i)polygon").any())
        for name, head in heads.items()
        if len(head) and head.str.match(_SHAPE).mean() >= 0.5
    }


def read(sheet: Sheet) -> Layer | None:
    """None if no column holds shapes. Areas are preferred to points."""
    if not (found := shape_columns(sheet)):
        return None
    name = max(found, key=found.__getitem__)
    limits.check_regions("The table", len(sheet.frame))
    texts = sheet.frame[name]
    codes = texts.str.extract(_SRID)[0].dropna().unique()
    if len(codes) > 1:
        raise InputError(f"Column {name} mixes the projections {listing(codes)}. Use one.")
    # The parser calls itself for each collection, and enough of them would end the process.
    is_safe = texts.str.count("(?i)collection") <= _DEEPEST_COLLECTION
    bare = texts.str.replace(_SRID, "", regex=True).where(is_safe)
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkt(bare.to_numpy(object, na_value=None), on_invalid="ignore")
    if (unread := pd.isna(shapes) & texts.notna()).any():
        raise InputError(
            f"The shape in row {unread.idxmax()} of column {name} is incomplete. A spreadsheet "
            "cuts long cells short: export the table again, straight to CSV."
        )
    crs = epsg(int(codes[0])) if len(codes) and int(codes[0]) else None
    return Layer(shapes, sheet.frame.drop(columns=name), crs, (f"The shapes are in {name}.",))
