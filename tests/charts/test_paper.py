"""Figures at their printed size."""

from dataclasses import replace
from itertools import combinations

import geopandas
import numpy as np
import pytest
import shapely
from matplotlib.patches import FancyBboxPatch
from pyproj import Geod

import core
from charts import greyscale, images
from charts.catalog import figures
from charts.forest import forest
from charts.maps.canvas import canvas_of_places
from charts.maps.choropleth import Choropleth
from charts.maps.classes import classify
from charts.plot import NO_DATA, AtRisk, Axis, Plot, Series, color, count_axis
from charts.to_plotly import to_plotly
from core.estimate import Estimate
from tests.charts.printing import faults, on_paper, pixels, words_on

LONG = "Socio-economic position of the household in early childhood"
NAMES = [
    LONG,
    "maternal_smoking_during_the_first_trimester",
    "喫煙と飲酒の習慣および運動不足の程度",
]


def figure_of(kind, name, **options):
    return figures(core.run(core.analysis({"kind": kind, **options})))[name]


def curves():
    ticks = {float(x): f"{x:,}" for x in range(0, 4_000, 500)}
    rows = [(name, [f"{10**6 - x:,.0f}" for x in ticks]) for name in NAMES]
    series = [Series("line", [0, 3_500], [i, 9], color(i), name) for i, name in enumerate(NAMES)]
    axes = Axis(LONG * 2, (0, 3_500), ticks), Axis(LONG * 2)
    return Plot(LONG * 3, series, *axes, at_risk=AtRisk(list(ticks), rows))


def wide_forest():
    rows = [(name, Estimate(1234.5, 0.00123, 98765, "", 0.95)) for name in NAMES]
    counts = {f"{x} cases/time": ["12,345/1,234,567"] * 3 for x in ("Exposed", "Unexposed")}
    return forest(LONG, rows, "Rate ratio", counts=counts)


def named_rows():
    ticks = {float(row): f"{NAMES[row % 3][:44]} {row}" for row in range(12)}
    return Plot("", [Series("points", range(12), range(12))], y=Axis(ticks=ticks), height=200)


def diagram():
    nodes = " ".join(f'"{name}" [pos="{x},0"]' for x, name in enumerate([*NAMES, "a", "b"]))
    return figure_of("dag", "dag_diagram", text=f'dag {{ {nodes} "{LONG}" -> b }}')


def squares(west, south, side, crs):
    boxes = [
        shapely.box(west + i * side, south, west + (i + 1) * side, south + side) for i in (0, 1)
    ]
    canvas = canvas_of_places(geopandas.GeoDataFrame(geometry=boxes, crs=crs))
    legend = [(color(0), LONG), (color(1), "b")]
    return Choropleth(LONG, canvas, np.arange(2), np.arange(2), legend)


HARD = [curves, wide_forest, named_rows, diagram, lambda: squares(0, 0, 1, None)]


@pytest.mark.parametrize("columns", [1, 2])
@pytest.mark.parametrize("make", HARD)
def test_long_words_are_never_small_clipped_or_on_each_other(make, columns):
    assert faults(on_paper(make(), columns)) == []


@pytest.mark.parametrize("make", HARD)
def test_greyscale_has_no_colour(make):
    figure = make()
    assert np.ptp(pixels(figure), axis=2).any()
    assert not np.ptp(pixels(on_paper(figure, grey=True)), axis=2).any()


def test_in_grey_each_series_has_a_look_of_its_own():
    def looks(mark, read):
        series = [Series(mark, [0, 1], [1, 2], color(i), str(i)) for i in range(7)]
        with images.drawn(on_paper(Plot("", series), grey=True)) as page:
            return {read(x) for x in page.legends[0].legend_handles}

    assert len(looks("line", lambda x: str(x._unscaled_dash_pattern))) == 7
    assert len(looks("points", lambda x: x.get_marker())) == 7
    assert len(looks("bars", lambda x: (x.get_facecolor(), x.get_hatch()))) == 7


@pytest.mark.parametrize("palette", ["RdBu", "PuOr", "BrBG"])
@pytest.mark.parametrize("count", [3, 4, 7, 9])
def test_a_diverging_scale_keeps_its_sides_in_grey(palette, count):
    values = np.geomspace(0.1, 10, 99)
    classes, legend = classify(values, "auto", count, palette, is_ratio=True)
    *fills, no_data = greyscale.scale([x for x, _ in legend] + [NO_DATA], NO_DATA)
    assert len({*fills, no_data}) == count + 1
    assert all(fills[x].hatch for x in classes[values < 0.8])
    assert not any(fills[x].hatch for x in classes[values >= 1])
    shades = [greyscale.lightness(fills[x].color) for x in classes[values >= 1]]
    assert shades == sorted(shades, reverse=True)


def scale_of(figure):
    """The bar's words, and its length as a share of the map's width."""
    with images.drawn(figure) as page:
        bar = next(x for x in page.artists if x.get_gid() == "scale-bar")
        west, _, east, _ = figure.view()
        across = np.ptp(page.axes[0].transData.transform([[west, 0], [east, 0]])[:, 0])
        return page.texts[-1].get_text(), bar.get_window_extent().width / across


