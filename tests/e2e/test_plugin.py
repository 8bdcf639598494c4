"""The plug-in's bundle, and real hosts."""

import fcntl
import os
import subprocess
import sys
import tempfile
import time

import soundfile
from desktop import Desktop, wait_for
from wavematch_testing import BIN, ScratchTest, hertz_of, write_project

BUNDLE = BIN.parent / "lv2/wavematch.lv2"
URI = "urn:wavematch:instrument"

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


def output_of(*command):
    return subprocess.run(list(map(str, command)), check=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


class PluginTest(ScratchTest):
    def test_the_bundle_is_valid_and_exports_one_symbol(self):
        self.assertIn("Found 0 errors", output_of("lv2_validate", *BUNDLE.glob("*.ttl")))
        self.assertEqual([line.split()[-1] for line in output_of("nm", "-D", "--defined-only", BUNDLE / "wavematch.so").splitlines()], ["lv2_descriptor"])
        self.assertNotRegex(output_of("readelf", "-d", BUNDLE / "wavematch.so"), "Qt|rtaudio|jack|fftw")

    def test_a_host_that_uses_fftw_survives_unloading_it(self):
        self.assertEqual(output_of(sys.executable, "-c", FFTW_HOST, BUNDLE / "wavematch.so"), "")

    def test_it_plays_in_jalv_over_jack_from_the_package(self):
        output_of("cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", self.folder / "out")
        output_of("dpkg-deb", "-x", *(self.folder / "out").glob("wavematch_*.deb"), self.folder / "root")
        (song := self.folder / "song").mkdir()
        write_project(song / "a.wavematch", 300)
        (song / "state.ttl").write_text(
            f"<> a <http://lv2plug.in/ns/ext/presets#Preset> ; <http://lv2plug.in/ns/lv2core#appliesTo> <{URI}> ;\n"
            f"  <http://lv2plug.in/ns/ext/state#state> [ <{URI}#file> <a.wavematch> ] .\n"
        )
        server = f"wavematch-test-{os.getuid()}"
        with open(f"{tempfile.gettempdir()}/{server}.lock", "a") as turn, Desktop(self.folder) as desktop:
            fcntl.flock(turn, fcntl.LOCK_EX)  # Other tests use this name too.
            desktop.environment.update(JACK_DEFAULT_SERVER=server, LV2_PATH=f"{self.folder}/root/usr/lib/lv2:/usr/lib/lv2")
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
