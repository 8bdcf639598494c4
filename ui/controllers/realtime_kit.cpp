#include "ui/controllers/realtime_kit.h"

#include <QDBusConnection>
#include <QDBusMessage>

#include "core/device/linux/real_time.h"

namespace wavematch::ui {

void askRealtimeKit() {
  if (const std::optional<pid_t> thread = takeRefusedThread(); thread && limitRealTime()) {
    QDBusMessage request =
        QDBusMessage::createMethodCall("org.freedesktop.RealtimeKit1", "/org/freedesktop/RealtimeKit1",
                                       "org.freedesktop.RealtimeKit1", "MakeThreadRealtime");
    request << static_cast<quint64>(*thread) << quint32{kRealTimePriority};
    QDBusConnection::systemBus().send(request);
  }
}

}  // namespace wavematch::ui
