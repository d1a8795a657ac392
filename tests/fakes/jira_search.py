"""The fake Jira's search: by token on Cloud, by offset on Data Center, each with its own way to fail."""

import re

from tests.fakes.jira_issues import Refusal, id_of
from tests.fakes.jira_jql import JqlError, Query, UnknownField


def by_offset(jira, request):
    if jira.cloud:
        raise Refusal(410, "The requested API has been removed. Please migrate to /rest/api/3/search/jql.")
    if int(request.query.get("startAt", 0)) + jira.size(request) > jira.most_rows:
        raise Refusal(400, f"Result window is too large: it must be less than or equal to {jira.most_rows}.")
    fields = request.query.get("fields", "*all")
    return jira.page(request, "issues", _found(jira, request), lambda issue: _row(jira, request, issue, fields))


def by_token(jira, request):
    if not jira.cloud:
        raise Refusal(404, "No such resource.")
    found, warned = _found(jira, request), {}
    if len(found) > jira.most_ingested:
        found = found[: jira.most_ingested]
        warned = {"warnings": [{"type": "INGESTION_LIMIT_EXCEEDED", "message": "The results were truncated."}]}
    if token := request.query.get("nextPageToken"):  # names the last row sent
        last = int(token.removeprefix("after-"))
        place = next((at for at, issue in enumerate(found) if issue.id == last), None)
        if place is None:
            raise Refusal(400, "The provided next page token is invalid or expired.")
        found = found[place + 1 :]
    page = found[: jira.size(request)]
    fields = request.query.get("fields")
    rows = [_row(jira, request, issue, fields) if fields else {"id": str(issue.id)} for issue in page]
    is_last = len(page) == len(found)
    return {"issues": rows, "isLast": is_last} | ({} if is_last else {"nextPageToken": f"after-{page[-1].id}"}) | warned


def parse(jira, request):
    if not jira.cloud:
        raise Refusal(404, "No such resource.")

    def faults(jql):
        try:
            query = Query(jql, jira.searchable, jira.zone)
        except JqlError as error:
            return [str(error)]
        return _unknown_values(jira, query) if request.query["validation"] == "strict" else []

    return {"queries": [{"query": jql, "errors": faults(jql)} for jql in request.json["queries"]]}


def _row(jira, request, issue, fields):
    history = {"changelog": issue.changelog(jira)} if request.query.get("expand") == "changelog" else {}
    return jira.shown(issue, fields) | history


def _found(jira, request):
    jql = request.query.get("jql", "")
    try:
        query = Query(jql, jira.searchable, jira.zone)
    except JqlError as error:
        if jira.cloud and isinstance(error, UnknownField):
            return []
        raise Refusal(400, str(error)) from None
    if jira.cloud and not query.is_bounded:
        raise Refusal(400, "Unbounded JQL queries are not allowed here.")
    if not (request.signed_in or jira.public):
        return []
    if not jira.cloud and request.query.get("validateQuery") != "false" and (faults := _unknown_values(jira, query)):
        raise Refusal(400, faults[0])
    found = [issue for issue in _candidates(jira, jql) if not issue.hidden and query.matches(issue)]
    for name, descending in reversed(query.order or [("key", True)]):
        found.sort(key=(lambda issue: issue.rank) if name == "key" else jira.searchable[name], reverse=descending)
    return found


def _unknown_values(jira, query):
    def exists(field, value):
        if field in ("fixversion", "affectedversion"):
            versions = (name for names in jira.versions.values() for name in names)
            return any(value.lower() in (name.lower(), id_of(name)) for name in versions)
        return value.upper() in {"project": jira.versions, "key": jira.issues}.get(field, [value.upper()])

    unknown = (pair for pair in query.values if not exists(*pair))
    return [f"The value '{value}' does not exist for the field '{field}'." for field, value in unknown]


def _candidates(jira, jql):
    """Skips other issues where the query plainly does, so that a site with hundreds of projects stays quick."""
    if keys := re.match(r"key in \(([^()]*)\) ORDER BY", jql):
        return [jira.issues[key] for key in set(re.findall(r"\w+-\d+", keys[1])) if key in jira.issues]
    plain = re.match(r'project = "(\w+)" AND ', jql)
    while plain and (flatter := re.sub(r"\([^()]*\)", "", jql)) != jql:
        jql = flatter
    if not plain or " or " in jql.lower():
        return jira.issues.values()
    return [issue for issue in jira.by_project.get(plain[1].upper(), ()) if issue.key in jira.issues]
