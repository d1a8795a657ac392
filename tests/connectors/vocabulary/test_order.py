import pytest

from connectors.vocabulary.meanings import highest_first


@pytest.mark.parametrize(
    "scale", ["Blocker,Major,Minor", "P0,P1,P2", "S1,S2,S3", "Now,High,Low", "High,Low,None", "Hoch,Mittel,Niedrig"]
)
@pytest.mark.parametrize("step", [1, -1])
def test_the_top_comes_first_in_whichever_order_a_scale_is_listed(scale, step):
    assert highest_first(scale.split(",")[::step]) == tuple(scale.split(","))


@pytest.mark.parametrize("scale", [(), ("Now", "Soon", "Someday"), ("High", "Low", "Whenever")])
def test_a_scale_with_an_unknown_end_stays_as_listed(scale):
    assert highest_first(scale) == scale
