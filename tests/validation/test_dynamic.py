from wwtp_dash.plant.dynamics import dry_weather
from wwtp_dash.validation import dynamic


def test_without_the_optional_series_the_page_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(dry_weather, "find_spec", lambda _: None)
    section = dynamic.dry_weather_section()
    assert not section.rows and "pip install bsm2-python" in section.unavailable


def test_as_in_the_papers_the_combined_design_holds_and_the_de_design_does_not():
    section = dynamic.storm_section()
    assert [row.ours for row in section.rows[1:]] == [0, 1]
    assert len(section.reasons) == sum(row.ours != row.published for row in section.rows)
