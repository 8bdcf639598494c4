"""The instrument file: its size, what its rounding changes, its limit, and the common tools."""

import gzip
import json
import resource
import struct
import subprocess
import unittest

import numpy as np
import soundfile
from wavematch_testing import SHARED, ScratchTest, cli, cli_json, is_sanitized, needs_shared, read_instrument, run_cli, write_project


class InstrumentFileTest(ScratchTest):
    def key_of(self, instrument, pitch="C4"):
        cli("render", instrument, "--pitch", pitch, "--seconds", 0.5, "--bits", "float", "-o", self.folder / "key.wav")
        return soundfile.read(self.folder / "key.wav")[0]

    def test_it_opens_after_gzip_has_unpacked_it_and_packed_it_again(self):
        cli("instrument", write_project(self.folder / "a.wavematch", 220), "-o", built := self.folder / "a.wavematch-instrument")
        (plain := self.folder / "a.json").write_bytes(subprocess.run(["zcat", built], check=True, capture_output=True).stdout)
        self.assertEqual(json.loads(plain.read_text())["version"], 2)
        np.testing.assert_array_equal(self.key_of(plain), self.key_of(built))
        subprocess.run(["gzip", plain], check=True)
        np.testing.assert_array_equal(self.key_of(self.folder / "a.json.gz"), self.key_of(built))
        built.write_bytes(built.read_bytes()[:-20])
        self.assert_fails(1, "a.wavematch-instrument: the file is damaged: it ends too early", "render", built, "--pitch", "C4", "-o", self.folder / "a.wav")

    @unittest.skipIf(is_sanitized(), "a memory cap stops a sanitized build")
    def test_a_file_that_unpacks_past_the_limit_takes_no_memory_whatever_size_it_states(self):
        members = gzip.compress(b" " * 10_000_000) * 51
        for stored in (members, members[:-4] + struct.pack("<I", 400_000_000)):
            (path := self.folder / "a.wavematch-instrument").write_bytes(stored)
            run = run_cli("render", path, "--pitch", "C4", "-o", self.folder / "a.wav", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (60_000_000,) * 2))
            self.assertEqual(run.returncode, 1)
            self.assertIn("a.wavematch-instrument: unpacked, it is larger than the limit of 500 MB", run.stderr)

    @needs_shared
    @unittest.skipIf(is_sanitized(), "it is slow, and the plain build measures the same")
    def test_the_largest_stereo_notes_take_70_kb_and_sound_the_same(self):
        exact, rounded, built, wav = (self.folder / name for name in ("a.wavematch", "b.wavematch", "a.wavematch-instrument", "a.wav"))
        for name in ("upright-piano-A0", "timpani-A2"):
            recording = SHARED / "hard" / f"{name}.flac"
            cli("match", recording, "--layers", "full", "--channel", "both", "-o", exact)
            cli("instrument", exact, "-o", built)
            self.assertLess(built.stat().st_size, 70_000)
            stored = read_instrument(built)
            rounded.write_text(json.dumps(stored["notes"][0]["project"]))
            measures = []
            for project in (exact, rounded):
                cli("render", project, "--bits", "float", "-o", wav)
                measures.append(cli_json("compare", recording, wav))
            for measure in ("tone_error_db", "fine_error_db", "match_db"):
                self.assertAlmostEqual(measures[0][measure], measures[1][measure], delta=0.05)
            # Two octaves up, the waves still coincide.
            stored["notes"][0]["project"] = json.loads(exact.read_text())
            (unrounded := self.folder / "b.wavematch-instrument").write_text(json.dumps(stored))
            pitch = 4 * stored["notes"][0]["project"]["cycle"]["frequency"]
            wanted = self.key_of(unrounded, pitch)
            self.assertLess(np.std(self.key_of(built, pitch) - wanted), 0.02 * np.std(wanted))
