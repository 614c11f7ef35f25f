"""Survival data that could be read wrongly."""

import numpy as np
import pandas as pd
import pytest

from tests.analyses.asking import (
    CASES,
    DAYS,
    answered,
    calm,
    questions,
    suggested,
)


def test_neither_age_nor_a_delay_is_taken_for_follow_up():
    table = CASES.assign(
        age_years=range(30, 42),
        days_to_hospital=range(12),
        date_outcome=(pd.to_datetime(DAYS) + pd.to_timedelta(range(1, 13), "D")).astype(str),
        outcome="Death",
    )
    table.loc[11, "outcome"] = "Recover"
    asked = suggested("survival", table, group=None)
    result = calm(answered(asked, "Days from first_ill to date_outcome"))
    assert result.summary.startswith("Median survival was 6.5 days")
    assert "named as an age" in questions(suggested("survival", table, time="age_years"))[0].text


def test_a_column_of_survivors_has_its_event_at_zero():
    table = {"time": [1, 2, 3, 4], "alive": [0, 0, 0, 1]}
    assert suggested("survival", table, event="alive").event_values == ("0",)


PLACE = np.arange(40)
LATE = pd.DataFrame(
    {
        "start": (begin := PLACE * 7 % 5 * 2),
        "stop": begin + 1 + PLACE * 11 % 9,
        "event": (PLACE % 3 > 0) * 1,
        "arm": PLACE % 2,
        "dose": PLACE * 13 % 7,
    }
)


def test_delayed_entry_agrees_with_r():
    """R survival 3.8.12: coxph, cox.zph, survfit, and the exact score test as the log-rank."""
    model = calm(suggested("survival", LATE, focus="cox", covariates=("arm", "dose"))).details.model
    arm = model.hazard_ratios["arm"]
    assert (arm.value, arm.lower, arm.upper) == pytest.approx((1.0539661, 0.47026076, 2.3621885))
    assert model.p_proportional_hazards == pytest.approx({"arm": 0.66290078, "dose": 0.85743121})
    curve, times = calm(suggested("survival", LATE, group=None)).details.curves["Everyone"], [4, 8]
    assert list(curve.at_risk(times)) == [12, 17]
    expected = [[0.72959184, 0.48321551], [0.35333317, 0.24208886], [0.90888136, 0.68872717]]
    assert np.array(curve.at(times)) == pytest.approx(np.array(expected))
    tested = calm(suggested("survival", LATE, group="arm")).table("log_rank")
    assert tested["Chi-square"].item() == pytest.approx(0.053404319)


def test_a_person_split_over_rows_counts_once():
    whole = pd.DataFrame({"id": PLACE, "stop": LATE["stop"] + 2, "event": LATE["event"]})
    split = pd.concat([whole.assign(start=0, stop=2, event=0), whole.assign(start=2)])
    one, other = (calm(suggested("survival", table)) for table in (whole, split))
    pd.testing.assert_frame_equal(one.table("median_survival"), other.table("median_survival"))
    assert list(other.details.curves["Everyone"].censored) == list(
        one.details.curves["Everyone"].censored
    )
    unaware = suggested("survival", split, entry=None)
    assert calm(answered(unaware, "Rows begin at start")).summary == one.summary


@pytest.mark.parametrize(
    ("other", "time", "event"),
    [("rtime", "dtime", "death"), ("ptime", "futime", "death"), ("pfs", "os", "status")],
)
def test_the_time_is_that_of_the_event(other, time, event):
    table = {other: [1, 2, 3, 5, 8], time: [4, 6, 7, 9, 12], event: [1, 0, 1, 1, 0]}
    assert suggested("survival", table).time == time


def test_rows_that_take_up_where_the_last_left_off_are_noticed_under_any_name():
    table = {"a": [0, 5, 0, 7, 0, 3], "b": [5, 20, 7, 11, 3, 30], "event": [0, 1, 0, 1, 0, 1]}
    assert answered(suggested("survival", table, time="b"), "Rows begin at a").entry == "a"


@pytest.mark.parametrize(("years", "time"), [([1.5, 3, 8, 9], "years"), ([34, 51, 62, 70], None)])
def test_bare_years_are_follow_up_only_if_they_could_not_be_ages(years, time):
    assert suggested("survival", {"years": years, "status": [0, 1, 1, 0]}).time == time


@pytest.mark.parametrize(("event", "time"), [("DEATH", "TIMEDTH"), ("CVD", "TIMECVD")])
def test_a_time_run_together_with_its_event_beats_a_bare_one(event, time):
    table = {"TIME": [0, 9, 0, 8], "TIMECVD": [3, 4, 5, 6], "TIMEDTH": [7, 8, 9, 9]}
    table |= {"DEATH": [1, 0, 1, 0], "CVD": [1, 1, 0, 1]}
    assert suggested("survival", table, event=event).time == time


@pytest.mark.parametrize("name", ["RANDID", "id_paciente", "IDNUM", "child_id"])
def test_people_with_several_rows_are_asked_about_under_any_usual_id(name):
    table = {name: [1, 1, 2, 3, 3], "days": [5, 5, 7, 9, 9], "died": [1, 1, 0, 1, 1]}
    assert [x.key for x in questions(suggested("survival", table))] == [f"repeats:{name}"]
