#include "core/play/live_performer.h"

#include "core/play/block_cursor.h"

namespace wavematch {
namespace {

Seconds secondsOf(LivePerformer::Clock::duration duration) {
  return std::chrono::duration<Seconds>(duration).count();
}

}  // namespace

void LivePerformer::reset(int sampleRate) {
  fromControl_.drain([](Request) {});
  fromMidi_.drain([](Arrival) {});
  performer_.setControls(controls_);
  const MidiSetup setup = performer_.setup();
  performer_.reset();
  performer_.setSetup(setup);
  morph_.store(performer_.morph());

  std::ranges::fill(held_, false);
  if (instrument() && instrument()->sampleRate() != sampleRate) {
    setInstrument(nullptr);
  }
}

void LivePerformer::addTo(std::span<float> left, std::span<float> right, Clock::time_point now) {
  const Clock::time_point began = Clock::now();
  // The instrument is looked up for each message, so that one set before a key is pressed is the one heard.
  relay_.takeUp(performer_);
  fromControl_.drain([this](const Request& request) {
    relay_.takeUp(performer_);
    if (request.controls) {
      performer_.setControls(*request.controls);
    }
    if (request.morph) {
      performer_.setMorph(*request.morph);
    }
    if (request.silences) {
      performer_.silence();
    }
    if (request.take) {
      performer_.chooseTake(request.message.first & kHighestKey, *request.take);
    }
    performer_.obey(request.message, request.origin);
  });
  const int rate = performer_.sampleRate();
  const Frames frames = std::ssize(left);
  BlockCursor block(performer_, left, right, budget_.parts());
  fromMidi_.drain([&](const Arrival& arrival) {
    block.advanceTo(frames -
                    nearestWhole(std::clamp<double>(secondsOf(now - arrival.time) * rate, 0, frames)));
    performer_.obey(arrival.message);
  });
  const Index parts = block.finish();
  if (rate > 0) {
    budget_.learn(parts, secondsOf(Clock::now() - began), static_cast<double>(frames) / rate);
  }
  limiter_.limit(left, right);
  if (!performer_.sounding()) {
    limiter_.reset();
  }
  relay_.retireUnused(performer_);
  morph_.store(performer_.morph(), std::memory_order_relaxed);
  const KeySet held = performer_.heldKeys();
  for (std::size_t key = 0; key < held.size(); ++key) {
    held_.at(key).store(held[key], std::memory_order_relaxed);
  }
}

}  // namespace wavematch
