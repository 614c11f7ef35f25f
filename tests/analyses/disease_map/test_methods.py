"""The scans, limits and smoothers, as the page offers them."""

import numpy as np
import pytest
import shapely
from pyproj import Geod
from shapely.affinity import scale

import core
from core.files.samples import SAMPLES
from core.files.source import Source
from tests.analyses.disease_map.maps import strip


def example(**options):
    chosen = {path.replace("__", "."): value for path, value in options.items()}
    return core.run(core.suggest("disease_map", chosen))


def test_the_example_is_balanced_and_says_where_its_cluster_is():
    result = example()
    assert "The strongest, in Anson alone, has 15 cases where 3.17 were" in result.summary
    assert list(result.table("spatial_clusters")["Regions"][:3]) == [1, 6, 6]
    assert "The balancing is EpiDesk's own" in result.method
    assert result.warnings == ()


def test_a_cluster_is_named_by_its_largest_excess():
    result = example(scan__shape="circular")
    regions = result.table("regions").query("Cluster == 1")
    heart = regions["Region"][(regions["Observed"] - regions["Expected"]).idxmax()]
    assert f"The strongest, around {heart}, has 42 regions and" in result.summary


@pytest.mark.parametrize(
    ("chosen", "expected"), [(None, ("balanced", None)), ("echelon", ("echelon", 30))]
)
def test_new_data_get_the_balanced_scan_unless_the_classic_one_is_chosen(chosen, expected):
    options = {"data.borders": Source(sample="tokyo")} | ({"scan.shape": chosen} if chosen else {})
    scan = core.suggest("disease_map", options).scan
    assert (scan.shape, scan.max_regions) == expected


def test_programs_and_links_from_before_keep_the_classic_scan_and_their_comparison():
    asked = core.analysis({"kind": "disease_map", "view": {"focus": "compare"}})
    assert "flagged by all three scans" in core.run(asked).summary
    assert len(core.run(asked).details.scan.clusters[0].regions) == 30


def test_the_least_number_of_cases_is_kept_and_stated():
    result = example(scan__min_cases=20)
    assert result.table("spatial_clusters")["Observed"].min() >= 20
    assert "with at least 20 cases if high" in result.method


def test_the_border_is_a_layer_and_a_column_and_changes_no_cluster():
    result = example(view__layer="border")
    regions = result.table("regions")
    assert list(regions["Oliveira's F"]) == list(result.details.shares)
    by_cluster = regions["Oliveira's F"].groupby(regions["Cluster"].notna()).mean()
    assert by_cluster[True] > 0.6 > 0.2 > by_cluster[False]
    assert result.details.scan.clusters == example().details.scan.clusters


def test_values_have_no_border_layer():
    result = example(data__borders=strip(value=[1, 2, 9, 8, 3]), view__layer="border")
    assert result.details.shares is None
    assert "cannot be resampled" in " ".join(result.notes)


@pytest.mark.parametrize("sample", ["north_carolina", "tokyo"])
def test_a_drawn_ellipse_holds_just_its_cluster_s_centroids(sample):
    options = {"scan__shape": "elliptic", "scan__max_fraction": 0.2, "scan__replicates": 99}
    details = example(data__borders=Source(sample=sample), **options).details
    centroids = shapely.centroid(details.regions.shapes.geometry.to_numpy())
    assert any(len(one.regions) > 3 for one in details.outlined)
    for place, cluster in enumerate(details.outlined):
        # The farthest centroid lies on the ellipse itself.
        if len(cluster.regions) > 1:
            inner, outer = (scale(details.ellipses[place], k, k) for k in (0.99, 1.01))
            inside = [set(np.flatnonzero(shapely.covers(x, centroids))) for x in (inner, outer)]
            assert inside[0] <= set(cluster.regions) <= inside[1]


def test_a_largest_radius_is_in_kilometres():
    result = example(scan__shape="circular", scan__max_radius=60)
    centroids = shapely.centroid(result.details.regions.shapes.to_crs(4326).geometry.to_numpy())
    points = shapely.get_coordinates(centroids)[list(result.details.scan.clusters[0].regions)]
    reaches = [max(Geod(ellps="WGS84").inv(*a, *b)[2] for b in points) for a in points]
    assert 30_000 < min(reaches) <= 60_300
    assert "with a radius of at most 60 km" in result.method


def test_the_method_says_that_a_largest_radius_limits_an_ellipses_width():
    result = example(scan__shape="elliptic", scan__max_radius=40)
    assert "with a shorter half-axis of at most 40 km" in result.method
    assert max(one.ellipse.short for one in result.details.scan.clusters) <= 40


def test_ellipses_too_large_for_the_map_are_asked_about():
    asked = core.suggest(
        "disease_map", {"data.borders": Source(sample="us_counties"), "scan.shape": "elliptic"}
    )
    with pytest.raises(core.InputError, match="would take many minutes") as refusal:
        core.run(asked)
    assert refusal.value.doubt.choices[0].updates == {"scan.max_fraction": 0.1}


def test_compare_methods_takes_in_the_new_scans():
    result = example(view__focus="compare", scan__replicates=99)
    assert {"Balanced echelon", "Elliptic (Kulldorff)"} < set(result.details.compared)
    assert "flagged by all five scans" in result.summary


def test_the_tab_of_regions_counts_those_outside_the_funnel():
    # With 100 expected, R's qpois(c(0.001, 0.999), 100) gives 71 and 132.
    cases = [140, 135, 128, 100, 100, 75, 22]
    data = strip(cases=cases, people=[1000] * len(cases))
    asked = core.suggest("disease_map", {"data.borders": data, "view.focus": "regions"})
    assert core.run(asked).summary.startswith(
        "2 regions lie above the funnel's 99.8% limits, and 1 below."
    )


def test_the_local_statistics_are_told_in_plain_words():
    summary = example(view__focus="local").summary
    assert summary.startswith("Neighbours tend to be alike: Moran's I is 0.231")  # as in spdep
    assert "high among high" in summary


def test_bym2_is_a_measure_with_its_covariates_and_its_probability():
    options = {"view__measure": "bym2", "view__covariates": ["unemployment"]}
    result = example(data__borders=Source(sample="tokyo"), view__layer="exceedance", **options)
    tokyo = core.read_map(SAMPLES["tokyo"].path)
    fit = core.bym2(
        tokyo["deaths"],
        tokyo["expected"],
        core.contiguity(tokyo),
        covariates={"x": tokyo["unemployment"]},
    )
    assert list(result.details.values) == pytest.approx(list(fit.relative_risk))
    assert list(result.details.shares) == pytest.approx(list(fit.exceedance))
    assert result.table("covariates")["Ratio"].item() == pytest.approx(fit.effects["x"].value)
    assert list(result.table("bym2")["Upper"]) == pytest.approx(list(fit.upper))


def test_local_statistics_are_never_those_of_bym2():
    smoothed, plain = (example(view__focus="local", view__measure=x) for x in ("bym2", "smr"))
    assert smoothed.summary == plain.summary
    assert "local statistics are those of the SMR" in " ".join(smoothed.notes)


def test_a_covariate_s_ratio_is_per_a_unit_that_shows_it():
    result = example(view__measure="bym2", view__covariates=["births_1979_84"])
    (row,) = result.table("covariates").itertuples()
    assert row.Covariate == "births in 1979–84 (per 10,000 units)"
    assert row.Ratio == pytest.approx(result.details.bym2.effects["births_1979_84"].value ** 10_000)
