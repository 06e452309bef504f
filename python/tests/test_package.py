import json
import subprocess
import sys
from pathlib import Path

from peaktrack._link import find_tool
from support import needs

PACKAGE = Path(__file__).parents[1]


def test_each_library_in_the_tool_has_a_notice():
    libraries = json.loads(Path(find_tool()).with_name("PeakTrack.Cli.deps.json").read_text())["libraries"]
    carried = {name.split("/")[0] for name, library in libraries.items() if library["type"] == "package"}
    notices = (PACKAGE.parent / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")

    assert "Tomlyn" in carried and carried <= {line.partition(" ")[0] for line in notices.splitlines()}


def test_an_sdist_is_refused(tmp_path):
    needs("setuptools")
    built = subprocess.run([sys.executable, "setup.py", "sdist", "-d", tmp_path], cwd=PACKAGE, capture_output=True, text=True)

    assert (built.returncode, "has no sdist" in built.stderr, list(tmp_path.iterdir())) == (1, True, [])
