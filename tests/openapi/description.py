"""Checks REST requests against the description that GitHub publishes of its API."""

import json
import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote

DESCRIPTION = Path(__file__).parent / "node_modules/@octokit/openapi/generated/api.github.com.json"


def rest_requests(github):
    return [request for request in github.requests if not request.path.endswith("/graphql")]


def operation_of(request):
    """The operation that a request calls, with its path's values. As in OpenAPI, a fixed step beats a variable."""
    path = request.path.removeprefix("/api/v3")
    for pattern, operations in _routes():
        if (found := pattern.fullmatch(path)) and request.method.lower() in operations:
            return operations[request.method.lower()], {name: unquote(text) for name, text in found.groupdict().items()}
    return None, {}


def faults_of(request):
    """What is wrong with a request's method, path, query or body. Undeclared parameters and keys count as wrong."""
    operation, in_path = operation_of(request)
    if operation is None:
        return [f"no operation {request.method} {request.path}"]
    declared = {each["name"]: each for each in map(_resolved, operation.get("parameters", ()))}
    given = in_path | request.query
    faults = [f"unknown parameter {name}" for name in given.keys() - declared.keys()]
    for name, parameter in declared.items():
        if name in given:
            is_number = _resolved(parameter["schema"]).get("type") == "integer" and given[name].isdecimal()
            faults += _violations(int(given[name]) if is_number else given[name], parameter["schema"])
        elif parameter.get("required"):
            faults.append(f"missing parameter {name}")
    body = operation.get("requestBody")
    if request.body and body:
        schema = _resolved(body["content"]["application/json"]["schema"])
        faults += _violations(request.json, {"additionalProperties": False, **schema})
    elif request.body or (body and body.get("required")):
        faults.append("unexpected body" if request.body else "missing body")
    return [f"{operation['operationId']}: {fault}" for fault in faults]


@cache
def _description():
    return json.loads(DESCRIPTION.read_text(encoding="utf-8"))


@cache
def _routes():
    paths = sorted(_description()["paths"].items(), key=lambda entry: entry[0].count("{"))
    return [(re.compile(re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", path)), operations) for path, operations in paths]


def _resolved(node):
    if "$ref" not in node:
        return node
    _, _, kind, name = node["$ref"].split("/")
    return _description()["components"][kind][name]


def _violations(value, schema):
    from jsonschema import Draft4Validator  # OpenAPI 3.0 builds on that draft

    validator = Draft4Validator({**schema, "components": _description()["components"]})
    return [error.message for error in validator.iter_errors(value)]
