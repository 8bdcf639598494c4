"""Fetches Debian's source packages from the places where this system gets its binary ones."""

import os
import subprocess
import tarfile
from pathlib import Path


def output_of(*command: str, folder: Path | None = None) -> str:
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"})
    if run.returncode != 0:
        raise SystemExit(f"windows: {command[0]} failed: {run.stderr.strip()}")
    return run.stdout


class DebianSources:
    """Keeps its own lists in `folder`, so it needs no rights and leaves the system's lists alone."""

    def __init__(self, folder: Path) -> None:
        lines = output_of("apt-get", "indextargets", "--format", "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)",
                          "Created-By: Packages", "Origin: Debian", "Component: main").splitlines()
        if not lines:
            raise SystemExit("windows: apt knows of no Debian archive; run apt-get update, on Debian")
        for name in ("lists/partial", "cache/archives/partial"):
            (folder / name).mkdir(parents=True, exist_ok=True)
        (folder / "sources.list").write_text("".join(f"{line}\n" for line in sorted(set(lines))))
        settings = {"Dir::Etc::sourcelist": folder / "sources.list", "Dir::Etc::sourceparts": "-",
                    "Dir::State::lists": folder / "lists", "Dir::Cache": folder / "cache"}
        self.apt = ["apt-get", "-qq", *(f"-o{key}={value}" for key, value in settings.items())]
        output_of(*self.apt, "update")

    def unpack(self, name: str, patched: bool, folder: Path) -> str:
        """Leaves the source in `folder`/source, and returns its version."""
        if patched:
            output_of(*self.apt, "source", "--only-source", name, folder=folder)
            version = next(folder.glob("*.dsc")).stem.partition("_")[2]
        else:
            output_of(*self.apt, "source", "--only-source", "--tar-only", name, folder=folder)
            archive = next(folder.glob("*.orig.tar.*"))
            version = archive.name.partition("_")[2].partition(".orig")[0]
            with tarfile.open(archive) as packed:
                packed.extractall(folder)
        next(path for path in folder.iterdir() if path.is_dir()).rename(folder / "source")
        return version
