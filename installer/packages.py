"""From the bundle to what users download, and from that back to an installed program."""

import os
import platform
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from installer import icons, licences
from installer.run import BUILD, DIST, ROOT

BUNDLE = BUILD / "bundle" / "leeway"

_HERE = ROOT / "installer"
_VERSION = version("leeway-planner")
_STEM = (
    f"leeway-{_VERSION}-{platform.system().lower().replace('darwin', 'macos')}-{platform.machine().lower()}"
)


def pack() -> list[Path]:
    """This system's downloads. The first is the one that `unpack` takes."""
    DIST.mkdir(exist_ok=True)
    shutil.copy(BUNDLE / "_internal" / licences.FILE, BUNDLE)
    if sys.platform == "win32":
        return [_windows_installer()]
    if sys.platform == "darwin":
        return [_disk_image()]
    return [_archive(), *([_debian_package()] if shutil.which("dpkg-deb") else [])]


def unpack(download: Path, folder: Path) -> list[Path]:
    """Install into an empty folder as a user would, and return the programs."""
    if download.suffix == ".exe":
        _run(download, "/VERYSILENT", "/SUPPRESSMSGBOXES", "/NOICONS", "/TASKS=", f"/DIR={folder}")
        return [folder / "leeway.exe", folder / "leeway-window.exe"]
    if download.suffix == ".dmg":
        _run("hdiutil", "attach", "-quiet", "-nobrowse", "-mountpoint", volume := folder / "volume", download)
        _run("ditto", volume / "Leeway.app", folder / "Leeway.app")
        _run("hdiutil", "detach", "-quiet", volume)
        return [folder / "Leeway.app" / "Contents" / "MacOS" / "leeway"]
    _run("tar", "--extract", "--file", download, "--directory", folder)
    return [folder / "leeway" / "leeway"]


def _archive() -> Path:
    archive = DIST / f"{_STEM}.tar.xz"
    options = ("--use-compress-program=xz -T0 -1", "--owner=0", "--group=0", f"--directory={BUNDLE.parent}")
    _run("tar", "--create", "--file", archive, *options, BUNDLE.name)
    return archive


def _debian_package() -> Path:
    tree = _empty_folder("debian")
    shutil.copytree(BUNDLE, tree / "opt" / "leeway", symlinks=True, copy_function=os.link)
    for source, target in (
        (_HERE / "linux" / "leeway.desktop", "applications/leeway.desktop"),
        (icons.SVG, "icons/hicolor/scalable/apps/leeway.svg"),
        (BUNDLE / licences.FILE, "doc/leeway-planner/copyright"),
    ):
        shutil.copyfile(source, _with_parent(tree / "usr" / "share" / target))
    icons.write_png(tree / "usr/share/icons/hicolor/256x256/apps/leeway.png", 256)
    _with_parent(tree / "usr" / "bin" / "leeway").symlink_to("/opt/leeway/leeway")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = (_HERE / "linux" / "control").read_text("utf-8")
    _with_parent(tree / "DEBIAN" / "control").write_text(
        control.format(
            version=_VERSION,
            architecture=architecture,
            kilobytes=sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
            glibc=platform.libc_ver()[1],
        ),
        "utf-8",
    )
    package = DIST / f"leeway-planner_{_VERSION}_{architecture}.deb"
    _run("dpkg-deb", "--root-owner-group", "-Zzstd", "-z6", "--build", tree, package)
    return package


def _windows_installer() -> Path:
    usual = Path(os.environ["PROGRAMFILES(X86)"], "Inno Setup 6", "ISCC.exe")
    settings = (f"/DVersion={_VERSION}", f"/DBundle={BUNDLE}", f"/O{DIST}", f"/F{_STEM}-setup")
    _run(shutil.which("iscc") or usual, "/Q", *settings, _HERE / "windows" / "leeway.iss")
    return DIST / f"{_STEM}-setup.exe"


def _disk_image() -> Path:
    volume, image = _empty_folder("volume"), DIST / f"{_STEM}.dmg"
    _run("ditto", BUNDLE.with_name("Leeway.app"), volume / "Leeway.app")
    shutil.copy(BUNDLE / licences.FILE, volume)
    (volume / "Applications").symlink_to("/Applications")
    _run("hdiutil", "create", "-ov", "-volname", "Leeway", "-format", "ULMO", "-srcfolder", volume, image)
    return image


def _empty_folder(name: str) -> Path:
    shutil.rmtree(BUILD / name, ignore_errors=True)
    (BUILD / name).mkdir()
    return BUILD / name


def _with_parent(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True)
