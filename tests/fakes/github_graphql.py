"""Answers GraphQL queries from the fake GitHub's repositories."""

import json
import re
from datetime import UTC, datetime
from functools import cache, lru_cache
from pathlib import Path

from graphql import GraphQLError, build_schema, parse, validate

from tests.fakes.github_executor import execute
from tests.fakes.github_points import points

_NO_SCOPE = (
    "Your token has not been granted the required scopes to execute this query. "
    "The 'name' field requires one of the following scopes: ['read:project']"
)


def answer(fake, query, variables):
    """The reply's body, with errors worded and typed as GitHub's are."""
    document, problems, cost = _checked(query, fake.lacking)
    if problems:
        return {"errors": problems}
    if fake.projects == "no scope" and "fieldValueByName" in query:
        return {"errors": [{"type": "INSUFFICIENT_SCOPES", "locations": [], "message": _NO_SCOPE}]}
    if fake.points >= fake.most_points:
        return {"errors": [{"type": "RATE_LIMITED", "message": "API rate limit exceeded"}]}
    fake.points += cost
    root = {
        "repository": lambda owner, name: _repository(fake, _visible(fake, f"{owner}/{name}")),
        "search": lambda query, first, **_: _search(fake, query, first),
    }
    data, errors = execute(_schema(fake.lacking), document, root, variables)
    return {"data": data} | ({"errors": errors} if errors else {})


@cache
def _schema(lacking):
    """Drops the newer fields whose names begin with one of `lacking`. Two of its words name arguments."""
    source = Path(__file__).with_name("github.graphql").read_text()
    if "enableDuplicate" in lacking:
        source = source.replace("(enableDuplicate: Boolean)", "")
    if "fieldFilter" in lacking:
        source = source.replace("issueFieldValues: [FieldFilter!]", "")
    lines = [line for line in source.splitlines() if not ("# newer" in line and line.strip().startswith(lacking))]
    return build_schema("\n".join(lines), assume_valid=True, no_location=True)


@lru_cache(maxsize=256)
def _checked(query, lacking):
    document = parse(query)
    problems = [error.formatted for error in validate(_schema(lacking), document)]
    for problem in problems:
        if unknown := re.match(r"Cannot query field ('\w+') on type ('\w+')", problem["message"]):
            problem["message"] = f"Field {unknown[1]} doesn't exist on type {unknown[2]}"
        elif unknown := re.match(r"Unknown argument ('\w+') on field '\w+\.(\w+)'", problem["message"]):
            problem["message"] = f"Field '{unknown[2]}' doesn't accept argument {unknown[1]}"
    return document, problems, points(document)


def _visible(fake, name):
    repository = fake.repositories.get(name.lower())
    if repository is None or repository.hidden:
        message = f"Could not resolve to a Repository with the name '{name}'."
        raise GraphQLError(message, extensions={"type": "NOT_FOUND"})
    return repository


def _search(fake, query, first):
    name, places, words = re.fullmatch(r'repo:(\S+) is:issue(?: in:(\S+) "(.*)")?', query).groups("")

    def holds_words(issue):
        texts = {"title": [issue.title], "body": [issue.body], "comments": [said.body for said in issue.comments]}
        return any(words.lower() in text.lower() for place in places.split(",") for text in texts[place])

    issues = _visible(fake, name).issues.values()
    found = [issue for issue in issues if issue.indexed and (not words or holds_words(issue))]
    return {"issueCount": len(found), "nodes": [_issue(fake, issue) for issue in found[:first]]}


def _page(items, render, first, after, *, key=None, descending=False):
    """As on GitHub, a cursor holds the last member's sort key, so changes before it shift nothing."""
    if first is None or not 1 <= first <= 100:
        raise GraphQLError("Ask for 1 to 100 records.", extensions={"type": "EXCESSIVE_PAGINATION"})
    keyed = [(key(item) if key else [index], item) for index, item in enumerate(items)]
    keyed.sort(key=lambda pair: pair[0], reverse=descending)
    if after:
        last = json.loads(after)
        keyed = [pair for pair in keyed if (pair[0] < last if descending else pair[0] > last)]
    page = keyed[:first]
    return {
        "nodes": [render(item) for _, item in page],
        "pageInfo": {"hasNextPage": len(keyed) > first, "endCursor": json.dumps(page[-1][0]) if page else None},
    }


