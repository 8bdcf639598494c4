"""What the commands must do on Windows, and what must pass between it and Linux."""

import json
import os
import pty
import shutil
import subprocess
import sys

import numpy as np
import soundfile
from wavematch_testing import BIN, ROOT, ScratchTest, cli, cli_json, run_cli, tone, write_project, write_song
from wine import BUILD, windows_name

sys.path.append(str(ROOT / "tests/cli"))
from test_released import RELEASED, promises_of, write_inputs

ON_LINUX = ROOT / "build/bin/wavematch-cli"


def on_linux(*arguments, **options):
    run = subprocess.run([ON_LINUX, *map(str, arguments)], capture_output=True, text=True, **options)
    assert (run.returncode, run.stderr) == (0, ""), run.stderr
    return run.stdout


def on_windows(*arguments, **options):
    run = run_cli(*arguments, **options)
    assert (run.returncode, run.stderr) == (0, ""), run.stderr
    return run.stdout


def decibels_apart(one, other):
    wanted, found = soundfile.read(one)[0], soundfile.read(other)[0]
    return 10 * np.log10(np.sum(wanted**2) / (np.sum((found - wanted) ** 2) + 1e-30))


class WindowsCommandsTest(ScratchTest):
    def write(self, name, pitch=220, rate=44100, **options):
        (path := self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(path, tone(pitch, 0.5, rate) + np.random.default_rng(1).normal(0, 1e-3, rate // 2), rate, **options)
        return path

    def test_every_stored_file_renders_as_on_linux(self):
        write_inputs(self.folder)
        shutil.copytree(ROOT / "tests/data", self.folder, dirs_exist_ok=True)
        for release in sorted(path.parent for path in RELEASED.glob("*/commands.json")):
            shutil.copytree(release, self.folder, dirs_exist_ok=True)
            lines = {*promises_of(release.name)["renderings"].values(), *(f"render {path.name}" for path in self.folder.glob("*.wavematch"))}
            for line in sorted(lines):
                with self.subTest(line):
                    words = [*line.split(), "--bits", "float", "-o"]
                    subprocess.run([ON_LINUX, *words, "linux.wav"], cwd=self.folder, check=True, capture_output=True)
                    self.assertEqual(run_cli(*words, "windows.wav", cwd=self.folder).returncode, 0)
                    apart = decibels_apart(self.folder / "linux.wav", self.folder / "windows.wav")
                    print(f"{apart:.0f} dB: {line}")
                    self.assertGreater(apart, 70)

    def test_each_format_is_read(self):
        kinds = {"a.wav": {}, "a.aiff": {}, "a.flac": {}, "a.ogg": {}, "a.opus": {"format": "OGG", "subtype": "OPUS"}, "a.mp3": {}}
        for name, options in kinds.items():
            with self.subTest(name):
                path = self.write(name, rate=48000, **options)
                here, there = cli_json("info", path), json.loads(on_linux("info", path, "--json"))
                self.assertEqual(here["frames"], there["frames"])
                self.assertAlmostEqual(here["pitch_hz"], 220, delta=0.5)

    def test_what_one_system_makes_opens_on_the_other_in_another_place(self):
        song = write_song(self.folder / "a.mid", [(0, 0x90, 57, 100), (0.3, 0x80, 57, 0)])
        for name, maker, opener in (("to Windows", on_linux, on_windows), ("to Linux", on_windows, on_linux)):
            with self.subTest(name):
                for key, pitch in (("a3", 220), ("e4", 330)):
                    self.write(f"made/Flöten 笛/{key}.wav", pitch)
                (made := self.folder / "made/songs").mkdir()
                # Windows takes a name in any case.
                notes = "../FLÖTEN 笛" if maker is on_windows else "../Flöten 笛"
                maker("match", f"{notes}/a3.wav", "-o", "ля.wavematch", cwd=made)
                maker("instrument", notes, "-o", "a.wavematch-instrument", cwd=made)
                maker("export", "a.wavematch-instrument", "--as", "sfz", "-o", "Флейта.sfz", cwd=made)
                moved = (self.folder / "made").rename(self.folder / name) / "songs"
                opener("render", "ля.wavematch", "--difference", "-o", "difference.wav", cwd=moved)
                opener("instrument", "Флейта.sfz", "-o", "b.wavematch-instrument", cwd=moved)
                for instrument in ("a", "b"):
                    opener("play", f"{instrument}.wavematch-instrument", song, "-o", "played.wav", cwd=moved)
                    self.assertGreater(abs(soundfile.read(moved / "played.wav")[0]).max(), 0.05)

    def test_a_recording_on_another_drive_is_found_there_and_beside_the_project_on_linux(self):
        self.assertTrue((drive := BIN.parent / "prefix/drive_c").is_dir())
        take = shutil.copy(self.write("a.wav"), drive / f"{self.folder.name}.wav")
        self.addCleanup(os.remove, take)
        cli("match", rf"c:\{take.name}", "-o", windows_name(project := self.folder / "a.wavematch"))
        self.assertEqual(json.loads(project.read_text())["recording"]["path"].upper(), f"C:/{take.name}".upper())
        on_windows("render", project, "--difference", "-o", self.folder / "windows.wav")
        shutil.copy(take, self.folder)
        on_linux("render", project, "--difference", "-o", self.folder / "linux.wav")

    def test_names_that_differ_only_in_case_neither_collide_nor_overwrite_an_input(self):
        first, second = self.write("one/Tône.wav"), self.write("two/TÔNE.wav", 330)
        cli("match", first, second, "-o", self.folder / "out")
        self.assertEqual(sorted(path.name for path in (self.folder / "out").iterdir()), ["TÔNE-2.wavematch", "Tône.wavematch"])
        self.assert_fails(1, "never overwritten", "match", first, "-o", self.folder / "a.wavematch", "--wav", str(first).upper())
        self.assert_fails(2, "name the same file", "match", first, "-o", self.folder / "b.wav", "--wav", self.folder / "B.WAV")

    def test_a_long_path_with_backslashes_and_a_wildcard(self):
        deep = "/".join(["Ноты " + "x" * 60] * 5)
        for name in ("a.wav", "b.wav"):
            self.write(f"{deep}/{name}")
        cli("match", windows_name(self.folder / deep), "-o", windows_name(self.folder / deep / "new/folder") + "\\")
        self.assertEqual(len(list((self.folder / deep / "new/folder").iterdir())), 2)
        for name in ("é1.wav", "é2.wav"):
            self.write(name)
        self.assertEqual(len(cli_json("match", windows_name(self.folder / "é?.wav"), "-o", self.folder / "out")), 2)

    def test_a_full_disk_is_named(self):
        project = write_project(self.folder / "a.wavematch", 220)
        self.assert_fails(1, "No space left", "render", project, "-o", "/dev/full")
        on_windows("render", project, "-o", "NUL", cwd=self.folder)
        self.assertEqual(list(self.folder.iterdir()), [project])

    def test_the_console_shows_any_script(self):
        reader, terminal = pty.openpty()
        subprocess.run([BIN / "wavematch-cli", "info", "Флейта-é.wav"], stdin=terminal, stdout=terminal, stderr=terminal, cwd=self.folder)
        self.assertIn("Флейта-é.wav:", os.read(reader, 10000).decode())

    def test_an_sfz_in_the_old_code_page_finds_its_samples(self):
        self.write("flûte €.wav")
        (sfz := self.folder / "a.sfz").write_bytes("<region> sample=FLÛTE €.wav key=57".encode("cp1252"))
        on_windows("instrument", sfz, "-o", self.folder / "a.wavematch-instrument")

    def test_other_formats_go_through_the_ffmpeg_on_the_search_path(self):
        (memo := self.folder / 'mémo & 1%.m4a').write_text("what only ffmpeg reads")
        self.assert_fails(1, "winget install ffmpeg", "info", memo)
        self.write(memo.name + ".au", subtype="FLOAT")
        with_ffmpeg = {"env": {**os.environ, "WINEPATH": windows_name(BUILD / "tests/stand-in")}}
        self.assertAlmostEqual(json.loads(on_windows("info", memo, "--json", **with_ffmpeg))["pitch_hz"], 220, delta=0.5)
        (self.folder / (memo.name + ".fails")).touch()
        self.assertIn("ffmpeg stopped before the end", run_cli("info", memo, **with_ffmpeg).stderr)
