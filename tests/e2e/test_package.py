"""The Debian package, unpacked away from the checkout."""

import gzip
import json
import re
import subprocess

from desktop import Desktop
from wavematch_testing import LMMS, ROOT, ScratchTest, needs_lmms


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def findings_of(*command):
    """The errors and warnings of a checker, but for those that only an address could mend."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.stdout, done.stderr
    # The last is only lintian passing on the one before it.
    needs_address = "malformed-contact|bogus-mail-host|url-homepage-missing|appstream-metadata-validation-failed"
    return [line for line in done.stdout.splitlines() if re.match("[EW]: ", line) and not re.search(needs_address, line)]


@needs_lmms
class PackageTest(ScratchTest):
    def test_it_opens_matches_and_exports_and_a_program_builds_against_it(self):
        package, usr = self.unpack_package()
        depends = run("dpkg-deb", "-f", package, "Depends")
        for name in ("libqt6widgets6", "qt6-qpa-plugins", "qt6-wayland", "librtaudio", "libasound2", "libsndfile1", "libqcustomplot"):
            self.assertIn(name, depends)
        for name in ("libcairo2", "libfontconfig1", "libfribidi0", "libx11-6", "fonts-dejavu-core"):  # For the plug-in's window.
            self.assertIn(name, depends)
        run("desktop-file-validate", usr / "share/applications/wavematch.desktop")
        self.assertEqual(findings_of("lintian", "--display-info", package), [])
        (metadata,) = (usr / "share/metainfo").iterdir()
        self.assertEqual(findings_of("appstreamcli", "validate", "--no-net", metadata), [])
        for name in ("icons/hicolor/scalable/apps/wavematch.svg", "mime/packages/wavematch.xml", "man/man1/wavematch.1.gz", "wavematch/examples/reed.wavematch"):
            self.assertTrue((usr / "share" / name).is_file(), name)
        self.assertIn(rb"\-\-each\-note", gzip.decompress((usr / "share/man/man1/wavematch-cli.1.gz").read_bytes()))

        note = LMMS / "trumpet01.ogg"
        with Desktop(self.folder) as desktop:
            desktop.start([usr / "bin/wavematch", note])
            desktop.focus("trumpet01.ogg")
            desktop.xdotool("key", "m")
            desktop.focus(r"trumpet01.ogg\*")
            desktop.xdotool("key", "ctrl+e")
            desktop.focus("^Export$")
            desktop.xdotool("key", "Return")
            desktop.name_file("Export WAV", self.folder / "out.wav")
        measures = json.loads(run(usr / "bin/wavematch-cli", "compare", note, self.folder / "out.wav", "--json"))
        self.assertGreater(measures["match_db"], 7)
        self.assertLess(measures["pitch_error_cents"], 0.3)

        installed = {str(path.relative_to(usr / "include/wavematch")) for path in (usr / "include").rglob("*.h")}
        front_door = {path.name for path in (ROOT / "core/public/wavematch").iterdir()}
        self.assertEqual(installed, front_door | set((ROOT / "tests/released/headers.txt").read_text().split()))
        run("cmake", "-S", usr / "share/wavematch/examples/library", "-B", self.folder / "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={usr}")
        run("cmake", "--build", self.folder / "build")
        self.assertIn("Hz, matched to", run(self.folder / "build/match-note", note, self.folder / "chord.wav"))
        run("cmake", "-S", ROOT / "tests/released", "-B", self.folder / "released", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={usr}")
        run("cmake", "--build", self.folder / "released")
        self.assertIn("works", run(self.folder / "released/released-program", self.folder))
