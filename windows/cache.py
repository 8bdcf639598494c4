"""The folder outside the checkout that keeps the libraries for Windows, and what is known of each."""

import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Cache:
    root: Path

    @staticmethod
    def usual() -> "Cache":
        if chosen := os.environ.get("WAVEMATCH_WINDOWS_CACHE"):
            return Cache(Path(chosen).resolve())
        return Cache(Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wavematch" / "windows")

    @property
    def prefix(self) -> Path:
        return self.root / "prefix"

    @property
    def apt(self) -> Path:
        return self.root / "apt"

    def work(self, name: str) -> Path:
        """Where a library is unpacked and compiled. It is removed once the library is installed."""
        return self.root / "work" / name

    def record(self, name: str) -> Path:
        """Holds the files `recipe`, `version` and `copyright` of an installed library."""
        return self.root / "built" / name


if __name__ == "__main__":
    print(Cache.usual().prefix)
