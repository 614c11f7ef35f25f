"""What the samples' columns and codes stand for, after the documentation of their packages."""

from collections.abc import Mapping

_NO_YES = {"0": "no", "1": "yes"}
_SHARES = {"share_own_home": "share of owned homes", "share_over_65": "share over 65"}
_FOODS = (
    "baked.ham spinach mashed.potato cabbage.salad jello rolls brown.bread milk coffee water cakes "
    "vanilla.ice.cream chocolate.ice.cream fruit.salad"
)

COLUMNS: Mapping[str, Mapping[str, str]] = {
    "oswego": {
        "age": "Age in years",
        "sex": "Sex",
        "meal.time": "Time of the meal",
        "ill": "Illness",
        "onset.date": "Date of onset",
        "onset.time": "Time of onset",
        **{food: food.replace(".", " ").capitalize() for food in _FOODS.split()},
    },
    "wcgs": {
        "age0": "Age in years",
        "height0": "Height in inches",
        "weight0": "Weight in pounds",
        "sbp0": "Systolic pressure in mmHg",
        "dbp0": "Diastolic pressure in mmHg",
        "chol0": "Cholesterol in mg/dL",
        "behpat0": "Behaviour pattern",
        "ncigs0": "Cigarettes a day",
        "dibpat0": "Behaviour type",
        "chd69": "Coronary heart disease",
        "typechd": "Kind of coronary disease",
        "time169": "Follow-up",
        "arcus0": "Corneal arcus",
    },
    "whickham": {"outcome": "State after 20 years", "smoker": "Smoking", "age": "Age in years"},
    "infertility": {
        "stratum": "Matched set",
        "case": "Infertility",
        "spontaneous": "Spontaneous abortions",
        "induced": "Induced abortions",
        "age": "Age in years",
        "parity": "Parity",
        "education": "Education",
    },
    "british_doctors": {
        "age": "Age",
        "smoker": "Smoking",
        "coronary_deaths": "Coronary deaths",
        "person_years": "Person-years",
    },
    "veteran": {
        "trt": "Treatment",
        "celltype": "Cell type",
        "time": "Survival time",
        "status": "Status",
        "karno": "Karnofsky score",
        "diagtime": "Months since diagnosis",
        "age": "Age in years",
        "prior": "Prior therapy",
    },
    "mgus": {
        "age": "Age in years",
        "sex": "Sex",
        "mspike": "M-spike in g/dL",
        "months": "Months since diagnosis",
        "outcome": "Outcome",
    },
    "nhefs": {
        "qsmk": "Quitting smoking",
        "death": "Death by 1992",
        "wt82_71": "Weight gain in kg",
        "sex": "Sex",
        "age": "Age in years",
        "race": "Race",
        "education": "Education",
        "wt71": "Weight in 1971 in kg",
        "smokeintensity": "Cigarettes a day",
        "smokeyrs": "Years of smoking",
        "exercise": "Exercise",
        "active": "Daily activity",
    },
    "north_carolina": {
        "births_1974_78": "births in 1974–78",
        "sids_1974_78": "sudden infant deaths in 1974–78",
        "nonwhite_births_1974_78": "non-white births in 1974–78",
        "births_1979_84": "births in 1979–84",
        "sids_1979_84": "sudden infant deaths in 1979–84",
    },
    "new_york": _SHARES,
    "tokyo": {"share_professional": "share in professional work", **_SHARES},
    "denmark": {"person_years": "person-years"},
    "germany_meningococcal": {"age_group": "age group"},
}

VALUES: Mapping[str, Mapping[str, Mapping[str, str]]] = {
    "oswego": {"sex": {"F": "Female", "M": "Male"}},
    "wcgs": {
        "behpat0": {"1": "A1", "2": "A2", "3": "B3", "4": "B4"},
        "dibpat0": {"0": "Type B", "1": "Type A"},
        "chd69": _NO_YES,
        "arcus0": _NO_YES,
    },
    "veteran": {
        "trt": {"1": "Standard treatment", "2": "Test treatment"},
        "celltype": {
            "squamous": "Squamous",
            "smallcell": "Small cell",
            "adeno": "Adenocarcinoma",
            "large": "Large cell",
        },
        "status": {"0": "Censored", "1": "Died"},
        "prior": {"0": "no", "10": "yes"},
    },
    "british_doctors": {"smoker": {"no": "Non-smokers", "yes": "Smokers"}},
    "infertility": {"case": _NO_YES},
    "mgus": {"sex": {"F": "Women", "M": "Men"}},
    "nhefs": {
        "qsmk": _NO_YES,
        "death": _NO_YES,
        "sex": {"0": "Male", "1": "Female"},
        "race": {"0": "White", "1": "Black or other"},
        "education": {
            "1": "8th grade or less",
            "2": "Some high school",
            "3": "High school",
            "4": "Some college",
            "5": "College or more",
        },
        "exercise": {"0": "Much", "1": "Moderate", "2": "Little or none"},
        "active": {"0": "Very active", "1": "Moderately active", "2": "Inactive"},
    },
}
