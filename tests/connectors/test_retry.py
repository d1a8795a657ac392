import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from connectors import retry
from connectors.errors import InputError, ServiceError, TransientError
from tests.fakes.clock import FakeClock


@pytest.fixture
def clock(monkeypatch):
    return FakeClock().install(monkeypatch)


def failing(*errors):
    left = list(errors)

    def request():
        if left:
            raise left.pop(0)
        return "answer"

    return request


def test_waits_double_until_the_request_succeeds(clock):
    assert retry.patiently("host", failing(*[TransientError("Down.")] * 3)) == "answer"
    assert clock.sleeps == [1, 2, 4]


def test_gives_up_with_an_error_that_an_outer_loop_will_not_repeat(clock):
    with pytest.raises(ServiceError, match=r"Down\. Gave up after 4 tries") as caught:
        retry.patiently("host", failing(*[TransientError("Down.")] * 4))
    assert not isinstance(caught.value, TransientError)


@pytest.mark.parametrize(("seconds", "tries"), [(10, 4), (30, 2), (300, 2)])
def test_a_host_that_stalls_gets_fewer_tries(clock, seconds, tries):
    def stall():
        clock.sleep(seconds)
        raise TransientError("Silent.")

    with pytest.raises(ServiceError, match=f"Gave up after {tries} tries"):
        retry.patiently("host", stall)


def test_a_refusal_is_not_repeated(clock):
    with pytest.raises(ServiceError, match="No"):
        retry.patiently("host", failing(ServiceError("No.")))
    assert clock.sleeps == []


def test_the_wait_that_the_service_names_is_kept(clock):
    retry.patiently("host", failing(TransientError("Slow down.", wait=17, rate_limited=True)))
    assert clock.sleeps == [17]


def test_a_long_wait_is_left_to_the_next_run(clock):
    with pytest.raises(ServiceError, match="Try again in 30 minutes"):
        retry.patiently("host", failing(TransientError("Slow down.", wait=1800)))
    assert clock.sleeps == []


@pytest.mark.parametrize(
    ("host", "rate_limited", "held_for"), [("host", True, 30), ("host", False, 0), ("elsewhere", True, 0)]
)
def test_only_a_rate_limit_holds_back_other_callers_of_the_host(clock, monkeypatch, host, rate_limited, held_for):
    sent_at = []

    def call_meanwhile(_):
        monkeypatch.setattr(time, "sleep", clock.sleep)
        retry.patiently(host, lambda: sent_at.append(clock.elapsed))

    monkeypatch.setattr(time, "sleep", call_meanwhile)
    retry.patiently("host", failing(TransientError("Slow down.", wait=30, rate_limited=rate_limited)))
    assert sent_at == [held_for]


def test_a_host_gets_a_bounded_number_of_requests_at_once():
    running, seen = [], []
    together = threading.Barrier(retry.REQUESTS_PER_HOST, timeout=10)

    def request():
        running.append(1)
        together.wait()
        time.sleep(0.01)
        seen.append(len(running))
        running.pop()

    callers = 3 * retry.REQUESTS_PER_HOST
    with ThreadPoolExecutor(callers) as pool:
        list(pool.map(lambda _: retry.patiently("busy", request), range(callers)))
    assert max(seen) == retry.REQUESTS_PER_HOST


@pytest.mark.parametrize(
    ("value", "seconds"),
    [
        ("7", 7),
        ("-3", 0),
        ("Thu, 01 Jan 2026 00:01:30 GMT", 90),
        ("Thu Jan  1 00:01:30 2026", 90),
        ("Wed, 31 Dec 2025 00:00:00 GMT", 0),
        ("Thu, 01 Jan 99999999999999999999 00:00:00 GMT", None),
        ("inf", None),
        ("nan", None),
        ("soon", None),
    ],
)
def test_retry_after(monkeypatch, value, seconds):
    monkeypatch.setattr(time, "time", lambda: 1_767_225_600)  # 2026-01-01
    assert retry.retry_after({"RETRY-AFTER": value}) == seconds


def test_retry_after_may_be_absent():
    assert retry.retry_after({}) is None


@given(st.lists(st.sampled_from(["Thu,", "Jan", "0", "31", "2026", "25:61", "00:00", "-9999", "GMT"])).map(" ".join))
def test_any_retry_after_gives_a_usable_wait_or_none(value):
    assert (retry.retry_after({"Retry-After": value}) or 0) >= 0


@pytest.mark.parametrize("value", ["soon", "-1", "nan", "1e9"])
def test_a_bad_timeout_names_its_variable(monkeypatch, value):
    monkeypatch.setenv("SHIPGAUGE_TIMEOUT", value)
    with pytest.raises(InputError, match="SHIPGAUGE_TIMEOUT"):
        retry.timeout()
