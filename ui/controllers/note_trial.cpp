#include "ui/controllers/note_trial.h"

namespace wavematch::ui {

NoteTrial::NoteTrial(const InstrumentDocument& document, Keyboard& keyboard)
    : document_(&document), keyboard_(&keyboard) {
  release_.setSingleShot(true);
  connect(&release_, &QTimer::timeout, this, &NoteTrial::stop);
  // A large instrument may take longer to prepare than the key is held.
  connect(&keyboard, &Keyboard::caughtUp, this, [this] {
    if (key_ && !release_.isActive()) {
      release_.start();
    }
  });
}

void NoteTrial::hear(int key, int velocity, Seconds length, std::optional<Index> take) {
  stop();
  key_ = key;
  release_.setInterval(static_cast<int>(1000 * length));
  keyboard_->play(MidiMessage::key(key, velocity), take, Origin::Preview);
}

void NoteTrial::hearSelected(Seconds length) {
  if (const std::optional<Index> index = document_->selected()) {
    hearNote(*index, length);
  }
}

void NoteTrial::hearNote(Index index, Seconds length) {
  for (const Zone& zone : zonesOf(placementsOf(document_->instrument()))) {
    if (const auto found = std::ranges::find(zone.takes, index);
        found != zone.takes.end() && !zone.borrowed) {
      hear(zone.key, static_cast<int>(zone.velocity), length, found - zone.takes.begin());
    }
  }
}

void NoteTrial::stop() {
  release_.stop();
  if (const std::optional<int> key = std::exchange(key_, std::nullopt)) {
    keyboard_->play(MidiMessage::key(*key, 0), std::nullopt, Origin::Preview);
  }
}

}  // namespace wavematch::ui
