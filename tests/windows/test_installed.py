"""The installer in a fresh Wine prefix, and the installed editor with a real pointer and a private sound server."""

import json
import re
import shutil
import subprocess
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

import numpy as np
import soundfile
from desktop import Desktop, wait_for
from wavematch_testing import LMMS, needs_lmms
from wine import BUILD, WINE, Prefix, windows_name

TAKES = 4  # A busy machine may spoil some, but a fault of ours spoils all.
ZERO_LINE = 342  # Of the wave lane, near enough, in a window that fills the screen.
CYCLE_STRIP = 556
SYSTEM_LIBRARIES = re.compile(r"api-ms-win-.*|(advapi32|comdlg32|d3d11|d3d9|dwmapi|dxgi|gdi32|imm32|kernel32|mfplat|msimg32|msvcrt|netapi32|ole32|"
                              r"oleaut32|shcore|shell32|shlwapi|user32|userenv|uxtheme|version|winmm|ws2_32|wtsapi32|authz|mpr|dwrite|d2d1)\.dll|winspool\.drv")


class WineDesktop(Desktop):
    key_delay_ms = 10

    def start_wine(self):
        self.start_sound_server()
        self.run("pactl", "load-module", "module-null-sink", "sink_name=other", "sink_properties=device.description=Other")
        self.prefix = Prefix(self.folder / "wine", dict(self.environment)).start()
        self.environment = self.prefix.environment

    def start_editor(self, *files):
        return self.start([WINE, self.prefix.installed / "wavematch.exe", *map(windows_name, files)], errors=self.folder / "editor.log")

    def name_file(self, title, path):
        self.focus(title)
        self.xdotool("key", "Home", "shift+End", "type", "--delay", self.key_delay_ms, windows_name(path))
        self.xdotool("key", "Return")
        wait_for(path.exists, path.name)


