"""What the two downloadable county tables have in common."""

import csv
import io

import pandas as pd

from ..errors import InputError
from ..files import limits
from ..files.numbers import BLANKS
from ..files.source import DataFile
from ..files.text import decode
from ..wording import listing
from . import http
from .settings import Service
from .snapshot import numbers


def download(service: Service, path: str) -> DataFile:
    def read(reply: http.Reply) -> bytes:
        if reply.status != 200:
            raise http.Refused("the file has moved, or may not be fetched by programs")
        if b"fips" not in reply.content[:200_000].lower() or reply.content.lstrip()[:1] == b"<":
            raise http.Refused("the reply is not the county table")
        return reply.content

    return DataFile(name=path.rpartition("/")[2], content=http.get(service, path, {}, read))


def lines(file: DataFile) -> list[list[str]]:
    limits.check_size(file.name, len(file.content))
    if file.content.startswith(b"PK"):
        raise InputError(f"{file.name} is a workbook or an archive. Upload the CSV file.")
    text, _ = decode(file.name, file.content, None)
    try:
        return [line for line in csv.reader(io.StringIO(text, newline="")) if any(line)]
    except csv.Error:
        raise InputError(f"{file.name} is not a CSV file. Upload it as downloaded.") from None


def table(name: str, header: list[str], body: list[list[str]]) -> tuple[pd.DataFrame, list[str]]:
    """The rows, and a warning for each column that a namesake contradicts."""
    if any(len(line) != len(header) for line in body):
        raise InputError(f"{name} is cut short or has uneven rows. Download it again.")
    frame = pd.DataFrame(body, columns=[column.strip() for column in header], dtype=object)
    repeated = frame.columns.duplicated()
    warnings = [
        f"Several columns are named {column}, and they differ. Only the first was read."
        for column in frame.columns[repeated].unique()
        if column and len(frame[column].T.drop_duplicates()) > 1
    ]
    return frame.loc[:, ~repeated], warnings


def county_codes(name: str, written: pd.Series) -> tuple[pd.Series, list[str]]:
    codes = written.astype("str").str.strip()
    if len(odd := codes[~codes.str.fullmatch(r"\d{1,5}")]):
        raise InputError(
            f"{name} has codes that are no county's, such as “{odd.iloc[0]}”. Use the file of "
            "counties, not that of census tracts."
        )
    padded = codes.str.zfill(5)
    if padded.duplicated().any():
        twice = listing(padded[padded.duplicated()].unique())
        raise InputError(f"{name} repeats the counties {twice}. Use one edition, as downloaded.")
    short = int((codes != padded).sum())
    return padded, [f"Put the leading zero back on {short:,} FIPS codes."] * bool(short)


def amounts(name: str, cells: pd.Series) -> pd.Series:
    try:
        return numbers(cells.mask(cells.isin(BLANKS), ""))
    except ValueError:
        raise InputError(
            f"Column {cells.name} of {name} holds text among its numbers. Use the file as "
            "downloaded."
        ) from None


def has_planning_regions(codes: pd.Series) -> bool:
    """Connecticut's, which replaced its counties in 2022."""
    return bool(codes.str.startswith("091").any())


def connecticut(codes: pd.Series) -> list[str]:
    line = "Connecticut appears as planning regions, which match no table of its former counties."
    return [line] * has_planning_regions(codes)
