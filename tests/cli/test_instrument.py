"""From a folder of notes to an instrument, its keys, its songs and its SFZ."""

import csv
import json
import subprocess
import unittest
from pathlib import Path

import numpy as np
import soundfile
from wavematch_testing import (
    BIN,
    SHARED,
    ScratchTest,
    cli,
    cli_json,
    hertz_of,
    is_sanitized,
    needs_shared,
    played_by_fluidsynth,
    read_instrument,
    regions_of,
    run_cli,
    tone,
    write_project,
    write_song,
)

RATE = 44100
SOFT, LOUD = (0.04, 0.004, 0.002), (0.4, 0.3, 0.1)


def hertz(key):
    return 440 * 2 ** ((key - 69) / 12)


def level_at(sound, frequency):
    window = np.hanning(len(sound))
    return 2 * abs(np.sum(sound * window * np.exp(-2j * np.pi * frequency * np.arange(len(sound)) / RATE))) / window.sum()


def places_of(report):
    return [(Path(note["file"]).name, note["key"], note["layer"], note["held"]) for note in report["notes"]]


class Instruments(ScratchTest):
    def setUp(self):
        super().setUp()
        self.notes = self.folder / "notes"
        self.notes.mkdir()
        self.built = self.folder / "a.wavematch-instrument"
        self.wav = self.folder / "out.wav"

    def build_two_layers(self):
        for key, name in ((57, "A3"), (64, "E4")):
            for dynamic, levels in (("p", SOFT), ("F", LOUD)):
                soundfile.write(self.notes / f"{name}_{dynamic}.wav", tone(hertz(key + 0.2), 1, levels=levels), RATE)
        return cli_json("instrument", self.notes, "-o", self.built, "--layers", "overtones")

    def key_sound(self, key, velocity, *more):
        cli("render", self.built, "--pitch", hertz(key), "--velocity", velocity, "--bits", "float", "-o", self.wav, *more)
        return soundfile.read(self.wav)[0]

    def test_a_folder_plays_in_tune_without_its_recordings(self):
        soundfile.write(self.notes / "noise.wav", np.random.default_rng(1).normal(0, 0.05, 9000), RATE)
        (self.notes / "broken.wav").write_text("no sound")
        (self.notes / "._A3_p.wav").write_text("left by macOS")
        report = self.build_two_layers()
        self.assertEqual(places_of(report), [("A3_p.wav", 57, 1, True), ("A3_F.wav", 57, 2, True), ("E4_p.wav", 64, 1, True), ("E4_F.wav", 64, 2, True)])
        self.assertEqual([Path(reason.split(":")[0]).name for reason in report["left_out"]], ["broken.wav", "noise.wav"])
        self.notes.rename(self.folder / "gone")
        sound = self.key_sound(60, 127, "--seconds", 3)
        self.assertEqual(len(sound), 3 * RATE)
        self.assertAlmostEqual(hertz_of(sound[RATE : 2 * RATE], RATE), hertz(60), delta=0.05)
        self.assertAlmostEqual(sound[RATE : 2 * RATE].std(), np.linalg.norm(LOUD) / np.sqrt(2), delta=0.005)

    def test_releases_with_a_pitch_are_no_notes_unless_they_are_asked_for(self):
        def used(*inputs):
            report = cli_json("instrument", *inputs, "-o", self.built, "--layers", "cycle")
            return [Path(note["file"]).name for note in report["notes"]], [Path(release["file"]).name for release in report["release_samples"]]

        for name in ("Sustains/A3.wav", "Sustains/A3_Rel.wav", "Releases/a.wav", "Releases/a_rel2.wav"):
            (self.notes / name).parent.mkdir(exist_ok=True)
            soundfile.write(self.notes / name, tone(220, 0.5), RATE)
        self.assertEqual(used(self.notes), (["A3.wav"], ["a.wav", "a_rel2.wav", "A3_Rel.wav"]))
        self.assertEqual(used(self.notes / "Releases"), (["a.wav"], ["a_rel2.wav"]))
        self.assertEqual(used(self.notes / "Sustains/A3.wav", self.notes / "Sustains/A3_Rel.wav"), (["A3.wav", "A3_Rel.wav"], []))
        self.assert_fails(1, "is an input", "instrument", self.notes, "-o", self.notes / "Releases/a.wav")

    def test_a_recorded_scale_gives_each_of_its_notes(self):
        soundfile.write(scale := self.folder / "C4 major.wav", np.concatenate([np.pad(tone(hertz(key), 0.6), 2000) for key in (60, 62, 64)]), RATE)
        self.assertEqual([note["key"] for note in cli_json("instrument", scale, "-o", self.built, "--layers", "cycle")["notes"]], [60, 62, 64])

    def test_a_song_is_played_to_the_frame_by_an_instrument_and_by_a_project(self):
        self.build_two_layers()
        song = write_song(self.folder / "a.mid", [(0.1, 0x92, 60, 100), (1, 0xE2, 0, 96), (2, 0x82, 60, 0)])
        for source in (self.built, write_project(self.folder / "one.wavematch", 300)):
            cli("play", source, song, "-o", self.wav, "--bits", "float", "--bend-range", 4, "--release", 0.5)
            sound = soundfile.read(self.wav)[0]
            self.assertEqual(np.flatnonzero(sound)[0], 4411)
            self.assertAlmostEqual(hertz_of(sound[9000:RATE], RATE), hertz(60), delta=0.05)
            self.assertAlmostEqual(hertz_of(sound[50000 : 2 * RATE], RATE), hertz(62), delta=0.05)
            self.assertAlmostEqual(len(sound) / RATE, 2.5, delta=0.01)
        chord = write_song(self.folder / "chord.mid", [*((0, 0x90, key, 127) for key in range(50, 60)), (0.3, 0xB0, 123, 0)])
        self.assertIn("turned down", run_cli("play", self.built, chord, "-o", self.wav).stderr)

    def test_samplers_play_the_layers_at_their_velocities(self):
        self.build_two_layers()
        cli("export", self.built, "--as", "sfz", "-o", sfz := self.folder / "a.sfz")
        velocities = (20, 64, 65, 127)
        events = [event for i, velocity in enumerate(velocities) for event in ((i, 0x90, 57, velocity), (i + 0.6, 0x80, 57, 0))]
        sound = played_by_fluidsynth(sfz, write_song(self.folder / "a.mid", events))
        notes = [sound[i * RATE + 5000 : i * RATE + 25000] for i in range(4)]
        np.testing.assert_allclose([level_at(note, 440) / level_at(note, 220) for note in notes], [0.1, 0.1, 0.75, 0.75], rtol=0.05)
        np.testing.assert_allclose([note.std() / notes[-1].std() for note in notes], (np.array(velocities) / 127) ** 2, rtol=0.15)

    def test_an_sfz_of_every_key_sounds_like_the_keys(self):
        self.build_two_layers()
        cli("export", self.built, "--as", "sfz", "--every-key", "-o", sfz := self.folder / "a.sfz")
        regions = regions_of(sfz)
        self.assertEqual([(int(r["pitch_keycenter"]), int(r["hivel"])) for r in regions], [(key, top) for key in range(57, 65) for top in (64, 127)])
        sample = soundfile.read(self.folder / regions[7]["sample"])[0][9000:30000]
        played = self.key_sound(60, 127)[9000:30000]
        for k in (1, 2, 3):
            self.assertAlmostEqual(level_at(sample, k * hertz(60)) / level_at(played, k * hertz(60)), 1, delta=0.02)

    def test_an_sfz_is_read_with_its_mapping(self):
        for name, key, levels in (("One.wav", 57, LOUD), ("two b.wav", 57, SOFT), ("low.wav", 48, LOUD)):
            soundfile.write(self.notes / name, tone(hertz(key), 1, levels=levels), RATE)
        (sfz := self.folder / "set.sfz").write_text(
            "<control> default_path=Notes\\\n<group> key=a3\n<region> sample=one.WAV hivel=20 loop_mode=no_loop\n"
            "<region> sample=two b.wav lovel=21 loop_mode=loop_sustain loop_start=8820 loop_end=22049\n"
            "<region> sample=low.wav key=60\n<region> sample=lost.wav\n"
        )
        report = cli_json("instrument", sfz, "-o", self.built, "--layers", "cycle")
        self.assertEqual(places_of(report), [("One.wav", 57, 1, False), ("two b.wav", 57, 2, True), ("low.wav", 60, 1, True)])
        self.assertEqual(report["notes"][1]["velocities"], [21, 127])
        self.assertIn("lost.wav", report["left_out"][0])
        self.assertEqual(read_instrument(self.built)["notes"][1]["project"]["loop"], [0.2, 0.5])
        self.assertAlmostEqual(hertz_of(self.key_sound(60, 127), RATE), hertz(48), delta=0.1)

    def test_an_sfz_whose_layers_lie_on_different_keys_plays_each_at_its_velocities(self):
        for name, key, levels in (("a.wav", 57, SOFT), ("b.wav", 60, LOUD)):
            soundfile.write(self.notes / name, tone(hertz(key), 1, levels=levels), RATE)
        (sfz := self.notes / "set.sfz").write_text("<region> sample=a.wav pitch_keycenter=57 hivel=90\n<region> sample=b.wav pitch_keycenter=60 lovel=91\n")
        self.assertEqual([note["velocities"] for note in cli_json("instrument", sfz, "-o", self.built)["notes"]], [[1, 90], [91, 127]])
        for key in (57, 60):
            soft, loud = (self.key_sound(key, velocity)[9000:30000] for velocity in (30, 127))
            self.assertLess(level_at(soft, 2 * hertz(key)) / level_at(soft, hertz(key)), 0.2)
            self.assertGreater(level_at(loud, 2 * hertz(key)) / level_at(loud, hertz(key)), 0.5)
        cli("export", self.built, "--as", "sfz", "-o", out := self.folder / "a.sfz")
        self.assertEqual([(r["hikey"], r["hivel"], r["pitch_keycenter"]) for r in regions_of(out)], [(top, *layer) for top in ("58", "127") for layer in (("90", "57"), ("127", "60"))])
        self.assertCountEqual({self.folder / r["sample"] for r in regions_of(out)}, (self.folder / "a-samples").iterdir())
        # Each key is as loud in both layers, also where the two keys are not.
        edited = read_instrument(self.built)
        edited["notes"][1]["gain_db"] -= 6
        self.built.write_text(json.dumps(edited))
        cli("export", self.built, "--as", "sfz", "-o", out)
        levels = [20 * np.log10(soundfile.read(self.folder / r["sample"])[0][9000:20000].std()) + float(r.get("volume", 0)) for r in regions_of(out)]
        np.testing.assert_allclose([levels[0] - levels[1], levels[2] - levels[3]], 0, atol=0.3)

    def test_every_key_changes_to_a_borrowed_layer_where_the_keys_do(self):
        for name, key in (("a.wav", 57), ("b.wav", 59)):
            soundfile.write(self.notes / name, tone(hertz(key), 0.5), RATE)
        (sfz := self.notes / "set.sfz").write_text("<region> sample=a.wav pitch_keycenter=57 hivel=32\n<region> sample=b.wav pitch_keycenter=59 lovel=96\n")
        cli("instrument", sfz, "-o", self.built, "--layers", "cycle")
        cli("export", self.built, "--as", "sfz", "--every-key", "-o", out := self.folder / "a.sfz")
        self.assertEqual([r["hivel"] for r in regions_of(out)], ["64", "127"] * 3)

    def test_projects_export_in_layers_and_takes_without_what_has_no_pitch(self):
        for name, gain in (("a_pp_rr1", 0.1), ("a_pp_rr2", 0.12), ("a_ff_rr1", 0.5), ("a_ff_rr2", 0.5)):
            write_project(self.notes / f"{name}.wavematch", 428, cycle={"frequency": 428, "harmonics": [[gain, 0]]})
        write_project(self.notes / "b_ff.wavematch", 428 * 2 ** (0.96 / 12))
        write_project(self.notes / "thump.wavematch", 60, pitched=False)
        run = run_cli("export", self.notes, "--as", "sfz", "-o", sfz := self.folder / "a.sfz")
        self.assertIn("thump.wavematch: it has no clear pitch", run.stderr)
        self.assertEqual(
            [(r["pitch_keycenter"], r.get("hivel"), r.get("seq_position")) for r in regions_of(sfz)],
            [("69", "64", "1"), ("69", "64", "2"), ("69", "127", "1"), ("69", "127", "2"), ("70", None, None)],
        )

    def test_bad_input_is_named_and_nothing_is_lost(self):
        self.assert_fails(1, "holds no recordings", "instrument", self.notes, "-o", self.built)
        (sfz := self.folder / "bad.sfz").write_text("<region sample")
        self.assert_fails(1, "bad.sfz: not an SFZ file, or a damaged one", "instrument", sfz, "-o", self.built)
        self.build_two_layers()
        song = write_song(self.folder / "a.mid", [(0, 0x90, 60, 100)])
        (cut := self.folder / "cut.mid").write_bytes(song.read_bytes()[:-3])
        self.assert_fails(1, "cut.mid: the MIDI file is damaged", "play", self.built, cut, "-o", self.wav)
        self.assert_fails(1, "a.mid: not a Wavematch project or instrument", "play", song, song, "-o", self.wav)
        self.assert_fails(2, "needs --pitch", "render", self.built, "-o", self.wav)
        self.assert_fails(1, "it is an instrument", "export", self.built, "--as", "wt", "-o", self.wav)
        recording = self.notes / "A3_p.wav"
        for command in (("instrument", self.notes), ("play", self.built, song), ("render", self.built, "--pitch", "A3")):
            self.assert_fails(1, "is an input", *command, "-o", recording)

    @needs_shared
    def test_a_cello_comes_out_with_every_key_layer_and_take(self):
        rows = list(csv.DictReader((SHARED / "dynamics/index.csv").open()))
        for name, takes in (("cello-held", [1] * 20), ("cello-staccato", [1, 2] * 12)):
            report = cli_json("instrument", SHARED / "dynamics" / name, "-o", self.built, "--layers", "cycle")
            layers = ["p", "mp", "mf", "f"]
            wanted = [(Path(r["file"]).name, int(r["midi"]), 1 + layers.index(r["dynamic"]), "held" in name) for r in rows if r["instrument"] == name]
            self.assertCountEqual(places_of(report), wanted)
            self.assertEqual([note["take"] for note in report["notes"]], takes)

    @needs_shared
    @unittest.skipIf(is_sanitized(), "the plain build gives this figure in a seventh of the time")
    def test_the_keys_between_are_nearer_to_the_real_notes_than_a_sampler_comes(self):
        lines = subprocess.check_output([SHARED / "tools/score-instrument", "--cli", BIN / "wavematch-cli", SHARED / "sets"], text=True).splitlines()
        mean, worst = (float(part.split()[-1]) for part in lines[-1].split(","))
        self.assertLessEqual(mean, 0.75)
        self.assertLessEqual(worst, 0.9)
