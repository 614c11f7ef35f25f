import re

from playwright.sync_api import expect

import core
from benchmarks.driver import MAP_FRAME
from core.analyses.disease_map.options import DiseaseMap
from core.analyses.saving import to_file
from core.files.source import Source
from tests.analyses.disease_map.maps import mapped, strip
from tests.analyses.disease_map.test_drawing import on_borders

ANSON = 84


def test_dendrogram_map_and_table_are_linked(user):
    # The charts wait for this report, and must come without it too.
    lost = []
    user.page.route("**/painted?*", lambda route: lost.append(route.fulfill(status=204)))
    user.open("disease_map")
    page, drawn = user.page, user.map.locator(".leaflet-container")
    regions = user.map.locator("path.region")
    expect(regions).to_have_count(100)

    page.locator(".st-key-dendrogram .scatterlayer .point").last.click(force=True)
    user.sees("Branch of echelon")
    assert len(lost) == 1
    count = re.search(r"(\d+) region", page.get_by_text("Branch of echelon").inner_text())[1]
    expect(drawn).to_have_attribute("data-selected", count)

    user.map.get_by_role("button", name="Zoom in").click()
    page.wait_for_timeout(600)
    zoomed = regions.nth(ANSON).bounding_box()
    regions.nth(ANSON).click(force=True)
    user.sees("In echelon 1: Anson.")
    expect(drawn).to_have_attribute("data-selected", "1")
    expect(page.locator(".st-key-dendrogram .js-line[style*='stroke-width: 5']")).not_to_have_count(
        0
    )
    assert regions.nth(ANSON).bounding_box() == zoomed

    user.settle()
    page.get_by_test_id("stDataFrame").hover()
    page.get_by_test_id("stDataFrame").click(position={"x": 200, "y": 78})
    user.sees("Cluster 2: Northampton, Hertford")
    expect(drawn).to_have_attribute("data-selected", "6")
    assert user.map.locator("path.selected").bounding_box()["height"] > 120


def test_clicks_light_the_map_before_the_server_answers(user):
    page, held, fetched = user.page, None, []

    def relay(socket):
        server = socket.connect_to_server()
        socket.on_message(lambda x: server.send(x) if held is None else held.append((server, x)))

    page.route_web_socket(re.compile("_stcore/stream"), relay)
    page.on("request", lambda request: fetched.append(request))
    user.open("disease_map")
    drawn, held = user.map.locator(".leaflet-container"), []
    expect(drawn).to_have_attribute("data-selected", "0")
    point = page.locator(".st-key-dendrogram .scatterlayer .point").last
    echelon = int(point.evaluate("point => point.__data__.data"))
    branch = core.run(DiseaseMap.example()).details.tree.branch(echelon)
    assert len(branch) > 1
    user.map.locator("path.region").nth(ANSON).click(force=True)
    expect(drawn).to_have_attribute("data-selected", "1")
    point.click(force=True)
    expect(drawn).to_have_attribute("data-selected", str(len(branch)))
    lit = user.map.locator("path.selected").get_attribute("d")

    waiting, held = held, None
    for server, message in waiting:
        server.send(message)
    user.sees(f"Branch of echelon {echelon + 1}, {len(branch)} regions")
    user.settle()
    expect(user.map.locator("path.selected")).to_have_attribute("d", lit)
    user.click("Reset view")
    expect(drawn).to_have_attribute("data-selected", "0")
    user.choose("Colour by", "Echelon")
    expect(user.map.locator(".bar b")).to_have_text("Peaks and foundations")
    assert sum("/media/" in x.url and x.frame != page.main_frame for x in fetched) == 1


def opened(user, result, folder):
    (path := folder / "map.epidesk").write_bytes(to_file(result.analysis))
    user.open("disease_map")
    user.open_saved(path)
    user.page.keyboard.press("Escape")


def test_the_map_grows_with_the_window_and_fills_the_screen(user):
    user.open("disease_map")
    page, numbers = user.page, ["1", "2", "3"]
    expect(user.map.locator(".badge")).to_have_text(numbers)
    labels = page.locator(".st-key-dendrogram .annotation-text")
    expect(labels).to_contain_text([*numbers, "Anson"])

    def anson_is_wider_than(pixels):
        frame = page.locator(MAP_FRAME).element_handle().content_frame()
        width = f"document.querySelectorAll('path.region')[{ANSON}].getBoundingClientRect().width"
        frame.wait_for_function(f"{width} > {pixels}")
        return frame.evaluate(width)

    small = anson_is_wider_than(0)
    page.set_viewport_size({"width": 1920, "height": 1080})
    large = anson_is_wider_than(1.7 * small)
    user.map.get_by_role("button", name="Full screen").click()
    expect(page.locator(":fullscreen .epi-legend")).to_be_visible()
    anson_is_wider_than(1.2 * large)
    user.map.get_by_role("button", name="Leave full screen").click()
    expect(page.locator(":fullscreen")).to_have_count(0)


