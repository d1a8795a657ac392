"""Executes GraphQL queries over the fake GitHub's repositories."""

import json
import re
from datetime import UTC, datetime
from functools import cache, lru_cache
from pathlib import Path

from graphql import GraphQLError, build_schema, execute_sync, parse, validate


def answer(fake, query, variables):
    """The reply's body, with errors worded and typed as GitHub's are."""
    document, problems = _checked(query, fake.lacking)
    if problems:
        return {"errors": problems}
    root = {
        "repository": lambda _, owner, name: _repository(fake, _visible(fake, f"{owner}/{name}")),
        "search": lambda _, query, first, **__: _search(fake, query, first),
    }
    result = execute_sync(_schema(fake.lacking), document, root, variable_values=variables, field_resolver=_resolve)
    errors = [{"type": error.extensions.get("type"), **error.formatted} for error in result.errors or ()]
    return {"data": result.data} | ({"errors": errors} if errors else {})


@cache
def _schema(lacking):
    lines = Path(__file__).with_name("github.graphql").read_text().splitlines()
    absent = tuple(lacking)  # "issueType" takes "issueTypes" with it
    return build_schema(
        "\n".join(line for line in lines if not ("# newer" in line and line.strip().startswith(absent)))
    )


@lru_cache(maxsize=256)
def _checked(query, lacking):
    document = parse(query)
    problems = [error.formatted for error in validate(_schema(lacking), document)]
    for problem in problems:
        if unknown := re.match(r"Cannot query field ('\w+') on type ('\w+')", problem["message"]):
            problem["message"] = f"Field {unknown[1]} doesn't exist on type {unknown[2]}"
    return document, problems


def _resolve(source, info, **arguments):
    value = source.get(info.field_name)
    return value(info, **arguments) if callable(value) else value


def _visible(fake, name):
    repository = fake.repositories.get(name.lower())
    if repository is None or repository.hidden:
        message = f"Could not resolve to a Repository with the name '{name}'."
        raise GraphQLError(message, extensions={"type": "NOT_FOUND"})
    return repository


def _search(fake, query, first):
    name, words = re.fullmatch(r'repo:(\S+) is:issue(?: in:title "(.*)")?', query).groups("")
    issues = _visible(fake, name).issues.values()
    found = [issue for issue in issues if issue.indexed and words.lower() in issue.title.lower()]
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
    return lambda _, first=None, after=None: _page(items(), render, first, after)


def _repository(fake, repository):
    def issue(_, number):
        if number not in repository.issues:
            message = f"Could not resolve to an Issue with the number of {number}."
            raise GraphQLError(message, extensions={"type": "NOT_FOUND"})
        return _issue(fake, repository.issues[number])

    def label(name):
        def count(_):
            return {"totalCount": sum(name in issue.labels for issue in repository.issues.values())}

        return {"name": name, "issues": count}

    return {
        "nameWithOwner": repository.name,
        "isArchived": repository.archived,
        "hasIssuesEnabled": repository.has_issues,
        "viewerPermission": fake.permission,
        "issue": issue,
        "issues": lambda _, **arguments: _issues(fake, repository, arguments),
        "labels": _list(lambda: repository.labels, label),
        "milestones": _list(lambda: repository.milestones, lambda title: {"title": title}),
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
    if since := arguments.get("filterBy", {}).get("since"):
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
        mine = comment.author == fake.viewer
        return {"databaseId": comment.id, "url": comment.url, "body": comment.body, "viewerDidAuthor": mine}

    def timeline(_, last, **__):
        return {"nodes": [{"__typename": kind, "canonical": _link(fake, to)} for kind, to in issue.events[-last:]]}

    return {
        "__typename": "Issue",
        "number": issue.number,
        "title": issue.title,
        "url": issue.url,
        "createdAt": _stamp(issue.created),
        "closedAt": issue.closed and _stamp(issue.closed),
        "state": issue.state,
        "stateReason": issue.reason,
        "locked": issue.locked,
        "author": issue.author and {"login": issue.author},
        "authorAssociation": issue.association,
        "viewerDidAuthor": issue.author == fake.viewer,
        "repository": {"nameWithOwner": issue.repository.name},
        "milestone": issue.milestone and {"title": issue.milestone},
        "issueType": issue.type and {"name": issue.type},
        "labels": {"nodes": [{"name": name} for name in issue.labels]},
        "comments": lambda _, first=None, after=None: _page(
            issue.comments, comment, first, after, key=lambda comment: [comment.id]
        ),
        "timelineItems": timeline,
        "duplicateOf": _link(fake, issue.duplicate_of),
    }


def _link(fake, target):
    def follow(_):
        if isinstance(target, int):
            return {"__typename": "PullRequest", "number": target}
        if target.repository.hidden:
            raise GraphQLError("Resource not accessible by integration", extensions={"type": "FORBIDDEN"})
        return _issue(fake, target)

    return target and follow


def _stamp(moment):
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
