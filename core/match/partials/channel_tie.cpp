#include "core/match/partials/channel_tie.h"

namespace wavematch {
namespace {

// Beyond this share of a partial's power, the channels differ to the ear, however faint the partial is.
constexpr double kMostUntiedShare = 0.1;
constexpr double kFaintestLeft = 1e-5;  // The right channel's curves are stored as multiples of the left's.

/// The principal axis of the two channels.
ChannelTie closestTie(double inLeft, double inRight, std::complex<double> cross) {
  const double angle = std::atan2(2 * std::abs(cross), inLeft - inRight) / 2;
  return {std::max(std::cos(angle), kFaintestLeft), std::polar(std::sin(angle), std::arg(cross))};
}

}  // namespace

std::optional<ChannelTie> worthwhileTie(const DetailPyramid& left, const DetailPyramid& right,
                                        float threshold) {
  std::vector<std::pair<Complex, Complex>> pieces;
  double inLeft = 0;
  double inRight = 0;
  std::complex<double> cross;
  left.forEachPieceWith(right, threshold, [&](Complex ofLeft, Complex ofRight) {
    pieces.emplace_back(ofLeft, ofRight);
    inLeft += powerOf(ofLeft);
    inRight += powerOf(ofRight);
    cross += ofRight * std::conj(ofLeft);
  });
  const ChannelTie tie = closestTie(inLeft, inRight, cross);
  // What following a piece of detail wins, less the price of the points.
  const auto profitOf = [threshold](Complex piece) { return std::max(0.0F, powerOf(piece) - threshold); };
  double lead = 0;
  double inCommon = 0;
  for (const auto& [ofLeft, ofRight] : pieces) {
    const Complex common = tie.commonOf(ofLeft, ofRight);
    lead += profitOf(common) - profitOf(ofLeft) - profitOf(ofRight);
    inCommon += powerOf(common);
  }
  return lead >= 0 && inCommon >= (1 - kMostUntiedShare) * (inLeft + inRight) ? std::optional(tie)
                                                                              : std::nullopt;
}

}  // namespace wavematch
