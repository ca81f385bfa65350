import pytest

from wwtp_dash.decide import Party, bargain
from wwtp_dash.decide.bargaining import Deadlock
from wwtp_dash.errors import UserError


def treasury(**red_lines):
    return Party(name="Treasury", weights={"TC": 5}, red_lines=red_lines)


def agency(**red_lines):
    return Party(name="Agency", weights={"QI": 1}, red_lines=red_lines)


def landowner(**red_lines):
    return Party(name="Landowner", weights={"footprint": 1}, red_lines=red_lines)


def test_two_parties_meet_where_the_product_and_the_least_of_their_satisfactions_peak(table, display):
    nash, max_min = bargain(table, [treasury(), agency()], display)
    assert nash.index == max_min.index == 2  # Products: 0, 0.45, 0.455, 0.36, 0.
    assert nash.satisfaction == pytest.approx((0.7, 0.65))
    assert nash.sentence.endswith("Treasury (70 %) and Agency (65 %).")


def test_nash_follows_a_majority_where_max_min_protects_the_minority(table, display):
    nash, max_min = bargain(table, [treasury(), treasury(), agency()], display)
    assert (nash.index, max_min.index) == (1, 2)  # 0.9² × 0.5 beats 0.7² × 0.65, but 0.65 beats 0.5.


def test_a_red_line_moves_the_compromise_but_not_the_scale_of_satisfaction(table, display):
    nash, _ = bargain(table, [treasury(), agency(QI=70)], display)
    assert nash.index == 3
    assert nash.satisfaction == pytest.approx((0.4, 0.9))


def test_only_the_red_lines_in_conflict_are_named_with_what_each_would_concede(table, display):
    with pytest.raises(Deadlock) as deadlock:
        bargain(table, [landowner(footprint=800), treasury(TC=12e6), agency(QI=90)], display)
    assert str(deadlock.value) == (
        "No design meets all the red lines of Treasury (cost at most 12 M€) and Agency (pollution load at most "
        "90 kg/d), unless Treasury accepts a cost of 13.0 M€ or Agency accepts a pollution load of 100 kg/d."
    )


def test_three_red_lines_can_conflict_when_no_two_do(table, display):
    with pytest.raises(Deadlock, match=r"Treasury .*, Agency .* and Landowner .*unless"):
        bargain(table, [treasury(TC=12e6), agency(QI=110), landowner(footprint=650)], display)


def test_a_red_line_that_no_design_meets_is_blamed_alone(table, display):
    with pytest.raises(Deadlock, match=r"the red line of Agency .* accepts a pollution load of 50"):
        bargain(table, [treasury(TC=12e6), agency(QI=40)], display)


def test_everybody_is_content_with_the_only_design(table, display):
    nash, _ = bargain(table.take([2]), [treasury(), agency()], display)
    assert nash.satisfaction == (1, 1)


def test_a_party_without_weights_is_named(table, display):
    with pytest.raises(UserError, match="Mayor has no weight"):
        bargain(table, [treasury(), Party(name="Mayor")], display)
