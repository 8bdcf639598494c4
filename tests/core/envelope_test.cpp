#include <gtest/gtest.h>

#include <numeric>

#include "core/analysis/envelopes/catalogue.h"
#include "core/analysis/envelopes/methods.h"
#include "core/match/curves/contour_fit.h"
#include "core/synth/synth.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// cos x + 0.25·cos 2x, whose crests are 1.25 and whose troughs are 0.75.
Signal lopsided(double sign = 1) {
  return signalOf(1, [sign](Seconds t) {
    return sign * (std::cos(kTwoPi * 441 * t) + 0.25 * std::cos(kTwoPi * 882 * t));
  });
}

std::span<const float> middleOf(const std::vector<float>& curve) {
  return std::span(curve).subspan(11000, 22000);
}

double rippleOf(const std::vector<float>& curve) {
  const auto [low, high] = std::ranges::minmax(middleOf(curve));
  return 100 * (high - low) /
         (std::accumulate(middleOf(curve).begin(), middleOf(curve).end(), 0.0) / middleOf(curve).size());
}

Envelope traced(std::string_view name, const Signal& sound) {
  const EnvelopeMethod& method = envelopeMethod(name);
  return method.trace(analyseRecording(sound), method.standardValues());
}

double readingOf(const std::vector<Reading>& readings, std::string_view name) {
  const auto found = std::ranges::find(readings, name, &Reading::name);
  return found == readings.end() ? NAN : found->value;
}

TEST(Envelopes, TheKernelsRippleAsTheirZerosPredict) {
  const std::array<std::array<double, 5>, 3> percent{{{1.844, 0.927, 0.619, 0.464, 0.372},
                                                      {15.753, 0, 1.750, 0, 0.630},
                                                      {18.301, 1.432, 0.377, 0.130, 0.055}}};
  for (int kernel = 0; kernel < 3; ++kernel) {
    for (int cycles = 1; cycles <= 5; ++cycles) {
      EXPECT_NEAR(rippleOf(pitchEnvelope(lopsided(), 441, static_cast<Kernel>(kernel), cycles).upper),
                  percent.at(kernel).at(cycles - 1), 0.001)
          << kernel << " " << cycles;
    }
  }
}

TEST(Envelopes, AKernelThatFollowsAGlideRipplesLess) {
  const Recording glide = analyseRecording(harmonicTone(1, glideCycles(200, 300, 1), {1, 0.25}));
  const double fixed = rippleOf(pitchEnvelope(glide.signal, glide.pitch, Kernel::Triangle, 2).upper);
  EXPECT_LT(rippleOf(pitchEnvelope(glide.signal, glide.course, Kernel::Triangle, 2).upper), fixed / 3);
}

TEST(Envelopes, LoudnessIgnoresPolarityButCrestsDoNot) {
  for (const char* name : {"pitch", "rms"}) {
    EXPECT_EQ(traced(name, lopsided()).upper, traced(name, lopsided(-1)).upper) << name;
  }
  EXPECT_NEAR(traced("rms", lopsided()).upper[20000], std::sqrt(1.0625 / 2), 1e-4);
  for (const char* name : {"line", "empirical"}) {
    const Envelope envelope = traced(name, lopsided());
    // The tone starts and stops dead, and the filter for infrasound rings a little there.
    EXPECT_LT(largestDifference(envelope.upper, std::vector(44100, 1.25F)), 1e-3) << name;
    EXPECT_LT(largestDifference(envelope.lower, std::vector(44100, 0.75F)), 1e-3) << name;
    EXPECT_NEAR(envelope.upper[22050], 1.25, 1e-4) << name;
    EXPECT_NEAR(envelope.lower[22050], 0.75, 1e-4) << name;
  }
}

/// Algorithm 1 of La Pine (2018), loop for loop.
std::vector<Frames> literalPass(const std::vector<float>& wave, Frames length, Frames index) {
  std::vector<Frames> indices{index};
  while (index < std::ssize(wave) - length) {
    for (Frames k = index + 1; k <= index + length; ++k) {
      bool intersects = false;
      for (Frames l = k + 1; l <= index + length && !intersects; ++l) {
        const double base = wave[index];
        intersects = (wave[k] - base) * (l - index) < (wave[l] - base) * (k - index);
      }
      if (!intersects) {
        indices.push_back(index = k);
        break;
      }
    }
  }
  return indices;
}

