"""The real editor with other keyboards, with Qt's options, and with sound systems missing."""

import os
import re
import time
from pathlib import Path

import numpy as np
from desktop import HEIGHT, Desktop, WaylandDesktop, wait_for
from wavematch_testing import BIN, ScratchTest, hertz_of, write_project

# Keycodes name a key by its place. These are the keys that say A, W, S, E and so on in the US.
PIANO = (38, 25, 39, 26, 40, 41, 28, 42, 29, 43, 30, 44, 45, 32, 46, 33)
OCTAVE_DOWN, US_K, US_S = 52, 45, 39
C3 = 48


class KeyboardTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.project = write_project(self.folder / "note.wavematch", 220)

    def show_keys(self, desktop):
        editor = desktop.start_editor(self.project)
        desktop.fill_screen("note.wavematch")
        desktop.xdotool("mousemove", 5, 5, "key", f"ctrl+{US_K}")
        time.sleep(0.7)
        return editor

    def key_heard(self, desktop, keycode):
        first = desktop.captured_frames()
        desktop.xdotool("keydown", keycode)
        wait_for(lambda: np.count_nonzero(desktop.captured(first)) > 10000, f"the sound of key {keycode}")
        desktop.xdotool("keyup", keycode)
        sound = desktop.captured(first)
        sound = sound[sound != 0][1000:10000]

        def faded():
            heard = desktop.captured(first)
            ending = np.trim_zeros(heard, "b")[-200:]  # A dropout is silent too, but comes at once.
            return bool(not heard[-500:].any() and abs(ending).max() < 0.1 * abs(sound).max())

        wait_for(faded, "silence")
        # A busy machine drops samples, and the break in the phase would pull one reading off its key.
        hertz = np.median([hertz_of(third, desktop.rate) for third in np.split(sound, 3)])
        return round(69 + 12 * np.log2(hertz / 440))

    def check_piano(self, desktop):
        desktop.start_sound_server()
        self.show_keys(desktop)
        self.assertEqual([self.key_heard(desktop, keycode) for keycode in PIANO], list(range(C3, C3 + 16)))
        desktop.xdotool("key", OCTAVE_DOWN)
        self.assertEqual(self.key_heard(desktop, PIANO[0]), C3 - 12)
        desktop.focus("^note.wavematch –")  # No key has edited it.

        desktop.xdotool("key", "Escape")
        desktop.double_click(700, 300)
        desktop.focus(r"note.wavematch\*")
        desktop.xdotool("key", f"ctrl+{US_S}")
        desktop.focus("^note.wavematch –")

    def check_piano_under_x11(self, layout):
        with Desktop(self.folder) as desktop:
            desktop.set_layout(layout)
            self.check_piano(desktop)

    def test_the_piano_in_german(self):
        self.check_piano_under_x11("de")

    def test_the_piano_in_french(self):
        self.check_piano_under_x11("fr")

    def test_the_piano_in_russian(self):
        self.check_piano_under_x11("ru")

    def test_the_piano_in_russian_beside_english_under_wayland(self):
        with WaylandDesktop(self.folder, "ru,us") as desktop:
            self.check_piano(desktop)

    def test_the_keys_show_the_letters_of_the_layout(self):
        def keys(kind, layout):
            folder = self.folder / f"{kind.__name__}-{layout}"
            folder.mkdir()
            with WaylandDesktop(folder, layout) if kind is WaylandDesktop else Desktop(folder) as desktop:
                desktop.set_layout(layout)
                self.show_keys(desktop)
                return desktop.picture()[HEIGHT - 90 : HEIGHT - 28, :1200]

        def letters_changed(before, after):
            columns = np.flatnonzero((before != after).any(axis=(0, 2)))
            return np.count_nonzero(np.diff(columns, prepend=-100) > 2)

        for kind in (Desktop, WaylandDesktop):
            english = keys(kind, "us")
            self.assertEqual(letters_changed(english, keys(kind, "de")), 1, kind)  # Z for Y.
            self.assertEqual(letters_changed(english, keys(kind, "fr")), 2, kind)  # Q and Z for A and W.


class StartTest(ScratchTest):
    def output_of_a_start(self, desktop, *options):
        editor = desktop.start_editor(*options, write_project(self.folder / "note.wavematch", 220))
        desktop.focus("note.wavematch")
        desktop.xdotool("key", "space", "ctrl+r")
        desktop.focus("Record a Note")
        desktop.xdotool("key", "Escape")
        desktop.focus("note.wavematch")
        desktop.xdotool("key", "ctrl+q")
        self.assertEqual(editor.wait(30), 0)
        return (self.folder / "editor.log").read_text()

    def test_nothing_is_printed_with_a_sound_server_or_without(self):
        with Desktop(self.folder) as desktop:
            self.assertEqual(self.output_of_a_start(desktop), "")
            desktop.start_sound_server()
            self.assertEqual(self.output_of_a_start(desktop), "")

    def test_the_options_of_qt_are_taken(self):
        with Desktop(self.folder) as desktop:
            self.output_of_a_start(desktop, "-platform", "xcb", "-style", "windows", "--style=fusion", "-session", "1_2", "-reverse")
            self.assertEqual(desktop.run(BIN / "wavematch", "-platform", "none", "--version").returncode, 0)
            self.assertEqual(desktop.run(BIN / "wavematch", "-plattform", "xcb").returncode, 2)

    def test_realtimekit_is_asked_for_what_the_kernel_refuses(self):
        with Desktop(self.folder) as desktop:
            desktop.start_sound_server()
            desktop.start(["dbus-daemon", "--session", "--nofork", f"--address=unix:path={self.folder}/system-bus"])
            wait_for((self.folder / "system-bus").exists, "the bus")
            calls = self.folder / "calls"
            desktop.start(["dbus-monitor", "--system"], calls)
            wait_for(lambda: "NameLost" in calls.read_text(), "the monitor")
            unprivileged = ["prlimit", "--rtprio=0", *(["setpriv", "--bounding-set=-sys_nice"] if os.geteuid() == 0 else [])]
            editor = desktop.start([*unprivileged, BIN / "wavematch", write_project(self.folder / "note.wavematch", 220)])
            call = wait_for(lambda: re.search(r"RealtimeKit1; member=MakeThreadRealtime\s+uint64 (\d+)\s+uint32 5", calls.read_text()), "the call")
            self.assertEqual(Path(f"/proc/{editor.pid}/task/{call[1]}/comm").read_text(), "threaded-ml\n")  # libpulse's name for it.
            self.assertRegex(Path(f"/proc/{editor.pid}/limits").read_text(), r"realtime timeout +50000 +200000 ")
