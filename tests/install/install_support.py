"""Running commands and CMake projects against the build that CTest names."""

import os
import re
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["TERTIUM_BUILD_DIR"])


def run(*command, cwd=None, status=0):
    """Returns all that the command prints. Any other exit status fails the test."""
    result = subprocess.run([str(word) for word in command], cwd=cwd, text=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT)
    assert result.returncode == status, result.stdout
    return result.stdout


def cached(name):
    """A CMake variable of the build under test."""
    return re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


def build_project(source, folder, *options):
    """Configures and builds a project, with no build type unless the options give one."""
    run("cmake", "-S", source, "-B", folder, "-G", cached("CMAKE_GENERATOR"),
        f"-DCMAKE_CXX_COMPILER={cached('CMAKE_CXX_COMPILER')}", *options)
    run("cmake", "--build", folder)
    return folder


def blocks(page, language):
    """The blocks of code on a page of the manual."""
    return re.findall(rf"^```{language}\n(.*?)^```$", (SOURCE / "doc" / page).read_text(),
                      re.M | re.S)
