"""A private screen and sound server, and the real editor on them, worked through xdotool."""

import os
import re
import subprocess
import time

import numpy as np
from wavematch_testing import BIN

WIDTH, HEIGHT = 1600, 900


def wait_for(condition, what, patience=30):
    deadline = time.monotonic() + patience
    while (result := condition()) is None or result is False:
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


class Desktop:
    key_delay_ms = 2

    def __init__(self, folder, rate=44100):
        self.folder, self.rate, self.processes = folder, rate, []
        (folder / "asound.conf").write_text("\n")
        self.environment = {
            "PATH": os.environ["PATH"],
            "LANG": "C.UTF-8",
            "HOME": str(folder),
            "XDG_RUNTIME_DIR": str(folder),
            "PULSE_SERVER": f"unix:{folder}/pulse.socket",
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder}/none",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/system-bus",
            "PIPEWIRE_RUNTIME_DIR": str(folder),
            "ALSA_CONFIG_PATH": f"{folder}/asound.conf",
            "JACK_DEFAULT_SERVER": f"none-{folder.name}",
            "JACK_NO_START_SERVER": "1",
        }

    def __enter__(self):
        try:
            self.start_screen()
        except BaseException:
            self.__exit__()
            raise
        return self

    def start_screen(self):
        number = self.folder / "display"
        self.start(["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten", "tcp", "-noreset", "-fbdir", self.folder], number)
        wait_for(lambda: number.read_text().endswith("\n"), "Xvfb")
        self.environment["DISPLAY"] = ":" + number.read_text().strip()

    def __exit__(self, *_):
        for process in reversed(self.processes):
            process.terminate()
            process.wait()

    def start(self, command, output=os.devnull, errors=os.devnull):
        with open(output, "w") as out, open(errors, "w") as err:
            self.processes.append(subprocess.Popen(command, env=self.environment, stdout=out, stderr=err))
        return self.processes[-1]

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env=self.environment, capture_output=True, timeout=60)

    def start_sound_server(self):
        server = self.start(
            "pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --realtime=no --high-priority=no".split()
            + ["-L", f"module-native-protocol-unix socket={self.folder}/pulse.socket auth-anonymous=1"]
            + ["-L", f"module-null-sink sink_name=test format=float32le rate={self.rate} channels=2 norewinds=1"]
        )
        wait_for(lambda: self.run("pactl", "get-sink-mute", "test").returncode == 0, "PulseAudio")
        command = f"parec -d test.monitor --raw --format=float32le --rate={self.rate} --channels=2 --latency-msec=20"
        self.start(command.split(), self.folder / "capture")
        self.listen(0.01)
        return server

    def captured_frames(self):
        return (self.folder / "capture").stat().st_size // 8

    def listen(self, seconds):
        until = self.captured_frames() + seconds * self.rate
        wait_for(lambda: self.captured_frames() >= until, "captured sound")

    def captured(self, first, channel=0):
        return np.fromfile(self.folder / "capture", np.float32)[2 * first + channel :: 2]

    def xdotool(self, *words):
        return self.run("xdotool", *words).stdout.decode().strip()

    def find_window(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title).split("\n")[0] or None

    def focus(self, title):
        """There is no window manager to do it."""
        window = wait_for(lambda: self.find_window(title), f"a window named {title}")
        self.xdotool("windowfocus", "--sync", window)
        time.sleep(0.3)
        return window

    def start_editor(self, *files):
        return self.start([BIN / "wavematch", *files], errors=self.folder / "editor.log")

    def set_layout(self, layout):
        assert self.run("setxkbmap", layout).returncode == 0

    def fill_screen(self, title):
        self.xdotool("windowmove", window := self.focus(title), 0, 0, "windowsize", "--sync", window, WIDTH, HEIGHT)
        time.sleep(0.5)

    def name_file(self, title, path):
        self.focus(title)
        self.xdotool("key", "ctrl+a", "type", "--delay", self.key_delay_ms, path)
        self.xdotool("key", "Return")
        wait_for(path.exists, path.name)

    def double_click(self, x, y):
        self.xdotool("mousemove", x, y, "click", "--repeat", 2, "--delay", 20, 1)

    def drag(self, start, end, steps=2, pause=0.02):
        words = ["mousemove", *start, "mousedown", 1, "mousemove", start[0] + 2, start[1] + 2]
        for place in np.linspace(start, end, steps + 1)[1:].round().astype(int):
            words += ["sleep", pause, "mousemove", *place]
        self.xdotool(*words, "mouseup", 1)

    def picture(self):
        return self.screen().astype(int)

    def colour_at(self, x, y):
        return tuple(self.screen()[y, x])

    def screen(self):
        """Xvfb's own pixels, which end its file as blue, green, red and padding."""
        return np.memmap(self.folder / "Xvfb_screen0", np.uint8, "r")[-HEIGHT * WIDTH * 4 :].reshape(HEIGHT, WIDTH, 4)[..., 2::-1]

    def selected_handle(self, x):
        """The middle of the yellow handle, once there is one near x."""
        self.xdotool("mousemove", x, 10)  # The pointer is in the picture, and might hide it.

        def find():
            rows, columns = np.nonzero((self.picture()[:, x - 20 : x + 20] == (255, 210, 31)).all(axis=2))
            return (round(columns.mean()) + x - 20, round(rows.mean())) if len(rows) else None

        return wait_for(find, "a selected handle")


