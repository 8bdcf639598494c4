#include "core/match/cycle/ridge.h"

#include <Eigen/Core>

namespace wavematch {
namespace {

using Eigen::ArrayXf;
using Eigen::ArrayXXf;

constexpr Index kShifts = 48;  // The grid over one cycle on which the path is sought.
constexpr Index kMostTelling = 48;
constexpr Cents kMostStray = 20;

/// Complex numbers, one for each frame, as two arrays that vectorise.
struct Phasors {
  ArrayXf real;
  ArrayXf imag;

  void turnBy(const Phasors& other) {
    const ArrayXf before = real;
    real = before * other.real - imag * other.imag;
    imag = before * other.imag + imag * other.real;
  }
};

/// How many of the first harmonics hold nearly all the energy.
Index tellingHarmonics(const HarmonicFrames& frames) {
  std::vector<double> energies(std::min(frames.harmonics, kMostTelling));
  double total = 0;
  for (Index frame = 0; frame < frames.size(); frame += 4) {
    for (Index k = 0; k < std::ssize(energies); ++k) {
      energies[k] += powerOf(frames.values(frame)[k]);
      total += powerOf(frames.values(frame)[k]);
    }
  }
  double dropped = 0;
  while (energies.size() > 1 && (dropped += energies.back()) < 3e-4 * total) {
    energies.pop_back();
  }
  return std::ssize(energies);
}

class RidgeFollower {
 public:
  RidgeFollower(const Recording& recording, const Harmonics& cycle)
      : count_(recording.frames.size()),
        harmonics_(tellingHarmonics(recording.frames)),
        values_(count_, 2 * harmonics_),
        powers_(Eigen::Map<const ArrayXf>(recording.frames.powers.data(), count_)),
        cycle_(harmonics_),
        guide_(recording.course.cycles().sampled(recording.frames.times, recording.pitch)),
        shifts_(count_),
        gains_(ArrayXf::Zero(count_)),
        products_(ArrayXf::Zero(count_)) {
    for (Index frame = 0; frame < count_; ++frame) {
      for (Index k = 0; k < harmonics_; ++k) {
        values_(frame, 2 * k) = recording.frames.values(frame)[k].real();
        values_(frame, 2 * k + 1) = recording.frames.values(frame)[k].imag();
      }
      shifts_[frame] = static_cast<float>(wrapped(guide_[frame] - recording.frames.cyclesAt(frame)));
    }
    // From here on, shifts count from the refined course rather than from the frames' rougher clock.
    values_ = aligned();
    shifts_.setZero();
    for (Index k = 0; k < std::min(harmonics_, std::ssize(cycle)); ++k) {
      cycle_[k] = Complex(cycle[k].phasor());
    }
  }

  /// Puts each frame on the best path over the grid of shifts.
  void findPath(double jumpCost) {
    Eigen::MatrixXf waves(kShifts, 2 * harmonics_);
    for (Index k = 0; k < harmonics_; ++k) {
      const Complex step = std::polar(1.0F, static_cast<float>(kTwoPi * (k + 1) / kShifts));
      Complex wave = cycle_[k] / std::sqrt(cyclePower());
      for (Index shift = 0; shift < kShifts; ++shift, wave *= step) {
        waves(shift, 2 * k) = wave.real();
        waves(shift, 2 * k + 1) = wave.imag();
      }
    }
    // The share of each frame that the cycle explains, weighted by level; then the best sum up to it.
    ArrayXXf scores = (waves * values_.matrix().transpose()).array().max(0).square();
    const ArrayXf levels = (2 * powers_).sqrt() + 1e-20F;
    const ArrayXf tolls = static_cast<float>(jumpCost) * levels + 1e-4F * levels.maxCoeff();
    Eigen::Array<float, kShifts + 2, 1> before = Eigen::Array<float, kShifts + 2, 1>::Zero();
    for (Index frame = 0; frame < count_; ++frame) {
      auto column = scores.col(frame);
      column =
          column / levels[frame] +
          before.segment<kShifts>(1).max(before.head<kShifts>().max(before.tail<kShifts>()) - tolls[frame]);
      column -= column.maxCoeff();
      before << column[kShifts - 1], column, column[0];
    }
    Index shift = 0;
    scores.col(count_ - 1).maxCoeff(&shift);
    for (Index frame = count_ - 1; frame > 0; --frame) {
      shifts_[frame] = static_cast<float>(shift) / kShifts;
      const auto scoreAt = [&](Index at) { return scores((at % kShifts + kShifts) % kShifts, frame - 1); };
      const Index side = scoreAt(shift - 1) > scoreAt(shift + 1) ? shift - 1 : shift + 1;
      shift = scoreAt(side) - tolls[frame] > scoreAt(shift) ? side : shift;
    }
    shifts_[0] = static_cast<float>(shift) / kShifts;
  }

