from datetime import date

import pytest

from connectors.errors import InputError
from connectors.files.counts import read_effort


@pytest.mark.parametrize(
    "content",
    [
        "date,effort\n2026-10-01,4.5\n2026-10-02,\n2026-10-13,2\n",
        "Time sheet\n\nWork date;Who;Hours\n13.10.2026;a;2\n01.10.2026;a;3\n01.10.2026;b;1,5\n".encode("utf-16"),
        "Day,Cumulative effort\n10/1/2026,4.5\n10/13/2026,6.5\n",
    ],
    ids=["clean", "time sheet", "cumulative"],
)
def test_ways_to_write_one_file(save, content):
    assert list(read_effort(save(content)).items()) == [(date(2026, 10, 1), 4.5), (date(2026, 10, 13), 2)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("date,effort\n", "no rows"),
        ("date,who\n2026-10-01,a\n", "needs the columns 'date' and 'effort'"),
        ("date,effort\n2026-10-01,-1\n", "line 2.*negative"),
        ("date,effort\n01/02/2026,1\n", "line 2.*effort.date_format"),
        (b"\xef\xbb\xbfdate,effort\n\xff,1\n", "line 2.*effort.encoding"),
    ],
)
def test_errors(save, content, message):
    with pytest.raises(InputError, match=message):
        read_effort(save(content), setting="effort.{}".format)
