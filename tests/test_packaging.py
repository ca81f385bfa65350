import json
import subprocess
import sys
import zipfile

from tests.client import Client
from tests.servers import ROOT, Server
from wwtp_dash import example


def test_the_wheel_serves_the_whole_app_from_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    with Server(tmp_path / "home", folder=tmp_path / "site") as server:
        client = Client(server)
        assert "Start from an example" in client.page("/")
        for name in ("plant", "optimize", "tradeoffs", "compare", "stress", "present", "biofilm", "validation"):
            study = server.store.create_study(example("biofilm-a" if name == "biofilm" else "alijo"))
            page = client.page(f"/{name}?study={study.id}")
            assert name in json.loads(page)["response"]["_pages_store"]["data"]["title"].lower().replace("-", "")
            assert "cannot be shown" not in page
        for asset in (ROOT / "assets").rglob("*.*"):
            assert client.get(f"/{asset.relative_to(ROOT).as_posix()}").content == asset.read_bytes()
    sources = (path for path in (ROOT / "wwtp_dash").rglob("*.*") if "__pycache__" not in path.parts)
    assert [path for path in sources if not (tmp_path / "site" / path.relative_to(ROOT)).exists()] == []
