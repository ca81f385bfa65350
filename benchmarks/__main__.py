"""Run the benchmarks that are named, or all of them, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

folder = Path(__file__).parent
every = [path.stem for path in sorted(folder.glob("[a-z]*.py")) if '__name__ == "__main__"' in path.read_text("utf-8")]
failed = False
for name in sys.argv[1:] or every:
    print(f"\n## {name}", flush=True)
    failed |= subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], cwd=folder.parent).returncode != 0
sys.exit(failed)
