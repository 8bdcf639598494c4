#include "ui/widgets/paths.h"

#include <QByteArray>

namespace wavematch::ui {
namespace {

constexpr QChar kStrayByteMark(0x2063);  // "Invisible separator".
constexpr std::size_t kLongestUtf8Character = 4;

/// Empty if the bytes do not begin with one.
QString firstCharacterOf(std::string_view bytes) {
  for (std::size_t size = 1; size <= std::min(bytes.size(), kLongestUtf8Character); ++size) {
    const QByteArray start = QByteArrayView(bytes.substr(0, size)).toByteArray();
    if (QString character = QString::fromUtf8(start); character.toUtf8() == start) {
      return character;
    }
  }
  return {};
}

}  // namespace

QString toText(const Path& path) {
  QString text;
  const std::string bytes = path.string();
  for (std::string_view rest = bytes; !rest.empty();) {
    const QString character = firstCharacterOf(rest);
    const bool stray = character.isEmpty() || character == kStrayByteMark;
    text += stray ? QString(QLatin1Char(rest.front())) + kStrayByteMark : character;
    rest.remove_prefix(stray ? 1 : character.toUtf8().size());
  }
  return text;
}

Path toPath(const QString& name) {
  QByteArray bytes;
  qsizetype done = 0;
  for (qsizetype mark = 0; (mark = name.indexOf(kStrayByteMark, done + 1)) > 0; done = mark + 1) {
    bytes += name.mid(done, mark - 1 - done).toUtf8() + name[mark - 1].toLatin1();
  }
  return Path((bytes + name.mid(done).toUtf8()).toStdString()).make_preferred();
}

QString toPlainText(const Path& path) {
  return toText(path).remove(kStrayByteMark);
}

}  // namespace wavematch::ui
