import json
import math
from datetime import date

import numpy as np

from bot.models.protocol import Estimate
from bot.reporting.compose import compose
from bot.reporting.data import plain_data, to_data, to_json
from tests.nights import MIDWAY, assessed, day, export_config


def test_it_holds_what_the_interface_promises(tmp_path):
    rows = ["REL-900,Loses data,Bug,Blocker,Open,2023-05-01 10:00,"]
    more = "[bug_formula]\nknown = 3\nreported = 7\nshared = 2"
    assessment = assessed(export_config(tmp_path, MIDWAY, more, rows=rows), 30)
    data = json.loads(to_json(to_data(assessment, compose(assessment))))
    promised = {
        "schema_version": 1,
        "release": "2.0",
        "as_of": "2025-01-30",
        "verdict": "keep_testing",
        "bugs_found": sum(MIDWAY),
        "daily": [{"date": str(day(number)), "found": found} for number, found in enumerate(MIDWAY, 1)],
        "open_blockers": [{"key": "REL-900", "title": "Loses data", "url": None}],
        "warnings": [],
    }
    assert {key: data[key] for key in promised} == promised
    assert data["bug_formula"].items() >= {"known": 3, "reported": 7, "shared": 2, "unknown": 2.5}.items()
    model = data["models"]["dalal_mallows"]
    assert (model["status"], model["verdict"], round(model["details"]["mu"], 2)) == ("ok", "keep_testing", 0.07)
    assert data["models"]["size_biased"]["status"] == "skipped"
    assert "runs" in data["models"]["size_biased"]["reason"]


def test_an_undefined_number_is_null():
    value = {"a": np.array([1.0, np.nan]), "b": Estimate(2, np.int64(1), math.inf), "c": (date(2025, 1, 2),)}
    assert plain_data(value) == {"a": [1.0, None], "b": {"mean": 2, "low": 1, "high": None}, "c": ["2025-01-02"]}
