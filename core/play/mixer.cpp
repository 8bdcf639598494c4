#include "core/play/mixer.h"

namespace wavematch {
namespace {

constexpr Seconds kFade = 0.005;
constexpr Seconds kEdge = 0.002;  // Short, to keep an attack that begins on the first sample.

std::vector<float> raisedCosine(Frames length) {
  std::vector<float> window = hannWindow(2 * length);
  window.resize(length);
  return window;
}

}  // namespace

Mixer::Mixer(int sampleRate)
    : fadeIn_(raisedCosine(nearestWhole(kFade * sampleRate))),
      edgeFrames_(nearestWhole(kEdge * sampleRate)),
      faded_(fadeFrames()) {}

void Mixer::submit(PlaybackPlan plan) {
  entries_.push_back(std::make_unique<Entry>(Entry{std::move(plan), ++submitted_}));
  const Entry* neverTaken = pending_.exchange(entries_.back().get());
  const std::uint64_t oldest = oldestInUse_.load();
  std::erase_if(entries_,
                [&](const auto& entry) { return entry.get() == neverTaken || entry->serial < oldest; });
}

std::optional<Frames> Mixer::position(std::uint64_t cue) const {
  return startedCue_.load() == cue ? std::optional(position_.load()) : std::nullopt;
}

void Mixer::mix(std::span<float> left, std::span<float> right) {
  while (!left.empty()) {
    if (faded_ == fadeFrames()) {
      takeUpChanges();
    }
    Index count = std::min(kBlock, std::ssize(left));
    if (faded_ < fadeFrames()) {
      count = std::min(count, fadeFrames() - faded_);
    } else if (incoming_.sounding) {
      count = std::clamp<Index>(incoming_.entry->plan.end - incoming_.position, 1, count);
    }
    const Index inRight = right.empty() ? 0 : count;
    mixBlock(left.first(count), right.first(inRight));
    left = left.subspan(count);
    right = right.subspan(inRight);
  }
  if (incoming_.entry != nullptr) {
    position_.store(incoming_.position);
    startedCue_.store(incoming_.entry->plan.cue);
  }
}

void Mixer::takeUpChanges() {
  Voice next = incoming_;
  if (const Entry* entry = pending_.exchange(nullptr)) {
    const bool cued = next.entry == nullptr || entry->plan.cue != next.entry->plan.cue;
    next = {entry, cued ? entry->plan.cueFrame : next.position,
            entry->plan.playing && (cued || next.sounding)};
  }
  if (next.entry == nullptr) {
    return;
  }
  const PlaybackPlan& plan = next.entry->plan;
  if (next.sounding && next.position >= plan.end) {
    next.sounding = plan.looping && plan.end > plan.begin;
    if (next.sounding) {
      next.position = plan.begin;
    } else {
      finishedCue_.store(plan.cue);
    }
  }
  const bool changed = next.entry != incoming_.entry || next.position != incoming_.position ||
                       next.sounding != incoming_.sounding;
  const bool fades = changed && (next.sounding || incoming_.sounding);
  outgoing_ = fades ? incoming_ : Voice{};
  incoming_ = next;
  if (fades) {
    faded_ = 0;
    incomingFades_ = next.position != 0;  // The sound's own edge fades it in.
  }
  oldestInUse_.store(outgoing_.entry != nullptr ? outgoing_.entry->serial : incoming_.entry->serial);
}

void Mixer::mixBlock(std::span<float> left, std::span<float> right) {
  const bool fading = faded_ < fadeFrames();
  mixChannel(Side::Left, left);
  if (incoming_.isStereo() || (fading && outgoing_.isStereo())) {
    mixChannel(Side::Right, right);
  } else {
    std::copy_n(left.begin(), right.size(), right.begin());
  }
  incoming_.position += incoming_.sounding ? std::ssize(left) : 0;
  if (fading) {
    outgoing_.position += std::ssize(left);
    faded_ += std::ssize(left);
  }
}

void Mixer::mixChannel(Side side, std::span<float> out) const {
  play(incoming_, side, out);
  if (faded_ == fadeFrames()) {
    return;
  }
  std::array<float, kBlock> old{};
  play(outgoing_, side, std::span(old).first(out.size()));
  for (Index i = 0; i < std::ssize(out); ++i) {
    const float share = fadeIn_[faded_ + i];
    out[i] = incomingFades_ ? old[i] + share * (out[i] - old[i]) : out[i] + (1 - share) * old[i];
  }
}

void Mixer::play(const Voice& voice, Side side, std::span<float> out) const {
  std::ranges::fill(out, 0.0F);
  if (!voice.sounding || out.empty()) {
    return;
  }
  const PlaybackPlan& plan = voice.entry->plan;
  if (plan.source != Source::Recording && plan.synth) {
    (side == Side::Right && plan.rightSynth ? plan.rightSynth : plan.synth)->render(voice.position, out);
  }
  if (plan.source != Source::Synthetic && plan.recording.left) {
    const Signal& recording =
        *(side == Side::Right && plan.recording.right ? plan.recording.right : plan.recording.left);
    std::array<float, kBlock> recorded{};
    copyPadded(recording.samples, voice.position, std::span(recorded).first(out.size()));
    for (Index i = 0; i < std::ssize(out); ++i) {
      out[i] = recorded[i] - out[i];
    }
  }
  Frames position = voice.position;
  for (float& sample : out) {
    const Frames fromEdge = std::min(position, plan.frames - 1 - position);
    if (fromEdge < edgeFrames_) {
      sample *= fadeIn_[std::max<Frames>(0, fromEdge) * fadeFrames() / edgeFrames_];
    }
    sample = std::clamp(sample, -1.0F, 1.0F);  // A slip of the mouse must not be a blast.
    ++position;
  }
}

}  // namespace wavematch