def _list(items, render):
    return lambda first=None, after=None: _page(items(), render, first, after)


def _repository(fake, repository):
    def issue(number):
        if number not in repository.issues:
            message = f"Could not resolve to an Issue with the number of {number}."
            raise GraphQLError(message, extensions={"type": "NOT_FOUND"})
        return _issue(fake, repository.issues[number])

    def label(name):
        def count():
            return {"totalCount": sum(name in issue.labels for issue in repository.issues.values())}

        return {"name": name, "issues": count}

    def milestone(title):
        created, due, closed = repository.milestone_days.get(title, (datetime(2020, 1, 1, tzinfo=UTC), None, None))
        days = {"createdAt": _stamp(created), "dueOn": _stamp(due), "closedAt": _stamp(closed)}
        return {"title": title, "number": repository.milestones.index(title) + 1, "closed": bool(closed), **days}

    def release(release):
        return {
            "tagName": release.tag,
            "createdAt": _stamp(release.created),
            "publishedAt": _stamp(release.published),
            "isDraft": release.published is None,
            "isPrerelease": release.prerelease,
        }

    def releases(first, **arguments):
        descending = arguments["orderBy"]["direction"] == "DESC"
        by_age = lambda release: [release.created.timestamp(), release.tag]  # noqa: E731
        return _page(repository.releases, release, first, arguments.get("after"), key=by_age, descending=descending)

    def fields():
        selects = {"Effort": ["High", "Low"], "Priority": repository.priorities} if repository.priorities else {}
        shown = [_field(*field) | {"visibility": fake.field_visibility} for field in selects.items()]
        return [{"__typename": "IssueFieldDate", "name": "Start"}, *shown]

    return {
        "nameWithOwner": repository.name,
        "isArchived": repository.archived,
        "hasIssuesEnabled": repository.has_issues,
        "viewerPermission": fake.permission,
        "issue": issue,
        "issues": lambda **arguments: _issues(fake, repository, arguments),
        "labels": _list(lambda: repository.labels, label),
        "milestones": _list(lambda: repository.milestones, milestone),
        "releases": _unless_forbidden(fake, "releases", releases),
        "issueFields": _unless_forbidden(fake, "issueFields", _list(fields, lambda field: field)),
        "issueTypes": _list(lambda: repository.issue_types, lambda name: {"name": name}),
    }


def _issues(fake, repository, arguments):
    found = list(repository.issues.values())
    if not arguments:
        return {"totalCount": len(found)}
    if states := arguments.get("states"):
        found = [issue for issue in found if issue.state in states]
    if (labels := arguments.get("labels")) is not None:
        found = [issue for issue in found if set(labels) & set(issue.labels)]
    filters = arguments.get("filterBy", {})
    if number := filters.get("milestoneNumber"):
        titles = repository.milestones if number == "*" else [repository.milestones[int(number) - 1]]
        found = [issue for issue in found if issue.milestone in titles]
    for wanted in filters.get("issueFieldValues", ()):
        assert wanted["fieldName"] == "Priority"
        found = [issue for issue in found if issue.priority == wanted["singleSelectOptionValue"]]
    if since := filters.get("since"):
        found = [issue for issue in found if issue.updated >= datetime.fromisoformat(since)]
    order = arguments.get("orderBy", {"field": "CREATED_AT", "direction": "ASC"})
    moment = "created" if order["field"] == "CREATED_AT" else "updated"
    return _page(
        found,
        lambda issue: _issue(fake, issue),
        arguments.get("first"),
        arguments.get("after"),
        key=lambda issue: [getattr(issue, moment).timestamp(), issue.number],
        descending=order["direction"] == "DESC",
    )


