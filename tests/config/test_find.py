from pathlib import Path

import pytest

from bot.config.find import find_config, find_configs, in_shard
from connectors.errors import InputError


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def touch(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()


def test_the_default_is_in_the_folder_and_then_in_dot_github():
    with pytest.raises(InputError, match="shipgauge init"):
        find_config(None)
    touch(".github/shipgauge.toml")
    assert find_configs([]) == [Path(".github/shipgauge.toml")]
    touch("shipgauge.toml")
    assert find_config(None) == Path("shipgauge.toml")


def test_a_missing_file_does_not_fall_back_on_the_default():
    touch("shipgauge.toml")
    assert find_config(Path("typo.toml")) == Path("typo.toml")


def test_a_folder_stands_for_its_configs_each_once():
    touch("all/b.toml", "all/A.TOML", "all/.hidden.toml", "all/bugs.csv", "all/old.toml/c.toml", "d.toml")
    found = find_configs([Path("all"), Path("d.toml"), Path("all/../all/b.toml")])
    assert [path.name for path in found] == ["A.TOML", "b.toml", "d.toml"]


def test_a_folder_that_will_not_do():
    touch("all/bugs.csv")
    with pytest.raises(InputError, match=r"holds no \.toml file"):
        find_configs([Path("all")])
    with pytest.raises(InputError, match="is a folder"):
        find_config(Path("all"))


@pytest.mark.parametrize("count", [1, 3, 4, 7])
def test_shards_are_disjoint_complete_and_about_even(count):
    paths = [Path(f"release-{number}.toml") for number in range(200)]
    shards = [in_shard(paths, f"{index}/{count}") for index in range(count)]
    assert sorted(path for shard in shards for path in shard) == sorted(paths)
    assert min(map(len, shards)) > 100 / count


def test_a_shard_depends_on_the_name_alone():
    # The SHA-256 of "abc" is the standard's own example. It ends in 0xad, which is 173.
    assert in_shard([Path("abc"), Path("/mnt/other/abc")], "173/256") == [Path("abc"), Path("/mnt/other/abc")]


@pytest.mark.parametrize("shard", ["4/4", "0/0", "-1/4", "1", "a/b", "1/2/3", ""])
def test_a_wrong_shard(shard):
    with pytest.raises(InputError, match="I from 0 to N - 1"):
        in_shard([], shard)
