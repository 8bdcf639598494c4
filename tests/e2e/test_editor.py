"""The real editor, on a real recording, with a real mouse pointer and sound server."""

import json
import time

import numpy as np
import soundfile
from desktop import Desktop, WaylandDesktop, wait_for
from wavematch_testing import LMMS, ScratchTest, cli, cli_json, needs_lmms

TRUMPET = LMMS / "trumpet01.ogg"
TAKES = 4  # A busy machine may spoil some, but a fault of ours spoils all.
ZERO_LINE = 342  # Of the wave lane, near enough, in a window that fills the screen.


def dropouts_in(samples):
    """Runs of zeros inside the sound: the server pads a late buffer with them."""
    return np.count_nonzero(np.diff(np.flatnonzero(samples)) > 16)


def crest_of_recording(picture, x):
    """The row of the recording's dark blue outline in the wave lane."""
    column = picture[150:ZERO_LINE, x - 1 : x + 2]
    return 150 + int(np.argmax(((column[..., 2] - column[..., 0] > 60) & (column[..., 0] < 120)).any(axis=1)))


@needs_lmms
class EditorTest(ScratchTest):
    def begin(self, kind=Desktop, recording=TRUMPET):
        self.desktop = self.enterContext(kind(self.folder))
        self.server = self.desktop.start_sound_server()
        self.recording = recording
        self.editor = self.desktop.start_editor(recording)
        self.desktop.fill_screen(recording.name)
        return self.desktop

    def save_as(self, name):
        self.desktop.xdotool("key", "ctrl+shift+s")
        self.desktop.name_file("Save Project", self.folder / name)
        self.desktop.focus(name)
        return self.folder / name

    def add_amplitude_point(self, x):
        self.desktop.double_click(x, ZERO_LINE - 30)
        return self.desktop.selected_handle(x)

    def assert_what_is_played_is_what_is_exported(self, title):
        """Returns the exported frames."""
        desktop = self.desktop
        desktop.xdotool("key", "ctrl+e")
        desktop.focus("^Export$")
        desktop.xdotool("key", "alt+s", "End", "Return")
        desktop.name_file("Export WAV", self.folder / "out.wav")
        desktop.focus(title)
        exported, _ = soundfile.read(self.folder / "out.wav", dtype="float32", always_2d=True)
        for _ in range(TAKES):
            first = desktop.captured_frames()
            desktop.xdotool("key", "space")
            wait_for(lambda: np.count_nonzero(desktop.captured(first)) > np.count_nonzero(exported[:, 0]) - 100, "the whole note")
            desktop.listen(0.3)
            if dropouts_in(desktop.captured(first)) == 0:
                break
        # All but the 2 ms fade at each end, bit for bit, and at the same moment in both channels.
        places = [desktop.captured(first, side).tobytes().find(exported[90:-90, -side].tobytes()) for side in (0, 1)]
        self.assertGreaterEqual(places[0], 0)
        self.assertEqual(places[0], places[1])
        return exported

    def test_a_stereo_note_with_all_layers_is_played_as_it_is_exported(self):
        trumpet, rate = soundfile.read(TRUMPET, always_2d=True)
        soundfile.write(self.folder / "wide.wav", np.c_[0.5 * trumpet[:, 0], -0.3 * np.roll(trumpet[:, 0], 30)], rate)
        desktop = self.begin(recording=self.folder / "wide.wav")
        self.assertIn("right", json.loads(self.save_as("opened.wavematch").read_text()))
        desktop.xdotool("key", "ctrl+q")
        self.editor.wait(30)
        cli("match", self.folder / "wide.wav", "--channel", "both", "--layers", "full", "-o", self.folder / "wide.wavematch")
        desktop.start_editor(self.folder / "wide.wavematch")
        desktop.fill_screen("wide.wavematch")
        exported = self.assert_what_is_played_is_what_is_exported("wide.wavematch")
        self.assertAlmostEqual(exported[:, 1].std() / exported[:, 0].std(), 0.6, delta=0.01)

    def test_the_main_job_under_x11(self):
        self.match_by_hand_play_export_and_reopen(self.begin())

    def test_the_main_job_under_wayland_and_in_mono(self):
        trumpet, rate = soundfile.read(TRUMPET)
        soundfile.write(self.folder / "mono.wav", trumpet.mean(axis=1), rate, "FLOAT")
        self.match_by_hand_play_export_and_reopen(self.begin(WaylandDesktop, self.folder / "mono.wav"))

    def match_by_hand_play_export_and_reopen(self, desktop):
        before = cli_json("compare", self.recording, self.save_as("before.wavematch"))
        picture = desktop.picture()
        for x in (130, 300, 600, 900, 1150):
            desktop.drag(self.add_amplitude_point(x), (x, crest_of_recording(picture, x)))
        desktop.xdotool("key", "r")
        for x in (95, 115, 135, 155, 175, 195, 215, 235, 260, 320, 600, 900, 1230):
            desktop.drag((x, ZERO_LINE - 12), (x, ZERO_LINE - 12))
        project = self.save_as("after.wavematch")
        saved = json.loads(project.read_text())
        # One more anchors the wave at the cycle's mark.
        self.assertEqual((len(saved["amplitude"]["points"]), len(saved["frequency"]["points"])), (7, 14))
        after = cli_json("compare", self.recording, project)
        self.assertGreater(after["match_db"], max(before["match_db"] + 2, 8))

        self.assert_what_is_played_is_what_is_exported("after.wavematch")

        desktop.xdotool("key", "ctrl+q")
        self.assertEqual(self.editor.wait(30), 0)
        desktop.start_editor(project)
        desktop.focus("after.wavematch")
        self.assertEqual(self.save_as("again.wavematch").read_text(), project.read_text())

    def test_a_drag_during_playback_is_heard_without_a_click(self):
        desktop = self.begin()
        cli("render", self.save_as("flat.wavematch"), "-o", self.folder / "flat.wav", "--bits", "float")
        flat = soundfile.read(self.folder / "flat.wav")[0][:, 0]
        # Insert puts a point on the curve, at the cursor.
        desktop.xdotool("mousemove", 650, 120, "click", 1, "key", "Insert")
        x, y = desktop.selected_handle(650)
        desktop.xdotool("mousemove", 620, 120, "mousedown", 1, "mousemove", 680, 120, "mouseup", 1, "key", "l")
        for _ in range(TAKES):
            first = desktop.captured_frames()
            desktop.xdotool("key", "space")
            wait_for(lambda: np.count_nonzero(desktop.captured(first)) > 10000, "sound")
            desktop.drag((x, y), (x, ZERO_LINE - 5), steps=4, pause=0.07)
            desktop.listen(0.5)
            heard = np.trim_zeros(desktop.captured(first), "f")
            if dropouts_in(heard) == 0:
                break
            desktop.xdotool("key", "space", "ctrl+z")
            desktop.listen(0.3)
        self.assertEqual(dropouts_in(heard), 0)
        self.assertAlmostEqual(abs(heard[:9000]).max() / abs(flat).max(), 1, delta=0.02)
        self.assertLess(abs(heard[-9000:]).max() / abs(flat).max(), 0.25)
        # A step would stand far above the wave's own curvature.
        self.assertLess(abs(np.diff(heard, 3)).max(), 1.1 * abs(np.diff(flat, 3)).max())

    def test_the_editor_outlives_the_sound_server_and_says_so(self):
        desktop = self.begin()
        desktop.xdotool("key", "l", "space")
        wait_for(lambda: bool(desktop.captured(0).any()), "sound")

        def ink_in_device_status():
            return np.count_nonzero(desktop.picture()[-22:, -300:].max(axis=2) < 100)

        device_name = ink_in_device_status()
        self.server.kill()
        wait_for(lambda: bool(ink_in_device_status() > 2 * device_name), "the longer, bold message")
        desktop.xdotool("key", "space")
        self.add_amplitude_point(650)
        self.assertEqual(len(json.loads(self.save_as("alive.wavematch").read_text())["amplitude"]["points"]), 3)

    def test_unsaved_work_is_offered_after_a_kill(self):
        desktop = self.begin()
        self.add_amplitude_point(650)
        wait_for(lambda: any(self.folder.glob(".local/share/**/recovery/*.wavematch")), "the recovery copy")
        desktop.xdotool("mousemove", *desktop.selected_handle(650), "mousedown", 1, "mousemove", 700, 250, "sleep", 0.1)  # In mid-edit.
        self.editor.kill()
        self.editor.wait()
        desktop.xdotool("mouseup", 1)
        time.sleep(0.3)
        desktop.start_editor()
        desktop.focus("Recover Unsaved Work")
        desktop.xdotool("key", "Return")
        desktop.focus(r"trumpet01.ogg\*")
        self.assertEqual(len(json.loads(self.save_as("saved.wavematch").read_text())["amplitude"]["points"]), 3)
        self.assertEqual(list(self.folder.glob(".local/share/**/recovery/*.wavematch")), [])
