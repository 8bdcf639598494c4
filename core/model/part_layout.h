#pragma once

#include <span>

#include "core/model/edits/edits.h"

namespace wavematch {

/// The order of a list that has a value for each part of a note: its overtones, its resonances, and then its
/// bands of noise. The first two are its partials. Nothing here allocates.
class PartLayout {
 public:
  explicit PartLayout(const Note& note)
      : overtones_(std::ssize(note.overtones)),
        resonances_(std::ssize(note.resonances)),
        bands_(std::ssize(note.noise.bands)) {}

  Index partials() const { return overtones_ + resonances_; }
  Index size() const { return partials() + bands_; }

  Index indexOf(PartialId partial) const { return partial.index + (partial.resonance ? overtones_ : 0); }
  PartialId partialAt(Index index) const {
    return index < overtones_ ? PartialId{false, index} : PartialId{true, index - overtones_};
  }

  /// A stretch of such a list, as far as the list reaches.
  template <typename Value>
  std::span<Value> overtonesIn(std::span<Value> list) const {
    return stretchOf(list, 0, overtones_);
  }
  template <typename Value>
  std::span<Value> resonancesIn(std::span<Value> list) const {
    return stretchOf(list, overtones_, resonances_);
  }
  template <typename Value>
  std::span<Value> noiseIn(std::span<Value> list) const {
    return stretchOf(list, partials(), bands_);
  }

 private:
  template <typename Value>
  static std::span<Value> stretchOf(std::span<Value> list, Index first, Index count) {
    const std::span<Value> rest = list.subspan(std::min(first, std::ssize(list)));
    return rest.first(std::min(count, std::ssize(rest)));
  }

  Index overtones_;
  Index resonances_;
  Index bands_;
};

/// Calls `visit(partial, index)` with each `Overtone` and `Resonance`, in that order. The note may be const.
template <typename AnyNote, typename Visit>
void forEachPartial(AnyNote& note, Visit visit) {
  Index index = 0;
  for (auto& overtone : note.overtones) {
    visit(overtone, index++);
  }
  for (auto& resonance : note.resonances) {
    visit(resonance, index++);
  }
}

/// The same, and then with each `NoiseBand`.
template <typename AnyNote, typename Visit>
void forEachPart(AnyNote& note, Visit visit) {
  forEachPartial(note, visit);
  Index index = PartLayout(note).partials();
  for (auto& band : note.noise.bands) {
    visit(band, index++);
  }
}

}  // namespace wavematch
