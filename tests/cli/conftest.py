import json

import pytest

from wwtp_dash.cli import main


@pytest.fixture
def run(capsys):
    """`run(*arguments)` gives the command's exit code, its output as JSON data, and its standard error."""

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return stop.value.code, json.loads(out) if out else None, err

    return call
