"""Runs `init` from start to end: checks that its files are free, asks, validates and writes."""

import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from bot.config.find import DEFAULTS
from bot.config.load import parse_config
from bot.form import Form
from bot.init.action import named_action
from bot.init.choice import FORGES, choose_kind, forge_of, missing_flags, possible_kinds, remote_of, root_of
from bot.init.interview import interview
from bot.init.new_files import require_free, write_new
from bot.init.release_questions import cost_flags, follows_by_flags
from bot.init.rendering import config_text, render
from bot.init.workflow import workflow_for, workflow_path
from bot.sources.protocol import Remote
from bot.sources.questions import Questions
from connectors.errors import InputError


@dataclass(frozen=True)
class Done:
    written: tuple[Path, ...]
    next_steps: str


def set_up(form: Form, *, path: Path | None, with_workflow: bool | None, action: str | None) -> Done:
    """Write a config and, by default, a workflow if the source is a tracker and a known server can run one."""
    root, remote = root_of(Path.cwd()), remote_of(Path.cwd())
    for taken in [path] if path else DEFAULTS:  # a new shipgauge.toml would hide the one in .github
        require_free(taken, "For another release, name a new file with -c.")
    path, uses = path or DEFAULTS[0], named_action(action) if action is not None else None
    kinds = possible_kinds(form, remote)
    form = _check_flags(form, kinds, remote)
    kind = choose_kind(form, kinds)
    forge, place = kind.forge or forge_of(remote), None
    is_usual = bool(uses or (forge and not kind.is_file))
    forge = forge or FORGES[0]
    if is_usual if with_workflow is None else with_workflow:
        place = workflow_path(path, root, forge)
        require_free(place, "Add --no-workflow to keep it and write only the config.")

    answers = interview(form, kind, remote)
    texts, workflow = {path: config_text(answers.tables, path.parent)}, None
    try:
        config = parse_config(texts[path], path)
    except InputError as error:
        raise InputError(f"Nothing was written, as the answers do not make a valid config. {error}") from None
    source = config.source.describe()
    if place:
        home = _runs_in(form, remote if remote and forge.hosts(remote) else None, source.home)
        workflow = workflow_for(config, root, forge, home, uses)
        texts[place] = workflow.text
    write_new(texts)
    steps = render(
        "next_steps.txt",
        summary=answers.summary,
        source=source,
        has_data=len(config.files) > 1,
        posts=config.report,
        workflow=workflow,
        option="" if path in DEFAULTS else f" -c {shlex.quote(str(path))}",
        needs_token=not answers.looked,
    )
    return Done(tuple(texts), steps)


def _check_flags(form: Form, kinds: dict[str, Questions], remote: Remote | None) -> Form:
    """Refuse missing flags that cannot be asked for. If the flags give everything, return a form that asks nothing."""
    follows, needed = follows_by_flags(form), missing_flags(form, kinds, remote)
    if follows is False:
        needed += ["--release", *([] if all(kind.is_file for kind in kinds.values()) else ["--started"])]
    form.require(needed, also=cost_flags(form) if follows is False else ())
    is_complete = follows is not None and all(flag in form.given for flag in (*needed, *cost_flags(form)))
    return replace(form, ask=None) if is_complete else form


def _runs_in(form: Form, checkout: Remote | None, issues: Remote | None) -> Remote:
    """Return the repository in which the workflow will run. Warn if the issues are in another."""
    if checkout and issues and not f"/{checkout.repository}".lower().endswith(f"/{issues.repository}".lower()):
        form.note(
            f"The workflow's own token works only on {checkout.repository}. For {issues.repository}, give the "
            "Action another token; docs/trackers.md shows how."
        )
    return checkout or issues or Remote("github.com", "")
