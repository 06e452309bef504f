"""Puts a self-contained build of the tool into the wheel, and takes the version from the product."""

import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
LINUX_MACHINES = {"x64": "x86_64", "arm64": "aarch64", "arm": "armv7l"}
FIXED_PLATFORMS = {
    "win-x64": "win_amd64", "win-x86": "win32", "win-arm64": "win_arm64",
    "osx-x64": "macosx_12_0_x86_64", "osx-arm64": "macosx_12_0_arm64",
}


def product_version():
    properties = ROOT / "Directory.Build.props"
    if not properties.exists():
        raise SystemExit(f"peaktrack is built from its whole repository, but {properties} is missing. Install from a clone.")
    return ElementTree.parse(properties).findtext("PropertyGroup/Version")


def platform_of(tool):
    """The wheel's tag. It follows the SDK that built the tool, which may differ from this Python in its processor."""
    runtime = json.loads((tool / "PeakTrack.Cli.deps.json").read_text(encoding="utf-8"))["runtimeTarget"]["name"].split("/")[1]
    system, _, processor = runtime.rpartition("-")
    if runtime in FIXED_PLATFORMS:
        return FIXED_PLATFORMS[runtime]
    machine = LINUX_MACHINES.get(processor, processor)
    if system == "linux-musl":
        return f"musllinux_1_2_{machine}"
    if system != "linux":  # A distribution's own runtime, which links to that distribution's libraries.
        return f"linux_{machine}"
    native = [tool / "PeakTrack.Cli", tool / "createdump", *tool.glob("*.so")]
    glibc = max(int(minor) for file in native if file.exists() for minor in re.findall(rb"GLIBC_2\.(\d+)", file.read_bytes()))
    return f"manylinux_2_{glibc}_{machine}"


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

        # It serves only kernel tracing, and needs a library that a manylinux wheel may not rely on.
        (tool / "libcoreclrtraceptprovider.so").unlink(missing_ok=True)


class NativeDistribution(Distribution):
    def has_ext_modules(self):
        return True


class WheelForAnyPython(bdist_wheel):
    """The tool binds the wheel to a platform, but not to a version of Python."""

    def get_tag(self):
        tool = Path(self.get_finalized_command("build").build_lib, "peaktrack", "tool")
        return "py3", "none", platform_of(tool) if tool.exists() else super().get_tag()[2]  # An editable install has none.


class NoSourceDistribution(sdist):
    def run(self):
        raise SystemExit("peaktrack has no sdist, as its build needs the whole repository. Build a wheel: pip wheel ./python")


setup(
    version=product_version(),
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithTool, "bdist_wheel": WheelForAnyPython, "sdist": NoSourceDistribution},
)
