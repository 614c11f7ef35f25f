"""Questions about the data, and their answers."""

from playwright.sync_api import expect

QUINTILES = "Year\tDeprivation quintile\tDeaths\tPopulation\n" + "".join(
    f"{year}\t{q}\t{100 + rise * (5 - q)}\t20000\n"
    for year, rise in ((2012, 5), (2022, 50))
    for q in range(1, 6)
)


def test_an_answer_changes_the_result_and_travels_in_the_link(user):
    user.open("inequality")
    user.choose("Data", "Paste from a spreadsheet")
    user.fill("Data: pasted cells", QUINTILES)
    user.sees("Nothing tells which end of column Deprivation quintile is the most deprived.")
    question, sentence = user.page.locator(".epi-question").first, user.summary
    assert question.bounding_box()["y"] < sentence.bounding_box()["y"]
    user.click("The lowest value is most deprived")
    user.click("Only 2022")
    expect(user.summary).to_contain_text("a ratio of 3.00 (")
    user.page.goto(user.link())
    user.sees("ranked by Deprivation quintile (lowest most deprived). Used all 5 rows.")
    expect(user.page.locator(".epi-question")).to_have_count(0)
    user.click("Remove")
    user.sees("The table has rows for 2 values of column Year")


def test_a_refusal_offers_its_answers_as_plain_text(user, tmp_path):
    yes, no = "**a** :smile: -> www.b.org", "[c](d) $e$ :red[f]"
    rows = [(yes, "ate")] * 16 + [(no, "ate")] * 4 + [(yes, "did not eat")] * 2
    rows += [(no, "did not eat")] * 18
    (file := tmp_path / "party.csv").write_text(
        "\n".join(["ill,salad", *(",".join(row) for row in rows)])
    )
    user.open("line_list")
    user.upload("Data", file)
    buttons = user.page.locator('[class*="st-key-question-"] button:visible')
    expect(buttons).to_have_count(3)
    labels = [text.replace("\u2060", "") for text in buttons.all_inner_texts()]
    assert labels[:2] == [f"{yes} is a case", f"{no} is a case"]
    buttons.first.click()
    expect(user.summary).to_contain_text("the exposed had 8 times the risk")

    user.unfold("Values of a column")
    user.choose("Column", "salad")
    user.choose("Unexposed, or reference", "ate")
    expect(user.summary).to_contain_text("The association is protective")
