"""Defines `shipgauge init`, which writes a first config and workflow."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from bot.cli.output import progress, say, tell
from bot.cli.wrapping import wrapped
from connectors.errors import InputError


def _flag(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def init(
    context: typer.Context,
    follow: Annotated[
        bool | None, typer.Option(help="Assess each release in turn. [default: where the tracker lists releases]")
    ] = None,
    calendar: Annotated[str | None, _flag("PATH", "The releases, in the columns version and released.")] = None,
    versions: Annotated[list[str] | None, _flag("PATTERN", "Only these, such as 'widget-v*'; repeatable.")] = None,
    product: Annotated[str | None, _flag("NAME", "In headings. [default: the repository or project]")] = None,
    release: Annotated[str | None, _flag("NAME", "A single release, such as 2.0.")] = None,
    started: Annotated[str | None, _flag("DATE", "Its first day of testing.")] = None,
    planned: Annotated[str | None, _flag("DATE", "The day on which you mean to ship.")] = None,
    require: Annotated[str | None, _flag("CHECKS", "Only these must pass, such as blockers,data.")] = None,
    testing_per_day: Annotated[str | None, _flag("COST", "A day of testing, plus shipping a day later.")] = None,
    escaped_bug: Annotated[str | None, _flag("COST", "A bug found after release, less one found before.")] = None,
    currency: Annotated[str | None, _flag("CODE", "Of the two costs, such as EUR.")] = None,
    timezone: Annotated[str | None, _flag("ZONE", "Such as Europe/Berlin. [default: UTC]")] = None,
    working_days: Annotated[
        str | None, _flag("DAYS", "all, weekdays, or such as sun,mon,tue. [default: as the bug reports suggest]")
    ] = None,
    source: Annotated[str | None, _flag("KIND", "Such as github, gitea, jira or file. [default: as flags say]")] = None,
    url: Annotated[str | None, _flag("URL", "Gitea or Forgejo: the server's address.")] = None,
    repository: Annotated[str | None, _flag("OWNER/NAME", "Where the bugs are. [default: the git remote]")] = None,
    api_url: Annotated[str | None, _flag("URL", "GitHub Enterprise: as in https://HOST/api/v3.")] = None,
    milestone: Annotated[str | None, _flag("NAME", "The milestone of this release.")] = None,
    jira_url: Annotated[str | None, _flag("URL", "Jira: its address.")] = None,
    project: Annotated[str | None, _flag("KEY", "Jira: the project.")] = None,
    file: Annotated[str | None, _flag("PATH", "An export or a count table, in place of a tracker.")] = None,
    affects_version: Annotated[str | None, _flag("NAME", "Jira or an export: count only this version.")] = None,
    fix_version: Annotated[str | None, _flag("NAME", "Jira: the fix version of this release.")] = None,
    issue: Annotated[str | None, _flag("ID", "The issue that gets the report, such as 12 or REL-7.")] = None,
    bug_label: Annotated[list[str] | None, _flag("NAME", "A label that marks a bug; repeatable.")] = None,
    bug_type: Annotated[list[str] | None, _flag("NAME", "An issue type that marks a bug; repeatable.")] = None,
    all_bugs: Annotated[bool, typer.Option("--all-bugs", help="Every issue is a bug.")] = False,
    severity: Annotated[list[str] | None, _flag("CLASS=NAME", "Such as blocker=must-fix; repeatable.")] = None,
    config: Annotated[
        Path | None, typer.Option("--config", "-c", metavar="FILE", help="The file to write. [default: shipgauge.toml]")
    ] = None,
    workflow: Annotated[
        bool | None, typer.Option(help="Write the nightly workflow. [default: for a tracker, on GitHub or Gitea]")
    ] = None,
    action: Annotated[
        str | None, _flag("OWNER/REPO@REF", "The workflow's copy of Shipgauge. [default: the one installed]")
    ] = None,
    offline: Annotated[bool, typer.Option("--offline", help="Do not look at the tracker.")] = False,
) -> None:
    """Write a config and a nightly workflow; overwrite nothing.

    Where the tracker lists releases, it needs no flag. It asks on a terminal, unless the flags give the source,
    the two costs or --require, and --follow or a release and its start.
    """
    from bot.form import Form
    from bot.init.set_up import set_up

    # The questions look their answers up by flag, so the parameters above are read from the context.
    values = {f"--{name.replace('_', '-')}": value for name, value in context.params.items()}
    given = {flag: "yes" if value is True else value for flag, value in values.items() if value}
    given |= {"--follow": "no"} if follow is False else {}
    form = Form(given, _ask if sys.stdin and sys.stdin.isatty() else None, _tell, progress)
    done = set_up(form, path=config, with_workflow=workflow, action=action)
    say(f"Wrote {' and '.join(map(str, done.written))}.")
    say(wrapped(done.next_steps.rstrip(), sys.stdout))


def _tell(text: str) -> None:
    tell(wrapped(text, sys.stderr))


def _ask(question: str) -> str:
    """Print a question, and read one line as its answer."""
    print(question, end="", file=sys.stderr, flush=True)
    if not (answer := sys.stdin.readline()):
        tell("")
        raise InputError("The input ended before the last question. Nothing was written.")
    return answer
