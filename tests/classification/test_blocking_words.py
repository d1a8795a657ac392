import pytest

from bot.classification.severity import Severities
from bot.config.schema import Severity
from connectors.issue import Vocabulary

LABELS = {
    "blocks": "blocking|blocking-release|blocker-2.0|Blocks v2|blocks-release|ReleaseBlocker|release-blocker: yes|pri0"
    "|priority0|ship-stopper|Stop Ship|show stopper|do-not-ship|GA blocker|AcceptedBlocker|🚫 blocker|:fire: blocker"
    "|status/release-blocker|blocking-2.0+|blocker2.0|blocker: 2.1, 2.0|cannot-ship"
    "|blocker: api|go-live blocker|Bloquant|blocker: no workaround|P0: no release until fixed"
    "|🔥 emergency|severity: catastrophic|blocker: no release",
    "unclear": "blocks-qa|test-blocker|potential-blocker|blocking-2.0?|ProposedBlocker|must-fix|release-critical"
    "|api-blocker|tracking: blocker|feature-blocker"
    "|no-workaround-blocker|release-blocked|must-ship|needed-for-release|P-top"
    "|blocker-1.9|merge blocker|priority/now|no-boot-blocker|no-launch-blocker|area: boot-blocker|bootblocker"
    "|python3.12-blocker|status: blocks qa|block-merge|blocking-api-freeze|cannot-reproduce-blocker|Priorität: jetzt",
    "harmless": "release-blocker: no|release-blocker: false|blocker (deferred)|deferred-blocker|RejectedBlocker|blocked"
    "|not-a-release-blocker|non-blocking|nonblocking|no longer blocking|blocker-2.1|blocking-2.0-|ad-blocker|unblock"
    "|popup blocker|blocking I/O|area/blocking|blockchain|code blocks|Blocks|block editor|blocked-by-release|P0: no"
    "|priority/backlog|priority: none|P3: non-blocking|review: non-blocking|adblocker|no-release-blocker"
    "|Status/Blocked|unblocking|block|[Package] Blocks API|impact: performance",
}


def reading(label, **table):
    severities = Severities(Severity(**table), release="v2.0.0", vocabulary=Vocabulary(labels=(label,)))
    return (
        "blocks" if severities.is_blocking(label) else "unclear" if severities.is_unclear_label(label) else "harmless"
    )


@pytest.mark.parametrize(("label", "meaning"), [(label, key) for key in LABELS for label in LABELS[key].split("|")])
def test_labels_as_teams_write_them(label, meaning):
    assert reading(label) == meaning


def test_a_denial_overrules_a_name_from_the_config():
    assert [reading(label, blocker=["must-fix"]) for label in ("must-fix: 2.0", "must-fix: no")] == [
        "blocks",
        "harmless",
    ]


def test_the_config_can_say_that_a_name_means_nothing():
    assert [reading(label, none=["blocking", "blocks-qa"]) for label in ("blocking", "blocks-qa")] == ["harmless"] * 2


@pytest.mark.parametrize("label", ["Unbreak Now!", "Sev A", "Priority A"])
def test_the_top_of_a_scale_without_numbers_may_block(label):
    assert Severities(Severity()).is_unclear_label(label)