def test_a_region_is_found_by_name_and_names_stay_text(user, tmp_path):
    names = ["<b>Évora</b>", "São Paulo", "Paulo Afonso", "d"]
    opened(user, mapped(strip(name=names, cases=[30, 1, 2, 1], population=[100] * 4)), tmp_path)
    expect(user.map.locator("path.region")).to_have_count(4)
    expect(user.page.locator(".st-key-dendrogram .annotation-text")).to_contain_text(names[:1])
    box, matches = user.map.get_by_role("combobox"), user.map.get_by_role("option")
    box.fill("evora")
    expect(matches).to_have_text(names[:1])
    box.fill("Lisboa")
    expect(user.map.get_by_role("listbox")).to_have_text("No region with data has this name")
    box.fill("paulo")
    expect(matches).to_have_text(["Paulo Afonso", "São Paulo"])
    box.press("ArrowDown")
    box.press("Enter")
    user.sees(": São Paulo.")
    expect(user.map.locator(".leaflet-container")).to_have_attribute("data-selected", "1")


def test_a_region_in_an_inset_is_clicked_like_any_other(user, tmp_path):
    opened(user, on_borders("us_state_borders", "fips"), tmp_path)
    expect(user.map.locator(".inset-name")).to_contain_text(["Alaska", "Hawaii"])
    user.sees("Insets are not to scale.")
    frame = user.map.locator("path.inset").first.bounding_box()
    user.page.mouse.click(frame["x"] + 0.62 * frame["width"], frame["y"] + 0.45 * frame["height"])
    user.sees(": Alaska.")


def test_ellipses_and_the_certainty_of_the_border_are_drawn(user, tmp_path):
    options = {"scan__shape": "elliptic", "scan__replicates": 19, "view__layer": "border"}
    result = mapped(Source(sample="north_carolina"), **options)
    opened(user, result, tmp_path)
    expect(user.map.locator("path.ellipse")).to_have_count(len(result.details.outlined))
    expect(user.map.locator(".bar b")).to_have_text(result.details.shares_title)
    user.sees("0.8 to 0.95")


def test_water_floods_the_map(user):
    user.open("disease_map")
    under_water = user.map.locator('path.region[fill="#a8e0dc"]')
    expect(user.map.locator("path.cluster")).to_have_count(3)
    expect(under_water).to_have_count(0)
    user.page.get_by_role("slider").press("End")
    expect(under_water).to_have_count(99)


def test_every_view_draws_and_islands_can_be_linked(user):
    user.open("disease_map")
    user.choose("Colour by", "Echelon")
    user.sees("foundation, order 2")
    user.tab("Local statistics")
    user.sees("Moran's I is 0.231")  # spdep::moran gives 0.2309
    user.tab("Compare methods")
    expect(user.page.locator("#method_overlap tbody tr")).to_have_count(15)
    user.tab("Neighbours")
    user.choose("Rule", "Within a distance")
    user.fill("Distance (km)", 30)
    user.click("Link islands to their nearest region")
    user.sees("and 0 islands")


def test_a_question_on_years_is_answered_and_the_years_are_changed(user, tmp_path):
    rows = [
        f"{county},{year},{cases * (9 if county == 'Ashe' else 1)},5000"
        for county in ("Ashe", "Alleghany", "Surry", "Wilkes", "Watauga")
        for year, cases in ((2020, 7), (2021, 4), (2022, 5))
    ]
    (path := tmp_path / "years.csv").write_text("\n".join(["county,year,cases,population", *rows]))
    user.open("disease_map")
    user.upload("Table to join", path)
    user.sees("The rows hold 3 values of column year, from 2020 to 2022.")
    user.sees("in Ashe alone, has 144 cases")
    user.click("Only 2022")
    user.sees("in Ashe alone, has 45 cases")
    user.choose("Periods", "2021")
    user.sees("in Ashe alone, has 81 cases")
    expect(user.page.get_by_role("button", name="Pool them all")).to_have_count(0)


def test_keys_are_paired_by_hand_and_the_pairs_are_saved(user, tmp_path):
    rows = ["Ashe,9", "Aleghany,4", "Surry,5", "Wilkes,6", "Boone area,7"]
    lines = ["county,cases,population", *(f"{row},5000" for row in rows)]
    (path := tmp_path / "counts.csv").write_text("\n".join(lines))
    user.open("disease_map")
    user.upload("Table to join", path)
    user.sees("3 of 5 rows")
    user.click("Pair 2 unmatched")
    user.sees("Likely Alleghany")
    user.click("Accept 1 likely pair")
    box = user.page.get_by_role("combobox", name="Region of Boone area")
    box.click()
    box.fill("Watauga")
    user.page.get_by_role("option", name="Watauga").click()
    user.sees("0 keys with no region")
    user.click("Done")
    user.sees("Used: 5 rows, 5 of 100 regions")
    saved = core.open_analysis(user.download("Save", tmp_path))
    assert dict(saved.data.pairs) == {"Aleghany": "Alleghany", "Boone area": "Watauga"}
    assert core.run(saved).table("regions").set_index("Region")["Observed"]["Watauga"] == 7
