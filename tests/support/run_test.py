"""Runs one test of a script for CTest: run_test.py SCRIPT NAME. A skipped one exits with 77, and shows as skipped."""

import importlib
import sys
import unittest
from pathlib import Path

SKIPPED = 77

script, name = Path(sys.argv[1]), sys.argv[2]
sys.path.insert(0, str(script.parent))
loader = unittest.TestLoader()
loader.testNamePatterns = ["*." + name]
result = unittest.TextTestRunner(verbosity=2).run(loader.loadTestsFromModule(importlib.import_module(script.stem)))
sys.exit(1 if not result.wasSuccessful() or result.testsRun == 0 else SKIPPED if result.skipped else 0)
