"""What the tests that drive the real programs share."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
LMMS = Path("/usr/share/lmms/samples/instruments")
BIN = Path(os.environ.get("WAVEMATCH_BIN", ROOT / "build/bin"))

needs_shared = unittest.skipUnless(SHARED.is_dir(), "the reference material in ../shared is absent")
needs_lmms = unittest.skipUnless(LMMS.is_dir(), "Debian's lmms-common is not installed")
sys.path.append(str(SHARED / "tools"))


def run_cli(*arguments, **options):
    return subprocess.run([BIN / "wavematch-cli", *map(str, arguments)], capture_output=True, text=True, **options)


def cli(*arguments):
    """The standard output of a command that must succeed."""
    run = run_cli(*arguments)
    assert run.returncode == 0, run.stderr
    return run.stdout


def cli_json(*arguments):
    return json.loads(cli(*arguments, "--json"))


class ScratchTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="wavematch-")))

    def assert_fails(self, status, text, *arguments):
        run = run_cli(*arguments)
        self.assertEqual((run.returncode, run.stdout, run.stderr.count("\n")), (status, "", 1), run.stderr)
        self.assertIn(text, run.stderr)
