#include "core/adjust/morph/stereo_image.h"

#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfImage = 100;
constexpr double kFaintestPlaced = 1e-6;  // Of the whole power. A fainter harmonic is placed like the whole.

/// Sums of the two channels' powers, and of their product.
struct Placing {
  double left = 1e-200;
  double right = 1e-200;
  std::complex<double> cross = 1e-200;

  void add(std::complex<double> onLeft, std::complex<double> onRight) {
    left += std::norm(onLeft);
    right += std::norm(onRight);
    cross += onRight * std::conj(onLeft);
  }
  double correlation() const {
    return std::clamp(cross.real() / std::sqrt(left) / std::sqrt(right), -1.0, 1.0);
  }
  double gainOn(Side side) const {
    return std::sqrt(2 * (side == Side::Left ? left : right) / (left + right));
  }
  Radians turnOn(Side side) const {
    return side == Side::Left ? 0 : std::copysign(std::acos(correlation()), cross.imag());
  }
};

class StereoImage {
 public:
  explicit StereoImage(const Note& note) {
    const Note left = channelOf(note, Side::Left);
    const Note right = channelOf(note, Side::Right);
    for (const Seconds time : probesOver({0, note.duration()}, kProbesOfImage)) {
      const Harmonics first = harmonicsAt(left, time);
      const Harmonics second = harmonicsAt(right, time);
      const double gain = note.meanGainAt(time);
      harmonics_.resize(std::min(first.size(), second.size()));
      for (std::size_t k = 0; k < harmonics_.size(); ++k) {
        harmonics_[k].add(gain * first[k].phasor(), gain * second[k].phasor());
        whole_.add(gain * first[k].phasor(), gain * second[k].phasor());
      }
    }
  }

  const Placing& whole() const { return whole_; }
  const Placing& ofHarmonic(Index number) const {
    const bool known =
        number <= std::ssize(harmonics_) && harmonics_[number - 1].left + harmonics_[number - 1].right >
                                                kFaintestPlaced * (whole_.left + whole_.right);
    return known ? harmonics_[number - 1] : whole_;
  }

 private:
  std::vector<Placing> harmonics_;
  Placing whole_;
};

Note channelInImage(Note channel, const StereoImage& image, Side side) {
  const auto placeAll = [&](Harmonics& harmonics) {
    for (Index k = 1; k <= std::ssize(harmonics); ++k) {
      harmonics[k - 1].level *= image.ofHarmonic(k).gainOn(side);
      harmonics[k - 1].phase += image.ofHarmonic(k).turnOn(side);
    }
  };
  const auto place = [side](auto& partial, const Placing& placing) {
    partial.level = withGain(partial.level, placing.gainOn(side));
    partial.phase = withTurn(partial.phase, placing.turnOn(side));
  };
  placeAll(channel.cycle.harmonics);
  channel.cyclePoints =
      withEachPoint(channel.cyclePoints, [&](CyclePoint& point) { placeAll(point.harmonics); });
  for (Overtone& overtone : channel.overtones) {
    place(overtone, image.ofHarmonic(overtone.harmonic));
  }
  for (Resonance& resonance : channel.resonances) {
    place(resonance, image.whole());
  }
  for (NoiseBand& band : channel.noise.bands) {
    band.level = withGain(band.level, image.whole().gainOn(side));
    band.likeness = side == Side::Right && band.isShaped() ? image.whole().correlation() : band.likeness;
  }
  return channel;
}

}  // namespace

Note withImageOf(const Note& mono, const Note& model) {
  const StereoImage image(model);
  return stereoOf(channelInImage(mono, image, Side::Left), channelInImage(mono, image, Side::Right));
}

}  // namespace wavematch
