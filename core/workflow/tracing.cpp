#include "core/workflow/tracing.h"

#include "core/analysis/measures/stereo_measures.h"
#include "core/io/exports/curve_csv.h"
#include "core/match/curves/contour_fit.h"
#include "core/model/curve_peak.h"
#include "core/synth/synth.h"
#include "core/workflow/matching.h"
#include "core/workflow/timbre/collection.h"

namespace wavematch {
namespace {

Contour scaledContour(const Contour& contour, double gain) {
  const auto scale = [gain](double value) { return gain * value; };
  return {mapped(contour.upper, scale),
          contour.lower ? std::optional(mapped(*contour.lower, scale)) : std::nullopt};
}

/// What turns the values of the method's own curve into gains of the note, at the recording's loudness.
double gainOfOwnFit(const TraceRequest& request, const Note& note, const Recording& recording) {
  const Contour own =
      contourOf(request.method->trace(recording, request.values), recording.signal.sampleRate);
  const double peak = peakValueOf(own.upper);
  return peak > 0
             ? peakValueOf(withContour(note, own, rmsOf(recording.signal.samples), false).amplitude) / peak
             : 1;
}

Envelope envelopeFor(const TraceRequest& request, const Recording& source) {
  return request.byHand ? envelopeOf(*request.byHand, source.signal.frames(), source.signal.sampleRate)
                        : request.method->trace(source, request.values);
}

}  // namespace

TracedCurve traceCurve(const TraceRequest& request) {
  // The amplitude must not make up for a layer that has been turned down.
  const Note note = atFittedLevels(request.note);
  const auto& own = request.recording;
  const auto reference = own ? own : std::make_shared<const Recording>(analyseRecording(render(note)));
  const Recording& source = request.borrowed ? *request.borrowed : *reference;
  const Envelope envelope = envelopeFor(request, source);

  TracedCurve traced;
  traced.drawn = reshaped(contourOf(envelope, source.signal.sampleRate), request.reshaping, note.duration());
  if (const float peak = peakOf(source.signal.samples); request.borrowed && peak > 0) {
    traced.drawn = scaledContour(traced.drawn, peakOf(reference->signal.samples) / peak);
  }
  if (request.byHand) {
    traced.heard = withLowerCurve(request.note, false);
    traced.heard.amplitude = scaledContour(traced.drawn, gainOfOwnFit(request, note, *reference)).upper;
  } else {
    traced.heard = withAmplitudeOf(
        request.note, withContour(note, traced.drawn, rmsOf(reference->signal.samples), request.usesLower));
  }
  if (!request.borrowed && request.reshaping == Reshaping{}) {
    traced.formula = envelope.formula;
  }
  traced.readings = readingsOf(traced.drawn.upper);
  if (request.reshaping == Reshaping{}) {
    std::ranges::copy(envelope.readings, std::back_inserter(traced.readings));
  }
  const Note measured = withAmplitudeOf(request.wholeNote.value_or(request.note), traced.heard);
  traced.levelError =
      own ? compareChannels(request.wholeRecording ? *request.wholeRecording : *own, renderChannels(measured))
                .levelError
          : NAN;
  return traced;
}

std::string csvOfTrace(const TraceRequest& request, Seconds step, Seconds start) {
  if (request.recording && !request.borrowed && request.reshaping == Reshaping{}) {
    return csvOfEnvelope(envelopeFor(request, *request.recording).upper, request.recording->signal.sampleRate,
                         step, start);
  }
  return csvOf(traceCurve(request).drawn.upper, request.note.duration(), step, start);
}

std::string csvOfEnvelope(std::span<const float> envelope, int sampleRate, Seconds step, Seconds start) {
  const double stride = std::max(1.0, step * sampleRate);
  std::vector<Point> rows;
  for (Index i = 0; nearestWhole(i * stride) < std::ssize(envelope); ++i) {
    rows.push_back({std::rint(i * stride) / sampleRate, envelope[nearestWhole(i * stride)]});
  }
  return csvOf(rows, start);
}

Recording readLender(const Path& path) {
  Recording recording = analyseRecording(readSound(path, kBothChannels).signal);
  if (peakOf(recording.signal.samples) == 0) {
    throw FileError(path, "it is silent, so it has no curve to lend");
  }
  return recording;
}

Note withAmplitudeOf(Note taker, const Note& giver) {
  taker.amplitude = giver.amplitude;
  taker.lowerAmplitude = giver.lowerAmplitude;
  return taker;
}

}  // namespace wavematch
