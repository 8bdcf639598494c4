"""Which way includes may point. A folder includes itself and those before it, never those beside or after it."""

import re
from collections import Counter
from pathlib import PurePosixPath

INCLUDE = re.compile(r'^#include (?:"([^"]+)"|<([^>]+)>)', re.MULTILINE)

CORE_FOLDERS = ("system", "dsp", "model", "adjust", "synth", "instrument", "analysis", "match", "timbre", "io", "workflow")
CORE = tuple(f"core/{name}" for name in CORE_FOLDERS)
PLAYED = CORE[: CORE.index("core/instrument") + 1]
TIMBRE_TOOLS = ("shapes", "descriptors", "search", "morph", "listening", "blend", "grains")
LIVE = ("core/play", "core/device")
UI_BASE = ("ui/desktop", "ui/widgets", "ui/document", "ui/controllers")
VIEWS = ("ui/lanes", "ui/panels", "ui/dialogs", "ui/tools")
ALL_UI = (*UI_BASE, *VIEWS, "ui/window")
PLUGIN = (*CORE, "core/play", "app/plugin")

MAY_INCLUDE: dict[str, tuple[str, ...]] = {
    **{folder: CORE[:place] for place, folder in enumerate(CORE)},
    "core/compat": CORE,
    "core/play": PLAYED,
    "core/public": (*CORE, "core/play"),
    "core/device": (*PLAYED, "core/play"),
    "ui/desktop": ("core/system", "core/device"),
    "ui/widgets": (*CORE[: CORE.index("core/workflow")], "ui/desktop"),
    "ui/document": (*CORE, "ui/widgets"),
    "ui/controllers": (*CORE, *LIVE, *UI_BASE),
    **{view: (*CORE, *LIVE, *UI_BASE) for view in VIEWS},
    "ui/window": (*CORE, *LIVE, *ALL_UI),
    "app/cli": (*CORE, "core/play"),
    "app/plugin": (*CORE, "core/play"),
    "app/plugin_window": PLUGIN,
    "app/lv2": PLUGIN,
    "app/clap": (*PLUGIN, "app/plugin_window"),
    "app/vst3": (*PLUGIN, "app/plugin_window"),
    "app/editor": ALL_UI,
    "examples/library": (),
    "examples": CORE,
    "tests": (*PLUGIN, "core/compat", *LIVE, *ALL_UI, "app/plugin_window"),
}

# A library's headers, and the only places that may know them.
LIBRARY_HOMES = {
    r"Q[A-Z]|Qt": ("ui/", "app/editor/", "tests/"),
    r"lv2/|lilv/": ("app/lv2/", "tests/"),
    r"cairo|pugl/|fontconfig/|fribidi|X11/": ("app/plugin_window/", "tests/"),
    r"clap/": ("app/clap/", "tests/"),
    r"travesty/": ("app/vst3/", "tests/"),
    r"qcustomplot": ("ui/widgets/plot.cpp",),
    r"RtAudio|RtMidi|pulse/|jack/|alsa/": ("core/device/", "tests/"),
}

UNPORTABLE = {
    r"std::filesystem::(?!path\b|file_time_type)\w+|\blexically_\w+|std::[io]?fstream\(": "it mistakes shares and long paths; see core/system",
    r"std::lrint\(": "it has only 32 bits; use nearestWhole",
    r"condition_variable_any|stop_callback|<(?:semaphore|latch|barrier)>": "MinGW's library can miss its wake-up, and then waits for ever",
}
MAY_BE_UNPORTABLE = ("core/system/", "app/lv2/", "tests/", "examples/")

MOST_FILES_IN_CORE_FOLDER = 40


def folder_of(path: str) -> str | None:
    return next((folder for folder in MAY_INCLUDE if path.startswith(folder + "/")), None)


def timbre_rank_of(path: str) -> int:
    """What the tools share comes first. A tool that is not listed comes last."""
    parts = PurePosixPath(path).parts
    return -1 if len(parts) == 3 else TIMBRE_TOOLS.index(parts[2]) if parts[2] in TIMBRE_TOOLS else len(TIMBRE_TOOLS)


def may_include(path: str, header: str) -> bool:
    own, other = folder_of(path), folder_of(header)
    if own == other == "core/timbre":
        return timbre_rank_of(header) <= timbre_rank_of(path)
    return own is not None and other in (own, *MAY_INCLUDE[own])


def faults_of(path: str, text: str, present: set[str]) -> list[str]:
    """`present` names the tree's headers. A forwarder is for other people's programs, and is not among them."""
    if folder_of(path) is None:
        return [f"{path}: its folder has no place in the layout"]
    faults = []
    if not path.startswith(MAY_BE_UNPORTABLE) and "/linux/" not in path:
        faults += [f"{path}: on Windows, {found} fails: {why}" for pattern, why in UNPORTABLE.items() for found in re.findall(pattern, text)]
    for own, library in INCLUDE.findall(text):
        if "/" in own and own not in present:
            faults.append(f"{path}: there is no {own}")
        elif "/" in own and not may_include(path, own):
            faults.append(f"{path}: it must not include {own}")
        faults += [
            f"{path}: it must not include <{library}>"
            for pattern, homes in LIBRARY_HOMES.items()
            if re.match(pattern, library) and not path.startswith(homes)
        ]
    return faults


def crowded_folders(paths: set[str]) -> list[str]:
    counts = Counter(PurePosixPath(path).parent for path in paths if path.startswith("core/"))
    return [
        f"{folder}: it holds {count} files; split it, to {MOST_FILES_IN_CORE_FOLDER} at most"
        for folder, count in sorted(counts.items())
        if count > MOST_FILES_IN_CORE_FOLDER
    ]