def _issue(fake, issue):
    def comment(comment):
        times = {"createdAt": _stamp(comment.created), "lastEditedAt": _stamp(comment.edited)}
        return {"databaseId": comment.id, "url": comment.url, "body": comment.body} | times | _authorship(fake, comment)

    def timeline(first=None, last=0, **arguments):
        kinds = {kind.replace("_", "") for kind in arguments["itemTypes"]}
        events = [(kind, detail) for kind, detail in issue.events if kind.upper() in kinds][-last:][:first]
        return {"nodes": [event(*each) for each in events]}

    def event(kind, detail):
        if kind == "ReopenedEvent":
            return {"__typename": kind, "createdAt": _stamp(detail)}
        return {"__typename": kind, "canonical": _link(fake, detail), "previousTitle": detail}

    def reason(**arguments):
        is_hidden = fake.hides_duplicates and issue.reason == "DUPLICATE" and not arguments.get("enableDuplicate")
        return "NOT_PLANNED" if is_hidden else issue.reason

    return {
        "__typename": "Issue",
        "number": issue.number,
        "title": issue.title,
        "body": issue.body,
        "url": issue.url,
        "createdAt": _stamp(issue.created),
        "closedAt": _stamp(issue.closed),
        "state": issue.state,
        "stateReason": reason,
        "locked": issue.locked,
        "activeLockReason": issue.lock_reason and re.sub("[ -]", "_", issue.lock_reason.upper()),
        **_authorship(fake, issue),
        "repository": {"nameWithOwner": issue.repository.name},
        "milestone": issue.milestone and {"title": issue.milestone},
        "issueType": issue.type and {"name": issue.type},
        "labels": {"nodes": [{"name": name} for name in issue.labels]},
        "assignees": {"nodes": [{"login": issue.assignee}] if issue.assignee else []},
        "comments": lambda first=None, after=None: _page(
            issue.comments, comment, first, after, key=lambda comment: [comment.id]
        ),
        "timelineItems": timeline,
        "duplicateOf": _link(fake, issue.duplicate_of),
        "issueFieldValues": _unless_forbidden(fake, "issueFieldValues", lambda **_: _field_values(fake, issue)),
        "projectItems": _unless_forbidden(fake, "projectItems", lambda **_: _project_items(fake, issue)),
    }


def _authorship(fake, written):
    kind = "Bot" if written.author in fake.apps else "User"
    return {
        "author": written.author and {"__typename": kind, "login": written.author},
        "authorAssociation": written.association,
        "viewerDidAuthor": written.author == fake.viewer,
    }


def _field(name, options):
    """Options come in no set order, and `priority` gives their places."""
    placed = [{"name": option, "priority": place} for place, option in enumerate(options, start=1)]
    return {"__typename": "IssueFieldSingleSelect", "name": name, "options": sorted(placed, key=lambda at: at["name"])}


def _field_values(fake, issue):
    chosen = {"Effort": "High", "Priority": issue.priority} if issue.priority else {}
    if fake.field_values != "readable":
        return {"nodes": [_forbidden() for _ in chosen if fake.field_values == "forbidden"]}
    kind = {"__typename": "IssueFieldSingleSelectValue"}
    return {"nodes": [{**kind, "name": value, "field": _field(name, [])} for name, value in chosen.items()]}


def _project_items(fake, issue):
    def item(priority):
        if fake.projects != "readable":
            return _forbidden()
        options = [{"name": name} for name in issue.repository.project_priorities]
        field = {"__typename": "ProjectV2SingleSelectField", "options": options}
        value = {"__typename": "ProjectV2ItemFieldSingleSelectValue", "name": priority, "field": field}
        values = {"Priority": priority and value, "Status": issue.status and value | {"name": issue.status}}
        return {"fieldValueByName": lambda name: values[name]}

    shown = () if fake.projects == "omitted" else issue.in_projects
    return {"nodes": [item(priority) for priority in shown], "totalCount": len(issue.in_projects)}


def _unless_forbidden(fake, field, resolve):
    return _forbidden() if field in fake.forbidden else resolve


def _forbidden():
    return GraphQLError("Resource not accessible by integration", extensions={"type": "FORBIDDEN"})


def _link(fake, target):
    def follow():
        if isinstance(target, int):
            return {"__typename": "PullRequest", "number": target}
        if target.repository.hidden:
            raise _forbidden()
        return _issue(fake, target)

    return target and follow


def _stamp(moment):
    return moment and moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
