"""Libraries as their makers ship them: folders, SFZ files, and our own SFZ read back."""

import re
import shutil
import unittest
from collections import Counter
from pathlib import Path

import numpy as np
import soundfile
from wavematch_testing import SHARED, ScratchTest, cli, cli_json, hertz_of, is_sanitized, needs_shared, run_cli, tone, write_song

RATE = 16000
DULL, KEEN = (0.2, 0.02), (0.1, 0.1, 0.1)


def hertz(key):
    return 440 * 2 ** ((key - 69) / 12)


def decibels(sound):
    return 10 * np.log10(np.mean(np.square(sound)) + 1e-20)


def level_at(sound, frequency):
    window = np.hanning(len(sound))
    return 2 * abs(np.sum(sound * window * np.exp(-2j * np.pi * frequency * np.arange(len(sound)) / RATE))) / window.sum()


def map_of(report):
    return [(note["key"], note["layer"], note["take"]) for note in report["notes"]]


class LibraryTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.library = self.folder / "library"
        self.built = self.folder / "a.wavematch-instrument"

    def record(self, name, key, levels=DULL, seconds=0.8):
        self.write(name, tone(hertz(key), seconds, RATE, levels))

    def write(self, name, sound):
        (self.library / name).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(self.library / name, sound, RATE)

    def sfz(self, text):
        (self.library / "a.sfz").write_text(text)
        return self.library / "a.sfz"

    def build(self, source, *options, layers="cycle"):
        return cli_json("instrument", source, "-o", self.built, "--layers", layers, *options)

    def play(self, events):
        cli("play", self.built, write_song(self.folder / "a.mid", events), "-o", wav := self.folder / "out.wav", "--bits", "float", "--rate", RATE)
        return soundfile.read(wav)[0]

    def held(self, key, velocity=127):
        return self.play([(0, 0x90, key, velocity), (0.7, 0x80, key, 0)])[RATE // 5 : 3 * RATE // 5]


class Folders(LibraryTest):
    def test_one_articulation_is_taken_and_the_others_are_named(self):
        for name, key in (("D4", 62), ("E4", 64)):
            self.record(f"sustain/fiddle_{name}_sus.wav", key)
            self.record(f"staccato/fiddle_{name}_stac.wav", key, seconds=0.2)

        def folders(report):
            return [Path(note["file"]).parent.name for note in report["notes"]], report["articulations_left_out"]

        self.assertEqual(folders(self.build(self.library)), (["sustain"] * 2, ["staccato"]))
        self.assertEqual(folders(self.build(self.library, "--articulation", "Stacc")), (["staccato"] * 2, ["sustain"]))
        run = run_cli("instrument", self.library / "sustain", self.library / "staccato", "-o", self.built, "--layers", "cycle")
        self.assertIn("are mixed in one instrument", run.stderr)
        self.assertEqual(len(self.build(self.library, "--articulation", "all")["notes"]), 4)
        self.assert_fails(1, 'no one articulation called "pizz", but sustain and staccato', "instrument", self.library, "-o", self.built, "--articulation", "pizz")
        self.assert_fails(1, "is an input", "instrument", self.library, "-o", self.library / "staccato/fiddle_D4_stac.wav")

    def test_a_dry_run_tells_what_is_understood_and_writes_nothing(self):
        for name in ("C4 p close", "C4 p room", "C4 m close", "C4 m room", "C4 f close", "C4 f room"):
            self.record(name + ".wav", 60, seconds=0.1)
        rows = cli_json("instrument", self.library, "--dry-run")["notes"]
        self.assertEqual([(row["layer"], [Path(file).stem for file in row["files"]]) for row in rows], [(i, [f"C4 {d} close", f"C4 {d} room"]) for i, d in enumerate("pmf", 1)])
        self.assertIn("each key with 3 dynamics and 1 take", cli("instrument", self.library, "--dry-run", "-o", self.built))
        self.assertFalse(self.built.exists())
        self.assert_fails(2, "--output", "instrument", self.library)

    def test_microphones_are_mixed_unless_one_is_chosen(self):
        self.record("keys_C4_close.wav", 60, (0.2, 0, 0))
        self.record("keys_C4_room.wav", 60, (0.1, 0, 0.1))
        both = self.sfz("<region> sample=keys_C4_close.wav key=60 <region> sample=keys_C4_room.wav key=60")
        for source, options, wanted in ((self.library, (), [0.3, 0.1]), (both, (), [0.3, 0.1]), (self.library, ("--microphone", "room"), [0.1, 0.1]), (both, ("--microphone", "close"), [0.2, 0])):
            self.assertEqual(map_of(self.build(source, *options)), [(60, 1, 1)])
            sound = self.held(60)
            np.testing.assert_allclose([level_at(sound, k * hertz(60)) for k in (1, 3)], wanted, atol=0.005)

    def test_left_and_right_files_are_one_stereo_note(self):
        self.record("keys_C4_L.wav", 60, (0.2, 0.1, 0))
        self.record("keys_C4_R.wav", 60, (0.2, 0, 0.1))
        for source, gain in ((self.library, 1), (self.sfz("<group> key=60 <region> sample=keys_C4_R.wav pan=100 <region> sample=keys_C4_L.wav pan=-100"), 2**0.5)):
            self.assertEqual(map_of(self.build(source)), [(60, 1, 1)])
            levels = [level_at(channel, k * hertz(60)) / gain for channel in self.held(60).T for k in (2, 3)]
            np.testing.assert_allclose(levels, [0.1, 0, 0, 0.1], atol=0.005)

    def test_numbered_levels_are_dynamics_but_one_odd_mark_is_none(self):
        for level in (1, 2, 3):
            self.record(f"levels/keys LEVEL{level} 60.wav", 60, seconds=0.3)
        self.assertEqual(map_of(self.build(self.library / "levels")), [(60, 1, 1), (60, 2, 1), (60, 3, 1)])
        for name, key in (("C4_f", 60), ("D4_ff", 62), ("E4_ff", 64), ("G4_ff", 67)):
            self.record(f"bells/{name}.wav", key, seconds=0.3)
        self.assertEqual({tuple(note["velocities"]) for note in self.build(self.library / "bells")["notes"]}, {(1, 127)})

    def test_names_and_neighbours_settle_a_pitch_or_it_is_marked(self):
        for name, key in (("C3", 60), ("D3", 62), ("F3", 65), ("G3", 67), ("A3", 73)):
            self.record(name + ".wav", key, seconds=0.4)
        self.record("E3.wav", 64, (0.004, 0.3, 0, 0.1), seconds=0.4)
        self.assertEqual(cli_json("info", self.library / "E3.wav")["note"], "E5")
        found = [(Path(note["file"]).stem, note["key"], note["doubtful_pitch"]) for note in self.build(self.library)["notes"]]
        self.assertEqual(found, [("C3", 60, False), ("D3", 62, False), ("E3", 64, False), ("F3", 65, False), ("G3", 67, False), ("A3", 73, True)])


class SfzFiles(LibraryTest):
    def setUp(self):
        super().setUp()
        for name, key in (("one", 60), ("two", 67), ("sharp", 60.9)):
            self.record(name + ".wav", key)

    def test_each_key_has_the_pitch_that_a_player_gives_it(self):
        for text, keys in (
            ("<region> sample=sharp.wav key=60 tune=-90", [60]),
            ("<region> sample=two.wav key=60 tune=-700", [60]),
            ("<region> sample=one.wav key=61 tune=100", [61]),
            ("<group> pitch_keycenter=sample <region> sample=one.wav lokey=55 hikey=63 <region> sample=two.wav lokey=64 hikey=72", [60, 67]),
            ("<group> pitch_keytrack=0 <region> sample=one.wav lokey=60 hikey=60 <region> sample=two.wav lokey=67 hikey=67", [60, 67]),
        ):
            report = self.build(self.sfz(text))
            self.assertEqual([(note["take"], note["doubtful_pitch"]) for note in report["notes"]], [(1, False)] * len(keys), text)
            np.testing.assert_allclose([hertz_of(self.held(key), RATE) for key in keys], [hertz(key) for key in keys], atol=0.1, err_msg=text)

    def test_a_stated_root_settles_a_doubtful_pitch(self):
        t = np.arange(RATE) / RATE
        self.write("bar.wav", sum(level * np.sin(2 * np.pi * f * t) * np.exp(-3 * t) for f, level in ((131.7, 0.004), (1321, 0.3))))
        self.record("reed.wav", 58.1, (0.004, 0.3, 0, 0.1))
        for name, key, pitch in (("bar.wav", 48, 131.7), ("reed.wav", 58, hertz(58.1))):
            self.assertGreater(cli_json("info", self.library / name)["pitch_hz"], 1.9 * pitch)
            note = self.build(self.sfz(f"<region> sample={name} pitch_keycenter={key}"))["notes"][0]
            self.assertAlmostEqual(note["pitch_hz"], pitch, delta=0.3)
            self.assertFalse(note["doubtful_pitch"])
        self.assertTrue(self.build(self.sfz("<region> sample=one.wav key=55"))["notes"][0]["doubtful_pitch"])

    def test_levels_are_the_players(self):
        self.record("faint.wav", 67, np.array(DULL) / 4)
        for text in ("<region> sample=one.wav key=60 amplitude=25 <region> sample=faint.wav key=67", "<region> sample=one.wav key=60 <group> group_volume=12 <region> sample=faint.wav key=67"):
            self.build(self.sfz(text))
            self.assertAlmostEqual(decibels(self.held(60)), decibels(self.held(67)), delta=0.1)

    def test_a_looped_note_follows_its_envelope_its_release_and_its_bend_range(self):
        looped = "<control> set_cc72=64 <region> sample=one.wav key=60 loop_mode=loop_continuous loop_start=3200 loop_end=9599 "
        self.assertFalse(self.build(self.sfz(looped + "ampeg_decay=3 ampeg_sustain=0"))["notes"][0]["held"])
        sound = self.play([(0, 0x90, 60, 127), (4, 0x80, 60, 0)])
        falls = [decibels(sound[round(t * RATE) :][:800]) - decibels(sound[1600:2400]) for t in (0.6, 1.1, 1.6)]
        np.testing.assert_allclose(falls, [-13, -26, -39], atol=1)
        self.assertLess(decibels(sound[round(2.5 * RATE) :]), -90)
        self.build(self.sfz(looped + "ampeg_attack=0.2 ampeg_release=0.001 ampeg_release_oncc72=2 bend_up=1200"))
        sound = self.play([(0, 0x90, 60, 127), (1, 0xE0, 127, 127), (2, 0x80, 60, 0)])
        self.assertAlmostEqual(decibels(sound[1440:1760]) - decibels(sound[8000:12000]), -6, delta=0.7)
        self.assertAlmostEqual(hertz_of(sound[20000:30000], RATE), hertz(72), delta=0.2)
        self.assertAlmostEqual(len(sound) / RATE, 3.01, delta=0.02)

    def test_a_swell_that_outlasts_the_sample_reaches_its_level(self):
        self.build(self.sfz("<region> sample=one.wav key=60 loop_mode=loop_continuous loop_start=2000 loop_end=8000 ampeg_attack=2"))
        sound = self.play([(0, 0x90, 60, 127), (5, 0x80, 60, 0)])
        levels = [decibels(sound[round(t * RATE) - 400 :][:800]) - decibels(tone(hertz(60), 1, RATE, DULL)) for t in (0.5, 1, 2.2, 3, 4.5)]
        np.testing.assert_allclose(levels, [-12, -6, 0, 0, 0], atol=1)

    def test_names_may_be_in_latin_1(self):
        self.record("Été.wav", 60)
        (sfz := self.library / "a.sfz").write_text("<region> sample=Été.wav", encoding="latin-1")
        self.assertEqual(map_of(self.build(sfz)), [(60, 1, 1)])

    def test_a_struck_note_that_is_looped_rings_on_under_its_envelope(self):
        t = np.arange(RATE) / RATE
        self.write("piano.wav", tone(hertz(60), 2, RATE)[:RATE] * np.exp(-3 * np.minimum(t, 0.7)))
        self.build(self.sfz("<region> sample=piano.wav key=60 loop_mode=loop_continuous loop_start=11200 loop_end=15999 ampeg_decay=10 ampeg_sustain=0"))
        sound = self.play([(0, 0x90, 60, 127), (5, 0x80, 60, 0)])
        self.assertAlmostEqual(decibels(sound[3 * RATE :][:1600]) - decibels(sound[2 * RATE :][:1600]), -7.8, delta=1)

    def test_our_own_export_comes_back_with_its_map_and_its_levels(self):
        random = np.random.default_rng(5)
        keys = {"C3": 48, "E3": 52, "G3": 55, "A3": 57, "D4": 62}
        lacking = {("E3", "pp"), ("G3", "ff"), ("A3", "pp"), ("A3", "mf")}
        for tuning in (0, -1):
            for name, key in keys.items():
                for dynamic, levels in (("pp", np.array(DULL) / 8), ("mf", np.array(DULL) / 2), ("ff", np.array(KEEN))):
                    for take in range(0 if (name, dynamic) in lacking else 1 + key % 2):
                        self.record(f"set/{name}_{dynamic}_rr{take + 1}.wav", key + tuning + random.uniform(-0.1, 0.1), levels * random.uniform(0.6, 1.4), 0.6)
            presses = [(key, velocity) for key in range(45, 66, 2) for velocity in (10, 42, 43, 70, 86, 127)]
            song = [event for i, (key, velocity) in enumerate(presses) for event in ((i / 2, 0x90, key, velocity), (i / 2 + 0.35, 0x80, key, 0))]

            def heard(source):
                report = self.build(source, "--release", 0.05)
                sound = self.play(song)
                return map_of(report), [note["velocities"] for note in report["notes"]], [decibels(sound[i * RATE // 2 :][1600:5000]) for i in range(len(presses))]

            first = heard(self.library / "set")
            cli("export", self.built, "--as", "sfz", "-o", sfz := self.folder / "export.sfz")
            again = heard(sfz)
            self.assertEqual(first[:2], again[:2])
            np.testing.assert_allclose(again[2], first[2], atol=1)


@needs_shared
@unittest.skipIf(is_sanitized(), "it matches 2,000 notes")
class RealLibraries(LibraryTest):
    def make(self, name, octaves=0):
        """Each sample becomes a tone at the key in its name, or else noise."""
        shutil.copytree(SHARED / "libraries" / name, self.library, copy_function=shutil.copyfile)
        for folder in (self.library, *filter(Path.is_dir, self.library.rglob("*"))):
            folder.chmod(0o755)
        for sample in (self.library / "samples.txt").read_text().splitlines():
            if note := re.search(r"(?:^|[ _-])([a-gA-G])([#b]?)(\d)", Path(sample).stem):
                key = "c d ef g a b".index(note[1].lower()) + {"#": 1, "b": -1, "": 0}[note[2]] + 12 * (int(note[3]) + 1 + octaves)
                self.record(sample, key, KEEN[: int(7900 / hertz(key))], 0.4)
            else:
                self.write(sample, np.random.default_rng(1).normal(0, 0.05, 4000))

    def assert_agree(self, folder, program, *options, count):
        def places(source, *more):
            return Counter((Path(note["file"]).name, note["key"], note["layer"], note["take"]) for note in self.build(self.library / source, *more)["notes"])

        by_name = places(folder, *options)
        self.assertEqual(by_name, places(program))
        self.assertEqual(by_name.total(), count)

    def test_accordion(self):
        self.make("accordion", octaves=-1)
        self.assert_agree(".", "PRESET Button Accordion HN tuned.sfz", count=17)

    def test_electric_pianos(self):
        self.make("e-pianos")
        self.assert_agree(".", "CP80/CP80.sfz", count=81)
        self.assert_agree("Pianet T", "Pianet T/Pianet T.sfz", count=33)
        # Its SFZ file lets some samples serve a softer dynamic too, which their names cannot tell.
        wurlitzer = self.library / "Wurlitzer EP200"
        by_name, mapped = ([(Path(note["file"]).name, note["key"]) for note in self.build(source)["notes"]] for source in (wurlitzer, wurlitzer / "Wurlitzer EP200.sfz"))
        self.assertEqual((by_name, len(mapped)), (mapped, 42))

    def test_growlybass(self):
        self.make("growlybass")
        self.assert_agree(".", "growlybass_clean.sfz", count=224)

    def test_meatbass(self):
        self.make("meatbass")
        self.assert_agree(".", "Programs/03_arco_5vel.sfz", count=170)
        self.assert_agree(".", "Programs/02_arco_3vel.sfz", "--articulation", "looped", count=102)
        self.assert_agree(".", "Programs/04_pizz.sfz", "--articulation", "pizz", count=224)

    def test_tubular_bells(self):
        self.make("tubular-bells")
        self.assert_agree(".", "TubularBells 20241130.sfz", count=19)
        self.assert_agree(".", "TubularBells small 20241130.sfz", "--articulation", "small", count=10)

    def test_upright_piano(self):
        self.make("upright-piano")
        self.assert_agree(".", "UprightPianoKW-20220221.sfz", count=66)
