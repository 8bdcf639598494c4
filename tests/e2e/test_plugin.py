"""The plug-in in its three formats, and real hosts."""

import fcntl
import os
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path

import soundfile
from ardour import Ardour
from desktop import Desktop, wait_for
from wavematch_testing import BIN, ScratchTest, hertz_of, write_project

BUNDLE = BIN.parent / "lv2/wavematch.lv2"
URI = "urn:wavematch:instrument"
ENTRY_POINTS = {
    "lib/clap/Wavematch.clap": {"clap_entry"},
    "lib/lv2/wavematch.lv2/wavematch.so": {"lv2_descriptor"},
    f"lib/vst3/Wavematch.vst3/Contents/{os.uname().machine}-linux/Wavematch.so": {"GetPluginFactory", "ModuleEntry", "ModuleExit"},
}

# In the words of tests/support/ardour.lua.
PLAY_AND_SAVE = """
new_song("Wavematch") load_preset("Chosen") roll()
send(0x90, 69, 127) take("plain")
send(0xE0, 0, 0) take("bent")
send(0xE0, 0, 64) send(0xB0, 64, 127) send(0x80, 69, 0) pass(0.3) take("pedalled")
set_control("Gain", -18) take("turned down")
send(0xB0, 64, 0) pass(0.3) take("let go")
"""
REOPEN = """
reopen_song() roll()
send(0x90, 81, 127) take("reopened")
"""

# It plans with the shared FFTW before and after the plug-in, and cleans the planner up in between.
FFTW_HOST = """
import _ctypes, sys
from ctypes import *

fftw = CDLL("libfftw3f.so.3", RTLD_GLOBAL)
fftw.fftwf_plan_dft_1d.restype = c_void_p
samples = (c_float * 2048)()
Map = CFUNCTYPE(c_uint32, c_void_p, c_char_p)
mapper = Map(lambda _, uri: 1 + hash(uri) % 1000000)
mapping = (c_void_p * 2)(None, cast(mapper, c_void_p))
uri = c_char_p(b"http://lv2plug.in/ns/ext/urid#map")
feature = (c_void_p * 2)(cast(uri, c_void_p), addressof(mapping))
for _ in range(3):
    assert fftw.fftwf_plan_dft_1d(1024, samples, samples, -1, 64)
    plugin = CDLL(sys.argv[1])
    plugin.lv2_descriptor.restype = POINTER(c_void_p * 8)
    descriptor = plugin.lv2_descriptor(0).contents
    instantiate = CFUNCTYPE(c_void_p, c_void_p, c_double, c_char_p, c_void_p)(descriptor[1])
    instance = instantiate(addressof(descriptor), 48000, b"", (c_void_p * 2)(addressof(feature), None))
    assert instance
    for activate_then_free in (3, 6):
        CFUNCTYPE(None, c_void_p)(descriptor[activate_then_free])(instance)
    _ctypes.dlclose(plugin._handle)
    assert fftw.fftwf_plan_dft_1d(512, samples, samples, -1, 64)
    fftw.fftwf_cleanup()
"""


def output_of(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options).stdout


def state_that_names(file):
    """Of the CLAP or VST3 plug-in, as docs/file-format.md describes it. It holds no sound, so the file is read."""

    def counted(content):
        return struct.pack("<I", len(content)) + content

    body = counted(b"first.file") + counted(bytes(file))
    return b"Wavematch plug-in\n" + struct.pack("<II", 1, zlib.crc32(body)) + counted(body)


