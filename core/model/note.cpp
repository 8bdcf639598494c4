#include "core/model/note.h"

#include <fmt/format.h>

#include <stdexcept>

#include "core/model/background.h"
#include "core/model/channel_check.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

// Far beyond any sound, yet small enough that a count of cycles keeps its fraction.
constexpr Seconds kFarthestTime = 2 * kLongestSound;
constexpr Hertz kHighestFrequency = 1e5;
constexpr double kLargestValue = 1e9;

void require(bool holds, std::string_view part, std::string_view rule) {
  if (!holds) {
    throw std::invalid_argument(fmt::format("{}: {}", part, rule));
  }
}

void validateRange(const Curve& curve, std::string_view name) {
  for (const Point& point : curve.points()) {
    require(std::abs(point.time) <= kFarthestTime, name, "a point lies more than an hour from the start");
    require(std::abs(point.value) <= kLargestValue, name, "a point's value is too large");
  }
}

void validatePolynomial(const Curve& curve, std::string_view name) {
  require(curve.shape() != CurveShape::Exponential, name, "only an amplitude curve can be exponential");
  validateRange(curve, name);
}

void validateFilled(const Curve& curve, std::string_view name) {
  require(!curve.empty(), name, "needs at least one point");
  validatePolynomial(curve, name);
}

void validateGains(const Curve& curve, std::string_view name) {
  require(!curve.empty(), name, "needs at least one point");
  validateRange(curve, name);
  for (const Point& point : curve.points()) {
    require(point.value >= 0, name, "a gain is negative");
  }
}

void validateHarmonics(const Harmonics& harmonics, std::string_view name) {
  require(std::ssize(harmonics) <= kMostHarmonics, name, "more than 16384 harmonics");
  for (const Harmonic& harmonic : harmonics) {
    require(std::abs(harmonic.level) <= kLargestValue && std::abs(harmonic.phase) <= kLargestValue, name,
            "a harmonic's level or phase is too large");
  }
}

void validateCycles(const Note& note) {
  require(note.cycle.frequency > 0 && note.cycle.frequency <= kHighestFrequency, "cycle",
          "the frequency must be above 0 and at most 100000 Hz");
  validateHarmonics(note.cycle.harmonics, "cycle");
  require(note.cyclePoints.size() <= kMostCyclePoints, "cycle_points", "more than 1024 points");
  validateRange(note.cyclePoints.times(), "cycle_points");
  for (const CyclePoint& point : note.cyclePoints.points()) {
    validateHarmonics(point.harmonics, "cycle_points");
  }
}

void validatePartials(const Note& note) {
  for (const Overtone& overtone : note.overtones) {
    require(overtone.harmonic >= 1 && overtone.harmonic <= kMostHarmonics, "overtones",
            "a harmonic number must be from 1 to 16384");
    require(overtone.ratio > 0 && overtone.ratio <= kHighestFrequency, "overtones",
            "a ratio is out of range");
    validateFilled(overtone.level, "an overtone's level");
    validateFilled(overtone.phase, "an overtone's phase");
  }
  for (const Resonance& resonance : note.resonances) {
    require(resonance.frequency >= 0 && resonance.frequency <= kHighestSampleRate, "resonances",
            "a frequency is out of range");
    validateFilled(resonance.level, "a resonance's level");
    validateFilled(resonance.phase, "a resonance's phase");
  }
}

void validateShape(const NoiseBand& band) {
  require(band.low >= kLowestShapedNoise && band.high <= kHighestShapedNoise, "noise",
          "a band with a spectrum must lie between 10 and 16000 Hz");
  require(std::ranges::all_of(band.spectrum,
                              [](Decibels power) { return power >= kDeepestInSpectrum && power <= 0; }),
          "noise", "a spectrum must lie between -200 and 0 dB");
  require(band.speed > 0 && band.speed <= kHighestNoiseSpeed, "noise",
          "a speed must be above 0 and at most 100000");
  require(std::abs(band.likeness) <= 1, "noise", "a likeness must lie between -1 and 1");
  require(band.pulse.empty() || std::ssize(band.pulse) == kPulseSteps, "noise", "a pulse must have 16 gains");
  require(std::ranges::all_of(band.pulse, [](double gain) { return gain >= 0 && gain <= kPulseSteps; }),
          "noise", "a pulse's gains must lie between 0 and 16");
}

