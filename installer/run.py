"""Run Leeway from a clone, setting up a private environment first.

python3 installer/run.py [ARGUMENTS]    the app
python3 installer/run.py test           the linters and the tests
python3 installer/run.py build          the wheel and this system's installers, tried out, into dist/
"""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
BUILD, DIST = ROOT / "build", ROOT / "dist"
CONSTRAINTS = ROOT / "installer" / "constraints.txt"
PINNED = ("--constraint", str(CONSTRAINTS))
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
PROGRAMS = ENVIRONMENT / SCRIPTS
OLDEST_MACOS = 15
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
# Each worker starts solver processes of its own, and needs about 1 GB. `-n0` on the command line undoes this.
ON_EVERY_CORE = ("--numprocesses=logical", "--maxprocesses=6", "--dist=worksteal")
# Qt's wheels expect these of the system, and a bare Debian or Ubuntu lacks them.
DEBIAN_PACKAGES = (
    "fonts-dejavu-core",
    "libdbus-1-3",
    "libegl1",
    "libfontconfig1",
    "libgl1",
    "libxcb-cursor0",
    "libxcb-icccm4",
    "libxcb-keysyms1",
    "libxcb-shape0",
    "libxkbcommon-x11-0",
)
# The tests open the drivers' pages in a browser, and read the printed sheets back.
DEBIAN_TEST_PROGRAMS = {"chromium": "chromium", "pdftoppm": "poppler-utils"}


@contextmanager
def step(title: str) -> Iterator[None]:
    print(f"{title}...", flush=True)
    started = time.monotonic()
    yield
    print(f"{title}: done in {time.monotonic() - started:.0f} s", flush=True)


def pip(environment: Path, command: str, *arguments: str) -> None:
    python = str(environment / SCRIPTS / "python")
    subprocess.run([python, "-m", "pip", command, "--quiet", *arguments], cwd=ROOT, check=True)


def install_system_packages(names: Iterable[str] = DEBIAN_PACKAGES) -> None:
    if not shutil.which("apt-get"):
        return
    missing = [name for name in names if subprocess.run(["dpkg", "-s", name], capture_output=True).returncode]
    if not missing:
        return
    print("Installing system packages:", *missing, file=sys.stderr)
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    subprocess.run([*apt, "update", "-qq"], check=True, stdout=sys.stderr)
    subprocess.run([*apt, "install", "-y", "-qq", *missing], check=True, stdout=sys.stderr)


def install(extras: str, *options: str) -> None:
    """Install once for each state of the requirements, so that later starts need no network."""
    requirements = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + extras.encode()
    state = hashlib.sha256(requirements).hexdigest()
    stamp = ENVIRONMENT / f"installed-{state[:16]}"
    if stamp.exists():
        return
    install_system_packages()
    print("Setting up Leeway. This takes a few minutes, once.", file=sys.stderr)
    if not shutil.which("pip", path=PROGRAMS):
        venv.create(ENVIRONMENT, with_pip=True)
    # Python compiles the few modules that are used as it meets them.
    pip(ENVIRONMENT, "install", "--no-compile", *options, "--editable", f".{extras}")
    stamp.touch()


def test(pytest_arguments: list[str]) -> int:
    install("[dev]", *PINNED)
    install_system_packages(
        name for program, name in DEBIAN_TEST_PROGRAMS.items() if not shutil.which(program)
    )
    # The solver compiles meanwhile, so that no test has to wait for it.
    compiling = [str(PROGRAMS / "python"), "-c", "from core.solve.runtime.warming import warm_up; warm_up()"]
    with step("Linting and compiling"), subprocess.Popen(compiling, cwd=ROOT):
        statuses = [subprocess.call([str(PROGRAMS / program), *rest], cwd=ROOT) for program, *rest in CHECKS]
    pytest = [str(PROGRAMS / "pytest"), *ON_EVERY_CORE, *pytest_arguments]
    return int(any(statuses)) or subprocess.call(pytest, cwd=ROOT)


def build() -> int:
    """An empty environment shows that the wheel names all it needs, and keeps the bundle lean."""
    install_system_packages()
    environment = BUILD / "environment"
    with step("Installing the wheel into an empty environment"):
        shutil.rmtree(DIST, ignore_errors=True)
        venv.create(environment, clear=True, with_pip=True)
        pip(environment, "wheel", "--no-deps", "--wheel-dir", str(DIST), ".")
        pip(environment, "install", "--no-compile", *PINNED, f"{next(DIST.glob('*.whl'))}[bundle]")
    return subprocess.call([str(environment / SCRIPTS / "python"), "-m", "installer.build"], cwd=ROOT)


def check_system() -> None:
    """pip would say only that it finds no version of CBC, or would try to compile LLVM's bindings."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this script runs before pip can say so)
        sys.exit("Leeway needs Python 3.11 or later.")
    if sysconfig.get_platform() in ("win32", "win-arm64"):
        sys.exit("On Windows, Leeway needs Python for x64. Its solver is not built for ARM or 32 bits.")
    if sys.platform == "darwin" and platform.machine() != "arm64":
        sys.exit(
            "On a Mac, Leeway needs Apple silicon, and Python for it. Its solver is not built for Intel."
        )
    if sys.platform == "darwin" and int(platform.mac_ver()[0].partition(".")[0]) < OLDEST_MACOS:
        sys.exit(f"Leeway needs macOS {OLDEST_MACOS} or later.")


def main(arguments: list[str]) -> int:
    check_system()
    # The packages are installed uncompiled. With this set, every solver process would compile them anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    try:
        if arguments[:1] == ["test"]:
            return test(arguments[1:])
        if arguments == ["build"]:
            return build()
        install("")
    except subprocess.CalledProcessError as error:
        sys.exit(f"Set-up failed at: {' '.join(error.cmd)}")
    return subprocess.call([str(PROGRAMS / "leeway"), *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
