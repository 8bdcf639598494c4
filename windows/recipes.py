"""How each library is built for Windows. All are static, so that a plug-in is one file and meets no other's DLLs."""

from dataclasses import dataclass
from enum import Enum


class Tool(Enum):
    CMAKE = "cmake"
    CONFIGURE = "configure"
    COPY = "copy"  # The options name files, which our own build compiles.


@dataclass(frozen=True)
class Recipe:
    source: str  # Debian's name for the source package.
    tool: Tool
    options: str = ""
    folders: str = "."  # Those in which `make install` runs.
    minutes: float = 0.3  # Of processor time.
    shipped: bool = True
    mending: str = ""  # Arguments for sed, which edits the source in place.
    more_headers: str = ""  # Those that its options leave out.
    missing_pc: str = ""  # A library for which it leaves out the pkg-config file on Windows.
    patched: bool = True  # Without Debian's patches, the licence comes from the file COPYING.


def switched_off(prefix: str, names: str) -> str:
    return " ".join(f"-D{prefix}{name}=OFF" for name in names.split())


# Debian leaves wintab and SQLite out of the source, which rules out tabletevent and sql. We have no use for the rest.
QT_OPTIONS = "-DQT_HOST_PATH=/usr -DQT_HOST_PATH_CMAKE_DIR={host_cmake} -DINPUT_opengl=no " + " ".join([
    switched_off("QT_BUILD_", "EXAMPLES TESTS"),
    switched_off("FEATURE_", """sql network dbus xml concurrent vulkan tabletevent pkg_config jpeg gif zstd system_zlib
        textodfwriter graphicsview mdiarea wizard calendarwidget datetimeedit printdialog printpreviewdialog
        printpreviewwidget"""),
])

RTAUDIO_MENDING = " ".join([
    # It makes one of Windows' resamplers even where the rates agree, and crashes if there is none.
    "-e '/MFStartup(/i if (_sampleRatio == 1) return;' -e '/NOTIFY_END_OF_STREAM/i if (!_transform) return;'",
    # It asks for the shortest period, which can be less than our block, and gives up where that is refused.
    "-e '/QueryInterface( __uuidof( IAudioClient3 )/d'",
    # It waits for ever on a device that has stalled, and so would whoever closed the stream.
    "-e '/WaitForSingleObject(.*Event, INFINITE/s/INFINITE/200/'",
    "RtAudio.cpp",
])

# Each comes after those that it needs.
RECIPES = (
    Recipe("eigen3", Tool.CMAKE, switched_off("", "EIGEN_BUILD_DOC") + " -DCMAKE_Fortran_COMPILER=NOTFOUND"),
    Recipe("nlohmann-json3", Tool.CMAKE, "-DJSON_BuildTests=OFF"),
    Recipe("cli11", Tool.CMAKE, switched_off("CLI11_BUILD_", "TESTS EXAMPLES DOCS")),
    Recipe("fmtlib", Tool.CMAKE, switched_off("FMT_", "TEST DOC")),
    Recipe("highway", Tool.CMAKE, switched_off("HWY_ENABLE_", "TESTS EXAMPLES CONTRIB"), more_headers="hwy/contrib/math/math-inl.h"),
    Recipe("libsoxr", Tool.CMAKE, switched_off("", "BUILD_TESTS WITH_OPENMP WITH_LSR_BINDINGS"), missing_pc="soxr"),
    # The same vector code as in Debian's own build.
    Recipe("fftw3", Tool.CONFIGURE, "--enable-single --enable-sse --enable-avx --enable-threads --with-our-malloc "
           "--disable-fortran --disable-doc", minutes=4),
    Recipe("libogg", Tool.CMAKE, "-DINSTALL_DOCS=OFF"),
    Recipe("libvorbis", Tool.CMAKE),
    Recipe("flac", Tool.CMAKE, switched_off("BUILD_", "CXXLIBS PROGRAMS EXAMPLES DOCS") + " " +
           switched_off("", "INSTALL_MANPAGES WITH_FORTIFY_SOURCE WITH_STACK_PROTECTOR"), minutes=0.7),
    Recipe("opus", Tool.CONFIGURE, "--disable-doc --disable-extra-programs --disable-stack-protector", minutes=1),
    Recipe("mpg123", Tool.CONFIGURE, "--with-audio=dummy --disable-modules", minutes=1),
    Recipe("lame", Tool.CONFIGURE, "--disable-frontend --disable-decoder", "libmp3lame include", minutes=0.6),
    Recipe("libsndfile", Tool.CMAKE, switched_off("BUILD_", "PROGRAMS EXAMPLES") + " -DENABLE_CPACK=OFF "
           "-DCMAKE_C_FLAGS_RELEASE='-O2 -DNDEBUG -DFLAC__NO_DLL'", minutes=1),
    Recipe("googletest", Tool.CMAKE, "-DBUILD_GMOCK=OFF -Dgtest_disable_pthreads=ON", minutes=0.6, shipped=False),
    Recipe("rtaudio", Tool.CMAKE, "-DRTAUDIO_API_JACK=OFF", mending=RTAUDIO_MENDING),
    Recipe("rtmidi", Tool.CMAKE, "-DRTMIDI_API_JACK=OFF -DRTMIDI_BUILD_TESTING=OFF"),
    Recipe("pixman", Tool.CONFIGURE, "--disable-gtk --disable-libpng --disable-openmp", "pixman", minutes=1.5, patched=False),
    Recipe("cairo", Tool.CONFIGURE, "--enable-win32 --enable-win32-font --disable-png --disable-ft --disable-fc --disable-xlib "
           "--disable-xcb --disable-ps --disable-pdf --disable-svg --disable-script --disable-gobject --disable-interpreter "
           "--disable-trace --disable-pthread", "src", minutes=2),
    Recipe("fribidi", Tool.CONFIGURE, "--disable-debug", "lib"),
    Recipe("qt6-base", Tool.CMAKE, QT_OPTIONS, minutes=32),
    Recipe("qcustomplot", Tool.COPY, "qcustomplot.cpp qcustomplot.h", minutes=0),  # Its own build makes only a DLL.
)
