"""Bundle, pack and try out. `run.py build` starts this with only the wheel and PyInstaller installed."""

import subprocess
import sys

from installer import packages, trial
from installer.run import BUILD, ROOT, step

LARGEST_MB = 250


def main() -> None:
    with step("Solving with the installed wheel"):
        trial.try_wheel()
    with step("Bundling"):
        folders = ["--workpath", BUILD / "work", "--distpath", packages.BUNDLE.parent]
        options = ["--noconfirm", "--log-level", "WARN", *map(str, folders)]
        spec = ROOT / "installer" / "leeway.spec"
        subprocess.run([sys.executable, "-m", "PyInstaller", *options, spec], check=True)
    with step("Packing"):
        downloads = packages.pack()
    with step(f"Installing and testing {downloads[0].name}"):
        trial.try_download(downloads[0])
    sizes = {download: download.stat().st_size / 1e6 for download in downloads}
    for download, megabytes in sizes.items():
        print(f"{download} ({megabytes:.0f} MB)")
    if max(sizes.values()) > LARGEST_MB:
        sys.exit(f"A download must stay under {LARGEST_MB} MB.")


if __name__ == "__main__":
    main()