void validateNoise(const Noise& noise) {
  require(noise.bands.size() <= 128, "noise", "more than 128 bands");
  for (const NoiseBand& band : noise.bands) {
    require(band.low >= 1 && band.high > band.low && band.high <= 48000, "noise",
            "a band must lie between 1 and 48000 Hz");
    validateFilled(band.level, "a noise band's level");
    if (band.isShaped()) {
      validateShape(band);
    } else {
      require(band.follows == NoiseFollows::Nothing && band.speed == 1 && band.likeness == 1 &&
                  band.pulse.empty(),
              "noise",
              "only a band with a spectrum can follow the note, or have a speed, a likeness or a pulse");
    }
  }
}

void validateBackground(const Note& note) {
  try {
    validatePartials(backgroundAsNote(note));
    validateNoise(note.background.hiss);
  } catch (const std::invalid_argument& cause) {
    require(false, "background", cause.what());
  }
  for (const NoiseBand& band : note.background.hiss.bands) {
    require(band.follows == NoiseFollows::Nothing && band.pulse.empty(), "background",
            "its noise cannot follow the note, or have a pulse");
  }
}

void validateRightChannel(const Note& note, const ChannelParts& right) {
  require(isInStep(note, right), "right",
          "needs the cycle points of the left channel, and as many overtones, resonances and bands of noise");
  try {
    const Note channel = channelOf(note, Side::Right);
    validateCycles(channel);
    validatePartials(channel);
    validateNoise(channel.noise);
    validateBackground(channel);
  } catch (const std::invalid_argument& cause) {
    require(false, "right", cause.what());
  }
}

}  // namespace

void validate(const Note& note) {
  require(note.sampleRate >= kLowestSampleRate && note.sampleRate <= kHighestSampleRate, "sample_rate",
          "must be from 1000 to 768000");
  require(note.frames >= 0 && note.duration() <= kLongestSound, "frames",
          "must be from 0 to 30 minutes' worth");
  const TimeRange loop = note.sustain.loop;
  require(loop.start >= 0 && loop.start <= loop.end && loop.end <= kLongestSound, "loop",
          "must end after it starts, within 30 minutes");
  validateCycles(note);
  validateGains(note.amplitude, "amplitude");
  if (note.lowerAmplitude) {
    validateGains(*note.lowerAmplitude, "lower_amplitude");
  }
  validatePolynomial(note.frequency, "frequency");
  for (Index i = 1; i < note.frequency.size(); ++i) {
    require(note.frequency[i].value > note.frequency[i - 1].value, "frequency",
            "the cycles of the points must rise");
  }
  validatePartials(note);
  validateNoise(note.noise);
  validateBackground(note);
  if (note.right) {
    validateRightChannel(note, *note.right);
  }
}

bool isMuted(const Note& note) {
  const auto zero = [](const Curve& curve) {
    return std::ranges::all_of(curve.points(), [](const Point& point) { return point.value == 0; });
  };
  return zero(note.amplitude) && zero(note.lowerAmplitude.value_or(note.amplitude));
}

int keyOf(Hertz pitch, std::optional<int> namedKey) {
  const double key = keyOfPitch(pitch);
  return namedKey && std::abs(key - *namedKey) <= 1 ? *namedKey : static_cast<int>(std::round(key));
}

Note upToLayer(Note note, Layers layers) {
  ChannelParts none;
  ChannelParts& right = note.right ? *note.right : none;
  if (layers != Layers::Full) {
    note.noise = {};
    right.noise.clear();
    note.background = right.background = {};
  }
  if (layers == Layers::Cycle) {
    note.overtones.clear();
    note.resonances.clear();
    right.overtones.clear();
    right.resonances.clear();
  }
  return note;
}

}  // namespace wavematch
