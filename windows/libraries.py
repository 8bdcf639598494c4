"""Builds the libraries for Windows that the cache lacks.

  libraries.py [SOURCE...]    all of them, or those named
  libraries.py --announce     only say how long that will take
"""

import hashlib
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from cache import Cache
from debian_sources import DebianSources
from recipes import RECIPES, Recipe, Tool

TOOLCHAIN = Path(__file__).resolve().with_name("toolchain.cmake")
TARGET = "x86_64-w64-mingw32"
JOBS = len(os.sched_getaffinity(0))
OWN_BUILD_MINUTES = 10  # Of processor time.
LOG_LINES_SHOWN = 30
# Debian's patches make the generated files look out of date.
NO_REGENERATION = [f"{tool}=true" for tool in ("ACLOCAL", "AUTOCONF", "AUTOHEADER", "AUTOMAKE", "MAKEINFO")]


def steps_of(recipe: Recipe, prefix: Path) -> list[list[str]]:
    """The commands, to be run in a folder beside the source."""
    host_cmake = f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}/cmake"
    options = shlex.split(recipe.options.format(host_cmake=host_cmake))
    if recipe.tool is Tool.COPY:
        return [["install", "-Dm644", "-t", f"{prefix}/src/{recipe.source}", *(f"../source/{name}" for name in options)]]
    if recipe.tool is Tool.CMAKE:
        return [["cmake", "../source", "-G", "Ninja", f"--toolchain={TOOLCHAIN}", f"-DWAVEMATCH_WINDOWS_PREFIX={prefix}",
                 f"-DCMAKE_INSTALL_PREFIX={prefix}", "-DCMAKE_BUILD_TYPE=Release", "-DBUILD_SHARED_LIBS=OFF",
                 "-DBUILD_TESTING=OFF", *options],
                ["cmake", "--build", ".", f"-j{JOBS}"],
                ["cmake", "--install", "."],
                *(["install", "-Dm644", f"../source/{name}", f"{prefix}/include/{name}"] for name in recipe.more_headers.split())]
    # The toolchain file says why the assembler needs its option.
    return [["../source/configure", f"--host={TARGET}", f"--build={sysconfig.get_config_var('BUILD_GNU_TYPE')}",
             f"--prefix={prefix}", "--enable-static", "--disable-shared", "--disable-dependency-tracking",
             f"CC={TARGET}-gcc-posix", f"CXX={TARGET}-g++-posix", "CFLAGS=-O2 -Wa,-muse-unaligned-vector-move -D_FORTIFY_SOURCE=0",
             f"PKG_CONFIG_LIBDIR={prefix}/lib/pkgconfig", *options],
            *(["make", "-C", folder, f"-j{JOBS}", *NO_REGENERATION, "install"] for folder in recipe.folders.split()),
            ["sh", "-c", 'find . -maxdepth 1 -name "*.pc" ! -name "*-uninstalled.pc" -exec install -Dm644 -t "$0" {} +',
             f"{prefix}/lib/pkgconfig"]]


def digest_of(recipe: Recipe) -> str:
    """Changes with whatever calls for a new build: the recipe, the compiler or its flags."""
    compiler = shutil.which(f"{TARGET}-g++-posix")
    version = subprocess.run([compiler, "-dumpversion"], capture_output=True, text=True).stdout if compiler else ""
    flags = "".join(re.findall(r"set\(CMAKE_\w+_FLAGS_INIT.*", TOOLCHAIN.read_text())) if recipe.tool is Tool.CMAKE else ""
    return hashlib.sha256(f"{recipe.options} {recipe.folders} {version}{recipe.mending}{flags}".encode()).hexdigest()


def is_built(recipe: Recipe, cache: Cache) -> bool:
    record = cache.record(recipe.source) / "recipe"
    return record.is_file() and record.read_text() == digest_of(recipe)


def build(recipe: Recipe, cache: Cache, sources: DebianSources) -> None:
    work = cache.work(recipe.source)
    # A build that was interrupted goes on where it was.
    begun = work / digest_of(recipe)
    if not begun.is_file():
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir(parents=True)
        version = sources.unpack(recipe.source, recipe.patched, work)
        if recipe.mending:
            subprocess.run(["sed", "-i", *shlex.split(recipe.mending)], cwd=work / "source", check=True)
        begun.write_text(version)
    (work / "build").mkdir(exist_ok=True)
    with (work / "log").open("w") as log:
        for step in steps_of(recipe, cache.prefix):
            if subprocess.run(step, cwd=work / "build", stdout=log, stderr=subprocess.STDOUT).returncode != 0:
                ending = (work / "log").read_text(errors="replace").splitlines()[-LOG_LINES_SHOWN:]
                raise SystemExit("\n".join([*ending, f"windows: {recipe.source} failed to build; see {work / 'log'}"]))
    if name := recipe.missing_pc:
        (cache.prefix / "lib/pkgconfig").mkdir(exist_ok=True)
        (cache.prefix / f"lib/pkgconfig/{name}.pc").write_text(
            f"Name: {name}\nDescription: {name}\nVersion: {begun.read_text()}\n"
            f"Libs: -L{cache.prefix}/lib -l{name}\nCflags: -I{cache.prefix}/include\n")
    record = cache.record(recipe.source)
    record.mkdir(parents=True, exist_ok=True)
    shutil.copy(work / "source" / ("debian/copyright" if recipe.patched else "COPYING"), record / "copyright")
    shutil.copy(begun, record / "version")
    (record / "recipe").write_text(digest_of(recipe))
    shutil.rmtree(work)


def announce(due: list[Recipe], cache: Cache) -> None:
    minutes = math.ceil((OWN_BUILD_MINUTES + sum(recipe.minutes for recipe in due)) / JOBS)
    print(f"dev: this run takes {minutes} to {2 * minutes} minutes on {JOBS} cores, since it has {len(due)} libraries to build. "
          f"They are kept in {cache.root}, and later runs take a minute or two", file=sys.stderr)


def main() -> None:
    cache = Cache.usual()
    due = [recipe for recipe in RECIPES if not is_built(recipe, cache)]
    if sys.argv[1:] == ["--announce"]:
        if due:
            announce(due, cache)
        return
    if unknown := set(sys.argv[1:]) - {recipe.source for recipe in RECIPES}:
        raise SystemExit(f"windows: there is no recipe for {', '.join(sorted(unknown))}")
    due = [recipe for recipe in due if recipe.source in sys.argv[1:] or not sys.argv[1:]]
    if due:
        sources = DebianSources(cache.apt)
        for number, recipe in enumerate(due, 1):
            print(f"dev: building {recipe.source} for Windows ({number} of {len(due)})", file=sys.stderr, flush=True)
            build(recipe, cache, sources)


if __name__ == "__main__":
    main()
