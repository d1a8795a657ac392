from datetime import UTC, datetime

import pytest

from bot.classification.classifier import Classifier
from bot.classification.severity import Severities
from bot.config.schema import Severity
from bot.sources.protocol import BugRules
from connectors.issue import Glossary, Issue


def classified(rules=None, **fields):
    classifier = Classifier(
        BugRules(**rules or {}),
        Severities(Severity()),
        glossary=Glossary(),
        all_bugs=False,
        own_title="",
        own_keys=frozenset(),
    )
    return classifier.classify(Issue(key="1", created=datetime(2026, 10, 1, tzinfo=UTC), **fields))


@pytest.mark.parametrize(
    ("resolution", "label", "unfixed"),
    [
        *((word, "bug", True) for word in ("Not planned", "Won't Do", "WONTFIX", "Later", "Auto Closed", "Abgelehnt")),
        *(
            ("Completed", word, True)
            for word in ("stale", "lifecycle/rotten", "status: won't fix", "no-issue-activity")
        ),
        ("Fixed", "stale", False),
        ("Completed", "bug", False),
        (None, "not stale", False),
    ],
)
def test_closed_without_a_fix(resolution, label, unfixed):
    assert classified(is_open=False, resolution=resolution, labels=(label,)).unfixed is unfixed
    assert not classified(resolution=resolution, labels=(label,)).unfixed