@pytest.mark.parametrize(
    ("square", "words", "metres"),
    [
        ((10, 59.9, 0.2, 4326), "5 km", 5e3),
        ((10, -60, 20, 4326), "500 km at 50°S", 5e5),
        ((500_000, 5_000_000, 1_500, 32633), "500 m", 500),
        ((1e6, 2e5, 30_000, 2263), "2 km", 2e3),  # in feet
    ],
)
def test_the_scale_bar_agrees_with_pyproj(square, words, metres):
    figure = squares(*square)
    west, south, east, north = figure.view()
    along = Geod(ellps="WGS84").line_length(np.linspace(west, east, 99), [(south + north) / 2] * 99)
    found, share = scale_of(on_paper(figure, 1))
    assert found == words
    assert share * along == pytest.approx(metres, rel=1e-3)


def test_a_map_with_no_coordinate_system_claims_no_unit():
    found, share = scale_of(squares(700, 40, 30, None))
    assert (found, share) == ("10 in the map's units (unit unknown)", pytest.approx(10 / 60))


@pytest.mark.parametrize("columns", [1, 2])
def test_numbers_at_risk_stand_under_their_ticks(columns):
    with images.drawn(on_paper(curves(), columns)) as page:
        down = page.axes[0].get_yticklabels()
        words = ((x, box) for x, box in words_on(page) if x not in down)
        middles = {x.get_text(): (box[0] + box[2]) / 2 for x, box in words}
        ticks = page.axes[0].get_xticks()
    assert len(ticks) >= 3
    for x in ticks:
        assert middles[f"{10**6 - x:,.0f}"] == pytest.approx(middles[f"{x:,.0f}"], abs=0.3)
    table = to_plotly(curves()).data[-1]
    assert table.xaxis is None and list(table.x[:8]) == list(curves().x.ticks)


@pytest.mark.parametrize("columns", [1, 2])
def test_a_diagrams_names_fit_their_boxes_and_the_boxes_stay_apart(columns):
    with images.drawn(on_paper(diagram(), columns)) as page:
        boxes = [x.get_window_extent() for x in page.artists if isinstance(x, FancyBboxPatch)]
        names = [x.get_window_extent() for x in page.texts[1:]]
    assert len(boxes) == 5
    assert all(box.count_contains(x.corners()) == 4 for box, x in zip(boxes, names, strict=True))
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_an_epidemic_curve_has_touching_bars_and_whole_numbers():
    plot = figure_of("line_list", "epidemic_curve", focus="curve")
    assert set(np.diff(plot.series[0].x)) == {plot.series[0].size}
    assert list(plot.y.ticks) == [0, 2, 4, 6, 8, 10]
    assert list(count_axis("", 1).ticks) == [0, 1]


def test_a_forest_plot_carries_its_counts():
    def first(plot, row=0):
        return {heading: cells[row] for heading, cells in plot.counts.items()}

    # Oswego's vanilla ice cream, and Whickham's and the British doctors' totals, as published.
    cohort = figure_of("line_list", "attack_rates")
    assert first(cohort) == {"Exposed cases/all": "43/54", "Unexposed cases/all": "3/21"}
    assert first(figure_of("line_list", "attack_rates", design="case_control")) == {
        "Cases exposed/all": "43/46",
        "Controls exposed/all": "11/29",
    }
    model = figure_of(
        "line_list", "regression", focus="regression", covariates=["vanilla.ice.cream"]
    )
    assert list(first(model).values()) == ["43/54", "3/21"]
    strata = figure_of("stratified", "stratified_risk_ratio_plot")
    assert [list(first(strata, row).values()) for row in range(3)] == [
        ["139/582", "230/732"],
        ["", ""],
        ["15/285", "12/339"],
    ]
    rates = figure_of("person_time", "person_time_rate_ratio_plot")
    assert list(first(rates).values()) == ["630/142,247", "101/39,220"]
    assert b"<!-- 43/54 -->" in images.svg(cohort)
    assert (0, "43/54") in [(x.y, x.text) for x in to_plotly(cohort).layout.annotations]


def test_a_long_name_takes_two_lines_on_the_page():
    name = to_plotly(wide_forest()).layout.yaxis.ticktext[0]
    assert name.count("<br>") == 1 and name.replace("<br>", " ") == LONG


def test_a_name_too_long_for_two_lines_loses_no_word():
    name = f"{LONG}, in the most deprived fifth of the districts"
    plot = forest("", [(name, Estimate(2, 1, 3, "", 0.95))], "Ratio", counts={})
    assert to_plotly(plot).layout.yaxis.ticktext[0].replace("<br>", " ") == name


def test_a_forest_with_one_blank_row_still_draws():
    plot = forest("", [("", Estimate(np.nan, np.nan, np.nan, "", 0.95))], "Ratio", counts={})
    assert faults(on_paper(replace(plot, title="t"), 1)) == []


def test_an_interval_is_drawn_no_longer_than_it_is():
    with images.drawn(wide_forest()) as page:
        intervals = [
            x for x in page.axes[0].lines if x.get_linestyle() == "-" and len(x.get_xdata()) == 2
        ]
    assert {x.get_solid_capstyle() for x in intervals} == {"butt"}


def test_a_funnels_upper_limits_do_not_fall_where_hardly_a_case_is_expected():
    options = {
        "data.borders": {"sample": "new_york"},
        "scan.replicates": 0,
        "view.focus": "regions",
    }
    plot = figures(core.run(core.suggest("disease_map", options)))["funnel_plot"]
    assert plot.x.limits[0] < 0.01
    for name in ("95% limits", "99.8% limits"):
        assert np.nanmin(next(x.y for x in plot.series if x.name == name)) > 1
