#include "core/analysis/guides.h"

#include "core/analysis/stereo_recording.h"
#include "core/model/cycle_course.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

/// `time`, moved inward until `reach` to each side lies within the recording, if it can.
Seconds inward(const Signal& signal, Seconds time, Seconds reach) {
  reach = std::min(reach, signal.duration() / 2);
  return std::clamp(time, reach, signal.duration() - reach);
}

/// `sign` picks the samples: 1 the positive ones, −1 the negative ones, 0 all.
double windowedPower(std::span<const float> samples, std::span<const float> window, float sign) {
  double power = 0;
  for (Index i = 0; i < std::ssize(samples); ++i) {
    power += samples[i] * sign >= 0 ? window[i] * square(samples[i]) : 0;
  }
  return power;
}

}  // namespace

double gainOfRecording(const Recording& recording, const Note& note, CurveId curve, Seconds time) {
  const Signal& signal = recording.signal;
  const Hertz pitch = recording.course.pitchAt(time);
  const Seconds reach = std::max(2.0, std::round(0.008 * pitch)) / pitch;
  const Frames first = nearestWhole((inward(signal, time, reach) - reach) * signal.sampleRate);
  const std::vector<float> window = hannWindow(nearestWhole(2 * reach * signal.sampleRate));
  std::vector<float> recorded(window.size());
  std::vector<float> carrier(window.size());
  const float polarity = curve == CurveId::LowerAmplitude ? -1 : 1;
  const float sign = note.lowerAmplitude ? polarity : 0;
  double recordedPower = 0;
  double carrierPower = 0;
  for (const Side side : sidesOf(note)) {
    copyPadded(recordedOn(recording, side).signal.samples, first, recorded);
    Synth(channelOf(note, side), signal.sampleRate).renderCarrier(first, carrier);
    recordedPower += windowedPower(recorded, window, sign);
    carrierPower += windowedPower(carrier, window, sign);
  }
  return carrierPower > 0 ? std::min(kHighestGain, std::sqrt(recordedPower / carrierPower)) : 0;
}

Cycles nearestAlignedCycles(const Recording& recording, const Note& note, Cycles cycles, Seconds time) {
  const Hertz pitch = recording.course.pitchAt(time);
  const Seconds seen = inward(recording.signal, time, 1 / pitch);
  const Cycles place = bestShift(soundingCycleAt(note, seen), cycleAround(recording.signal, seen, pitch)) +
                       (time - seen) * pitch;
  return cycles + wrapped(place - cycles);
}

Seconds nearestAlignedTime(const Recording& recording, const Note& note, Cycles cycles, Seconds time) {
  for (int round = 0; round < 2; ++round) {
    time += (cycles - nearestAlignedCycles(recording, note, cycles, time)) / recording.course.pitchAt(time);
  }
  return time;
}

std::optional<Seconds> unslippedTime(const Recording& recording, const Note& note, Index index) {
  const Curve& curve = note.frequency;
  if (curve.size() < 2) {
    return std::nullopt;
  }
  const Point& point = curve[index];
  const bool fromBefore = index + 1 == curve.size() || (index > 0 && point.time - curve[index - 1].time <=
                                                                         curve[index + 1].time - point.time);
  const Point& neighbour = curve[fromBefore ? index - 1 : index + 1];
  const Curve elapsed = recording.course.cycles();
  const Cycles wanted = elapsed.valueAt(neighbour.time, recording.pitch) + point.value - neighbour.value;
  Seconds time = point.time;
  for (int round = 0; round < 3; ++round) {
    time += (wanted - elapsed.valueAt(time, recording.pitch)) / recording.course.pitchAt(time);
  }
  return nearestAlignedTime(recording, note, point.value, time);
}

Cycles unslippedCycles(const Recording& recording, const Note& note, Index index) {
  const Point& from = note.frequency[index - 1];
  const Seconds time = note.frequency[index].time;
  const Curve elapsed = recording.course.cycles();
  const Cycles between = elapsed.valueAt(time, recording.pitch) - elapsed.valueAt(from.time, recording.pitch);
  return nearestAlignedCycles(recording, note, from.value + between, time);
}

}  // namespace wavematch
