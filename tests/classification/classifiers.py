from bot.classification.classifier import Classifier
from bot.classification.severity import Severities
from bot.config.schema import Severity
from bot.sources.protocol import BugRules


def classifier(listed, **rules):
    """The classifier of a config that sets nothing but these keys of [source]."""
    severities = Severities(Severity(), listed.glossary.priorities, vocabulary=listed.vocabulary)
    return Classifier(
        BugRules(**rules),
        severities,
        glossary=listed.glossary,
        all_bugs=listed.all_bugs,
        own_title="",
        own_keys=frozenset(),
    )
