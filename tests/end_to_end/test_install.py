"""The package works away from the checkout, with only the dependencies that it declares."""

import shutil
import subprocess
import sys

import pytest

from tests.shared import ROOT, installs_packages


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=900, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@installs_packages
@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_it_installs_and_runs_elsewhere(tmp_path, origin):
    copy, programs = tmp_path / "copy", tmp_path / "venv" / "bin"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "tests", "__pycache__"))
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    if origin == "wheel":
        run(programs / "pip", "wheel", "--no-deps", copy, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    else:
        for step in (["init"], ["add", "."], ["-c", "user.name=x", "-c", "user.email=x@example.com", "commit", "-mx"]):
            run("git", *step, cwd=copy)
        package = f"git+{copy.as_uri()}"
    # One install is by pip, as the README has it. The other is by uv, which is several times as quick.
    uv = [sys.executable, "-m", "uv", "pip", "install", "--system-certs", "--python", programs / "python"]
    install = uv if origin == "wheel" else [programs / "pip", "install"]
    run(*install, "--constraint", "constraints.txt", package, cwd=copy)
    shutil.rmtree(copy)
    assert "870 bugs" in run(programs / "shipgauge", "demo", cwd=tmp_path)
    run(programs / "shipgauge", "demo", "-o", "demo.html", cwd=tmp_path)
    assert "data:image/svg+xml" in (tmp_path / "demo.html").read_text(encoding="utf-8")
    every_module = (
        "import bot, connectors, importlib, pkgutil\n"
        "for package in (bot, connectors):\n"
        "    for module in pkgutil.walk_packages(package.__path__, package.__name__ + '.'):\n"
        "        module.name.endswith('__main__') or importlib.import_module(module.name)"
    )
    run(programs / "python", "-c", every_module, cwd=tmp_path)
