"""Release samples, from a folder or an SFZ file into an instrument and out again."""

from pathlib import Path

import numpy as np
import soundfile
from wavematch_testing import ScratchTest, cli, cli_json, hertz_of, read_instrument, regions_of, tone, write_song

RATE = 16000


def hertz(key):
    return 440 * 2 ** ((key - 69) / 12)


def dying(sound):
    return sound * np.exp(-np.arange(len(sound)) / RATE / 0.05)


def knock(seconds=0.2):
    return dying(np.random.default_rng(1).normal(0, 0.05, round(seconds * RATE)))


class ReleaseSamples(ScratchTest):
    def setUp(self):
        super().setUp()
        self.library = self.folder / "library"
        self.built = self.folder / "a.wavematch-instrument"

    def write(self, name, sound):
        (self.library / name).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(self.library / name, sound, RATE)

    def record(self, name, key, gain=1):
        self.write(name, gain * tone(hertz(key), 0.5, RATE))

    def sfz(self, text):
        (self.library / "a.sfz").write_text(text)
        return self.library / "a.sfz"

    def build(self, source, *options):
        """Each release sample's file, key, velocities and gain."""
        self.report = cli_json("instrument", source, "-o", self.built, "--layers", "cycle", *options)
        return sorted((Path(own["file"]).name, own["key"], *own["velocities"], round(own["gain_db"])) for own in self.report["release_samples"])

    def style(self):
        stored = read_instrument(self.built)
        return stored.get("ending", "fade"), stored["release"], stored.get("variety", 0)

    def test_a_new_instrument_ends_as_recorded_unless_it_is_told_of_a_fade(self):
        self.record("A3.wav", 57)
        sfz = self.sfz("<region> sample=A3.wav key=57 ampeg_release=0.6")
        for arguments, style in (
            ((self.library,), ("recorded", 0.25, 0.25)),
            ((self.library, "--release", 1, "--variety", 0), ("fade", 1, 0)),
            ((self.library, "--release", 1, "--ending", "recorded"), ("recorded", 1, 0.25)),
            ((sfz,), ("fade", 0.6, 0.25)),
        ):
            self.build(*arguments)
            self.assertEqual(self.style(), style)

    def test_in_a_folder_each_takes_the_key_the_velocities_and_the_gain_of_its_note(self):
        # The names are an octave low.
        for name, key in (("C3", 60), ("G3", 67)):
            for dynamic, gain in (("p", 0.1), ("f", 1)):
                self.record(f"sustains/{name}_{dynamic}.wav", key, gain)
        self.write("releases/C3_p.wav", knock() / 10)
        self.write("releases/C3_f.wav", knock(0.01))
        self.write("releases/A3_f.wav", dying(tone(hertz(69), 0.2, RATE)))
        self.assertEqual(self.build(self.library), [("A3_f.wav", 69, 65, 127, 0), ("C3_f.wav", 60, 65, 127, 0), ("C3_p.wav", 60, 1, 64, 20)])
        self.assertEqual((len(self.report["notes"]), self.report["left_out"]), (4, []))
        self.assertIn("It has 3 release samples.", cli("instrument", self.library, "--dry-run"))
        self.assertEqual(len(cli_json("instrument", self.library, "--dry-run")["release_samples"]), 3)

    def test_they_follow_the_articulation_and_the_microphone(self):
        for microphone in ("close", "room"):
            for name in ("A3_sus", "A3_stac"):
                self.record(f"{name}_{microphone}.wav", 57)
            for name in ("A3_rel", "A3_stac_rel"):
                self.write(f"{name}_{microphone}.wav", knock())
        for options, name in (((), "A3_rel_close.wav"), (("--articulation", "stac", "--microphone", "room"), "A3_stac_rel_room.wav")):
            self.assertEqual([own[0] for own in self.build(self.library, *options)], [name])

    def test_one_noise_for_all_keys_reaches_every_note(self):
        for key in (36, 60, 84):
            self.record(f"note{key}.wav", key)
        self.write("release.wav", knock())
        regions = "".join(f"<region> sample=note{key}.wav key={key}\n" for key in (36, 60, 84))
        for source in (self.library, self.sfz(regions + "<region> sample=release.wav trigger=release pitch_keytrack=0")):
            keys = np.array([own[1] for own in self.build(source)])
            self.assertLessEqual(max(min(abs(keys - key)) for key in (36, 60, 84)), 12)

    def test_those_of_an_sfz_come_back_from_its_export_and_outlast_an_adjustment(self):
        self.record("a.wav", 57)
        self.write("tail.wav", dying(tone(220, 0.2, RATE)))
        self.write("knock.wav", knock())
        sfz = self.sfz(
            "<global> key=57 <region> sample=a.wav ampeg_release=0.07\n"
            "<region> sample=tail.wav trigger=release hivel=50 volume=-9 <region> sample=knock.wav trigger=release_key lovel=51 volume=3"
        )
        self.assertEqual(self.build(sfz), [("knock.wav", 57, 51, 127, 3), ("tail.wav", 57, 1, 50, -9)])
        cli("adjust", self.built, "--brightness", 1, "-o", adjusted := self.folder / "b.wavematch-instrument")
        self.assertEqual(read_instrument(adjusted)["release_samples"], read_instrument(self.built)["release_samples"])
        cli("export", adjusted, "--as", "sfz", "-o", export := self.folder / "export.sfz")
        for region, name in zip(regions_of(export)[1:], ("tail.wav", "knock.wav"), strict=True):
            written, recorded = (np.linalg.norm(soundfile.read(path)[0]) for path in (self.folder / region["sample"], self.library / name))
            self.assertAlmostEqual(20 * np.log10(written / recorded), 0, delta=1.5)
        self.assertEqual([own[1:] for own in self.build(export)], [(57, 1, 50, -9), (57, 51, 127, 3)])
        self.assertEqual((self.style(), len(self.report["notes"])), (("recorded", 0.07, 0.25), 1))

    def test_a_tail_is_transposed_with_its_note(self):
        self.record("A3.wav", 57)
        self.write("A3_rel.wav", dying(tone(220, 0.4, RATE)))
        self.build(self.library)
        cli("adjust", self.built, "--transpose", 5, "-o", moved := self.folder / "b.wavematch-instrument")
        cli("play", moved, write_song(self.folder / "a.mid", [(0, 0x90, 57, 100), (0.2, 0x80, 57, 0)]), "-o", wav := self.folder / "out.wav")
        self.assertAlmostEqual(hertz_of(soundfile.read(wav)[0][round(0.32 * RATE) :], RATE), hertz(62), delta=2)
