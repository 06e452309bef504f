"""Puts a self-contained build of the tool into the wheel, and takes the version from the product."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


def product_version():
    properties = ROOT / "Directory.Build.props"
    if not properties.exists():
        raise SystemExit(f"peaktrack is built from its whole repository, but {properties} is missing. Install from a clone.")
    return ElementTree.parse(properties).findtext("PropertyGroup/Version")


class BuildWithTool(build_py):
    def run(self):
        dotnet = shutil.which("dotnet")
        if dotnet is None:
            raise SystemExit("Building peaktrack needs the .NET 10 SDK, but 'dotnet' is not on the PATH. A built wheel does not.")
        super().run()
        packages = HERE / "src" if self.editable_mode else Path(self.build_lib).resolve()
        tool = packages / "peaktrack" / "tool"
        shutil.rmtree(tool, ignore_errors=True)

        # A folder of its own keeps this build's settings out of the checkout's obj folders.
        with tempfile.TemporaryDirectory() as scratch:
            status = subprocess.call([
                dotnet, "publish", "src/PeakTrack.Cli", "-c", "Release", "--use-current-runtime", "-p:SelfContained=true",
                "-p:RunAnalyzers=false", "-p:DebugType=none", "-p:PublishDocumentationFile=false",
                "-p:PublishReferencesDocumentationFiles=false", "--disable-build-servers", "--verbosity", "quiet",
                "--artifacts-path", scratch, "-o", str(tool),
            ], cwd=ROOT)
        if status != 0:
            raise SystemExit(f"'dotnet publish' ended with status {status}.")
        shutil.copy(ROOT / "LICENSE", tool)


class NativeDistribution(Distribution):
    def has_ext_modules(self):
        return True


class WheelForAnyPython(bdist_wheel):
    """The tool binds the wheel to a platform, but not to a version of Python."""

    def get_tag(self):
        return "py3", "none", super().get_tag()[2]


setup(
    version=product_version(),
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithTool, "bdist_wheel": WheelForAnyPython},
)
