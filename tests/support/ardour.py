"""Ardour without its window, in a home of its own, with one VST3. Only its window would use the network."""

import re
import struct
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import soundfile
from desktop import Desktop


class Ardour:
    rate = 48000

    def __init__(self, home, bundle):
        """Scans the bundle."""
        self.home = home
        self.environment = {**Desktop(home).environment, "VST3_PATH": str(bundle.parent), "LV2_PATH": str(home / "none")}
        scanner = max(Path("/usr/lib").glob("ardour*/ardour-vst3-scanner"))
        self.interpreter = f"{scanner.parent.name}-lua"
        self.run(scanner, "-f", bundle, LD_LIBRARY_PATH=str(scanner.parent))
        (found,) = home.glob(".cache/ardour*/vst/*.v3i")
        self.description = ElementTree.parse(found).find("VST3Info").attrib

    def run(self, *command, **more):
        done = subprocess.run(command, env=self.environment | more, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=90)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def add_preset(self, name, state):
        """A .vstpreset file: a header, the component's state, and a list of that one chunk."""
        header = struct.Struct("<4si32sq")
        folder = self.home / ".vst3/presets" / self.description["vendor"] / self.description["name"]
        folder.mkdir(parents=True, exist_ok=True)
        start = header.pack(b"VST3", 1, self.description["uid"].encode(), header.size + len(state))
        (folder / f"{name}.vstpreset").write_bytes(start + state + struct.pack("<4si4sqq", b"List", 1, b"Comp", header.size, len(state)))

    def record(self, steps):
        """Runs steps in the words of ardour.lua, and saves the song. Gives the left channel of each take, by its name."""
        script = self.home / "steps.lua"
        words = Path(__file__).with_suffix(".lua").read_text()
        script.write_text(f"FOLDER, RATE = [[{self.home}/song]], {self.rate}\n{words}\n{steps}\nfinish()\n")
        earlier = self.recordings()
        log = self.run(self.interpreter, script)
        (recording,) = self.recordings() - earlier
        sound = soundfile.read(recording)[0]
        return {name: sound[int(start) : int(end)] for start, end, name in re.findall(r"take (\d+) (\d+) (.+)", log)}

    def recordings(self):
        return set(self.home.glob("song/interchange/*/audiofiles/*.wav"))
