import pytest

from wwtp_dash.display import Display
from wwtp_dash.ui.fields import number_field, number_text, read_field, read_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,5", 1.5),
        (" 1.5 ", 1.5),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1.000.000", 1e6),
        ("−3", -3),
        ("2,5e3", 2500),
        ("", None),
        (None, None),
    ],
)
def test_a_number_is_read_however_it_is_written(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize("text", ["abc", "nan", "inf", "1e999", "1,2,3", "1.2.3", "12 m³", "-"])
def test_what_is_no_finite_number_is_refused(text):
    with pytest.raises(ValueError, match="Enter a number"):
        read_number(text)


def test_a_comma_that_could_mark_thousands_is_not_guessed_at():
    with pytest.raises(ValueError, match=r"Write 1500 or 1\.500"):
        read_number("1,500")


def test_a_field_shows_no_exponent_and_loses_no_whole_digit():
    assert [number_text(x) for x in (1500.0, 0.000576, 123456789.0, None)] == ["1500", "0.000576", "123456789", ""]


def test_a_field_in_us_units_gives_back_si():
    display = Display("us")
    assert number_field("depth", "h", 3.048, display).value == "10"
    assert read_field("10", "h", display) == pytest.approx(3.048)
