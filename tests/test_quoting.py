import tomllib

import yaml
from hypothesis import example, given
from hypothesis import strategies as st

from bot.form import split_names
from bot.quoting import quoted, some_of


@given(st.text())
@example("\"\\\n\t\x00\x7f\x85\xa0\u2028\ufeff\U000e0001🐛 # ''' , ")
def test_any_text_comes_back_from_toml_and_yaml(text):
    assert tomllib.loads(f"a = {quoted(text)}")["a"] == yaml.safe_load(f"a: {quoted(text)}")["a"] == text
    assert quoted(text).isprintable()


@given(st.lists(st.text().map(str.strip).filter(bool), unique=True))
def test_a_proposal_that_is_accepted_is_read_as_it_was_made(names):
    assert split_names(", ".join(map(quoted, names))) == names


def test_a_long_list_is_cut():
    assert some_of("abcde", 2) == "a, b and 3 more"
