"""Each exported format, read back by something that is not our writer."""

import csv
import json
import os
import struct
import subprocess
import unittest

import numpy as np
import soundfile
from wavematch_testing import UNDER_WINE, ScratchTest, cli, cli_json, curve, hertz_of, played_by_fluidsynth, regions_of, run_cli, tone, write_project, write_song


def chunks_of(path):
    data, at, chunks = path.read_bytes(), 12, {}
    assert struct.unpack("<I", data[4:8])[0] == len(data) - 8
    while at < len(data):
        size = struct.unpack("<I", data[at + 4 : at + 8])[0]
        chunks[data[at : at + 4]] = data[at + 8 : at + 8 + size]
        at += 8 + size + size % 2
    return chunks


def cents(frequency, key):
    return 1200 * np.log2(frequency / 440) - 100 * (key - 69)


def run(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, env={**os.environ, "QT_QPA_PLATFORM": "offscreen"})


class ExportTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.enterContext(unittest.mock.patch.dict(os.environ, HOME=str(self.folder)))
        fading = {"harmonic": 2, "ratio": 2.01, "level": curve([0, 0.4], [1, 0]), "phase": curve([0, 1])}
        self.project = write_project(self.folder / "note.wavematch", 220, overtones=[fading])

    def export(self, kind, name, *options):
        cli("export", self.project, "--as", kind, "-o", self.folder / name, *options)
        return self.folder / name

    def test_a_cycle_is_one_period_of_any_length(self):
        path = self.export("cycle", "cycle.wav", "--length", 600)
        self.assertEqual(run("soxi", "-s", path).stdout.strip(), "600")
        np.testing.assert_allclose(np.fft.rfft(soundfile.read(path)[0])[1:4] / 300, [0.5, 0.25 * np.exp(1j), 0], atol=1e-5)

    def test_a_cycle_is_a_wavetable_of_one_frame_to_surge(self):
        chunks = chunks_of(self.export("cycle", "cycle.wav"))
        self.assertEqual((chunks[b"fmt "][:2], chunks[b"fmt "][14:16], struct.unpack("<ii", chunks[b"srge"])), (b"\3\0", b"\x20\0", (1, 2048)))
        self.assertEqual((len(chunks[b"data"]), chunks[b"clm "][:7]), (4 * 2048, b"<!>2048"))
        short = chunks_of(self.export("cycle", "short.wav", "--length", 256, "--bits", 24))
        self.assertEqual((struct.unpack("<ii", short[b"srge"]), b"clm " in short, len(short[b"data"])), ((1, 256), False, 3 * 256))
        self.assertNotIn(b"srge", chunks_of(self.export("cycle", "odd.wav", "--length", 600)))

    def test_curves_have_the_times_of_the_recording(self):
        soundfile.write(self.folder / "late.wav", np.concatenate([np.zeros(88200), tone(220, 1)]), 44100)
        cli("match", self.folder / "late.wav", "--start", 2, "-o", self.project)
        self.export("curves", "c.csv")
        for name in ("c.csv", "c-pitch.csv"):
            times = np.loadtxt(self.folder / name, delimiter=",", skiprows=1)[:, 0]
            np.testing.assert_allclose([times[0], times[-1]], [2, 3], atol=0.006)

    def test_instruments_of_like_names_keep_their_own_samples(self):
        sets = [self.export("sfz", name) for name in ("my sax.sfz", "my_sax.sfz", "my=sax.sfz")]
        samples = [regions_of(sfz)[0]["sample"] for sfz in sets]
        self.assertEqual((len(set(samples)), samples[1]), (3, "my_sax-samples/057-A3.wav"))
        self.assertTrue(all((self.folder / sample).is_file() for sample in samples))

    def test_more_than_a_hundred_takes_of_a_key_are_drawn_by_lot(self):
        takes = [write_project(self.folder / f"{take}.wavematch", 220, frames=2000) for take in range(101)]
        cli("export", *takes[:100], "--as", "sfz", "-o", self.folder / "turns.sfz")
        self.assertEqual({region["seq_length"] for region in regions_of(self.folder / "turns.sfz")}, {"100"})
        cli("export", *takes, "--as", "sfz", "-o", self.folder / "lots.sfz")
        regions = regions_of(self.folder / "lots.sfz")
        self.assertFalse(any("seq_length" in region for region in regions))
        self.assertEqual(["0.000000"] + [region["hirand"] for region in regions], [region["lorand"] for region in regions] + ["1.000000"])
        self.assertEqual(len({region["lorand"] for region in regions}), 101)

    def test_wavetable_frames_change_and_never_cancel(self):
        path = self.export("wavetable", "table.wav")
        chunks = chunks_of(path)
        self.assertEqual(list(chunks)[-3:], [b"clm ", b"srge", b"data"])
        self.assertTrue(chunks[b"clm "].startswith(b"<!>2048 10000000") and len(chunks[b"clm "]) % 2 == 0)
        self.assertEqual((struct.unpack("<ii", chunks[b"srge"]), chunks[b"fmt "][:2]), ((1, 2048), b"\3\0"))
        self.assertEqual(run("soxi", "-s", path).stdout.strip(), str(64 * 2048))
        table = soundfile.read(path, dtype="float32")[0]
        spectra = np.fft.rfft(table.reshape(64, 2048))[:, 1:3]
        np.testing.assert_allclose(abs(spectra[1:] + spectra[:-1]), abs(spectra[1:]) + abs(spectra[:-1]), rtol=1e-4)
        self.assertGreater(abs(spectra[0, 1]), 10 * abs(spectra[-1, 1]))
        wt = self.export("wt", "table.wt").read_bytes()
        self.assertEqual(struct.unpack("<4sIHH", wt[:12]), (b"vawt", 2048, 64, 0))
        np.testing.assert_array_equal(np.frombuffer(wt[12:], "<f4"), table)
        self.assert_fails(2, "power of two", "export", self.project, "--as", "wt", "-o", "x.wt", "--length", 1000)

    def test_sdif_tracks_rebuild_the_sound_and_csound_reads_them(self):
        path = self.export("sdif", "note.sdif")
        data, at, frames = path.read_bytes(), 16, []
        self.assertEqual(struct.unpack(">4siii", data[:16]), (b"SDIF", 8, 3, 1))
        while at < len(data):
            name, size, time, _, matrices, _, kind, rows, columns = struct.unpack(">4sidii4siii", data[at : at + 40])
            self.assertEqual((name, size, matrices, kind, columns), (b"1TRC", 32 + 16 * rows, 1, 4, 4))
            frames.append((time, np.frombuffer(data, ">f4", 4 * rows, at + 40).reshape(rows, 4)))
            at += 8 + size
        cli("render", self.project, "-o", self.folder / "note.wav", "--rate", 48000)
        sound = soundfile.read(self.folder / "note.wav")[0]
        for time, rows in frames[:-1]:
            self.assertAlmostEqual(sum(rows[:, 2] * np.cos(rows[:, 3])), sound[round(time * 48000)], 4)
        np.testing.assert_allclose(frames[50][1][:, :2], [[1, 220], [2, 442.2]])
        report = run("sdif2ad", path, self.folder / "note.het")
        self.assertRegex(report.stdout + report.stderr, r"partials read\s*= 2")

    def test_spear_text_and_curves(self):
        lines = self.export("spear", "note.txt").read_text().splitlines()
        self.assertEqual(lines[:5], ["par-text-partials-format", "point-type time frequency amplitude", "partials-count 2", "partials-data", "0 201 0.000000 1.000000"])
        np.testing.assert_allclose(np.array(lines[7].split(), float).reshape(201, 3)[100], [0.5, 442.2, 0.2 * 0.8])
        amplitude = list(csv.reader(self.export("curves", "c.csv").read_text().splitlines()))
        pitch = list(csv.reader((self.folder / "c-pitch.csv").read_text().splitlines()))
        self.assertEqual((amplitude[0], amplitude[101], pitch[0], pitch[101][1]), (["time", "value"], ["0.5000000", "0.8"], ["time", "value (Hz)"], "220"))

    def play(self, sfz, key):
        """Three seconds of a key."""
        return played_by_fluidsynth(sfz, write_song(self.folder / "key.mid", [(0, 0x90, key, 127), (3, 0x80, key, 0)]))[22050:125000]

    def test_flat_and_sharp_notes_play_in_tune_and_loop_without_a_step(self):
        flat = write_project(self.folder / ("flat = region.wavematch" if UNDER_WINE else "flat = <region>.wavematch"), 440 * 2 ** (-30 / 1200))
        sharp = write_project(self.folder / "sharp.wavematch", 220 * 2 ** (25 / 1200))
        sfz = self.folder / "my = set.sfz"
        cli("export", flat, sharp, "--as", "sfz", "-o", sfz, "--bits", 16)
        regions = regions_of(sfz)
        self.assertEqual([[int(r[k]) for k in ("lokey", "hikey", "pitch_keycenter", "tune")] for r in regions], [[0, 63, 57, -25], [64, 127, 69, 30]])
        for region, pitch in zip(regions, (57.25, 68.7)):
            words = struct.unpack("<15I", chunks_of(self.folder / region["sample"])[b"smpl"])
            self.assertAlmostEqual(words[3] + words[4] / 2**32, pitch, 3)
            self.assertEqual(words[11:13], (int(region["loop_start"]), int(region["loop_end"])))
        for key in (57, 62, 69, 76):
            sound = self.play(sfz, key)
            frequency = hertz_of(sound, 44100)
            self.assertLess(abs(cents(frequency, key)), 1.5)
            # Two harmonics bend no more sharply than the second does; a step would.
            self.assertLess(abs(np.diff(sound, 2)).max(), 1.2 * abs(sound).max() * (4 * np.pi * frequency / 44100) ** 2)
            self.assertAlmostEqual(sound[-9000:].std() / sound[:9000].std(), 1, 1)

    def test_a_recorded_scale_becomes_an_instrument_in_two_commands(self):
        scale = self.folder / "scale.wav"
        soundfile.write(scale, np.concatenate([np.pad(gain * tone(pitch, 0.6), 2000) for pitch, gain in ((262, 0.5), (294, 1), (330, 0.3))]), 44100)
        self.assertEqual([round(note["pitch_hz"]) for note in cli_json("info", scale)["notes"]], [262, 294, 330])
        loudest = cli_json("match", scale, "-o", self.folder / "one.wavematch")
        self.assertEqual(loudest["note"], "D4")
        self.assertIn("3 notes; took the loudest", loudest["warnings"][0])
        self.assertGreater(cli_json("compare", scale, self.folder / "one.wavematch")["match_db"], 20)
        cli("match", scale, "--each-note", "-o", self.folder / "notes")
        cli("export", self.folder / "notes", "--as", "sfz", "-o", self.folder / "scale.sfz")
        self.assertEqual([region["pitch_keycenter"] for region in regions_of(self.folder / "scale.sfz")], ["60", "62", "64"])

    def test_render_at_another_pitch_and_length_and_in_parts(self):
        def render(*options):
            cli("render", self.project, "-o", self.folder / "out.wav", "--bits", "float", *options)
            return soundfile.read(self.folder / "out.wav")[0]

        moved = render("--pitch", "Bb3", "--seconds", "2,5")
        self.assertEqual(len(moved), 110250)
        self.assertLess(abs(cents(hertz_of(moved, 44100), 58)), 0.5)
        np.testing.assert_allclose(render("--only", "overtones") + render("--layers", "cycle"), render() + 0.25 * np.cos(4 * np.pi * 220 * np.arange(44100) / 44100 + 1) * np.interp(np.arange(44100) / 44100, [0, 0.02, 0.95, 1], [0, 0.8, 0.8, 0]), atol=1e-4)
        soundfile.write(self.folder / "take.wav", render() * 3, 44100, "FLOAT")
        self.project.write_text(json.dumps({**json.loads(self.project.read_text()), "recording": {"path": "take.wav"}}))
        np.testing.assert_allclose(render("--difference"), 2 * render(), atol=0.01)
        self.assert_fails(1, "never overwritten", "export", self.project, "--as", "cycle", "-o", self.folder / "take.wav")


class NamesAndBitsTest(ScratchTest):
    def test_a_name_with_a_dot_stays_whole(self):
        project = write_project(self.folder / "a.wavematch", 220)
        cli("export", project, "--as", "sfz", "-o", self.folder / "Oboe v1.2")
        cli("export", project, "--as", "curves", "-o", self.folder / "take 9.45am")
        names = {path.name for path in self.folder.iterdir() if path.is_file()}
        self.assertEqual(names, {"a.wavematch", "Oboe v1.2.sfz", "take 9.45am.csv", "take 9.45am-pitch.csv"})

    def test_a_wavetable_has_the_bits_asked_for_or_says_why_not(self):
        project, table = write_project(self.folder / "a.wavematch", 220), self.folder / "table.wav"
        for bits, subtype in (("16", "PCM_16"), ("24", "FLOAT"), ("float", "FLOAT")):
            run = run_cli("export", project, "--as", "wavetable", "--bits", bits, "-o", table)
            self.assertEqual((soundfile.info(table).subtype, "is float" in run.stderr), (subtype, bits == "24"))
