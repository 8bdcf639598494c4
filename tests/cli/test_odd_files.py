"""Files as people really have them. Each gives the clean file's result, or a message that names the cause."""

import json
import os
import shutil
import struct
import subprocess

import numpy as np
import soundfile
from wavematch_testing import LMMS, ScratchTest, cli, cli_json, needs_linux, needs_lmms, run_cli, tone, write_project

PITCH = 233.0


def note(rate=44100):
    return tone(PITCH, 1, rate) * np.linspace(1, 0.3, rate)


class OddFileTest(ScratchTest):
    def write(self, samples, name="odd.wav", rate=44100, subtype="PCM_24"):
        soundfile.write(self.folder / name, samples, rate, subtype)
        return self.folder / name

    def assert_matches(self, path, warning=None, least_db=30, **options):
        run = run_cli("match", "--json", "-o", self.folder / "out.wavematch", "--", path, **options)
        self.assertEqual(run.returncode, 0, run.stderr)
        report = json.loads(run.stdout)
        self.assertAlmostEqual(report["pitch_hz"], PITCH, delta=0.3)
        self.assertGreater(report["match_db"], least_db)
        self.assertIn(warning, run.stderr) if warning else self.assertEqual(run.stderr, "")
        return report

    def test_a_cut_off_file_gives_what_is_there(self):
        for kind in ("wav", "aiff", "flac", "au", "w64", "rf64", "ogg", "mp3"):
            with self.subTest(kind):
                long = tone(PITCH, 8) + np.random.default_rng(1).normal(0, 0.003, 8 * 44100)
                path = self.write(long, "cut." + kind, subtype=None)
                self.assert_matches(path, least_db=15)
                path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 5])
                self.assert_matches(path, "cut off", 15)

    def test_sizes_that_were_never_filled_in(self):
        whole = self.write(note(), subtype="PCM_16").read_bytes()
        for riff, data in ((0, 0), (36, 0), (2**32 - 1, 2**32 - 1)):
            path = self.folder / "unfinished.wav"
            path.write_bytes(whole[:4] + struct.pack("<I", riff) + whole[8:40] + struct.pack("<I", data) + whole[44:])
            self.assertEqual(self.assert_matches(path, "never filled in")["end"], 1)

    def test_names_and_tags(self):
        for kind in ("wav", "flac", "aiff"):
            whole = self.write(note(), "clean." + kind).read_bytes()
            for name in ("WRONG.MP3", "no extension", "-n é 音 ノート.wav"):
                (self.folder / name).write_bytes(whole)
                self.assert_matches(name, cwd=self.folder)
            (self.folder / "tagged").write_bytes(b"ID3\3\0\0\0\0\2\0" + bytes(256) + whole)
            self.assertEqual(self.assert_matches(self.folder / "tagged")["end"], 1)

    @needs_linux
    def test_a_phones_m4a_goes_through_ffmpeg_or_says_how(self):
        path = self.folder / "-memo; $(x): 1.m4a"
        subprocess.run(["ffmpeg", "-v", "error", "-i", self.write(np.c_[note(), note()]), "-b:a", "192k", "-movflags", "faststart", f"file:{path}"], check=True)
        self.assert_matches(path.name, cwd=self.folder, least_db=20)
        run = run_cli("info", path, env={**os.environ, "PATH": str(self.folder)})
        self.assertEqual(run.returncode, 1)
        self.assertIn("install ffmpeg", run.stderr)
        path.write_bytes(path.read_bytes()[:-5000])
        self.assert_matches(path, "cut off", 15)
        (self.folder / "list.m4a").write_text("ffconcat version 1.0\nfile odd.wav\n")
        self.assert_fails(1, "not audio in a known format", "info", self.folder / "list.m4a")

    @needs_linux
    def test_an_ffmpeg_that_is_killed_midway_is_told_of(self):
        subprocess.run(["ffmpeg", "-v", "error", "-i", self.write(note()), self.folder / "memo.m4a"], check=True)
        stand_in = self.folder / "ffmpeg"
        for end in ("kill -KILL $$", "exit 255"):
            stand_in.write_text(f'#!/bin/sh\n{shutil.which("ffmpeg")} "$@" 2>/dev/null | head -c 80000\n{end}\n')
            stand_in.chmod(0o755)
            run = run_cli("info", self.folder / "memo.m4a", env={**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"})
            self.assertIn("memo.m4a: ffmpeg stopped before the end", run.stderr)

    @needs_linux
    def test_an_mp3_with_no_length_in_its_header_is_read_whole(self):
        source = self.write(np.r_[np.random.default_rng(1).normal(0, 0.2, 4000), tone(PITCH, 3)])
        subprocess.run(["ffmpeg", "-v", "error", "-i", source, "-q:a", "2", "-write_xing", "0", self.folder / "truncated.mp3"], check=True)
        self.assertGreater(cli_json("info", self.folder / "truncated.mp3")["frames"], 3 * 44100)
        self.assertIn("only a guess", run_cli("info", self.folder / "truncated.mp3", env={**os.environ, "PATH": str(self.folder)}).stderr)
        self.assert_matches(self.write(note(), "truncated.wav"))

    @needs_lmms
    def test_an_ogg_stream_wrapped_in_a_wav(self):
        self.assertGreater(cli_json("info", LMMS / "harpsichord01.ogg")["frames"], 100000)

    def test_rates_from_8_to_384_khz(self):
        for rate in (8000, 11025, 96000, 384000):
            self.assert_matches(self.write(note(rate), rate=rate))

    def test_a_silent_channel_and_channels_that_cancel(self):
        self.assert_matches(self.write(np.c_[0 * note(), note()]))
        self.assert_matches(self.write(np.c_[-0.98 * note(), note()]), "channels cancel each other, so only channel 2")
        self.assertGreater(cli_json("compare", self.folder / "odd.wav", self.folder / "out.wavematch")["match_db"], 30)

    def test_flawed_signals(self):
        self.assert_matches(self.write(note() + 0.25))
        self.assert_matches(self.write(note() / abs(note()).max() / 1000))
        self.assert_matches(self.write(np.clip(4 * note(), -1, 0.9999)), "clipped", 12)
        self.assert_matches(self.write(np.where(np.arange(44100) % 9000 == 50, np.nan, note()), subtype="FLOAT"), "not finite")
        late = np.r_[np.zeros(20 * 44100), note()]
        self.assert_matches(self.write(late))
        self.assertAlmostEqual(cli_json("info", self.folder / "odd.wav")["notes"][0]["start"], 20, 1)
        for mains in (50, 60):
            padded = np.pad(note(), 5 * 44100)
            hum = 0.01 * np.sin(2 * np.pi * (mains + 0.03) * np.arange(len(padded)) / 44100)
            self.assert_matches(self.write(padded + hum), f"mains hum at {mains} Hz", 18)
            self.assertGreater(cli_json("compare", self.write(padded, "clean.wav"), self.folder / "out.wavematch")["match_db"], 30)

    def test_every_command_takes_an_odd_file_and_the_shortest(self):
        cancelling = self.write(np.c_[note(), -note()] + 0.1 * np.array([1, -1]), "-é.WAV")
        tiny = self.write(np.array([0.1, -0.2, 0.3]), "tiny.wav")
        out = self.folder / "out"
        for file in (cancelling, tiny):
            for command in (
                ["info"], ["envelope"], ["shapes"], ["describe"], ["similar", file, "--segments"], ["compare", file], ["morph", "-o", out],
                ["blend", file, "-o", out], ["blend", file, "-o", out, "--filter", "yule-walker"], ["grains", "-o", self.folder / "g"],
                ["match", "--each-note", "-o", self.folder / "m"],
            ):  # fmt: skip
                run = run_cli(command[0], file, *command[1:])
                self.assertIn(run.returncode, (0,) if file == cancelling else (0, 1), (command, run.stderr))
                # The timbre tools fold the channels, so that nothing cancels and there is nothing to warn of.
                warns = file == cancelling and command[0] in ("info", "envelope", "compare", "match")
                self.assertTrue(file.name in run.stderr or (run.returncode == 0 and not warns), (command, run.stderr))


class ProjectFileTest(ScratchTest):
    def rendered(self, project, **options):
        run = run_cli("render", project, "-o", self.folder / "out.wav", **options)
        self.assertEqual(run.returncode, 0, run.stderr)
        return (self.folder / "out.wav").read_bytes()

    def test_marks_line_ends_and_utf_16(self):
        soundfile.write(self.folder / "é𝄞.wav", note(), 44100)
        project = self.folder / "a.wavematch"
        cli("match", self.folder / "é𝄞.wav", "-o", project)
        text, clean = project.read_text(), self.rendered(project)
        for encoding, end in (("utf-8-sig", "\r\n"), ("utf-8", "\r"), ("utf-16", "\r\n"), ("utf-16-le", "\n"), ("utf-16-be", "\n")):
            saved = self.folder / "saved.txt"
            saved.write_bytes(text.replace("\n", end).encode(encoding))
            self.assertEqual(self.rendered(saved), clean, encoding)
            cli("render", saved, "--difference", "-o", self.folder / "rest.wav")
        project.write_bytes(text.encode("cp1252", "replace"))
        self.assert_fails(1, "not in UTF-8", "render", project, "-o", self.folder / "out.wav")

    def test_files_are_the_same_under_a_decimal_comma(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"], check=True)
        german = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8"}
        self.assertEqual(subprocess.run(["/usr/bin/printf", "%.1f", "1"], env=german, capture_output=True).stdout, b"1,0")
        soundfile.write(self.folder / "a.wav", note(), 44100)
        written = []
        for environment in (os.environ, german):
            for command in ("match a.wav -o a.wavematch --end 0,9", "export a.wavematch --as spear -o a.txt", "describe a.wav -o a.csv"):
                self.assertEqual(run_cli(*command.split(), cwd=self.folder, env=environment).returncode, 0)
            written.append([(self.folder / name).read_bytes() for name in ("a.wavematch", "a.txt", "a.csv")])
        self.assertEqual(*written)

    def test_note_names_as_typed(self):
        project = write_project(self.folder / "a.wavematch", 220)
        sounds = [cli("render", project, "-o", self.folder / "o.wav", "--pitch", name) or (self.folder / "o.wav").read_bytes() for name in ("A#3", "a#3", "Bb3", "B♭3", "bb3")]
        self.assertEqual(len(set(sounds)), 1)

    def test_a_changed_recording_warns_but_another_format_does_not(self):
        take, project = self.folder / "take.wav", self.folder / "a.wavematch"
        soundfile.write(take, note(), 44100, "PCM_24")
        cli("match", take, "-o", project)
        soundfile.write(take, note(), 44100, "PCM_16")
        self.assertEqual(run_cli("compare", take, project).stderr, "")
        soundfile.write(take, note()[::-1], 44100)
        self.assertIn("take.wav: it has changed since", run_cli("compare", take, project).stderr)

    def test_a_newer_project_is_refused_and_untouched(self):
        project = write_project(self.folder / "new.wavematch", 220, version=4)
        before = project.read_bytes()
        self.assert_fails(1, "newer Wavematch", "export", project, "--as", "sfz", "-o", self.folder / "a.sfz")
        self.assertEqual([path.read_bytes() for path in self.folder.iterdir()], [before])