class WaylandDesktop(Desktop):
    """Weston fills the X screen, where xdotool works it. The editor cannot reach X itself."""

    key_delay_ms = 50  # Quicker keys are lost while the list of completions comes and goes.

    def __init__(self, folder, layout="us"):
        super().__init__(folder)
        self.layout = layout

    def start_screen(self):
        super().start_screen()
        self.set_layout(self.layout)  # Weston takes it over.
        options = f"--backend=x11-backend.so --use-pixman --shell=kiosk-shell.so --socket=wayland --no-config --width={WIDTH} --height={HEIGHT}"
        self.start(["weston", *options.split()])
        window = wait_for(lambda: self.xdotool("search", "--onlyvisible", "--class", "weston") or None, "Weston's window")
        self.xdotool("windowfocus", "--sync", window)
        wait_for((self.folder / "wayland").exists, "Weston")

    def start_editor(self, *files):
        settings = ["-u", "DISPLAY", "WAYLAND_DISPLAY=wayland", "WAYLAND_DEBUG=client", "XDG_SESSION_TYPE=wayland"]
        return self.start(["env", *settings, BIN / "wavematch", *files], errors=self.folder / "editor.log")

    def focused_title(self):
        """From the editor's log of the protocol: X sees only Weston's window."""
        owner, titles, focused = {}, {}, None
        for line in (self.folder / "editor.log").read_text().splitlines():
            objects = re.findall(r"\w+[@#]\d+", line)
            if ".get_xdg_surface(" in line:
                owner[objects[1]] = objects[2]
            elif ".get_toplevel(" in line:
                owner[objects[1]] = owner[objects[0]]
            elif title := re.search(r'\.set_title\("(.*)"\)', line):
                titles[owner[objects[0]]] = title[1]
            elif re.search(r"wl_keyboard[@#]\d+\.(enter|leave)\(.*\)", line):
                focused = objects[1] if ".enter(" in line and len(objects) > 1 else None
        return titles.get(focused)

    def focus(self, title):
        def arrived():
            if self.focused_title() is None:
                time.sleep(0.5)  # It may be on its way from one window to another.
            if (focused := self.focused_title()) is None:
                # When a dialog closes, Weston 10 gives the keyboard to nobody. This is the menu bar's empty end.
                self.xdotool("mousemove", WIDTH - 20, 8, "click", 1, "sleep", 0.2)
            return re.search(title, focused or "")

        wait_for(arrived, f"a window named {title}")
        time.sleep(0.3)

    def fill_screen(self, title):
        self.focus(title)
        # Weston moves its pointer by X's steps, and may start it elsewhere. A corner stops both at one place.
        for corner in ((0, 0), (WIDTH - 1, HEIGHT - 1), (0, 0)):
            self.xdotool("mousemove", *corner, "sleep", 0.1)
        self.xdotool("mousemove", WIDTH // 2, 8, "sleep", 0.2)
