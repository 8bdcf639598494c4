#include "core/instrument/steering.h"

#include <limits>

#include "core/model/edits/retiming.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

// A faint partial's curves are mostly chance, and must not be brought into the foreground.
constexpr Decibels kLargestPartialRise = 30;
constexpr Decibels kLargestNoiseSteer = 18;
constexpr Decibels kLargestLevelSteer = 24;
// Farther from its note than this, a key takes the formants along, since it would run out of spectrum.
constexpr double kWidestFormantHold = 3;
// Half of a harmonic's distance from the trend is an accident of that one note, and is left out midway.
constexpr double kAccidentalDetail = 0.5;

/// A neighbour at one moment.
struct Pull {
  const TimbreMoment* moment = nullptr;
  double weight = 0;
  double ratio = 1;
  double detail = 1;  ///< The share of its harmonics' detail that is kept.
};

Pull pullOf(const NearNote& neighbour, Index moment, double between) {
  const TimbreCourse& course = neighbour.note->course;
  return {&course.at(moment), neighbour.weight,
          std::clamp(neighbour.ratio(), 1 / kWidestFormantHold, kWidestFormantHold),
          course.hollow ? 1 : 1 - kAccidentalDetail * between};
}

/// How far the pulls would have a part raised. `own` is the played note, and `thirds` its transposition.
Decibels riseOf(const TimbrePart& part, const Pull& own, double thirds, std::span<const Pull> pulls) {
  const auto blend = [&](auto levelIn) {
    double sum = 0;
    for (const Pull& pull : pulls) {
      sum += pull.weight > 0 ? pull.weight * levelIn(pull) : 0;
    }
    return sum;
  };
  const auto trendRise = [&] {
    return blend([&](const Pull& pull) { return pull.moment->trendAt(part.harmonic * pull.ratio); }) -
           own.moment->trendAt(part.harmonic);
  };
  switch (part.kind) {
    case TimbrePart::Kind::Overtone: {
      const auto number = static_cast<int>(part.harmonic);
      const Decibels detail =
          blend([&](const Pull& pull) { return pull.detail * pull.moment->detailOf(number); });
      return std::min(kLargestPartialRise, trendRise() + detail - own.moment->detailOf(number));
    }
    case TimbrePart::Kind::Mode:
      return std::min(kLargestNoiseSteer, trendRise());
    case TimbrePart::Kind::Body:
      return 0;
    default: {
      const double third = part.third + (part.kind == TimbrePart::Kind::MovingNoise ? thirds : 0);
      const Decibels wanted = blend([third](const Pull& pull) { return pull.moment->noiseAt(third); });
      return std::clamp(wanted - own.moment->noiseAt(part.third), -kLargestNoiseSteer, kLargestNoiseSteer);
    }
  }
}

/// Scales the gains of the parts that `counts`, so that together those have the power that they had.
template <typename Counts>
void holdPower(std::span<float> gains, const TimbreCourse& course, const TimbreMoment& moment,
               Counts counts) {
  double before = 0;
  double after = 0;
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const double power = counts(course.parts[i]) ? moment.powers[i] : 0;
    before += power;
    after += power * square(gains[i]);
  }
  const auto makeUp = static_cast<float>(after > 0 ? std::sqrt(before / after) : 1);
  for (std::size_t i = 0; i < gains.size(); ++i) {
    gains[i] *= counts(course.parts[i]) ? makeUp : 1;
  }
}

Note channelWithGains(Note channel, std::span<const Seconds> times,
                      std::span<const std::vector<float>> gains) {
  forEachPart(channel, [&](auto& part, Index index) {
    std::vector<Point> points(times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
      points[i] = {times[i], gains[i][index]};
    }
    const Curve gain(std::move(points));
    part.level = withValues(withPointsAt(part.level, times), [&gain](const Point& point) {
      return limitedLevel(point.value * gain.valueAt(point.time));
    });
  });
  return channel;
}

}  // namespace

Index lastSteeredMoment(const NearNote& played, const NearNotes& neighbours) {
  Index settled = 0;
  Index ended = std::numeric_limits<Index>::max();
  const auto heed = [&](const PreparedNote& note) {
    const Index last = std::ssize(note.course.moments) - 1;
    settled = std::max(settled, last);
    ended = note.playable.outline().isHeld() ? ended : std::min(ended, last);
  };
  heed(*played.note);
  for (const NearNote& neighbour : neighbours) {
    if (neighbour.weight > 0) {
      heed(*neighbour.note);
    }
  }
  return std::min(settled, ended);
}

void steer(const NearNote& played, const NearNotes& neighbours, Index moment, std::span<float> gains) {
  moment = std::min(moment, lastSteeredMoment(played, neighbours));
  const double nearer = neighbours[0].weight + neighbours[1].weight;
  const double between = 4 * nearer * (1 - nearer);
  const Pull own = pullOf(played, moment, 0);
  std::array<Pull, std::tuple_size_v<NearNotes>> pulls;
  Decibels level = 0;
  for (std::size_t i = 0; i < pulls.size(); ++i) {
    pulls.at(i) = pullOf(neighbours.at(i), moment, between);
    level += pulls.at(i).weight * (pulls.at(i).moment->level + neighbours.at(i).gain);
  }
  const double thirds = 3 * std::log2(own.ratio);
  const TimbreCourse& course = played.note->course;
  for (std::size_t i = 0; i < gains.size(); ++i) {
    gains[i] = static_cast<float>(gainOfDecibels(riseOf(course.parts[i], own, thirds, pulls)));
  }
  // The tone first, or a key whose harmonics lie beyond the formants would be all noise and thump.
  holdPower(gains, course, *own.moment,
            [](const TimbrePart& part) { return part.kind <= TimbrePart::Kind::Mode; });
  holdPower(gains, course, *own.moment, [](const TimbrePart&) { return true; });
  const Decibels rise =
      std::clamp(level - own.moment->level - played.gain, -kLargestLevelSteer, kLargestLevelSteer);
  amplify(gains, gainOfDecibels(played.gain + rise));
}

Note steeredNoteOf(const NearNotes& neighbours) {
  const NearNote& played = neighbours.front();
  const PlayableNote& playable = played.note->playable;
  const Outline& outline = playable.outline();
  std::vector<Seconds> times;
  std::vector<std::vector<float>> gains;
  for (Index moment = 0; moment <= lastSteeredMoment(played, neighbours); ++moment) {
    times.push_back(outline.audible.start + timeOfMoment(moment));
    steer(played, neighbours, moment, gains.emplace_back(played.note->course.parts.size()));
    amplify(gains.back(), gainOfDecibels(-played.gain));
  }
  Note note = channelWithGains(playable.synth().note(), times, gains);
  if (const std::optional<Synth>& right = playable.rightSynth()) {
    note = stereoOf(std::move(note), channelWithGains(right->note(), times, gains));
  }
  note.sustain = {outline.isHeld(), outline.loop.value_or(TimeRange())};
  const Hertz pitch = note.cycle.frequency * played.ratio();
  return withPitch(std::move(note), pitch);
}

}  // namespace wavematch
