#include "core/timbre/grains/patch.h"

#include <utility>

#include "core/dsp/resample.h"
#include "core/dsp/shuffle.h"
#include "core/dsp/smoothing.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

/// `count` samples around a grain's middle, read `speed` times as fast.
std::vector<float> stretchAround(const Grains& grains, Index grain, Frames count, double speed) {
  const Frames middle = grain * grains.grainFrames() + grains.grainFrames() / 2;
  if (speed == 1) {
    return excerpt(grains.sound, middle - count / 2, count).samples;
  }
  const auto reach = static_cast<Frames>(speed * (count / 2.0 + 24));
  std::vector<float> source = excerpt(grains.sound, middle - reach, 2 * reach).samples;
  if (speed > 1.05) {
    // What would pass half the sample rate goes first.
    const Index half = nearestWhole(16 * speed);
    std::vector<float> kernel = hannWindow(2 * half);
    kernel.push_back(0);
    for (Index i = -half; i <= half; ++i) {
      kernel[half + i] *=
          static_cast<float>(i == 0 ? 0.88 / speed : std::sin(0.88 * kPi * i / speed) / (kPi * i));
    }
    source = convolved(source, kernel);
  }
  Row positions(count);
  for (Frames i = 0; i < count; ++i) {
    positions[i] = reach + speed * (i - count / 2.0);
  }
  std::vector<float> samples(count);
  interpolate(source, positions, samples);
  return samples;
}

/// The place, up to `choices`, at which `samples` continue most like `tail`.
Frames bestPlace(std::span<const float> tail, std::span<const float> samples, Frames choices) {
  std::pair<double, Frames> best{-1e300, 0};
  for (Frames place = 0; place < choices; ++place) {
    const std::span<const float> here = samples.subspan(place, tail.size());
    best = std::max(best, {dot(tail, here.data()) / std::sqrt(dot(here, here.data()) + 1e-20), place});
  }
  return best.second;
}

double meanLevelOf(const Grains& grains, const std::vector<Index>& members) {
  double sum = 0;
  for (const Index grain : members) {
    sum += rmsOf(stretchAround(grains, grain, 2 * grains.grainFrames(), 1));
  }
  return sum / members.size();
}

Signal joinedGrains(const Grains& grains, const std::vector<Index>& order, const PatchOptions& options,
                    std::optional<Hertz> pitch) {
  const Frames size = grains.grainFrames();
  const Frames overlap = size / 2;
  const Frames hop = size - overlap;
  const double level = options.aligned ? meanLevelOf(grains, order) : 0;
  Signal patch{{}, grains.sound.sampleRate};
  for (const Index grain : order) {
    const std::optional<Hertz> own = grains.grains[grain].pitch;
    const double speed = options.tuned && pitch && own ? std::clamp(*pitch / *own, 1.0 / 16, 16.0) : 1;
    const Frames period = own ? nearestWhole(patch.sampleRate / (*own * speed)) + 1 : overlap / 2;
    const Frames slack = options.aligned ? std::min(period, 2 * size) / 2 * 2 : 0;
    std::vector<float> samples = stretchAround(grains, grain, size + slack, speed);
    if (options.aligned) {
      // Over whole periods, which a grain of a low note does not hold.
      const Frames whole = std::max<Frames>(1, size / period) * period;
      amplify(samples, std::min(4.0, level / (rmsOf(std::span(samples).first(std::min(whole, size + slack))) +
                                              1e-20)));
    }
    const Frames shared = std::min(overlap, patch.frames());
    const std::span<float> tail = std::span(patch.samples).last(shared);
    const auto start = samples.begin() + (shared > 0 ? bestPlace(tail, samples, slack + 1) : slack / 2);
    for (Frames i = 0; i < shared; ++i) {
      const float share = (static_cast<float>(i) + 0.5F) / static_cast<float>(shared);
      tail[i] = options.equalPower ? std::sqrt(1 - share) * tail[i] + std::sqrt(share) * start[i]
                                   : std::lerp(tail[i], start[i], share);
    }
    patch.samples.insert(patch.samples.end(), start + shared, start + overlap + hop);
  }
  return patch;
}

std::optional<Hertz> pitchOfPatch(const Grains& grains, Index cluster, const PatchOptions& options) {
  return options.tuned && options.pitch ? options.pitch : pitchOfCluster(grains, cluster);
}

}  // namespace

Signal patchOf(const Grains& grains, Index cluster, const PatchOptions& options) {
  std::vector<Index> order = grains.membersOf(cluster);
  std::mt19937 random(options.seed);
  shuffle(order, random);
  return joinedGrains(grains, order, options, pitchOfPatch(grains, cluster, options));
}

LoopedSample loopedPatchOf(const Grains& grains, Index cluster, const PatchOptions& options) {
  std::vector<Index> members = grains.membersOf(cluster);
  std::mt19937 random(options.seed);
  std::vector<Index> order;
  while (order.size() < 110) {
    shuffle(members, random);
    order.insert(order.end(), members.begin(), members.end());
  }
  order.resize(std::min<std::size_t>(order.size(), 1000));
  const std::optional<Hertz> pitch = pitchOfPatch(grains, cluster, options);
  LoopedSample sample{joinedGrains(grains, order, options, pitch), pitch.value_or(pitchOfKey(60))};
  const Frames size = grains.grainFrames();
  const std::span<const float> samples(sample.signal.samples);
  sample.loopStart = 2 * size;
  sample.loopEnd = sample.signal.frames() - 4 * size +
                   bestPlace(samples.subspan(sample.loopStart, size), samples.last(4 * size), 2 * size);
  closeSeam(sample);
  fadeEnds(sample.signal, 0.005, 0.005);
  return sample;
}

}  // namespace wavematch
