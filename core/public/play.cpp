#include <wavematch/play.h>

#include "core/play/performer.h"
#include "core/public/checks.h"

namespace wavematch {

struct InstrumentPlayer::Engine {
  template <typename Played>
  Engine(const Played& played, int sampleRate) : instrument(played, sampleRate) {
    performer.setInstrument(&instrument);
  }

  PlayableInstrument instrument;
  Performer performer;
};

InstrumentPlayer::InstrumentPlayer(const Instrument& instrument, int sampleRate) {
  requireSampleRate(sampleRate);
  requirePlayable(instrument);
  engine_ = std::make_unique<Engine>(instrument, sampleRate);
}

InstrumentPlayer::InstrumentPlayer(const Note& note, int sampleRate) {
  requireSampleRate(sampleRate);
  validate(note);
  requireArgument(note.frames > 0, "the note has no length");
  engine_ = std::make_unique<Engine>(note, sampleRate);
}

InstrumentPlayer::~InstrumentPlayer() = default;

void InstrumentPlayer::pressKey(int key, int velocity) {
  if (key >= 0 && key <= kHighestKey && velocity >= 0 && velocity <= kHighestVelocity) {
    engine_->performer.obey(MidiMessage::key(key, velocity));
  }
}

void InstrumentPlayer::releaseKey(int key) {
  pressKey(key, 0);
}

void InstrumentPlayer::sendMidi(std::uint8_t status, std::uint8_t first, std::uint8_t second) {
  engine_->performer.obey({status, first, second});
}

void InstrumentPlayer::render(std::span<float> left, std::span<float> right) {
  const std::size_t frames = std::min(left.size(), right.size());
  std::ranges::fill(left.first(frames), 0.0F);
  std::ranges::fill(right.first(frames), 0.0F);
  engine_->performer.addTo(left.first(frames), right.first(frames));
}

bool InstrumentPlayer::sounding() const {
  return engine_->performer.sounding();
}

}  // namespace wavematch
