"""What each released command line promised: its flags, its JSON keys, and the sound of its projects and instruments.

The files that these tests compare with were written by the released program, and are never made again.
"""

import json
import re
import shutil

import numpy as np
import soundfile
from wavematch_testing import ROOT, ScratchTest, cli, run_cli, tone, write_song

RELEASED = ROOT / "tests/released"


def key_paths(value, path=""):
    """Such as "notes[].start: number"."""
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in key_paths(item, f"{path}.{key}".lstrip("."))}
    if isinstance(value, list):
        return {f"{path}: list"} | {found for item in value for found in key_paths(item, path + "[]")}
    kind = "null" if value is None else "flag" if isinstance(value, bool) else "text" if isinstance(value, str) else "number"
    return {f"{path}: {kind}"}


def write_inputs(folder):
    def write(name, samples):
        soundfile.write(folder / name, samples + np.random.default_rng(1).normal(0, 1e-3, samples.shape), 44100, "FLOAT")

    write("a.wav", tone(220, 0.6) * np.linspace(1, 0.2, 26460))
    write("b.wav", tone(330, 0.6, levels=(0.1,) * 6))
    write("stereo.wav", np.stack([tone(220, 0.4), tone(220, 0.4) / 2], axis=1))
    write("scale.wav", np.concatenate([np.pad(tone(pitch, 0.4), 4410) for pitch in (220, 330)]))
    write("cycle.wav", np.sin(2 * np.pi * np.arange(600) / 600) / 2)
    (folder / "broken.wav").write_text("no sound")
    t = np.arange(44100) / 44100
    write("vibrato.wav", 0.4 * np.sin(2 * np.pi * 440 * t + 1.5 * np.sin(2 * np.pi * 6 * t)) * np.interp(t, [0, 0.05, 0.9, 1], [0, 1, 1, 0]))
    write_song(folder / "song.mid", [(0, 0x90, 58, 100), (0.1, 0x91, 60, 30), (0.15, 0xE0, 0, 80), (0.25, 0x80, 58, 0), (0.4, 0x81, 60, 0)])


def run_released(line, folder):
    """The words before any "<" are the command, and those after it its input."""
    command, _, typed = line.partition(" < ")
    return run_cli(*command.split(), cwd=folder, input=typed.replace(" ", "\n"))


def promises_of(release):
    return json.loads((RELEASED / release / "commands.json").read_text())


class ReleasedTest(ScratchTest):
    def test_the_command_lines_of_570af42_still_run_and_give_their_keys(self):
        self.check_runs("570af42")

    def test_the_command_lines_of_14b22ff_still_run_and_give_their_keys(self):
        self.check_runs("14b22ff")

    def test_the_files_of_570af42_render_to_the_same_samples(self):
        self.check_renderings("570af42")

    def test_the_files_of_14b22ff_render_to_the_same_samples(self):
        self.check_renderings("14b22ff")

    def check_runs(self, release):
        write_inputs(self.folder)
        for line, expected in promises_of(release)["runs"].items():
            with self.subTest(line):
                run = run_released(line, self.folder)
                self.assertEqual(run.returncode, expected["status"], run.stderr)
                if "--json" in line:
                    self.assertEqual(set(expected["keys"]) - key_paths(json.loads(run.stdout)), set())

    def test_those_lines_use_every_flag_and_choice_and_the_help_lists_them(self):
        for promises in (promises_of(path.parent.name) for path in RELEASED.glob("*/commands.json")):
            for command, flags in promises["flags"].items():
                lines = " ".join(line + " " for line in promises["runs"] if line.startswith(command + " "))
                listed = set(re.findall(r"--?[a-z][a-z-]*", cli(command, "--help")))
                for flag in flags:
                    self.assertIn(f" {flag} ", lines, command)
                    self.assertIn(flag.split()[0], listed, command)

    def check_renderings(self, release):
        write_inputs(self.folder)
        for folder in (ROOT / "tests/data", RELEASED / release):
            shutil.copytree(folder, self.folder, dirs_exist_ok=True)
        for name, line in promises_of(release)["renderings"].items():
            with self.subTest(line):
                run = run_released(line + " -o out.wav --bits float", self.folder)
                self.assertEqual(run.returncode, 0, run.stderr)
                (wanted, wanted_rate), (found, rate) = soundfile.read(self.folder / name), soundfile.read(self.folder / "out.wav")
                self.assertEqual((found.shape, rate), (wanted.shape, wanted_rate))
                self.assertGreater(abs(wanted).max(), 1e-3)
                # Room for the file's 24 bits, and for the last bit of another processor's arithmetic.
                self.assertLess(abs(found - wanted).max(), 2e-7 + 1e-5 * abs(wanted).max())
