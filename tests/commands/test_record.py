import base64
import hashlib
import zlib
from dataclasses import replace

from bot.commands.record import LONGEST_MEMO, MOST_BUGS, Record, SeriousBugs, pack, unpack
from tests.nights import day

# As the first version with records wrote it. It must always open.
FIRST_FORMAT = (
    '{"name_id": "d84bdb34d4ee", "owner": {"settings": "a", "file": "b"}, "product": "widget", "release": "2.0", '
    '"verdicts": [["2025-01-01", "ship"]], "shipped": null, "withdrawn": "", '
    '"nights": [{"release": "2", "day": "2025-01-01", "standing": ["#1"], "set_aside": []}]}'
)


def night(number, *keys):
    return SeriousBugs(release="2", day=day(number), standing=frozenset(keys))


def after(*nights):
    record = Record(name_id="x")
    for bugs in nights:
        record = unpack(pack(record.with_night(bugs.day, "ship", bugs)))
    return record


def memo_of(content):
    return base64.b32encode(zlib.compress(content)).decode().rstrip("=").lower()


def test_a_second_run_on_one_day_keeps_the_night_before():
    assert after(night(1, "#1"), night(2, "#2"), night(3, "#3"), night(3, "#4")).nights == (
        night(2, "#2"),
        night(3, "#4"),
    )


def test_too_many_bugs_are_not_kept_in_part():
    assert after(night(1, "#1"), night(2, *map(str, range(MOST_BUGS + 1)))).nights == ()
    long_keys = (hashlib.sha256(bytes(number)).hexdigest() for number in range(MOST_BUGS))
    record = replace(after(night(1)), nights=(night(1, *long_keys),))
    assert len(pack(record)) <= LONGEST_MEMO
    assert unpack(pack(record)) == replace(record, nights=())


def test_the_verdict_before_a_day_is_known_after_later_ones():
    record = Record(name_id="x")
    for number, state in [(1, "keep_testing"), (2, "fix_blockers"), (3, "fix_blockers"), (5, "ship")]:
        record = record.with_night(day(number), state, None)
    assert [record.verdict_before(day(number)) for number in (1, 2, 5, 6)] == [
        None,
        "keep_testing",
        "fix_blockers",
        "ship",
    ]


def test_a_stored_record_opens():
    record = unpack(memo_of(FIRST_FORMAT.encode()))
    assert (record.verdict_before(day(2)), record.nights, record.owner.file) == ("ship", (night(1, "#1"),), "b")


def test_a_damaged_record_is_none():
    damaged = ["", "a", "18", pack(after(night(1)))[:40], memo_of(b"[]"), memo_of(b"\xff"), memo_of(b" " * 10**7)]
    assert list(map(unpack, damaged)) == [None] * len(damaged)
