"""Makes the installer and the zip from a finished build: package.py BUILD VERSION."""

import shutil
import subprocess
import sys
from pathlib import Path

from cache import Cache
from notices import ROOT, write_for_notepad, write_notices

VST3 = "Wavematch.vst3/Contents/x86_64-win/Wavematch.vst3"
BINARIES = {
    "bin/wavematch.exe": "wavematch.exe",
    "bin/wavematch-cli.exe": "wavematch-cli.exe",
    "clap/Wavematch.clap": "plug-ins/Wavematch.clap",
    f"vst3/{VST3}": f"plug-ins/{VST3}",
}

READ_ME = """\
Start wavematch.exe. Its Help menu opens the manual. wavematch-cli.exe has the commands, for scripts.

If you unpacked the zip, the plug-ins are in the folder "plug-ins". Add that folder to those that your DAW searches.

This version was tested under Wine, and not on Windows itself.
The folder "licences" holds the licences, and says where the sources are.
"""


def stage(build: Path, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    for built, place in BINARIES.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(["x86_64-w64-mingw32-strip", "-o", folder / place, build / built], check=True)
    shutil.copytree(ROOT / "docs", folder / "share/doc/wavematch/docs")
    for name in ("README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder / "share/doc/wavematch")
    shutil.copytree(ROOT / "examples", folder / "share/wavematch/examples",
                    ignore=shutil.ignore_patterns("*.cpp", "CMakeLists.txt", "library"))
    write_for_notepad(folder / "README.txt", READ_ME)
    write_notices(folder / "licences", Cache.usual())


def removal_of(folder: Path) -> str:
    """NSIS's macro that deletes each file by name, and each folder once it is empty."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = str(path.relative_to(folder)).replace("/", "\\")
        if not name.startswith("plug-ins"):
            lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"')
    return "\n".join(["!macro RemoveFiles", *lines, "!macroend", ""])


def main() -> None:
    build, version = Path(sys.argv[1]).resolve(), sys.argv[2]
    folder = build / "windows/stage/Wavematch"
    stage(build, folder)
    for old in build.glob("Wavematch-*"):
        old.unlink()
    archive = shutil.make_archive(str(build / f"Wavematch-{version}-windows"), "zip", folder.parent, folder.name)
    (removal := build / "windows/removal.nsh").write_text(removal_of(folder))
    installer = build / f"Wavematch-{version}-setup.exe"
    kilobytes = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) // 1024
    defined = {"VERSION": version, "STAGE": folder, "ICON": build / "windows/wavematch.ico", "OUTPUT": installer,
               "KILOBYTES": kilobytes, "REMOVAL": removal}
    subprocess.run(["makensis", "-V2", "-WX", *(f"-D{name}={value}" for name, value in defined.items()),
                    ROOT / "windows/installer.nsi"], check=True)
    print(installer, archive, sep="\n")


if __name__ == "__main__":
    main()
