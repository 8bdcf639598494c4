"""A fresh Wine prefix, with Wavematch installed in it.

  wine.py start FOLDER    make it, keep its server running, and put the commands wine and wavematch-cli in FOLDER/bin
  wine.py stop FOLDER     end the server, and remove the folder
"""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build-windows"
WINE, SERVER = "/usr/lib/wine/wine64", "/usr/lib/wine/wineserver64"


def installer():
    (found,) = BUILD.glob("Wavematch-*-setup.exe")
    return found


def windows_name(path):
    return "Z:" + str(path).replace("/", "\\")


class Prefix:
    def __init__(self, folder, surroundings=None):
        """With no `surroundings`, it has no screen and no sound."""
        self.folder = folder
        self.drive = folder / "prefix/drive_c"
        self.installed = self.drive / "Program Files/Wavematch"
        self.settings = {
            **(surroundings or {"DISPLAY": "", "PULSE_SERVER": f"unix:{folder}/none", "HOME": str(folder)}),
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(folder / "prefix"),
            "WINEDEBUG": "-all",
            # Wine would offer to download the first two. The third writes into the user's menus, and the last waits after a crash.
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=",
        }
        self.environment = {"PATH": os.environ["PATH"], **self.settings}

    def unheard(self, *command):
        """What it starts in the background must not hold our pipes."""
        quiet = {stream: subprocess.DEVNULL for stream in ("stdin", "stdout", "stderr")}
        return subprocess.run(list(map(str, command)), env=self.environment, timeout=600, **quiet).returncode

    def run(self, *command, **options):
        return subprocess.run([WINE, *map(str, command)], env=self.environment, capture_output=True, text=True, timeout=600, **options)

    def start(self):
        (self.folder / "prefix").mkdir(parents=True)
        assert self.unheard(WINE, "winecfg", "-v", "win10") == 0
        # The start that makes a prefix leaves its services in disorder.
        self.unheard(SERVER, "--kill")
        self.unheard(SERVER, "--wait")
        assert self.unheard(SERVER, "--persistent") == 0
        assert self.unheard(WINE, "cmd", "/c", "exit") == 0
        return self

    def install(self, *options):
        assert self.unheard(WINE, installer(), "/S", *options) == 0

    def write_commands(self):
        (self.folder / "bin").mkdir()
        start = "#!/bin/sh\nexec /usr/bin/env " + shlex.join([*(f"{name}={value}" for name, value in self.settings.items()), WINE])
        for name, program in (("wine", ""), ("wavematch-cli", shlex.quote(str(self.installed / "wavematch-cli.exe")))):
            (self.folder / "bin" / name).write_text(f'{start} {program} "$@"\n')
            (self.folder / "bin" / name).chmod(0o755)

    def stop(self):
        if (self.folder / "prefix").is_dir():
            self.unheard(SERVER, "--kill")
            self.unheard(SERVER, "--wait")
        shutil.rmtree(self.folder, ignore_errors=True)


if __name__ == "__main__":
    shared = Prefix(Path(sys.argv[2]))
    shared.stop()
    if sys.argv[1] == "start":
        shared.start().install()
        shared.write_commands()