TEST(Envelopes, LineEqualsTheThesisAlgorithm) {
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::vector<float> wave(20 + random() % 200);
    // Coarse values make ties.
    std::ranges::generate(
        wave, [&] { return static_cast<float>(round % 2 == 0 ? uniform(random, -1, 1) : random() % 4); });
    const auto length = static_cast<Frames>(1 + random() % 18);
    const auto start = static_cast<Frames>(random() % 10);
    const std::vector<Frames> expected = literalPass(wave, length, start);
    std::vector<Frames> vertices = lineVertices(wave, start, length);
    ASSERT_EQ(vertices.back(), std::ssize(wave) - 1);
    vertices.resize(expected.size());  // The thesis stops a length short of the end.
    ASSERT_EQ(vertices, expected) << round;
  }
}

TEST(Envelopes, ExponentialRecoversItsConstants) {
  for (const auto& [attack, decay] : {std::pair(3.0, 4.0), std::pair(8.0, 1.5), std::pair(1.0, 20.0)}) {
    const auto gain = [a = attack, d = decay](Seconds t) {
      return std::exp(t < 0.4 ? 2 * a * (t - 0.4) / 0.4 : -2 * d * (t - 0.4) / 2.6);
    };
    const Envelope envelope = traced("exponential", shaped(steadyTone(3, 440, {0.5, 0.2, 0.15}), gain));
    EXPECT_NEAR(readingOf(envelope.readings, "attack k") / attack, 1, 0.02);
    EXPECT_NEAR(readingOf(envelope.readings, "decay k") / decay, 1, 0.02);
    EXPECT_NEAR(readingOf(envelope.readings, "decay time constant") * 2 * decay / 2.6, 1, 0.02);
  }
}

TEST(Envelopes, AdsrRecoversItsSettings) {
  std::mt19937 random(2);
  for (int round = 0; round < 20; ++round) {
    const std::array times{uniform(random, 0.02, 0.3), uniform(random, 0.1, 0.6), uniform(random, 0.3, 1.5),
                           uniform(random, 0.1, 0.7)};
    const double sustain = uniform(random, 0.2, 0.8);
    const Seconds released = 0.1 + times[0] + times[1] + times[2];
    const auto fall = [round](double u) {
      u = std::clamp(u, 0.0, 1.0);
      return round % 2 == 0 ? 1 - u : (std::exp(-5 * u) - std::exp(-5)) / (1 - std::exp(-5));
    };
    const auto gain = [&](Seconds t) {
      return std::clamp((t - 0.1) / times[0], 0.0, 1.0) *
             std::lerp(sustain, 1, fall((t - 0.1 - times[0]) / times[1])) * fall((t - released) / times[3]);
    };
    const std::vector<Reading> found =
        traced("adsr", shaped(steadyTone(3.5, 330, {0.5, 0.2}), gain)).readings;
    for (const auto& [name, truth] : {std::pair("attack", times[0]), std::pair("decay", times[1]),
                                      std::pair("sustain", 100 * sustain), std::pair("release", times[3])}) {
      EXPECT_NEAR(readingOf(found, name) / truth, 1, 0.02) << name << " " << round;
    }
  }
}

TEST(Envelopes, TheFreeFormMethodsFollowASwellOnASine) {
  const auto gain = [](Seconds t) { return 0.5 - 0.4 * std::cos(kTwoPi * 2 * t); };
  const Signal sound = shaped(steadyTone(1, 440, {1}), gain);
  ASSERT_EQ(envelopeMethods().size(), 12U);
  for (const EnvelopeMethod& method : envelopeMethods()) {
    if (method.name != "exponential" && method.name != "adsr") {
      const double scale = method.name == "rms" || method.name == "probabilistic" ? std::sqrt(0.5) : 1;
      const Signal truth = signalOf(1, [&](Seconds t) { return scale * gain(t); });
      EXPECT_LT(largestDifference(middleOf(traced(method.name, sound).upper), middleOf(truth.samples)),
                method.name == "follower" ? 0.14 : 0.012)
          << method.name;
    }
  }
}

TEST(Envelopes, AnyInputAndAnySettingGiveAFiniteCurveOfTheRightLength) {
  std::mt19937 random(3);
  for (const Frames length : {1, 2, 7, 300, 9000}) {
    for (const Signal& sound :
         {whiteNoise(1, 0.3), Signal{}, excerpt(steadyTone(0.05, 3000, {1}), -2000, 9000)}) {
      const Recording recording = analyseRecording(excerpt(sound, 0, length));
      for (const EnvelopeMethod& method : envelopeMethods()) {
        SettingValues values;
        for (const EnvelopeSetting& setting : method.settings) {
          values.push_back(std::array{setting.low, setting.standard, setting.high}.at(random() % 3));
        }
        const Envelope envelope = method.trace(recording, values);
        ASSERT_EQ(std::ssize(envelope.upper), length);
        ASSERT_TRUE(std::ranges::all_of(envelope.upper, [](float value) { return value >= 0 && value < 50; }))
            << method.name << " " << length;
        ASSERT_NO_THROW(validate(withContour(
            sineNote(440, 1, 0.1), reshaped(contourOf(envelope, 44100), {true, true, length < 9, true}, 0.1),
            0.1, true)));
      }
    }
  }
}

