#include "core/synth/wave_tiles.h"

#include <utility>

#include "core/dsp/parallel.h"
#include "core/model/background.h"
#include "core/model/cycle_course.h"
#include "core/model/part_layout.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Frames kTileFrames = 4096;      // Every pass over a tile finds it in the processor's cache.
constexpr Index kTilesWorthAThread = 32;  // Of one cycle alone.

// The costs of a frame, beside 1 for all of the work on one cycle.
constexpr double kCostOfAmplitude = 0.4;
constexpr double kCostOfMovingHarmonic = 0.05;
constexpr double kCostOfPartial = 0.3;
constexpr double kCostOfFlatBand = 0.5;
constexpr double kCostOfShapedBand = 0.15;

std::shared_ptr<const std::vector<float>> stretchOf(const Synth& synth, Frames first, std::size_t count) {
  std::vector<float> samples(count);
  synth.render(first, samples);
  return std::make_shared<const std::vector<float>>(std::move(samples));
}

}  // namespace

WaveTiles::WaveTiles(const Note& note, std::shared_ptr<const PeakedSamples> recording)
    : note_(note), slots_((note.frames + kTileFrames - 1) / kTileFrames) {
  if (recording) {
    recording_ = std::move(recording);
  }
}

FrameSpan WaveTiles::slotsOf(FrameSpan frames) const {
  const Frames begin = std::max<Frames>(frames.begin, 0);
  const Frames end = std::min(frames.end, note_.frames);
  return begin < end ? FrameSpan{begin / kTileFrames, (end - 1) / kTileFrames + 1} : FrameSpan{};
}

void WaveTiles::setNote(const Note& note) {
  ++version_;
  backgroundChanged_ = note.background == note_.background ? backgroundChanged_ : version_;
  const NoteChange change = changeBetween(std::exchange(note_, note), note);
  const auto mark = [this](FrameSpan frames, Version Slot::* changed) {
    const auto [first, end] = slotsOf(frames);
    for (Index i = first; i < end; ++i) {
      slots_[i].*changed = version_;
    }
  };
  mark(change.carrier, &Slot::carrierChanged);
  mark(change.sound, &Slot::soundChanged);
}

Frames WaveTiles::staleFramesIn(FrameSpan frames) const {
  const auto [first, end] = slotsOf(frames);
  return kTileFrames * std::count_if(slots_.begin() + first, slots_.begin() + end,
                                     [](const Slot& slot) { return !slot.isFresh(); });
}

FrameSpan WaveTiles::staleSpanIn(FrameSpan frames) const {
  auto [first, end] = slotsOf(frames);
  while (first < end && slots_[first].isFresh()) {
    ++first;
  }
  while (first < end && slots_[end - 1].isFresh()) {
    --end;
  }
  return first < end ? FrameSpan{first * kTileFrames, std::min(end * kTileFrames, note_.frames)}
                     : FrameSpan{};
}

double WaveTiles::staleCostIn(FrameSpan frames) const {
  const Index shaped = std::ranges::count_if(note_.noise.bands, &NoiseBand::isShaped);
  const double wholeCost = 1 + kCostOfMovingHarmonic * harmonicCountOf(note_.cyclePoints) +
                           kCostOfPartial * PartLayout(note_).partials() + kCostOfShapedBand * shaped +
                           kCostOfFlatBand * (std::ssize(note_.noise.bands) - shaped);
  const double backgroundCost = kCostOfPartial * std::ssize(note_.background.rumble) +
                                kCostOfShapedBand * std::ssize(note_.background.hiss.bands);
  const auto [first, end] = slotsOf(frames);
  double cost = 0;
  for (const Slot& slot : std::span(slots_).subspan(first, end - first)) {
    if (!slot.isFresh()) {
      cost += slot.hasFreshCarrier() ? kCostOfAmplitude : wholeCost;
      cost += slot.version() < backgroundChanged_ ? backgroundCost : 0;
    }
  }
  return kTileFrames * cost;
}

