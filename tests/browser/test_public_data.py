from playwright.sync_api import expect

from tests.sources import loopback, replies


def test_from_search_to_map_and_by_link_to_another_server(fresh_server, visit):
    with (
        loopback.running(replies.routes()) as services,
        fresh_server(settings=services.settings) as app,
    ):
        user = visit(app.url)
        user.open("public_data")
        user.tab("CDC PLACES")
        user.fill("Search words", "obesity")
        assert services.seen == []
        user.page.get_by_role("button", name="Search", exact=True).filter(visible=True).click()
        user.sees("found 1 match")
        user.settle()
        user.click("Fetch")
        expect(user.summary).to_contain_text("age-adjusted (%) (year: 2023): from 28 in County 0")

        asked = len(services.seen)
        user.choose("Prevalence", "Crude")
        expect(user.summary).to_contain_text("Nothing has been fetched yet")
        user.choose("Prevalence", "Age-adjusted")
        user.tab("WHO")
        user.tab("CDC PLACES")
        user.click("Open in Disease map")
        expect(user.map.locator("path.cluster").first).to_be_attached()
        # Calhoun (01015) was served 35 and its neighbour Cherokee (01019) 37.
        expect(user.summary).to_contain_text("a mean of 36 against 33 elsewhere")
        user.sees("Obesity among adults, age-adjusted (%)")
        user.sees("measureid = 'OBESITY' AND datavaluetypeid = 'AgeAdjPrv'. Licence: Public Domain")
        assert len(services.seen) == asked
        user.page.go_back()
        link = user.link().removeprefix(f"{app.url}/")
        user.page.goto("about:blank")
    with (
        loopback.running(replies.routes()) as services,
        fresh_server(settings=services.settings) as app,
    ):
        reader = visit(app.url)
        reader.open(link)
        assert services.seen == []
        reader.click("Fetch")
        expect(reader.summary).to_contain_text("age-adjusted (%) (year: 2023): from 28 in County 0")
