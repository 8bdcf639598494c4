"""Lint's rule on includes, which would pass everything if it were broken."""

import sys
import unittest

from wavematch_testing import ROOT

sys.path.append(str(ROOT / ".ci"))
import includes


def faults(path, header):
    return includes.faults_of(path, f"#include {header}\n", {header.strip('"')})


class IncludesTest(unittest.TestCase):
    def test_includes_point_one_way(self):
        for path, header in (
            ("core/model/a.cpp", '"core/synth/b.h"'),
            ("core/io/a.cpp", '"core/workflow/b.h"'),
            ("core/play/a.cpp", '"core/analysis/b.h"'),
            ("core/timbre/blend/a.cpp", '"core/timbre/grains/b.h"'),
            ("core/workflow/a.cpp", "<QString>"),
            ("core/play/a.cpp", "<RtAudio.h>"),
            ("ui/widgets/a.cpp", '"ui/document/b.h"'),
            ("ui/panels/a.cpp", '"ui/lanes/b.h"'),
            ("ui/tools/a.cpp", '"ui/window/session.h"'),
            ("app/cli/a.cpp", '"ui/widgets/b.h"'),
            ("core/workflow/a.cpp", '"core/compat/b.h"'),
            ("ui/elsewhere/a.cpp", "<vector>"),
        ):
            self.assertEqual(len(faults(path, header)), 1, (path, header))
        for path, header in (("core/timbre/blend/a.cpp", '"core/timbre/mfcc.h"'), ("ui/window/a.cpp", '"ui/lanes/b.h"')):
            self.assertEqual(faults(path, header), [])

    def test_a_folder_of_core_holds_forty_files_at_most(self):
        files = {f"core/match/{number}.h" for number in range(40)} | {"core/match/noise/a.h"}
        self.assertEqual(includes.crowded_folders(files), [])
        self.assertEqual(len(includes.crowded_folders(files | {"core/match/a.h"})), 1)
