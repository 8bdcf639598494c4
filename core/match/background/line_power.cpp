#include "core/match/background/line_power.h"

#include <numeric>

#include "core/analysis/stereo_recording.h"
#include "core/dsp/parallel.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestLineFrame = 0.13;  // Rounded up to a power of two of samples.
constexpr Index kMostLineFrames = 24;
constexpr Index kBinsOfNoise = 32;
constexpr float kQuartileOfNoise = 0.288F;  // Of its mean power, in one bin.
constexpr float kLineOverNoise = 14;
constexpr float kFaintestLine = 1e-5F;  // Against the strongest.
constexpr double kLeastLineShare = 0.3;
constexpr double kDriftOfLine = 0.004;  // Of its frequency, beside the width of the window.
constexpr float kSteadyRatio = 3;       // Hum stays within this ratio of powers...
constexpr float kLoudestHum = 0.02F;    // ...and is at most this share of the lines at the start.
constexpr double kLastingHarmonics = 6.5;

/// A frame's mean square in each bin, and its lines' alone.
struct LineFrame {
  std::vector<float> powers;
  std::vector<float> lines{};
};

std::vector<float> framePowersAt(Frames first, const Recording& recording, const Note& note,
                                 std::span<const float> window) {
  RealFft fft(std::ssize(window));
  std::vector<float> sums(window.size() / 2);
  const auto scale = static_cast<float>(16 / (3 * square(std::ssize(window)) * std::ssize(sidesOf(note))));
  for (const Side side : sidesOf(note)) {
    copyPadded(recordedOn(recording, side).signal.samples, first, fft.samples());
    multiply(fft.samples(), window.data());
    fft.forward();
    std::ranges::transform(sums, fft.bins(), sums.begin(),
                           [scale](float sum, Complex bin) { return sum + scale * powerOf(bin); });
  }
  return sums;
}

/// Only the bins that are `wanted` are looked at.
void findLines(LineFrame& frame, const std::vector<bool>& wanted) {
  frame.lines.resize(frame.powers.size());
  std::array<float, kBinsOfNoise> block{};
  for (Index first = 0; first + kBinsOfNoise <= std::ssize(frame.powers); first += kBinsOfNoise) {
    if (std::none_of(wanted.begin() + first, wanted.begin() + first + kBinsOfNoise, std::identity())) {
      continue;
    }
    std::copy_n(&frame.powers[first], kBinsOfNoise, block.begin());
    std::ranges::nth_element(block, block.begin() + kBinsOfNoise / 4);
    const float least = kLineOverNoise * block[kBinsOfNoise / 4] / kQuartileOfNoise;
    for (Index bin = first; bin < first + kBinsOfNoise; ++bin) {
      frame.lines[bin] = wanted[bin] && frame.powers[bin] > least ? frame.powers[bin] : 0;
    }
  }
}

double totalOf(std::span<const float> powers) {
  return std::reduce(powers.begin(), powers.end(), 0.0);
}

/// Hum may lie under the skirt of a loud line, and show only once that has faded.
void removeLinesOf(const HumLine& hum, double binsInHertz, std::vector<float>& lines) {
  constexpr Index kLobe = 2;  // Of the window, in bins to each side.
  const Index middle = nearestWhole(hum.frequency * binsInHertz);
  for (Index bin = std::max<Index>(0, middle - kLobe); bin < std::min(std::ssize(lines), middle + kLobe + 1);
       ++bin) {
    lines[bin] = lines[bin] > square(hum.level) / 2 ? lines[bin] : 0;
  }
}

/// The highest power that each bin has near the end. The very last frames may be faded.
std::vector<float> latePowersOf(const std::vector<LineFrame>& frames) {
  const Index last = std::max<Index>(1, std::ssize(frames) * 7 / 8 - 1);
  std::vector<float> late = frames[last].powers;
  for (Index i = std::max<Index>(1, last - last / 6); i < last; ++i) {
    std::ranges::transform(late, frames[i].powers, late.begin(),
                           [](float a, float b) { return std::max(a, b); });
  }
  return late;
}

/// The bins near the first frame's lines. A low harmonic may start faint, and then outlast all the rest.
std::vector<bool> binsOfNote(const LineFrame& first, const std::vector<float>& late, Index lowest,
                             double binsOfPitch) {
  std::vector<bool> own(first.lines.size());
  const double loudestHum = kLoudestHum * totalOf(first.lines);
  for (Index bin = lowest; bin < std::ssize(own); ++bin) {
    const float power = first.lines[bin];
    const Index reach = 1 + nearestWhole(kDriftOfLine * bin);
    const bool harmonic =
        bin < kLastingHarmonics * binsOfPitch && std::abs(std::remainder(bin, binsOfPitch)) < reach;
    if (power > 0 && (harmonic || power > loudestHum || power > kSteadyRatio * late[bin])) {
      std::fill(own.begin() + std::max(lowest, bin - reach),
                own.begin() + std::min(std::ssize(own), bin + reach + 1), true);
    }
  }
  return own;
}

}  // namespace

Curve lineLevelsAfter(Seconds start, const Recording& recording, const Note& note, Hertz lowest,
                      std::span<const MainsHum> hums) {
  const int rate = recording.signal.sampleRate;
  const Index size = powerOfTwoAtLeast(kShortestLineFrame * rate);
  const Frames first = std::max<Frames>(0, nearestWhole(start * rate) - size / 2);
  const Frames room = recording.signal.frames() - size - first;
  if (!recording.pitched || room < size / 4) {
    return {};
  }
  const Index count = std::min(kMostLineFrames, 2 + 2 * room / size);
  // A tail changes most at its start.
  const auto firstOf = [&](Index i) {
    return first + std::max<Frames>(std::min(i * size / 2, i * room / (count - 1)),
                                    nearestWhole(room * std::pow(i / (count - 1.0), 1.5)));
  };
  const std::vector<float> window = hannWindow(size);
  std::vector<LineFrame> frames(count);
  forEachInParallel(count,
                    [&](Index i) { frames[i] = {framePowersAt(firstOf(i), recording, note, window)}; });

  const Index lowestBin = std::min<Index>(size / 2, nearestWhole(lowest * size / rate));
  const std::span<const float> above = std::span(frames.front().powers).subspan(lowestBin);
  std::vector<bool> own(size / 2);
  const double least = kFaintestLine * peakOf(above);
  for (Index i = 0; i < std::ssize(above); ++i) {
    own[lowestBin + i] = above[i] > least;
  }
  findLines(frames.front(), own);
  if (!(totalOf(frames.front().lines) > kLeastLineShare * totalOf(above))) {
    return {};
  }
  own = binsOfNote(frames.front(), latePowersOf(frames), lowestBin, recording.pitch * size / rate);
  std::vector<Point> levels;
  for (Index i = 0; i < count; ++i) {
    findLines(frames[i], own);
    for (const MainsHum& hum : hums) {
      for (const HumLine& line : hum.lines) {
        removeLinesOf(line, static_cast<double>(size) / rate, frames[i].lines);
      }
    }
    levels.push_back({(firstOf(i) + size / 2.0) / rate, std::sqrt(totalOf(frames[i].lines))});
  }
  if (levels.front().value == 0) {
    return {};
  }
  // After a silence, one frame of lines is chance.
  for (Index i = count - 1; i > 0 && (levels[i].value == 0 || levels[i - 1].value == 0); --i) {
    levels[i].value = 0;
  }
  return Curve(std::move(levels), CurveShape::Exponential);
}

}  // namespace wavematch
