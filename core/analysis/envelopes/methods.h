#pragma once

#include <cstdint>

#include "core/analysis/envelopes/envelope.h"
#include "core/analysis/pitch/pitch_course.h"

/// Twelve ways of tracing a note's rise and fall, each in a file of its own. Each takes time about
/// linear in the length of the signal, which must not be empty. catalogue.h gives them their names and
/// default settings.
namespace wavematch {

enum class Kernel : std::uint8_t { Box, Triangle, Bell };

/// The rectified wave under a centred kernel of `cycles` periods, scaled to the wave's peak (La Pine 2018).
Envelope pitchEnvelope(const Signal& signal, Hertz pitch, Kernel kernel, double cycles);
/// The same, with a kernel whose length follows the pitch.
Envelope pitchEnvelope(const Signal& signal, const PitchCourse& course, Kernel kernel, double cycles);

/// Straight lines that rest on the wave, each looking `reach` ahead (La Pine 2018).
Envelope lineEnvelope(const Signal& signal, Seconds reach);
/// The vertices of one pass, from `start` to the last sample.
std::vector<Frames> lineVertices(std::span<const float> samples, Frames start, Frames reach);

/// An exponential rise to the peak and an exponential fall from it, fitted to the maxima that stand
/// out in a window of `window` of them (La Pine 2018).
Envelope exponentialEnvelope(const Signal& signal, Hertz pitch, Index window);

enum class AdsrShape : std::uint8_t { Automatic, Straight, Exponential };

/// A synthesiser's delay, attack, decay, sustain and release, fitted together by least squares.
Envelope adsrEnvelope(const Signal& signal, Hertz pitch, AdsrShape shape);

/// The rectified wave through one pole, with a time constant for rising and one for falling.
Envelope followerEnvelope(const Signal& signal, Seconds attack, Seconds release);

/// The rectified wave through a zero-phase Butterworth low-pass, scaled to give a sine its own level.
Envelope lowpassEnvelope(const Signal& signal, Hertz cutoff);

Envelope rmsEnvelope(const Signal& signal, Seconds window);

/// The magnitude of the analytic signal, averaged over `smoothing` if that is not zero.
Envelope hilbertEnvelope(const Signal& signal, Seconds smoothing);

/// Linear prediction on the wave's cosine transform, with a pole for each `spacing` (Athineos and Ellis
/// 2003).
Envelope fdlpEnvelope(const Signal& signal, Seconds spacing);

/// A low-passed curve, raised again and again until it covers the peaks to within `tolerance` of the
/// largest (Caetano and Rodet 2011).
Envelope trueEnvelope(const Signal& signal, Hertz cutoff, double tolerance);

/// A cubic spline through the largest maximum of each `step` (Meng et al. 2013).
Envelope empiricalEnvelope(const Signal& signal, Seconds step);

/// The most probable slow modulator of a Gaussian carrier, whose logarithm varies over about `scale`
/// (Turner and Sahani 2007).
Envelope probabilisticEnvelope(const Signal& signal, Hertz pitch, Seconds scale);

}  // namespace wavematch
