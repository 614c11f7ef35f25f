import pytest
from playwright.sync_api import expect


def slide(label, key):
    return lambda user: user.page.get_by_role("slider", name=label).press(key)


def choose(label, option):
    return lambda user: user.choose(label, option)


LESSONS = {
    "1 Odds": (
        "the odds ratio 21",
        slide("Risk in the unexposed", "Home"),
        "the odds ratio 3.06",
        "3.0% against 1.0%",
    ),
    "2 Smoking": ("is 1.15", choose("Compare within", "All ages"), "is 0.760", "0.760"),
    "3 Death": ("to 441.7", choose("Adjust to", "Nothing"), "to 935.8", "ratio was 0.914"),
    "4 Adjusting": (
        "Adjusted for C, the estimate is −0.2",
        lambda user: user.page.get_by_text("Adjust for C", exact=True).click(),
        "Left unadjusted",
        "No adjustment is needed",
    ),
    "5 Intervals": (
        "the 95% interval holds",
        choose("Confidence level", "80%"),
        "the 80% interval holds",
        "80% CI",
    ),
    "6 Flood": ("4 peaks and 3", slide("Water level", "End"), "1 peak and 0", "a mean of"),
    "7 Six": ("Its cluster has p = 0.001", lambda user: None, "is the real one", "301 cases"),
    "8 Early": ("(in theory 18.2)", slide("Threshold", "End"), "(in theory 0.7)", "1 alert"),
}
SHOWN = """() => {
    const all = (query) => [...document.querySelectorAll(`.st-key-lesson :is(${query})`)];
    const sizes = (query) => all(query).map((one) => parseFloat(getComputedStyle(one).fontSize));
    const parts = all("h2, .epi-summary, .epi-text, .epi-legend, .main-svg, img, .stButton");
    return {
        bottom: Math.max(...parts.map((one) => one.getBoundingClientRect().bottom)),
        question: Math.min(...sizes("h2")),
        figures: Math.min(...sizes(".epi-caption, .main-svg text")),
        answer: Math.min(...sizes(".epi-summary")),
    };
}"""


def on_the_projector(user):
    user.page.locator(".st-key-lesson :is(.main-svg, img)").first.wait_for()
    shown = user.page.evaluate(SHOWN)
    assert shown["bottom"] <= 720 and shown["question"] >= 28 and shown["figures"] >= 20, shown
    return shown


@pytest.mark.parametrize("lesson", LESSONS)
def test_the_answer_follows_the_guess_moves_and_opens_in_the_real_tool(user, lesson):
    answer, change, changed, in_tool = LESSONS[lesson]
    user.page.set_viewport_size({"width": 1280, "height": 720})
    user.open("learn")
    user.tab(lesson)
    expect(user.summary).to_contain_text("hidden until the class has guessed")
    expect(user.page.get_by_role("link", name="Open this case")).to_have_count(0)
    on_the_projector(user)
    user.page.locator(".st-key-lesson-choices button").first.click()
    expect(user.summary).to_contain_text(answer)
    user.settle()
    assert on_the_projector(user)["answer"] >= 26
    change(user)
    expect(user.summary).to_contain_text(changed)
    user.settle()
    user.click("Open this case in", "link")
    expect(user.page.locator("h1")).not_to_have_text("Learn")
    expect(user.summary).to_contain_text(in_tool)
    expect(user.page.locator(".st-key-inputs")).to_be_visible()
