import pytest

from bot.init.choice import forge_of, remote_of
from bot.sources.github import api_url_of
from tests.init.checkouts import make_checkout


@pytest.mark.parametrize(
    ("remote", "api_url"),
    [
        ("https://github.com/acme/widget", "https://api.github.com"),
        ("git@github.com-work:acme/widget.git", "https://api.github.com"),
        ("git@acme.ghe.com:acme/widget.git", "https://api.acme.ghe.com"),
        ("ssh://git@git.example.com:2222/acme/widget.git", "https://git.example.com/api/v3"),
        ("https://me:secret@github.example.com/acme/widget.git", "https://github.example.com/api/v3"),
    ],
)
def test_the_api_follows_from_the_remote(tmp_path, remote, api_url):
    found = remote_of(make_checkout(tmp_path, remote))
    assert (found.repository, api_url_of(found)) == ("acme/widget", api_url)


@pytest.mark.parametrize("remote", ["git@gitlab.com:acme/widget.git", "https://example.com/scm/a/b.git", "/srv/widget"])
def test_other_remotes_are_on_no_known_server(tmp_path, remote):
    assert forge_of(remote_of(make_checkout(tmp_path, remote))) is None
