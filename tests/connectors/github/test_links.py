import pytest

from connectors.markdown import quiet_link


def test_a_link_to_an_issue_on_github_com_takes_the_detour():
    assert quiet_link("https://github.com/acme/widget/issues/7") == "https://redirect.github.com/acme/widget/issues/7"


@pytest.mark.parametrize(
    "url",
    [
        "https://github.com/acme/widget/issues",
        "https://github.com.example/acme/widget/issues/7",
        "https://git.example/acme/widget/issues/7",
        "https://jira.example/?from=https://github.com/acme/widget/issues/7",
    ],
)
def test_any_other_link_stays(url):
    assert quiet_link(url) == url