bool WaveTiles::copyCarrier(Frames first, std::span<float> out) const {
  for (Frames done = 0; done < std::ssize(out);) {
    const Slot& slot = slots_.at((first + done) / kTileFrames);
    if (!slot.hasFreshCarrier()) {
      return false;
    }
    const Frames offset = (first + done) % kTileFrames;
    const Frames count = std::min(std::ssize(out) - done, kTileFrames - offset);
    std::copy_n(slot.tile->carrier->begin() + offset, count, out.begin() + done);
    done += count;
  }
  return true;
}

void WaveTiles::renew(FrameSpan frames, std::chrono::milliseconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  std::vector<Index> stale;
  for (Index i = slotsOf(frames).begin, end = slotsOf(frames).end; i < end; ++i) {
    if (!slots_[i].isFresh()) {
      stale.push_back(i);
    }
  }
  if (stale.empty()) {
    return;
  }
  // In a long drag, every tile then gets its turn.
  std::ranges::stable_sort(stale, {}, [this](Index i) { return slots_[i].version(); });
  const Synth synth(withoutBackground(note_));
  const std::optional<Synth> room =
      note_.background.empty() ? std::nullopt : std::optional<Synth>(backgroundAsNote(note_));
  const auto renewTile = [&](Index turn) {
    if (turn > 0 && std::chrono::steady_clock::now() > deadline) {
      return;
    }
    Slot& slot = slots_[stale[turn]];
    const Frames first = stale[turn] * kTileFrames;
    std::vector<float> sound(std::min(kTileFrames, note_.frames - first));
    std::shared_ptr<const std::vector<float>> carrier = slot.tile ? slot.tile->carrier : nullptr;
    if (!slot.hasFreshCarrier()) {
      synth.renderCarrier(first, sound);
      carrier = std::make_shared<const std::vector<float>>(sound);
    }
    synth.applyAmplitude(first, *carrier, sound);
    std::shared_ptr<const std::vector<float>> background;
    if (room) {
      background = slot.version() >= backgroundChanged_ ? slot.tile->background
                                                        : stretchOf(*room, first, sound.size());
      std::ranges::transform(sound, *background, sound.begin(), std::plus());
    }
    std::vector<float> difference(sound.size());
    copyPadded(recording_->samples(), first, difference);
    std::ranges::transform(difference, sound, difference.begin(), std::minus());
    Tile tile{version_, std::move(carrier), std::move(background), PeakedSamples(std::move(sound)),
              PeakedSamples(std::move(difference))};
    tile.wholeSynthetic = tile.synthetic.extent(0, kTileFrames);
    tile.wholeDifference = tile.difference.extent(0, kTileFrames);
    slot.tile = std::make_shared<const Tile>(std::move(tile));
  };
  const bool slow =
      std::ssize(stale) > kTilesWorthAThread || !note_.overtones.empty() || !note_.cyclePoints.empty();
  forEachInParallel(std::ssize(stale), renewTile, slow ? 0 : 1);
}

void WaveTiles::adopt(const WaveTiles& copy) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    if (copy.slots_.at(i).version() > slots_[i].version()) {
      slots_[i].tile = copy.slots_[i].tile;
    }
  }
}

Extent WaveTiles::extent(Wave wave, FrameSpan frames) const {
  if (wave == Wave::Recording) {
    return recording_->extent(frames.begin, frames.end);
  }
  Extent extent;
  const auto [first, end] = slotsOf(frames);
  for (Index i = first; i < end; ++i) {
    const Tile* tile = slots_[i].tile.get();
    const FrameSpan within{frames.begin - i * kTileFrames, frames.end - i * kTileFrames};
    if (tile != nullptr && within.begin <= 0 && within.end >= kTileFrames) {
      extent.include(wave == Wave::Difference ? tile->wholeDifference : tile->wholeSynthetic);
    } else if (tile != nullptr) {
      extent.include(tile->of(wave).extent(within.begin, within.end));
    }
  }
  return extent;
}

Signal WaveTiles::signalOf(Wave wave) {
  Signal signal{std::vector<float>(note_.frames), note_.sampleRate};
  if (wave == Wave::Recording) {
    copyPadded(recording_->samples(), 0, signal.samples);
    return signal;
  }
  renew(whole());
  for (Index i = 0; i < std::ssize(slots_); ++i) {
    std::ranges::copy(slots_[i].tile->of(wave).samples(), signal.samples.begin() + i * kTileFrames);
  }
  return signal;
}

}  // namespace wavematch
