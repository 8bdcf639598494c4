"""Limits, and that nothing is lost."""

import json
import os
import re
import resource
import shutil
import struct
import subprocess
import unittest

import numpy as np
import soundfile
from wavematch_testing import BIN, ScratchTest, cli, curve, is_sanitized, needs_linux, run_cli, tone, write_project

# AddressSanitizer reserves terabytes of addresses.
needs_plain_build = unittest.skipIf(is_sanitized(), "a memory cap stops a sanitized build")


def limited(which, size):
    return {"preexec_fn": lambda: resource.setrlimit(which, (size, size))}


@needs_plain_build
class LimitTest(ScratchTest):
    def assert_refused(self, text, *arguments):
        run = run_cli(*arguments, **limited(resource.RLIMIT_DATA, 150_000_000))
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn(text, run.stderr)

    def test_a_recording_of_over_thirty_minutes(self):
        path, size = self.folder / "long.wav", 31 * 60 * 48000 * 2
        path.write_bytes(struct.pack("<4sI8sIHHIIHH4sI", b"RIFF", size + 36, b"WAVEfmt ", 16, 1, 1, 48000, 96000, 2, 16, b"data", size))
        os.truncate(path, size + 44)
        self.assert_refused("long.wav: it is longer than the limit of 30 minutes", "match", path, "-o", self.folder / "a.wavematch")

    def test_projects_too_long_deep_large_or_full(self):
        path = self.folder / "a.wavematch"
        render = ("render", path, "-o", self.folder / "a.wav")
        write_project(path, 220, frames=10**12)
        self.assert_refused("30 minutes", *render)
        path.write_text("[" * 5_000_000)
        self.assert_refused("nested too deeply", *render)
        path.write_text('{"points": [' + "[0,0]," * 3_000_000 + "[0,0]]}")
        self.assert_refused("two million points", *render)
        os.truncate(path, 10**10)
        self.assert_refused("limit of 200 MB", *render)

    def test_work_that_outgrows_the_memory_names_its_file(self):
        project = write_project(self.folder / "a.wavematch", 220, frames=1800 * 44100)
        self.assert_refused("a.wavematch: out of memory", "render", project, "-o", self.folder / "a.wav")

    def test_an_instrument_does_not_go_without_a_note_that_outgrows_the_memory(self):
        soundfile.write(self.folder / "long.wav", np.tile(tone(220, 1), 600), 44100)
        write_project(self.folder / "short.wavematch", 440)
        self.assert_refused("long.wav: out of memory", "instrument", self.folder, "-o", self.folder / "a.wavematch-instrument", "--jobs", 1)
        self.assertFalse((self.folder / "a.wavematch-instrument").exists())

    def test_a_million_points_are_within_the_limit(self):
        project = write_project(self.folder / "a.wavematch", 220, amplitude=curve(*([i / 1e6, 0.5] for i in range(1_000_000))))
        cli("render", project, "-o", self.folder / "a.wav")
        self.assertAlmostEqual(soundfile.read(self.folder / "a.wav")[0].std(), 0.5 * np.hypot(0.5, 0.25) / np.sqrt(2), 3)


class NothingLostTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.take, self.project = self.folder / "take.wav", self.folder / "take.wavematch"
        soundfile.write(self.take, tone(220, 0.5), 44100)
        cli("match", self.take, "-o", self.project, "--points", 2)
        self.before = self.contents()

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    @needs_linux
    def test_a_kill_at_each_step_of_a_save_leaves_the_old_project(self):
        for call in ("write", "fsync", "rename,renameat,renameat2"):
            command = ["strace", "-f", "-o", os.devnull, "-e", f"inject={call}:signal=KILL", BIN / "wavematch-cli", "match", self.take, "-o", self.project]
            run = subprocess.run(command, capture_output=True, text=True)
            if "not permitted" in run.stderr:
                self.skipTest("this machine does not allow strace")
            self.assertEqual(run.returncode, -9, run.stderr)
            self.assertEqual(self.project.read_bytes(), self.before["take.wavematch"])

    def traced(self, *options):
        command = ["strace", "-f", "-qq", "-y", "-o", self.folder / "trace", *options, BIN / "wavematch-cli", "match", self.take, "-o", self.folder / "new.wavematch"]
        run = subprocess.run(command, capture_output=True, text=True)
        if "not permitted" in run.stderr:
            self.skipTest("this machine does not allow strace")
        return run, (self.folder / "trace").read_text()

    @needs_linux
    def test_a_new_file_and_its_name_are_on_the_disk_when_saving_ends(self):
        _, trace = self.traced("-e", "trace=fsync,/^rename")
        self.assertRegex(trace, rf"fsync\(\d+<.*\.part>\) += 0\n.*rename.*new.wavematch.* = 0\n.*fsync\(\d+<{self.folder.resolve()}>\) += 0")

    @needs_linux
    def test_a_failure_that_shows_only_on_syncing_or_closing(self):
        _, trace = self.traced("-e", "trace=close")
        loader_closes = len(re.findall(r"close\(\d+<.*\.so", trace))
        (self.folder / "new.wavematch").unlink()
        for fault in ("fsync:error=EIO", f"close:error=EIO:when={loader_closes + 1}+"):
            run, _ = self.traced("-e", f"inject={fault}")
            self.assertIn("new.wavematch: cannot write: Input/output error", run.stderr)
            self.assertEqual((run.returncode, list(self.folder.glob("new*")), list(self.folder.glob(".*"))), (1, [], []))

    @needs_linux
    def test_a_full_disk(self):
        run = run_cli("match", self.take, "-o", self.project, **limited(resource.RLIMIT_FSIZE, 100))
        self.assertIn("take.wavematch: cannot write", run.stderr)
        self.assertEqual((run.returncode, self.contents()), (1, self.before))
        self.assert_fails(1, "No space left", "render", self.project, "-o", "/dev/full")

    def tree(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*") if path.name != "trace"}

    @needs_linux
    def test_a_full_disk_leaves_a_set_of_files_as_it_was(self):
        short, long = (write_project(self.folder / f"{pitch}.wavematch", pitch, frames=frames, held=False) for pitch, frames in ((110, 2000), (440, 44100)))
        export = ["export", short, long, "--as", "sfz", "-o"]
        cli(*export, self.folder / "old.sfz", "--bits", 16)
        before = self.tree()
        for command in (
            [*export, self.folder / "old.sfz"], [*export, self.folder / "new.sfz"],
            ["match", self.take, "-o", self.project, "--wav", self.folder / "b.wav"], ["listen", self.project, "-o", self.folder / "a/b"],
        ):  # fmt: skip
            run = run_cli(*command, **limited(resource.RLIMIT_FSIZE, 30000))
            self.assertIn(".wav: cannot write", run.stderr)
            self.assertEqual((run.returncode, self.tree()), (1, before), command)

    @needs_linux
    def test_a_failed_rename_takes_back_those_before_it(self):
        export = ["export", self.project, write_project(self.folder / "b.wavematch", 440), "--as", "sfz", "-o", self.folder / "a.sfz"]
        cli(*export, "--bits", 16)
        next(self.folder.glob("a-samples/*")).unlink()
        before = self.tree()
        for faults in ([f"/^rename:error=EIO:when={count}"] for count in (1, 2, 3, 4)):
            for links in ([], ["/^link:error=EPERM"]):
                injected = [word for fault in faults + links for word in ("-e", f"inject={fault}")]
                run = subprocess.run(["strace", "-o", os.devnull, *injected, BIN / "wavematch-cli", *export], capture_output=True, text=True)
                if "strace:" in run.stderr:
                    self.skipTest("this machine does not allow strace")
                self.assertIn("cannot write: Input/output error", run.stderr)
                self.assertEqual(self.tree(), before, injected)

    @needs_linux
    def test_a_read_only_folder(self):
        program = shutil.copy(BIN / "wavematch-cli", self.folder)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o700)
        run = subprocess.run([program, "match", self.take, "-o", self.project], capture_output=True, text=True, user=65534 if os.geteuid() == 0 else None)
        self.assertIn("take.wavematch: cannot write: Permission denied", run.stderr)
        self.assertEqual(self.project.read_bytes(), self.before["take.wavematch"])

    def test_a_place_that_cannot_be_written_is_refused_before_the_inputs_are_read(self):
        (unreadable := self.folder / "damaged.wavematch").write_text("{")
        for command in (["instrument"], ["play", unreadable], ["render"], ["match"], ["adjust"], ["export", "--as", "sfz"], ["grains"], ["listen"]):
            self.assert_fails(1, "take.wav/out: cannot write: Not a directory", *command, unreadable, "-o", self.take / "out")

    def test_nothing_that_an_sfz_names_is_overwritten(self):
        (self.folder / "a.sfz").write_text('#include "B.sfz"\n<region> sample=release.wav trigger=release')
        (self.folder / "b.sfz").write_text("<region> sample=take.wav key=57")
        shutil.copy(self.take, self.folder / "release.wav")
        for name in ("b.sfz", "release.wav"):
            self.assert_fails(1, "never overwritten", "instrument", self.folder / "a.sfz", "-o", self.folder / name, "--layers", "cycle")

    def test_a_recording_whose_name_is_not_utf8_is_found_and_kept(self):
        (folder := self.folder / os.fsdecode(b"fl\xfbte")).mkdir()
        take = self.take.rename(folder / os.fsdecode(b"r\xe9.wav"))
        run_cli("match", take, "-o", self.project, errors="replace")
        exact = json.loads(self.project.read_text())
        as_released = {**exact, "recording": {key: value for key, value in exact["recording"].items() if key != "path_bytes"}}
        for project, twin in ((as_released, b"other.wav"), (exact, b"r\xe8.wav")):
            (folder / os.fsdecode(twin)).write_text("It reads the same with a replacement character.")
            self.project.write_text(json.dumps(project))
            self.assertIn("never overwritten", run_cli("render", self.project, "-o", take, errors="replace").stderr)
        self.assertEqual(take.read_bytes(), self.before["take.wav"])

    def test_no_command_overwrites_an_input(self):
        take, project = self.take, self.project
        for link in ("patch-00.wav", "001-x.wav"):
            (self.folder / link).symlink_to(take)
        for command in (
            ["match", take, "-o", take], ["match", take, "-o", self.folder / "b.wavematch", "--wav", take], ["envelope", take, "-o", take],
            ["render", project, "-o", take], ["export", project, "--as", "sfz", "-o", project], ["shapes", take, "-o", take],
            ["shapes", project, "--project", project], ["describe", project, "-o", take], ["morph", project, take, "-o", take],
            ["blend", project, project, "-o", take], ["grains", take, "-o", self.folder], ["listen", project, "-o", self.folder],
        ):  # fmt: skip
            self.assert_fails(1, "never overwritten", *command)
        self.assertEqual({name: self.contents()[name] for name in self.before}, self.before)
