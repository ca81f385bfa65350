import subprocess
import sys
import zipfile
from urllib.request import urlopen

from tests.servers import ROOT, Service, environment, free_port


def test_the_wheel_serves_the_whole_app_from_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    port, pages = free_port(), [path.stem for path in (ROOT / "pages").glob("*.py") if "404" not in path.stem]
    command = [sys.executable, "-m", "wwtp_dash", "--port", str(port)]
    with Service(command, tmp_path / "log", "is at", cwd=tmp_path / "site", env=environment(tmp_path / "home")):

        def get(path):
            return urlopen(f"http://127.0.0.1:{port}{path}").read()

        layout = get("/_dash-layout").decode()
        assert [name for name in pages if name != "studies" and name not in layout] == []
        for asset in (ROOT / "assets").rglob("*.*"):
            assert get(f"/{asset.relative_to(ROOT).as_posix()}") == asset.read_bytes()
