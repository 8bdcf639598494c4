#include "ui/desktop/desktop.h"

#include <QCoreApplication>
#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusVariant>
#include <QDir>
#include <csignal>
#include <cstdio>

#include "core/device/linux/real_time.h"

namespace wavematch::ui {
namespace {

constexpr const char* kPortal = "org.freedesktop.portal.Desktop";
constexpr const char* kPortalPath = "/org/freedesktop/portal/desktop";
constexpr const char* kPortalSettings = "org.freedesktop.portal.Settings";
constexpr const char* kAppearance = "org.freedesktop.appearance";
constexpr const char* kScheme = "color-scheme";

}  // namespace

/// Qt before 6.5 takes the palette from KDE but not from GNOME, so the desktop's portal is asked too.
class PortalListener : public QObject {
  Q_OBJECT

  std::function<void(bool)> take_;

 public:
  PortalListener(QObject& owner, std::function<void(bool)> take) : QObject(&owner), take_(std::move(take)) {
    QDBusConnection bus = QDBusConnection::sessionBus();
    QDBusMessage question = QDBusMessage::createMethodCall(kPortal, kPortalPath, kPortalSettings, "Read");
    bus.callWithCallback(question << kAppearance << kScheme, this, SLOT(takeScheme(QDBusVariant)));
    bus.connect({}, kPortalPath, kPortalSettings, "SettingChanged", this,
                SLOT(takeSetting(QString, QString, QDBusVariant)));
  }

 private slots:
  void takeScheme(const QDBusVariant& scheme) {
    const QVariant value = scheme.variant();
    // "Read" wraps its answer twice.
    take_((value.canConvert<QDBusVariant>() ? value.value<QDBusVariant>().variant() : value).toUInt() == 1);
  }

  void takeSetting(const QString& group, const QString& key, const QDBusVariant& value) {
    if (group == kAppearance && key == kScheme) {
      takeScheme(value);
    }
  }
};

std::vector<Path> beginEditor(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A quota then fails the write, which cleans up after itself.
  std::signal(SIGPIPE, SIG_IGN);  // A sound server may die while it is written to.
  return {argv, argv + argc};
}

void tellOfBadUsage(const QString& message) {
  std::fprintf(stderr, "wavematch: %s\n", qPrintable(message));
}

QString dataFolder() {
  return QDir::cleanPath(QCoreApplication::applicationDirPath() + "/../share");
}

QString preferredStyle() {
  return {};
}

void watchDarkness(QObject& owner, std::function<void(bool)> take) {
  // With no address, asking would try to start a bus.
  if (!qEnvironmentVariableIsEmpty("DBUS_SESSION_BUS_ADDRESS")) {
    new PortalListener(owner, std::move(take));
  }
}  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): its owner deletes it.

void raiseAudioPriority() {
  // Most desktops grant it only through RealtimeKit.
  if (const std::optional<pid_t> thread = takeRefusedThread(); thread && limitRealTime()) {
    QDBusMessage request =
        QDBusMessage::createMethodCall("org.freedesktop.RealtimeKit1", "/org/freedesktop/RealtimeKit1",
                                       "org.freedesktop.RealtimeKit1", "MakeThreadRealtime");
    request << static_cast<quint64>(*thread) << quint32{kRealTimePriority};
    QDBusConnection::systemBus().send(request);
  }
}

quint32 keycodeOffset() {
  return 8;  // In X11 and Wayland alike.
}

bool sharesMidi() {
  return true;
}

Path pathOfUrl(const QUrl& url) {
  // Its text would have lost any bytes that are not UTF-8.
  return QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString();
}

}  // namespace wavematch::ui

#include "desktop.moc"
