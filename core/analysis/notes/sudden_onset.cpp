#include "core/analysis/notes/sudden_onset.h"

namespace wavematch {
namespace {

constexpr Seconds kBendSpan = 0.001;
constexpr double kSilentBend = 0.03;  // Of the strongest.
constexpr double kSuddenBend = 0.3;
constexpr Seconds kSuddenRise = 0.004;

}  // namespace

Seconds suddenOnsetOf(const Sound& sound) {
  const Frames span = std::max<Frames>(1, nearestWhole(kBendSpan * sound.sampleRate()));
  std::vector<float> bends(sound.frames());
  for (const Signal& channel : sound.channels) {
    const std::vector<float>& samples = channel.samples;
    for (Frames i = 2 * span; i < sound.frames(); ++i) {
      bends[i] += std::abs(samples[i] - 2 * samples[i - span] + samples[i - 2 * span]);
    }
  }
  const auto firstOver = [&, strongest = peakOf(bends)](double share) {
    return std::ranges::find_if(bends, [&](float bend) { return bend > share * strongest; }) - bends.begin();
  };
  const Frames onset = firstOver(kSilentBend);
  const bool sudden = onset > 3 * span && onset < sound.frames() &&
                      firstOver(kSuddenBend) - onset < kSuddenRise * sound.sampleRate();
  const Frames start = onset - 1 - span / 8;  // The bend takes a moment to show.
  return sudden ? static_cast<double>(start) / sound.sampleRate() : 0;
}

}  // namespace wavematch
