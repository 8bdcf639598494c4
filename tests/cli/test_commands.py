"""info, render and compare, as a script would use them."""

import csv
import json
import shutil

import numpy as np
import soundfile
from wavematch_testing import ROOT, SHARED, ScratchTest, cli, cli_json, needs_shared

REED = ROOT / "examples/reed.wav"
PROJECT = ROOT / "tests/data/version-1.wavematch"


def random_project(seed):
    random = np.random.default_rng(seed)
    pitch = 30 * 2 ** random.uniform(0, 7)

    def curve(low, high):
        points = np.c_[np.sort(random.uniform(-0.05, 0.55, 7)), random.uniform(low, high, 7)]
        return {"shape": str(random.choice(["linear", "smooth"])), "points": points.tolist()}

    frequency = curve(0, 0)
    times = np.array(frequency["points"])[:, 0]
    cycles = np.cumsum(np.diff(times, prepend=0) * pitch * random.uniform(0.9, 1.1, 7))
    frequency["points"] = np.c_[times, cycles].tolist()[: (0, 1, 2, 7, 7, 7)[seed % 6]]
    return {
        "format": "wavematch",
        "version": 1,
        "sample_rate": 44100,
        "frames": 22050,
        "cycle": {"frequency": pitch, "harmonics": [[0.4 / k, random.uniform(-3, 3)] for k in range(1, 150)]},
        "amplitude": curve(0, 1),
        "frequency": frequency,
        "overtones": [{"harmonic": 2, "ratio": 2.01, "level": curve(0, 0.3), "phase": curve(-3, 3)}][: seed % 2],
        "resonances": [{"frequency": 97, "level": curve(0, 0.3), "phase": curve(-3, 3)}][: seed % 2],
    }


def random_project_of_version_3(seed):
    random = np.random.default_rng(seed)
    project = random_project(seed) | {"version": 3}
    project["amplitude"]["shape"] = "exponential"
    project["amplitude"]["points"][seed % 7][1] = 0

    def wave():
        levels = 10 ** random.uniform(-3, 0, count := random.integers(1, 150)) * (random.random(count) > 0.1) / np.arange(1, count + 1)
        return np.c_[levels, random.uniform(-1, 1, count) * (3, 40)[seed % 2]].tolist()

    times = np.sort(random.uniform(-0.05, 0.55, 1 + seed % 8))
    return project | {"cycle_points": [{"time": time, "harmonics": wave()} for time in times]}


class CommandTest(ScratchTest):
    def test_info(self):
        info = cli_json("info", REED)
        self.assertEqual([info[key] for key in ("sample_rate", "channels", "frames", "note")], [44100, 1, 110250, "A4"])
        self.assertAlmostEqual(info["pitch_hz"], 440, delta=2)
        self.assertEqual(list(info["notes"][0]), ["start", "end", "pitch_hz"])
        self.assertIn("A4", cli("info", REED))

    def test_noise_has_no_pitch(self):
        soundfile.write(self.folder / "noise.wav", np.random.default_rng(1).normal(0, 0.1, 30000), 44100)
        self.assertIsNone(cli_json("info", self.folder / "noise.wav")["pitch_hz"])

    def test_render_takes_a_rate_bits_and_layers(self):
        out = self.folder / "out.wav"
        for bits, subtype in (("16", "PCM_16"), ("24", "PCM_24"), ("float", "FLOAT")):
            cli("render", PROJECT, "-o", out, "--rate", 12346, "--bits", bits)
            info = soundfile.info(out)
            self.assertEqual((info.samplerate, info.frames, info.channels, info.subtype), (12346, 6173, 1, subtype))
        cli("render", PROJECT, "-o", self.folder / "cycle.wav", "--layers", "cycle", "--rate", 12346)
        self.assertLess(cli_json("compare", out, self.folder / "cycle.wav")["match_db"], 20)
        self.assertGreater(cli_json("compare", out, PROJECT)["match_db"], 100)

    def test_bad_input_is_one_line_and_status_one(self):
        self.assert_fails(1, "gone.wav: No such file", "info", self.folder / "gone.wav")
        self.assert_fails(1, "reed.wav: not a Wavematch project", "render", REED, "-o", self.folder / "out.wav")
        self.assert_fails(1, "out.wav: cannot write", "render", PROJECT, "-o", self.folder / "no/out.wav")
        copy = shutil.copy(PROJECT, self.folder)
        self.assert_fails(1, "never overwritten", "render", copy, "-o", copy)

    def test_bad_usage_is_status_two(self):
        self.assert_fails(2, "no command")
        self.assert_fails(2, "--output", "render", PROJECT)
        self.assert_fails(2, "--bits", "render", PROJECT, "-o", self.folder / "out.wav", "--bits", 12)
        self.assert_fails(2, "--rate", "render", PROJECT, "-o", self.folder / "out.wav", "--rate", "fast")
        self.assert_fails(2, "frobnicate", "frobnicate")


@needs_shared
class ReferenceTest(ScratchTest):
    def test_rendering_agrees_with_the_reference_model(self):
        import measures
        import model

        projects = [random_project(seed) for seed in range(12)] + [json.loads(PROJECT.read_text())]
        projects += [random_project_of_version_3(seed) for seed in range(12)]
        for number, project in enumerate(projects):
            (self.folder / "a.wavematch").write_text(json.dumps(project))
            cli("render", self.folder / "a.wavematch", "-o", self.folder / "a.wav", "--bits", "float", "--layers", "overtones")
            ours, rate = measures.read(self.folder / "a.wav")
            # Above this, harmonics may fade in ours, and switch with a click in the reference.
            pair = (measures.band_limited(x, rate, 0, 0.4 * rate) for x in (model.render(project), ours))
            self.assertGreater(measures.match_db(*pair), 50, number)

    def test_all_layers_keep_harmonics_and_hiss_apart(self):
        # Flat bands of noise left 10.2, 5.0 and 4.4 dB.
        for name, most in {"hard/viola-section-C5.flac": 4, "notes/oboe-A4.wav": 2, "hard/timpani-A2.flac": 2}.items():
            report = cli_json("match", SHARED / name, "-o", self.folder / "a.wavematch", "--layers", "full")
            self.assertLess(report["fine_error_db"], most, name)

    def test_measures_agree_with_the_reference(self):
        import measures

        for name in ("violin-A4.wav", "alto-sax-A4.flac", "piano-C7.flac", "bass-guitar-E1.flac", "harp-G5.wav"):
            x, rate = measures.read(SHARED / "notes" / name)
            y = (0.8 * x + 0.1 * np.roll(x, 9) + np.random.default_rng(1).normal(0.01, 1e-4, len(x)))[:-777]
            soundfile.write(self.folder / "y.wav", y, rate, "FLOAT")
            ours = cli_json("compare", SHARED / "notes" / name, self.folder / "y.wav")
            fine = measures.fine_error_db(x, np.pad(y, (0, 777)), rate, measures.without_infrasound)
            for key, value in (measures.compare(x, y, rate, measures.without_infrasound) | {"fine_error_db": fine}).items():
                self.assertAlmostEqual(ours[key], value, delta=0.005, msg=f"{name} {key}")

    def test_every_encoding_is_read_whole(self):
        for row in csv.DictReader((SHARED / "formats/index.csv").read_text().splitlines()):
            info = cli_json("info", SHARED / "formats" / row["file"])
            expected = [int(row[key]) for key in ("rate", "channels", "frames")]
            self.assertEqual([info["sample_rate"], info["channels"], info["frames"]], expected, row["file"])