class PluginTest(ScratchTest):
    def test_the_lv2_bundle_is_valid(self):
        self.assertIn("Found 0 errors", output_of("lv2_validate", *BUNDLE.glob("*.ttl")))

    def test_each_module_of_the_package_exports_only_its_entry_points(self):
        _, usr = self.unpack_package()
        for place, entry_points in ENTRY_POINTS.items():
            with self.subTest(place):
                self.assertEqual({line.split()[-1] for line in output_of("nm", "-D", "--defined-only", usr / place).splitlines()}, entry_points)
                self.assertNotRegex(output_of("readelf", "-d", usr / place), "Qt|rtaudio|jack|fftw|RUNPATH")

    def test_qtractor_finds_an_instrument_with_a_window_in_the_package(self):
        _, usr = self.unpack_package()
        (scanner,) = Path("/usr/lib").glob("*/qtractor/qtractor_plugin_scan")
        found = output_of(scanner, input=f"CLAP:{usr}/lib/clap/Wavematch.clap\n", env=Desktop(self.folder).environment)
        # Audio in and out, MIDI in and out, the controls, and then its abilities.
        self.assertIn("CLAP|Wavematch|0:2|1:0|16:0|GUI", found)

    def test_ardour_plays_the_vst3_from_the_package_and_reopens_its_song(self):
        _, usr = self.unpack_package()
        ardour = Ardour(self.folder, usr / "lib/vst3/Wavematch.vst3")
        self.assertEqual(ardour.description["category"], "Instrument|Synth")
        project = write_project(self.folder / "a.wavematch", 300)
        ardour.add_preset("Chosen", state_that_names(project))
        takes = ardour.record(PLAY_AND_SAVE)
        project.unlink()
        takes |= ardour.record(REOPEN)

        level = 0.8 * (0.3125 / 2) ** 0.5  # Of the project's two harmonics.
        turned_down = level * 10 ** (-18 / 20)
        for name, semitones, expected in (
            ("plain", 0, level),
            ("bent", -2, level),
            ("pedalled", 0, level),
            ("turned down", 0, turned_down),
            ("reopened", 12, turned_down),
        ):
            with self.subTest(name):
                self.assertAlmostEqual(hertz_of(takes[name], ardour.rate), 440 * 2 ** (semitones / 12), delta=0.1)
                self.assertAlmostEqual(takes[name].std() / expected, 1, delta=0.01)
        self.assertLess(abs(takes["let go"]).max(), 1e-4)

    def test_a_host_that_uses_fftw_survives_unloading_it(self):
        self.assertEqual(output_of(sys.executable, "-c", FFTW_HOST, BUNDLE / "wavematch.so"), "")

    def test_it_plays_in_jalv_over_jack_from_the_package(self):
        _, usr = self.unpack_package()
        (song := self.folder / "song").mkdir()
        write_project(song / "a.wavematch", 300)
        (song / "state.ttl").write_text(
            f"<> a <http://lv2plug.in/ns/ext/presets#Preset> ; <http://lv2plug.in/ns/lv2core#appliesTo> <{URI}> ;\n"
            f"  <http://lv2plug.in/ns/ext/state#state> [ <{URI}#file> <a.wavematch> ] .\n"
        )
        server = f"wavematch-test-{os.getuid()}"
        with open(f"{tempfile.gettempdir()}/{server}.lock", "a") as turn, Desktop(self.folder) as desktop:
            fcntl.flock(turn, fcntl.LOCK_EX)  # Other tests use this name too.
            desktop.environment.update(JACK_DEFAULT_SERVER=server, LV2_PATH=f"{usr}/lib/lv2:/usr/lib/lv2")
            desktop.start(["jackd", "-n", server, "-r", "-S", "-d", "dummy", "-r", "48000", "-p", "1024"])
            wait_for(lambda: desktop.run("jack_lsp").returncode == 0, "JACK")
            desktop.start(["jalv", "-i", "-n", "host", "-l", song])
            desktop.start(["jack_midiseq", "keys", "96000", "0", "64", "90000"])
            wait_for(lambda: desktop.run("jack_connect", "keys:out", "host:events").returncode == 0, "jalv")
            time.sleep(2)
            desktop.run("jack_rec", "-f", self.folder / "out.wav", "-d", 2, "-b", 32, "host:left", "host:right")
        sound = soundfile.read(self.folder / "out.wav")[0]
        self.assertAlmostEqual(hertz_of(sound[:, 1], 48000), 440 * 2 ** (-5 / 12), delta=0.5)
        # The project's two harmonics, at velocity 64.
        self.assertAlmostEqual(sound.std(), 0.8 * (0.3125 / 2) ** 0.5 * (64 / 127) ** 2, delta=0.005)
