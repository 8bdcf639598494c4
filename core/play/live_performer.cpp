#include "core/play/live_performer.h"

#include <utility>

#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr Seconds kQuickFade = 0.01;
constexpr float kLimiterRecovery = 0.99995F;  // A sample: about half a second.

}  // namespace

void LivePerformer::setNote(std::shared_ptr<const PlayableNote> note) {
  entries_.push_back(std::make_unique<Entry>());
  entries_.back()->note = std::move(note);
  const Entry* neverTaken = pending_.exchange(entries_.back().get());
  std::erase_if(entries_,
                [&](const auto& entry) { return entry.get() == neverTaken || entry->finished.load(); });
}

void LivePerformer::reset(int sampleRate) {
  std::shared_ptr<const PlayableNote> kept = note();
  fromControl_.drain([](MidiMessage) {});
  fromMidi_.drain([](MidiMessage) {});
  slots_ = {};
  std::ranges::fill(held_, false);
  pending_ = current_ = nullptr;
  entries_.clear();
  pedal_ = false;
  bend_ = 1;
  if (kept && kept->synth().sampleRate() == sampleRate) {
    setNote(std::move(kept));
  }
}

void LivePerformer::addTo(std::span<float> left, std::span<float> right) {
  // The note is looked up for each message, so that one set before a key is pressed is the one heard.
  const auto takeUpNote = [this] {
    if (Entry* entry = pending_.exchange(nullptr)) {
      retire(std::exchange(current_, entry));
    }
  };
  const auto take = [&](MidiMessage message) {
    takeUpNote();
    obey(message);
  };
  takeUpNote();
  fromControl_.drain(take);
  fromMidi_.drain(take);

  bool sounding = false;
  for (Slot& slot : slots_) {
    if (slot.entry != nullptr) {
      sounding = true;
      slot.voice.addToBoth(left, right, bend_);
      if (!slot.voice.sounding()) {
        retire(std::exchange(slot.entry, nullptr));
        letGo(slot, 0);
      }
    }
  }
  // A chord is turned down as a whole, which is kinder than clipping it.
  loudest_ = sounding ? loudest_ : 1;
  for (std::size_t i = 0; i < left.size(); ++i) {
    loudest_ = std::max(
        {1.0F, std::abs(left[i]), right.empty() ? 0 : std::abs(right[i]), loudest_ * kLimiterRecovery});
    left[i] /= loudest_;
    if (!right.empty()) {
      right[i] /= loudest_;
    }
  }
}

void LivePerformer::obey(MidiMessage message) {
  const int first = message.first & 0x7F;
  const int second = message.second & 0x7F;
  switch (message.status & 0xF0) {
    case 0x80:
      lift(first);
      break;
    case 0x90:
      second > 0 ? press(first, second) : lift(first);
      break;
    case 0xB0:
      control(first, second);
      break;
    case 0xE0:
      bend_ = ratioOfCents(kBendRange * (128 * second + first - 8192) / 8192);
      break;
    default:
      break;
  }
}

void LivePerformer::control(int controller, int value) {
  constexpr int kPedal = 64;
  constexpr int kAllSoundOff = 120;
  constexpr int kResetControllers = 121;
  constexpr int kAllNotesOff = 123;
  if (controller == kPedal || controller == kResetControllers) {
    pedal_ = controller == kPedal && value >= 64;
    bend_ = controller == kPedal ? bend_ : 1;
  }
  for (Slot& slot : slots_) {
    if (controller == kAllSoundOff) {
      letGo(slot, kQuickFade);
    } else if (controller >= kAllNotesOff || (slot.hold == Hold::Pedal && !pedal_)) {
      letGo(slot, kRelease);
    }
  }
}

void LivePerformer::press(int key, int velocity) {
  if (current_ == nullptr || !current_->note) {
    return;
  }
  for (Slot& slot : slots_) {
    if (slot.key == key && slot.hold != Hold::None) {
      letGo(slot, kRelease / 4);
    }
  }
  // The oldest that is no longer held is missed least.
  const auto dispensable = [](const Slot& slot) {
    return std::tuple(slot.entry != nullptr, slot.hold != Hold::None, slot.serial);
  };
  std::ranges::sort(slots_, {}, dispensable);
  for (Slot& spare : std::span(slots_).first(slots_.size() - kVoices + 1)) {
    letGo(spare, kQuickFade);
  }
  Entry* stolen = slots_.front().entry;
  slots_.front() = {Voice(*current_->note, pitchOfKey(key), square(velocity / 127.0)), current_, key,
                    Hold::Key, ++pressed_};
  retire(stolen);
  held_.at(key) = true;
}

void LivePerformer::lift(int key) {
  for (Slot& slot : slots_) {
    if (slot.key == key && slot.hold == Hold::Key) {
      slot.hold = Hold::Pedal;
      if (!pedal_) {
        letGo(slot, kRelease);
      }
    }
  }
}

void LivePerformer::letGo(Slot& slot, Seconds fade) {
  slot.voice.release(fade);
  if (std::exchange(slot.hold, Hold::None) != Hold::None) {
    held_.at(slot.key) = false;
  }
}

void LivePerformer::retire(Entry* entry) {
  if (entry != nullptr && entry != current_ && std::ranges::count(slots_, entry, &Slot::entry) == 0) {
    entry->finished = true;
  }
}

}  // namespace wavematch
