#include "ui/widgets/instrument_text.h"

#include <QObject>
#include <QStringList>

#include "ui/widgets/note_text.h"

namespace wavematch::ui {

QString keyText(int key) {
  return noteText(pitchOfKey(key));
}

QString placementText(Placement placement) {
  return QObject::tr("%1, velocities %2 to %3")
      .arg(keyText(placement.key))
      .arg(placement.velocities.low)
      .arg(placement.velocities.high);
}

QString markOf(const PlacedNote& placed, const Unevenness& unevenness) {
  QString mark = placed.doubtfulPitch ? "?" : "";
  if (unevenness.outOfTune()) {
    mark += unevenness.sharp + 100 * unevenness.semitones > 0 ? "♯" : "♭";
  }
  if (unevenness.outOfLevel()) {
    mark += unevenness.loud > 0 ? "▲" : "▼";
  }
  return mark;
}

QString remarkOn(const PlacedNote& placed, const Unevenness& unevenness) {
  const auto& [sharp, semitones, loud] = unevenness;
  QStringList sentences;
  if (placed.doubtfulPitch) {
    sentences << QObject::tr("Its pitch is in doubt. Move it to the right key, or confirm it.");
  }
  if (semitones != 0) {
    sentences << (semitones > 0 ? QObject::tr("It plays %1 cents above its key.")
                                : QObject::tr("It plays %1 cents below its key."))
                     .arg(100 * std::abs(semitones));
  }
  if (sharp != 0) {
    sentences << (sharp > 0 ? QObject::tr("It was recorded %1 cents sharper than its neighbours.")
                            : QObject::tr("It was recorded %1 cents flatter than its neighbours."))
                     .arg(std::lround(std::abs(sharp)));
  }
  if (loud != 0) {
    sentences << (loud > 0 ? QObject::tr("It is %1 dB louder than its neighbours.")
                           : QObject::tr("It is %1 dB softer than its neighbours."))
                     .arg(std::lround(std::abs(loud)));
  }
  return sentences.join(' ');
}

QStringList leftOutLinesOf(const std::vector<std::string>& reasons) {
  QStringList lines;
  for (const std::string& reason : reasons) {
    lines << QObject::tr("Left out: %1").arg(QString::fromStdString(reason));
  }
  return lines;
}

}  // namespace wavematch::ui
