#pragma once

#include "ui/controllers/keyboard.h"
#include "ui/document/instrument_document.h"

namespace wavematch::ui {

/// Presses a key for a moment, so that a click is heard.
class NoteTrial : public QObject {
 public:
  static constexpr Seconds kUsualLength = 1.5;

  NoteTrial(const InstrumentDocument& document, Keyboard& keyboard);

  void hear(int key, int velocity, Seconds length = kUsualLength, std::optional<Index> take = std::nullopt);
  /// At its own key and velocity.
  void hearNote(Index index, Seconds length = kUsualLength);
  void hearSelected(Seconds length = kUsualLength);
  void stop();

 private:
  const InstrumentDocument* document_;
  Keyboard* keyboard_;
  std::optional<int> key_;
  QTimer release_;
};

}  // namespace wavematch::ui
