"""Gathers the licences of all that is linked into the programs for Windows, and says where its source is."""

import shutil
import zipfile
from pathlib import Path

from cache import Cache
from debian_sources import output_of
from recipes import RECIPES

ROOT = Path(__file__).resolve().parent.parent
# Debian has these ready-made: the compiler's runtime, zlib, and Pugl with the headers of CLAP and VST3.
BINARY_PACKAGES = ("gcc-mingw-w64-base", "gcc-12-base", "mingw-w64-common", "libz-mingw-w64-dev", "dpf-source")
SOURCE_PARTS = (".ci", ".clang-format", ".clang-tidy", "CMakeLists.txt", "LICENSE", "README.md", "dev",
                "app", "core", "docs", "examples", "resources", "tests", "ui", "windows")

INTRODUCTION = """\
Wavematch is free software under the GNU General Public License, version 3 or later, which is in common\\GPL-3.txt.
Its whole source is in wavematch-source.zip. On Debian 12, "./dev windows" builds these programs from it.

The programs contain the libraries below. Each has a file here with its copyright and its licence. Where such a file
points to /usr/share/common-licenses, the text is in the folder "common".

Each library was built from the Debian source package of that name and version. On Debian,
"apt-get source NAME=VERSION" fetches it. Debian keeps every version at https://snapshot.debian.org/package/NAME/.
The file windows/recipes.py in Wavematch's source has the options, and the few lines that are changed in RtAudio.

"""


def write_for_notepad(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\r\n")


def write_source(archive: Path) -> None:
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
        for part in (ROOT / name for name in SOURCE_PARTS):
            for path in sorted([part, *part.rglob("*")]):
                if path.is_file() and "__pycache__" not in path.parts:
                    packed.write(path, "wavematch" / path.relative_to(ROOT))


def write_notices(folder: Path, cache: Cache) -> None:
    libraries = {
        recipe.source: ((cache.record(recipe.source) / "version").read_text(), cache.record(recipe.source) / "copyright")
        for recipe in RECIPES if recipe.shipped
    }
    for package in BINARY_PACKAGES:
        name, version = output_of("dpkg-query", "-W", "-f", "${source:Package} ${source:Version}\n", package).split()[:2]
        libraries[name] = (version, Path("/usr/share/doc", package, "copyright"))
    for name, (_, copyright_file) in libraries.items():
        write_for_notepad(folder / f"{name}.txt", copyright_file.read_text(errors="replace"))
    for text in Path("/usr/share/common-licenses").iterdir():
        write_for_notepad(folder / "common" / f"{text.name}.txt", text.read_text())
    listed = "".join(f"  {name} {version}\n" for name, (version, _) in sorted(libraries.items()))
    write_for_notepad(folder / "README.txt", INTRODUCTION + listed)
    shutil.copy(ROOT / "resources/copyright", folder / "wavematch.txt")
    write_source(folder / "wavematch-source.zip")