  /// Finds each frame's gain, and moves it one safe Newton step up its peak. Then, if asked, renews the
  /// cycle.
  void climb(bool fitCycle) {
    const ArrayXXf turned = aligned();
    ArrayXf slopes = ArrayXf::Zero(count_);
    ArrayXf bounds = ArrayXf::Constant(count_, 1e-30F);
    products_.setZero();
    for (Index k = 0; k < harmonics_; ++k) {
      const auto speed = static_cast<float>(kTwoPi * (k + 1));
      const ArrayXf along = turned.col(2 * k) * cycle_[k].real() + turned.col(2 * k + 1) * cycle_[k].imag();
      const ArrayXf across = turned.col(2 * k + 1) * cycle_[k].real() - turned.col(2 * k) * cycle_[k].imag();
      products_ += along;
      slopes += speed * across;
      bounds += speed * speed * (along.square() + across.square()).sqrt();
    }
    gains_ = products_.max(0) / cyclePower();
    stiffnesses_ = 0.5F * gains_ * bounds;
    shifts_ += slopes / bounds;
    if (const float weight = gains_.square().sum(); fitCycle && weight > 0) {
      // The new cycle makes the frames' common step itself; both making it would swap them for ever.
      shifts_ -= (gains_.square() * slopes / bounds).sum() / weight;
      for (Index k = 0; k < harmonics_; ++k) {
        cycle_[k] =
            Complex((turned.col(2 * k) * gains_).sum(), (turned.col(2 * k + 1) * gains_).sum()) / weight;
      }
    }
  }

  /// Spreads each leap from one peak to another over many frames, as much before it as after.
  void easeLeaps(float mostPerFrame) {
    ArrayXf forward = shifts_;
    ArrayXf backward = shifts_;
    for (Index i = 1, j = count_ - 2; i < count_; ++i, --j) {
      forward[i] = std::clamp(forward[i], forward[i - 1] - mostPerFrame, forward[i - 1] + mostPerFrame);
      backward[j] = std::clamp(backward[j], backward[j + 1] - mostPerFrame, backward[j + 1] + mostPerFrame);
    }
    shifts_ = (forward + backward) / 2;
  }

  Ridge result() const {
    Ridge ridge{{}, guide_, {gains_.begin(), gains_.end()}, {stiffnesses_.begin(), stiffnesses_.end()}};
    for (const Complex harmonic : cycle_) {
      ridge.cycle.push_back(Harmonic::fromPhasor(harmonic));
    }
    for (Index frame = 0; frame < count_; ++frame) {
      ridge.cycles[frame] += shifts_[frame];
    }
    // The outer frames hang over the recording's ends.
    const Index outer = count_ > 4 ? 1 : 0;
    const double total = powers_.segment(outer, count_ - 2 * outer).sum();
    const double unexplained = (powers_ - gains_ * products_ / 2).segment(outer, count_ - 2 * outer).sum();
    ridge.match = total > 0 ? -10 * std::log10(std::max(1e-6, unexplained / total)) : 0;
    return ridge;
  }

 private:
  float cyclePower() const {
    float power = 1e-30F;
    for (const Complex harmonic : cycle_) {
      power += powerOf(harmonic);
    }
    return power;
  }

  /// The frames, each turned back by its shift.
  ArrayXXf aligned() const {
    const ArrayXf angles = -static_cast<float>(kTwoPi) * shifts_;
    const Phasors step{angles.cos(), angles.sin()};
    Phasors turn = step;
    ArrayXXf turned(count_, 2 * harmonics_);
    for (Index k = 0; k < harmonics_; ++k, turn.turnBy(step)) {
      turned.col(2 * k) = values_.col(2 * k) * turn.real - values_.col(2 * k + 1) * turn.imag;
      turned.col(2 * k + 1) = values_.col(2 * k) * turn.imag + values_.col(2 * k + 1) * turn.real;
    }
    return turned;
  }

  Index count_;
  Index harmonics_;
  ArrayXXf values_;  // A row a frame; the real and imaginary parts of each harmonic in turn.
  ArrayXf powers_;
  std::vector<Complex> cycle_;
  std::vector<Cycles> guide_;
  ArrayXf shifts_;
  ArrayXf gains_;
  ArrayXf products_;
  ArrayXf stiffnesses_;
};

}  // namespace

Ridge followRidge(const Recording& recording, Harmonics cycle, const RidgeOptions& options) {
  RidgeFollower follower(recording, cycle);
  for (int round = 0; round < (options.fitCycle ? 2 : 1); ++round) {
    follower.findPath(options.jumpCost);
    for (int step = 0; step < 5; ++step) {
      follower.climb(options.fitCycle);
    }
  }
  follower.climb(false);
  if (options.easeLeaps) {
    follower.easeLeaps(static_cast<float>((ratioOfCents(kMostStray) - 1) * recording.frames.cyclesPerFrame));
  }
  Ridge ridge = follower.result();
  if (!options.fitCycle) {
    ridge.cycle = std::move(cycle);
  }
  return ridge;
}

}  // namespace wavematch
