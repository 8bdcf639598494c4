#include <Eigen/Dense>

#include "core/analysis/measures/pitch_gap.h"
#include "core/match/cycle_points/point_waves.h"
#include "core/model/cycle_course.h"

namespace wavematch {
namespace {

constexpr double kWorthOfCent = 6;     // Of the mean bend, in shares of the waveform's error.
constexpr Cents kSmallestBend = 0.05;  // Under it, a bend counts by its square.
constexpr Decibels kSteadiedRange = kPitchRange + 3;
constexpr double kLeastError = 1e-4;  // Of the energy.
constexpr int kSlideSteps = 6;

/// What the waves do in one block.
struct BlockBend {
  Cents bend = 0;
  double centsPerSlide = 0;  ///< When the later point slides ahead by a cycle.
  double stiffness = 0;      ///< The share of the energy that is lost, per squared cycle of sliding.
  double error = 0;          ///< The share that is missed already.
};

BlockBend bendIn(const CycleBlock& block, Between place, Cycles between, std::span<const Harmonics> waves) {
  const Harmonics& from = waves[place.from];
  const Harmonics& to = waves[place.to];
  double stiffness = 0;
  double error = 0;
  for (Index k = 0; k < std::ssize(block.phasors); ++k) {
    const auto phase = static_cast<float>(std::lerp(from[k].phase, to[k].phase, place.share));
    const double inStep = std::real(block.phasors[k] * std::polar(1.0F, -phase));
    stiffness += square(kTwoPi * (k + 1) * std::max(0.0, inStep));
    error += block.powers[k] - square(std::max(0.0, inStep));
  }
  const double centsPerSlide = between > 0 ? 1200 / std::numbers::ln2 / between : 0;
  return {centsPerSlide * bendBetween(from, to, place.share), centsPerSlide, block.energy * stiffness,
          block.energy * error};
}

}  // namespace

void steadyPitch(const CycleBlocks& pooled, std::span<const Seconds> times, Hertz pitch,
                 std::vector<Harmonics>& waves) {
  const std::vector<Between> places = placesOf(pooled, times);
  std::vector<BlockBend> bends(places.size());
  double error = kLeastError;
  double loudest = 0;
  for (Index b = 0; b < pooled.size(); ++b) {
    const CycleBlock& block = pooled.blocks[b];
    bends[b] = bendIn(block, places[b], pitch * (times[places[b].to] - times[places[b].from]), waves);
    error += std::max(0.0, bends[b].error);
    loudest = std::max(loudest, block.gain);
  }
  const double quietest = loudest * gainOfDecibels(-kSteadiedRange);
  const auto heardShareOf = [&](const CycleBlock& block) { return block.gain > quietest ? block.share : 0; };
  double heard = 1e-30;
  for (const CycleBlock& block : pooled.blocks) {
    heard += heardShareOf(block);
  }
  // Reweighted least squares. The last unknown is a steady offset of the pitch, which is no bend.
  const Index offset = std::ssize(times);
  Eigen::VectorXd slides = Eigen::VectorXd::Zero(offset + 1);
  for (int step = 0; step < kSlideSteps; ++step) {
    Eigen::MatrixXd normal = 1e-3 * Eigen::MatrixXd::Identity(offset + 1, offset + 1);
    Eigen::VectorXd pulls = Eigen::VectorXd::Zero(offset + 1);
    for (Index b = 0; b < pooled.size(); ++b) {
      const BlockBend& own = bends[b];
      const std::array at{places[b].from, places[b].to, offset};
      const std::array bending{-own.centsPerSlide, own.centsPerSlide, -1.0};
      const std::array sliding{1 - places[b].share, places[b].share, 0.0};
      const Cents left = own.bend + own.centsPerSlide * (slides[at[1]] - slides[at[0]]) - slides[offset];
      const double weight =
          kWorthOfCent * heardShareOf(pooled.blocks[b]) / heard / (2 * (std::abs(left) + kSmallestBend));
      for (std::size_t i = 0; i < at.size(); ++i) {
        pulls[at.at(i)] -= weight * bending.at(i) * own.bend;
        for (std::size_t j = 0; j < at.size(); ++j) {
          normal(at.at(i), at.at(j)) +=
              weight * bending.at(i) * bending.at(j) + own.stiffness / error * sliding.at(i) * sliding.at(j);
        }
      }
    }
    slides = normal.ldlt().solve(pulls);
  }
  for (Index i = 0; i < offset; ++i) {
    for (Index k = 0; k < std::ssize(waves[i]); ++k) {
      waves[i][k].phase += kTwoPi * (k + 1) * slides[i];
    }
  }
}

}  // namespace wavematch
