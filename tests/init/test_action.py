import json
from pathlib import Path

import pytest

from bot.init.action import Action, installed_action, named_action
from connectors.errors import InputError
from tests.init.checkouts import RELEASE, git, init, make_checkout

COMMIT = "0123456789abcdef0123456789abcdef01234567"


@pytest.fixture
def install(tmp_path_factory, monkeypatch):
    """Leaves the record that pip does."""

    def install(**record):
        folder = tmp_path_factory.mktemp("site") / "shipgauge-0.1.0.dist-info"
        folder.mkdir()
        (folder / "METADATA").write_text("Name: shipgauge\nVersion: 0.1.0\n")
        if record:
            (folder / "direct_url.json").write_text(json.dumps(record))
        monkeypatch.syspath_prepend(folder.parent)

    return install


@pytest.mark.parametrize(
    ("url", "host", "found"),
    [
        ("https://github.com/acme/tools.git", "github.com", True),
        ("ssh://git@github.com/acme/tools", "git.example.com", True),
        ("https://git.example.com/acme/tools", "git.example.com", True),
        ("https://git.example.com/acme/tools", "github.com", False),
    ],
)
def test_an_install_from_a_git_address(install, tmp_path, monkeypatch, url, host, found):
    install(url=url, vcs_info={"vcs": "git", "commit_id": COMMIT})
    monkeypatch.chdir(make_checkout(tmp_path, f"git@{host}:acme/widget.git"))
    init(*RELEASE, "--offline")
    folder = "deploy" if host == "github.com" else "deploy/self-hosted"
    uses = f"acme/tools/{folder}@{COMMIT}" if found else f"OWNER/REPO/{folder}@REF"
    assert f'uses: "{uses}"' in Path(".github/workflows/shipgauge.yml").read_text()


def test_an_install_from_a_checkout_names_its_last_pushed_commit(install, tmp_path):
    clone = make_checkout(tmp_path / "my clone", "git@github.com:acme/tools.git")
    install(url=clone.as_uri(), dir_info={})
    git(clone, "commit", "--allow-empty", "-m", "Pushed")
    assert installed_action() is None
    git(clone, "update-ref", "refs/remotes/origin/main", "HEAD")
    expected = Action("https://github.com", "acme/tools", git(clone, "rev-parse", "HEAD"))
    assert installed_action() == expected
    git(clone, "commit", "--allow-empty", "-m", "Not pushed")
    assert installed_action() == expected

    (clone / "vendored").mkdir()
    install(url=(clone / "vendored").as_uri(), dir_info={})
    assert installed_action() is None


@pytest.mark.parametrize("record", [{}, {"url": "file:///tmp/shipgauge-0.1.0-py3-none-any.whl", "archive_info": {}}])
def test_a_wheel_names_no_repository(install, record):
    install(**record)
    assert installed_action() is None


def test_the_flag_may_name_the_folder_too():
    assert named_action("acme/tools@release/v1") == named_action("acme/tools/deploy@release/v1")


@pytest.mark.parametrize("text", ["", "acme/tools", "acme@v1", "a/b@${{ x }}", "a/b@v1\nrun: x"])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="OWNER/REPO@REF"):
        named_action(text)
