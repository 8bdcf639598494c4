#include "core/match/cycle/band_shares.h"

namespace wavematch {

std::vector<BandShare> bandSharesOf(Index count, Hertz pitch, int sampleRate, const MelFraming& framing) {
  // The window spreads a partial over about a bin to each side.
  const Hertz spread = static_cast<double>(sampleRate) / framing.size;
  const std::vector<Hertz>& edges = framing.bank.edges();
  std::vector<BandShare> shares;
  for (Index k = 0; k < count; ++k) {
    const Hertz frequency = (k + 1) * pitch;
    const Index above = std::ranges::upper_bound(edges, frequency) - edges.begin();
    for (Index band = std::max<Index>(0, above - 3); band < std::min(kMelBands, above + 1); ++band) {
      const double weight =
          (4 * framing.bank.weight(band, frequency) + framing.bank.weight(band, frequency - spread) +
           framing.bank.weight(band, frequency + spread)) /
          6;
      if (weight > 0) {
        shares.push_back({k, band, weight});
      }
    }
  }
  return shares;
}

}  // namespace wavematch
