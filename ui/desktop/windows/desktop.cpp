#include "ui/desktop/desktop.h"

#include <QGuiApplication>
#include <QSettings>

#include "core/system/terminal.h"
#include "core/system/windows/win32.h"

namespace wavematch::ui {
namespace {

bool appsAreDark() {
  const QSettings looks(R"(HKEY_CURRENT_USER\Software\Microsoft\Windows\CurrentVersion\Themes\Personalize)",
                        QSettings::NativeFormat);
  return looks.value("AppsUseLightTheme", 1).toInt() == 0;
}

}  // namespace

std::vector<Path> beginEditor(int argc, char** argv) {
  std::vector<std::string> words = beginCommand(argc, argv);
  words.insert(words.begin(), "wavematch");
  return {words.begin(), words.end()};
}

void tellOfBadUsage(const QString& message) {
  ::MessageBoxW(nullptr, message.toStdWString().c_str(), L"Wavematch", MB_ICONWARNING);
}

QString dataFolder() {
  return QCoreApplication::applicationDirPath() + "/share";
}

QString preferredStyle() {
  return "Fusion";  // Windows' own has no dark look.
}

void watchDarkness(QObject& owner, std::function<void(bool)> take) {
  take(appsAreDark());
  // The user changes it in another window, and then comes back.
  QObject::connect(qGuiApp, &QGuiApplication::applicationStateChanged, &owner,
                   [take = std::move(take), dark = appsAreDark()]() mutable {
                     if (dark != appsAreDark()) {
                       dark = !dark;
                       take(dark);
                     }
                   });
}

void raiseAudioPriority() {}

quint32 keycodeOffset() {
  return 0;
}

bool sharesMidi() {
  return false;
}

Path pathOfUrl(const QUrl& url) {
  return Path(url.toLocalFile().toStdWString()).make_preferred();
}

}  // namespace wavematch::ui
