#include "core/match/advice.h"

#include <fmt/format.h>

namespace wavematch {
namespace {

constexpr Decibels kPoorCeiling = 8;
constexpr Seconds kMismatchLength = 0.02;

}  // namespace

std::string adviceOn(const Recording& recording, const Match& match) {
  if (!recording.pitched) {
    return "This sound has no clear pitch, so one repeated cycle cannot describe it well.";
  }
  if (match.ceiling && *match.ceiling < kPoorCeiling && match.note.overtones.empty()) {
    return fmt::format(
        "One cycle cannot describe this note well: its overtones drift or fade on their own, or it is noisy. "
        "More points would not lift the match much above {:.0f} dB; the overtones layer can.",
        std::ceil(*match.ceiling));
  }
  return {};
}

std::vector<Seconds> worstMismatches(std::span<const float> difference, int sampleRate, Index count) {
  const Frames length = std::clamp<Frames>(std::lrint(kMismatchLength * sampleRate), 1,
                                           std::max<Frames>(1, std::ssize(difference)));
  const Frames hop = (length + 1) / 2;
  std::vector<double> energies;
  for (Frames first = 0; first + length <= std::ssize(difference); first += hop) {
    energies.push_back(energyOf(difference.subspan(first, length)));
  }
  const Index apart = std::max<Index>(2, std::ssize(energies) / 25);
  std::vector<Seconds> times;
  while (std::ssize(times) < count && !energies.empty() && std::ranges::max(energies) > 0) {
    const Index worst = std::ranges::max_element(energies) - energies.begin();
    times.push_back((worst * hop + length / 2.0) / sampleRate);
    std::fill(energies.begin() + std::max<Index>(0, worst - apart),
              energies.begin() + std::min(std::ssize(energies), worst + apart + 1), 0.0);
  }
  return times;
}

}  // namespace wavematch