class InstalledTest(unittest.TestCase):
    """They share the prefix, and run in the order of their names."""

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="wavematch-")))
        cls.desktop = cls.enterClassContext(WineDesktop(cls.folder))
        cls.desktop.start_wine()
        cls.prefix = cls.desktop.prefix
        cls.addClassCleanup(cls.prefix.stop)
        cls.files_before = cls.files()
        cls.prefix.install()

    @classmethod
    def files(cls):
        return {path for path in cls.prefix.drive.rglob("*") if "wavematch" in str(path.relative_to(cls.prefix.drive)).lower()}

    def keys(self):
        return [root for root in (r"HKLM\Software", r"HKCU\Software") if "wavematch" in self.prefix.run("reg", "query", root, "/s", errors="replace").stdout.lower()
                .replace(self.folder.name, "")]

    def commands(self, *arguments):
        run = self.prefix.run(self.prefix.installed / "wavematch-cli.exe", *arguments)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def save_as(self, name):
        self.desktop.xdotool("key", "ctrl+shift+s")
        self.desktop.name_file("Save Project", self.folder / name)
        self.desktop.focus(name)
        return self.folder / name

    def test_1_all_is_in_its_place_and_needs_only_windows_own_libraries(self):
        common = self.prefix.drive / "Program Files/Common Files"
        self.assertTrue((self.prefix.drive / "ProgramData/Microsoft/Windows/Start Menu/Programs/Wavematch.lnk").is_file())
        for path, subsystem in ((self.prefix.installed / "wavematch.exe", "Windows GUI"), (self.prefix.installed / "wavematch-cli.exe", "Windows CUI"),
                                (common / "CLAP/Wavematch.clap", ""), (common / "VST3/Wavematch.vst3/Contents/x86_64-win/Wavematch.vst3", "")):
            headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", path], text=True)
            self.assertIn(subsystem, headers)
            self.assertEqual([name for name in re.findall(r"DLL Name: (\S+)", headers) if not SYSTEM_LIBRARIES.fullmatch(name.lower())], [])
        self.assertIn("group_icon", subprocess.check_output(["wrestool", "-l", self.prefix.installed / "wavematch.exe"], text=True))
        sources = (self.prefix.installed / "licences/README.txt").read_text()
        for name in ("qt6-base", "fftw3", "libsndfile", "qcustomplot", "cairo", "zlib"):
            self.assertRegex(sources, rf"(?m)^  {name}" if name != "zlib" else "libz-mingw-w64")

    def test_2_the_zip_runs_where_it_is_unpacked(self):
        (archive,) = BUILD.glob("Wavematch-*.zip")
        zipfile.ZipFile(archive).extractall(unpacked := self.folder / "Мои программы")
        home = unpacked / "Wavematch"
        self.assertEqual(self.prefix.run(home / "wavematch-cli.exe", "info", home / "share/wavematch/examples/reed.wav").returncode, 0)
        self.assertTrue((home / "plug-ins/Wavematch.clap").is_file())
        self.assertIn("wavematch/windows/recipes.py", zipfile.ZipFile(home / "licences/wavematch-source.zip").namelist())

    @needs_lmms
    def test_3_the_main_job(self):
        desktop = self.desktop
        recording = shutil.copy(LMMS / "trumpet01.ogg", self.folder / "труба.ogg")
        editor = desktop.start_editor(recording)
        desktop.fill_screen("Wavematch")
        wait_for(lambda: desktop.find_window("ogg"), "the note")
        before = json.loads(self.save_as("before.wavematch").read_text())
        desktop.double_click(600, ZERO_LINE - 30)
        x, y = desktop.selected_handle(600)
        desktop.drag((x, y), (x, y - 60))
        project = self.save_as("after.wavematch")
        after = json.loads(project.read_text())
        self.assertEqual(len(after["amplitude"]["points"]), len(before["amplitude"]["points"]) + 1)
        self.assertEqual(after["recording"]["path"], recording.name)
        for x in (140, 315, 555):
            desktop.double_click(x, CYCLE_STRIP)
            time.sleep(0.5)
        project = self.save_as("cycles.wavematch")
        self.assertEqual(len(json.loads(project.read_text())["cycle_points"]), 4)

        desktop.xdotool("key", "ctrl+e")
        desktop.focus("^Export$")
        desktop.xdotool("key", "alt+s", "End", "Return")
        desktop.name_file("Export WAV", self.folder / "out.wav")
        desktop.focus(project.name)
        exported = soundfile.read(self.folder / "out.wav", dtype="float32", always_2d=True)[0][:, 0]
        self.commands("render", project, "--bits", "float", "-o", self.folder / "rendered.wav")
        np.testing.assert_array_equal(soundfile.read(self.folder / "rendered.wav", dtype="float32", always_2d=True)[0][:, 0], exported)
        # All but the 2 ms fade at each end, bit for bit.
        self.assertTrue(any(exported[90:-90].tobytes() in self.played(np.count_nonzero(exported)).tobytes() for _ in range(TAKES)))
        desktop.xdotool("key", "ctrl+q")
        self.assertEqual(editor.wait(30), 0)

    def played(self, frames):
        first = self.desktop.captured_frames()
        self.desktop.xdotool("key", "space")
        wait_for(lambda: np.count_nonzero(self.desktop.captured(first)) > 0.9 * frames, "the note")
        self.desktop.listen(0.6)
        return self.desktop.captured(first)

    def test_4_a_project_opens_by_its_kind_and_unsaved_work_survives_a_crash(self):
        desktop = self.desktop
        self.commands("match", self.prefix.installed / "share/wavematch/examples/reed.wav", "-o", project := self.folder / "my reed.wavematch")
        self.assertEqual(self.prefix.unheard(WINE, "start", windows_name(project)), 0)
        desktop.fill_screen(project.name)
        desktop.double_click(600, ZERO_LINE - 30)
        wait_for(lambda: any(self.prefix.drive.glob("users/*/AppData/Local/wavematch/wavematch/recovery/*.wavematch")), "the copy")
        self.prefix.run("taskkill", "/f", "/im", "wavematch.exe")
        wait_for(lambda: not desktop.find_window(project.name), "the crash")
        editor = desktop.start_editor()
        desktop.focus("Recover")
        desktop.xdotool("key", "Return")
        desktop.focus(project.name)
        stored = project.read_text()
        desktop.xdotool("key", "ctrl+s")
        wait_for(lambda: project.read_text() != stored, "the save")
        time.sleep(0.3)
        desktop.xdotool("key", "ctrl+q")
        self.assertEqual(editor.wait(30), 0)
        self.assertIn("window", self.prefix.run("reg", "query", r"HKCU\Software\wavematch\wavematch").stdout)

    def test_5_sound_devices_and_the_plug_ins_windows(self):
        run = self.prefix.run(BUILD / "tests/windows_tests.exe", "--gtest_filter=WindowsSound*:*PluginWindow*")
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)

    def test_6_it_installs_over_itself_and_then_leaves_only_the_users_files(self):
        (own := self.prefix.installed / "share/wavematch/examples/mine.wavematch").write_text("precious")
        self.prefix.run("reg", "add", r"HKCU\Software\wavematch\kept")
        self.prefix.install()
        self.assertEqual(self.prefix.run("reg", "query", r"HKCU\Software\wavematch\kept").returncode, 0)
        self.uninstall(self.prefix.installed)
        self.assertEqual(self.files() - self.files_before, {own, *own.parents[:4]})
        shutil.rmtree(self.prefix.installed)

    def test_7_a_user_installs_it_for_themselves(self):
        self.prefix.install("/CurrentUser")
        (programs,) = self.prefix.drive.glob("users/*/AppData/Local/Programs")
        self.assertTrue((programs / "Common/CLAP/Wavematch.clap").is_file())
        self.uninstall(programs / "Wavematch")
        self.assertEqual(self.files(), self.files_before)

    def uninstall(self, installed):
        self.assertEqual(self.prefix.unheard(WINE, installed / "uninstall.exe", "/S"), 0)
        # It goes on as a copy of itself.
        wait_for(lambda: not (installed / "uninstall.exe").exists() and not self.keys(), "the uninstaller")
        time.sleep(0.5)
