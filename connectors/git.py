"""Reads a local git checkout: the lines changed on each day, its remote, and what has been pushed there."""

import os
import re
import subprocess
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, tzinfo
from pathlib import Path

from connectors.errors import InputError

TIMEOUT = 300  # seconds for one git command

_FOREIGN = re.compile(r"^fatal: detected dubious ownership in repository at '(.+)'$", re.MULTILINE)
_GITHUB_ALIAS = re.compile(r"(www\.|ssh\.)?github\.com([-_][\w-]+)?|github[-_][\w-]+")  # as in ~/.ssh/config
_REMOTE = re.compile(
    r"(?:(?P<scheme>https?|ssh|git|git\+ssh)://(?:[^/]*@)?(?P<host>[\w.-]+)(?P<port>:\d+)?/"
    r"|(?:[^/@]+@)?(?P<scp_host>[\w.-]{2,}):(?!//)/?)"
    r"(?P<path>(?:[\w.~-]+/)+[\w.~-]+?)(?:\.git)?/?"
)


def changed_lines(
    checkout: Path,
    *,
    since: date,
    zone: tzinfo,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    branch: str | None = None,
) -> dict[date, int]:
    """Count new or changed lines by the day on which they landed on the branch. The filters are git pathspecs.

    A merge counts whole on its own day, since that is when testers got its code. Removed lines, files that only
    moved and binary files count for nothing.
    """
    if _git(checkout, "rev-parse", "--is-shallow-repository").strip() == "true":
        raise InputError(
            f"{checkout} is a shallow clone, which lacks the history of changes. "
            "Run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`."
        )
    tip = _tip(checkout, branch)
    paths = [*include, *(f":(exclude){pattern}" for pattern in exclude)]
    for pattern in include:
        if not _git(checkout, "rev-list", "-1", tip, "--", pattern):
            raise InputError(f"No file in the history of {checkout} matches {pattern!r}. Correct the path filter.")

    # git's --since stops at the first older commit, so one wrong clock would hide all commits before it.
    start = datetime.combine(since, time(), zone).timestamp()
    history = [line.split() for line in _git(checkout, "rev-list", "--first-parent", "--timestamp", tip).splitlines()]
    recent = [commit for landed, commit in history if int(landed) >= start]
    if not recent:
        return {}
    log = _git(
        checkout,
        *("-c", "log.showRoot=true", "-c", "log.follow=false", "log", "--stdin", "--no-walk", "--first-parent", "-m"),
        *("--numstat", "--find-renames", "-l0", "--diff-algorithm=myers", "--ignore-submodules"),
        *("--no-ext-diff", "--no-textconv", "--no-show-signature", "--no-color", "--format=@%ct", "--", *paths),
        stdin="\n".join(recent) + "\n",
    )
    lines: Counter[date] = Counter()
    day = since
    for line in log.split("\n"):
        if line.startswith("@"):
            day = datetime.fromtimestamp(int(line[1:]), zone).date()
        elif (added := line.partition("\t")[0]).isdecimal():  # a binary file has "-"
            lines[day] += int(added)
    return {day: count for day, count in sorted(lines.items()) if count}


def origin(checkout: Path) -> tuple[str, str] | None:
    """Return the host and "owner/name" of the remote `origin`, or None without such a remote, a checkout or git."""
    try:
        remote = _REMOTE.fullmatch(_git(checkout, "remote", "get-url", "origin").strip())
    except InputError:
        return None
    if not remote:
        return None
    port = remote["port"] if remote["port"] and remote["scheme"].startswith("http") else ""  # not that of ssh
    host = (remote["host"] or remote["scp_host"]).lower()
    return ("github.com" if _GITHUB_ALIAS.fullmatch(host) else host) + port, remote["path"]


def pushed_commit(checkout: Path, commit: str) -> str | None:
    """Return the commit or its nearest ancestor that `origin` has, or None if there is none or git cannot tell."""
    with suppress(InputError):
        unpushed = _git(checkout, "rev-list", "--boundary", commit, "--not", "--remotes=origin").split()
        if not unpushed:
            return _git(checkout, "rev-parse", "--verify", commit).strip()
        return next((line[1:] for line in unpushed if line.startswith("-")), None)
    return None


def _tip(checkout: Path, branch: str | None) -> str:
    """Return the newest commit of the branch, or of HEAD. A CI checkout has most branches only as the remote's."""
    for name in (branch, f"origin/{branch}") if branch else ("HEAD",):
        with suppress(InputError):
            return _git(checkout, "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}").strip()
    if branch:
        raise InputError(f"{checkout} has no branch {branch!r}. Check its name, or fetch it.")
    raise InputError(f"{checkout} has no commits. Give the path of a clone of the code under test.")


def _git(checkout: Path, *arguments: str, stdin: str = "") -> str:
    """Run git in the checkout and return its output. Raises `InputError` if it fails."""
    result = _run(checkout, arguments, stdin)
    if result.returncode and (foreign := _FOREIGN.search(result.stderr)):
        # In a container or a service another user owns the checkout, and git refuses it since its config can name
        # programs to run. So trust this one checkout, and switch off what could start them, fetching included.
        guarded = ("-c", f"safe.directory={foreign[1]}", "-c", "core.fsmonitor=false", "--no-pager", *arguments)
        result = _run(checkout, guarded, stdin, GIT_ALLOW_PROTOCOL="", GIT_NO_LAZY_FETCH="1")
    if result.returncode == 0:
        return result.stdout
    if "not a git repository" in result.stderr or not checkout.is_dir():
        raise InputError(f"{checkout} is not a git checkout. Give the path of a clone of the code under test.")
    raise InputError(f"git cannot read {checkout}: {' '.join(result.stderr.split())[:500]}")


def _run(checkout: Path, arguments: Sequence[str], stdin: str, **variables: str) -> subprocess.CompletedProcess[str]:
    """Start git with extra environment variables, and wait for it to end."""
    # Within a git hook these name the hook's repository, and would win over -C.
    environment = {name: value for name, value in os.environ.items() if name not in ("GIT_DIR", "GIT_WORK_TREE")}
    try:
        return subprocess.run(
            ["git", "-C", str(checkout), *arguments],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=environment | {"LC_ALL": "C", "GIT_TERMINAL_PROMPT": "0", **variables},
            timeout=TIMEOUT,
            check=False,
        )
    except FileNotFoundError:
        raise InputError("git is not installed, and changed lines are read with it. Install git.") from None
    except subprocess.TimeoutExpired:
        raise InputError(f"git took more than {TIMEOUT} s over {checkout}. Narrow the path filters.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"git cannot be run on {checkout}: {error}") from None
