#include "core/analysis/envelopes/catalogue.h"

#include <stdexcept>

#include "core/analysis/envelopes/methods.h"

namespace wavematch {
namespace {

using Values = const SettingValues&;

EnvelopeSetting periods(std::string name, std::string help, double standard, double low = 0.5) {
  return {std::move(name), std::move(help), standard, low, 200, "periods"};
}

EnvelopeSetting choice(std::string name, std::string help, double standard,
                       const std::vector<std::string>& choices) {
  return {std::move(name), std::move(help), standard, 0, choices.size() - 1.0, "", choices};
}

std::vector<EnvelopeMethod> laPineMethods() {
  return {
      {"pitch",
       "Follows the loudness",
       {choice("kernel", "The shape of the averaging window", 1, {"box", "triangle", "bell"}),
        periods("cycles", "The window's length; an even number suits the triangle, and 1 the box", 4),
        choice("length", "Whether the window's length follows a changing pitch", 0, {"fixed", "following"})},
       [](const Recording& recording, Values values) {
         const auto kernel = static_cast<Kernel>(values.at(0));
         return values.at(2) == 0 ? pitchEnvelope(recording.signal, recording.pitch, kernel, values.at(1))
                                  : pitchEnvelope(recording.signal, recording.course, kernel, values.at(1));
       },
       "Loudness"},
      {"line",
       "Straight lines resting on the crests",
       {{"reach", "How far each line looks ahead; 0 is the longer of 11.3 ms and 1.5 periods", 0, 0, 2000,
         "ms"}},
       [](const Recording& recording, Values values) {
         return lineEnvelope(recording.signal, values.at(0) > 0
                                                   ? values.at(0) / 1000
                                                   : std::max(500.0 / 44100, 1.5 / recording.pitch));
       },
       "Crest lines"},
      {"exponential",
       "One rise, one fall: for plucked notes",
       {{"window", "A maximum counts if it stands out among this many", 10, 2, 200, "maxima"}},
       [](const Recording& recording, Values values) {
         return exponentialEnvelope(recording.signal, recording.pitch, nearestWhole(values.at(0)));
       },
       "Rise and fall"},
      {"adsr",
       "A synthesiser's four stages",
       {choice("shape", "Of the decay and the release", 0, {"automatic", "straight", "exponential"})},
       [](const Recording& recording, Values values) {
         return adsrEnvelope(recording.signal, recording.pitch, static_cast<AdsrShape>(values.at(0)));
       },
       "ADSR"}};
}

std::vector<EnvelopeMethod> surveyedMethods() {
  return {{"follower",
           "Rises fast, falls slowly, like a meter",
           {periods("attack", "The time constant while the level rises", 0.1, 0),
            periods("release", "The time constant while it falls", 6)},
           [](const Recording& recording, Values values) {
             return followerEnvelope(recording.signal, values.at(0) / recording.pitch,
                                     values.at(1) / recording.pitch);
           },
           "Level meter"},
          {"lowpass",
           "The rectified wave, smoothed by a filter",
           {periods("scale", "The cutoff is the pitch divided by this", 6, 1)},
           [](const Recording& recording, Values values) {
             return lowpassEnvelope(recording.signal, recording.pitch / values.at(0));
           },
           "Smoothed"},
          {"rms",
           "True power in a sliding window",
           {periods("window", "The window's length; whole numbers do not ripple", 2)},
           [](const Recording& recording, Values values) {
             return rmsEnvelope(recording.signal, values.at(0) / recording.pitch);
           },
           "Power"},
          {"hilbert",
           "Instant level; ripples with the wave",
           {periods("smoothing", "Averages the ripple away; 0 leaves it", 0, 0)},
           [](const Recording& recording, Values values) {
             return hilbertEnvelope(recording.signal, values.at(0) / recording.pitch);
           },
           "Instant level"},
          {"fdlp",
           "A smooth model that keeps sharp peaks",
           {periods("spacing", "The time for each pole of the model", 3)},
           [](const Recording& recording, Values values) {
             return fdlpEnvelope(recording.signal, values.at(0) / recording.pitch);
           },
           "Sharp peaks"},
          {"true",
           "A smooth curve raised onto the peaks",
           {periods("scale", "The cutoff is the pitch divided by this", 5, 1),
            {"tolerance", "How far a peak may stand out, against the largest", 2, 0.1, 50, "%"}},
           [](const Recording& recording, Values values) {
             // Faster than this is no loudness, and would only cost time.
             return trueEnvelope(recording.signal, std::min(250.0, recording.pitch / values.at(0)),
                                 values.at(1) / 100);
           },
           "Peak cover"},
          {"empirical",
           "A spline through the highest crests",
           {periods("step", "One crest is taken in each step", 2)},
           [](const Recording& recording, Values values) {
             return empiricalEnvelope(recording.signal, values.at(0) / recording.pitch);
           },
           "Crest spline"},
          {"probabilistic",
           "The likeliest slowly changing level",
           {periods("scale", "The time over which the level is expected to change", 1.5, 0.1)},
           [](const Recording& recording, Values values) {
             return probabilisticEnvelope(recording.signal, recording.pitch, values.at(0) / recording.pitch);
           },
           "Likeliest level"}};
}

}  // namespace

SettingValues EnvelopeMethod::standardValues() const {
  SettingValues values(settings.size());
  std::ranges::transform(settings, values.begin(), &EnvelopeSetting::standard);
  return values;
}

const std::vector<EnvelopeMethod>& envelopeMethods() {
  static const std::vector<EnvelopeMethod> methods = [] {
    std::vector<EnvelopeMethod> all = laPineMethods();
    std::ranges::copy(surveyedMethods(), std::back_inserter(all));
    return all;
  }();
  return methods;
}

}  // namespace wavematch
