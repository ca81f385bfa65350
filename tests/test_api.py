import re

import wwtp_dash
from tests.servers import ROOT


def test_the_public_names_are_all_there():
    released = {
        "EMyOC",
        "MEGA",
        "InputError",
        "Question",
        "example",
        "optimize",
        "parse_study",
        "read_study",
        "simulate",
    }
    assert released <= set(wwtp_dash.__all__)
    assert all(callable(getattr(wwtp_dash, name)) for name in wwtp_dash.__all__)


def test_the_manuals_python_example_runs():
    [code] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/cli.md").read_text("utf-8"), re.DOTALL)
    scope = {}
    exec(code, scope)
    assert scope["cheapest"]["N"] <= 10
    assert scope["larger"]["TC"] > scope["cheapest"]["TC"]
