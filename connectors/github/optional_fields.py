"""The parts of a query that a server may lack or a token be refused, and what a reader then loses."""

import re
from collections.abc import Collection

from connectors.github.replies import QueryRejected

# How a complaint names each. The first that fits is meant, as a complaint about an argument names its field too.
_SIGNS = {
    "enableDuplicate": "enableDuplicate",
    "fieldFilter": "IssueFilters|filterBy",
    "projectItems": "projectItems|ProjectV2|read:project",
    "issueFieldValues": "issueFieldValues|IssueFieldSingleSelectValue",
    "issueFields": "issueFields|IssueFieldCommon|IssueFieldSingleSelect",
    "stateReason": "stateReason",
    "duplicateOf": "duplicateOf",
    "issueType": "issueType",
}
# What users of an older Enterprise Server lose. A token must be able to read these where they exist.
_LOSSES = {
    "stateReason": "does not say why an issue was closed, so only labels mark reports that are no bug",
    "duplicateOf": 'does not name the original of a duplicate, so only "Duplicate of #N" comments link them',
    "issueType": "has no issue types, so only labels mark bugs",
}


def rejected_parts(rejection: QueryRejected, left_out: Collection[str]) -> set[str]:
    """Return the further parts to leave out of a query that the server has rejected."""
    named = {
        next((part for part, sign in _SIGNS.items() if re.search(sign, complaint)), "")
        for complaint in rejection.complaints
    }
    if rejection.status == 403:
        named -= _LOSSES.keys()
        # A token that may not read Projects may still be told whether an issue is in one.
        if "projectItems" in named and "projectValues" not in left_out:
            named ^= {"projectItems", "projectValues"}
    return named - {"", *left_out}


def server_losses(left_out: Collection[str]) -> list[str]:
    """Return a warning for each field that an older server lacks."""
    return [f"This GitHub server {loss}." for part, loss in _LOSSES.items() if part in left_out]