Contour pluck() {
  return contourOf(
      {signalOf(1, [](Seconds t) { return t < 0.1 ? 10 * t : std::exp(-5 * (t - 0.1)); }).samples}, 44100);
}

TEST(Contour, ReadOuts) {
  const std::vector<Reading> readings = readingsOf(pluck().upper);
  EXPECT_NEAR(readingOf(readings, "attack time"), 0.08, 4e-4);
  EXPECT_NEAR(readingOf(readings, "peak time"), 0.1, 4e-4);
  EXPECT_NEAR(readingOf(readings, "decay rate"), 43.43, 0.01);
}

TEST(Contour, IsCutStretchedAndReversed) {
  const Curve cut = reshaped(pluck(), {.cutAttack = true, .cutDecay = true}, 2).upper;
  EXPECT_EQ(cut.valueAt(0.08), 0);
  EXPECT_NEAR(cut.valueAt(0.2), std::exp(-0.5), 1e-4);
  EXPECT_EQ(cut.valueAt(0.25), 0);
  EXPECT_EQ(reshaped(pluck(), {}, 2).upper.valueAt(1.5), 0);
  EXPECT_NEAR(reshaped(pluck(), {.stretch = true, .reverse = true}, 2).upper.valueAt(1.9), 0.5, 1e-3);
}

TEST(Contour, IsHeardAtAGivenLoudnessAndBecomesAFewPoints) {
  const Note note = sineNote(440, 1, 1);
  const Note heard = withContour(note, pluck(), 0.05);
  EXPECT_NEAR(rmsOf(render(heard).samples), 0.05, 1e-6);
  const Note applied = withAmplitudeLike(note, heard, 10);
  EXPECT_EQ(applied.amplitude.size(), 10);
  EXPECT_LT(largestDifference(render(applied).samples, render(heard).samples), 0.004);
}

TEST(Formula, IsTheCurveThatItsMethodTraced) {
  const Recording recording = analyseRecording(shaped(
      steadyTone(1, 220, {0.5}), [](Seconds t) { return std::min(t / 0.05, std::exp(-4 * (t - 0.05))); }));
  for (const char* name : {"exponential", "adsr"}) {
    const EnvelopeMethod& method = envelopeMethod(name);
    const Envelope traced = method.trace(recording, method.standardValues());
    ASSERT_TRUE(traced.formula);
    EXPECT_LT(largestDifference(envelopeOf(*traced.formula, 44100, 44100).upper, traced.upper), 1e-5) << name;
  }
}

TEST(Formula, AnExponentialPassesThroughItsMovedGrip) {
  for (const auto& [grip, to] : {std::pair(0, Point{0.05, 0.01}), std::pair(2, Point{0.9, 0.02})}) {
    EXPECT_NEAR(valueOf(withGripMoved(ExponentialFormula{0.1, 0.8, 0.02, 0.3}, grip, to, 1), to.time),
                to.value, 1e-12);
  }
}

TEST(Formula, ACornerTakesOthersAlongAndTheSustainStaysUnderThePeak) {
  const AdsrFormula adsr{{0.1, 0.2, 0.3, 0.6, 0.9}, 1, 0.5};
  const auto moved = std::get<AdsrFormula>(withGripMoved(adsr, 1, {0.4, 0.3}, 1));
  EXPECT_DOUBLE_EQ(moved.times[1], 0.4);
  EXPECT_DOUBLE_EQ(moved.times[2], 0.5);
  EXPECT_EQ(moved.times[3], 0.6);
  EXPECT_DOUBLE_EQ(moved.sustain, 0.3);
  // The release ends beyond this short note.
  EXPECT_DOUBLE_EQ(std::get<AdsrFormula>(withGripMoved(adsr, 4, {0.69, 0}, 0.7)).times[4], 0.89);
  const auto squeezed = std::get<AdsrFormula>(withGripMoved(adsr, 4, {-5, 0}, 1));
  EXPECT_GE(squeezed.times[0], -1e-12);
  EXPECT_EQ(std::ranges::adjacent_find(squeezed.times, std::greater_equal()), squeezed.times.end());
}

}  // namespace
}  // namespace wavematch::test
