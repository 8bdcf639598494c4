#include <QApplication>
#include <QCommandLineOption>
#include <QCommandLineParser>
#include <QCoreApplication>
#include <QGuiApplication>

#include "ui/desktop/desktop.h"
#include "ui/widgets/paths.h"
#include "ui/window/main_window.h"
#include "ui/window/theme.h"

namespace {

/// QApplication takes its own options away too, but it needs a display.
QStringList withoutQtOptions(const QStringList& words) {
  static const QStringList kWithValue{"display",         "geometry",           "icon",          "name",
                                      "platform",        "platformpluginpath", "platformtheme", "plugin",
                                      "qwindowgeometry", "qwindowicon",        "qwindowtitle",  "session",
                                      "style",           "stylesheet",         "title",         "visual"};
  static const QStringList kAlone{"dograb", "nograb", "reverse", "widgetcount"};
  QStringList ours = words.mid(0, 1);
  for (qsizetype i = 1; i < words.size(); ++i) {
    const QString& word = words[i];
    if (word == "--") {
      return ours + words.mid(i);
    }
    const QString name = word.startsWith('-') ? word.mid(word.startsWith("--") ? 2 : 1) : QString();
    if (kWithValue.contains(name) && i + 1 < words.size()) {
      ++i;
    } else if (!kAlone.contains(name) && !name.startsWith("style=") && !name.startsWith("stylesheet=")) {
      ours << word;
    }
  }
  return ours;
}

/// Ends the program on --help, --version or bad usage. It runs before any display is needed.
QStringList filesToOpen(int argc, char** argv) {
  QStringList words;
  std::ranges::transform(wavematch::ui::beginEditor(argc, argv), std::back_inserter(words),
                         wavematch::ui::toText);
  const QCoreApplication reader(argc, argv);
  QCommandLineParser parser;
  parser.setApplicationDescription("Matches a recorded note with one repeated cycle and a few points.");
  const QCommandLineOption help = parser.addHelpOption();
  const QCommandLineOption version = parser.addVersionOption();
  parser.addPositionalArgument("FILE", "A recording, a project, an instrument, or a folder of notes",
                               "[RECORDING [CYCLE] | PROJECT | INSTRUMENT | FOLDER]");
  if (!parser.parse(withoutQtOptions(words)) || parser.positionalArguments().size() > 2) {
    const QString cause = parser.errorText().isEmpty() ? "Too many files." : parser.errorText();
    wavematch::ui::tellOfBadUsage(cause + " (see --help)");
    std::exit(2);
  }
  if (parser.isSet(help) || parser.isSet("help-all")) {
    parser.showHelp();
  }
  if (parser.isSet(version)) {
    parser.showVersion();
  }
  return parser.positionalArguments();
}

}  // namespace

int main(int argc, char** argv) {
  using namespace wavematch::ui;
  QCoreApplication::setOrganizationName("wavematch");
  QCoreApplication::setApplicationName("wavematch");
  QCoreApplication::setApplicationVersion(WAVEMATCH_VERSION);
  const QStringList files = filesToOpen(argc, argv);

  const QApplication application(argc, argv);
  QGuiApplication::setDesktopFileName("wavematch");
  startTheme();
  // Each window goes when it is closed, and with it its sound, its tasks and its recovery copy.
  auto* window = new MainWindow;
  window->setAttribute(Qt::WA_DeleteOnClose);
  window->show();
  if (std::unique_ptr<MainWindow> second =
          beginWork(*window, toPath(files.value(0)), toPath(files.value(1)))) {
    second.release()->setAttribute(Qt::WA_DeleteOnClose);
  }
  return QApplication::exec();
}
