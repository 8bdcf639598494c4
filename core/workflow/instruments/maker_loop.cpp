#include "core/workflow/instruments/maker_loop.h"

#include "core/analysis/notes/stages.h"
#include "core/match/cycle/starting_note.h"
#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr Seconds kAroundLoop = 0.1;  // The curves are unsure this near to a cut.
constexpr Seconds kShortestPlayedLoop = 0.25;
constexpr Seconds kShortestPitchedSample = 0.2;

/// The recording has lost its infrasound, and so rings at both ends. Its file does not, if that holds just
/// it.
Sound unfilteredSoundOf(const OpenNote& open) {
  if (open.link && isOrdinaryFile(open.link->path)) {
    if (AudioChannels audio = readLinkedChannels(*open.link, open.note); audio.warnings.empty()) {
      return std::move(audio.sound);
    }
  }
  return recordedSoundOf(*open.recording);
}

Signal playedOn(Signal signal, Frames loopStart, Frames loopEnd, Frames frames) {
  signal.samples.resize(frames);
  for (Frames i = loopEnd; i < frames; ++i) {
    signal.samples[i] = signal.samples[i - (loopEnd - loopStart)];
  }
  return signal;
}

}  // namespace

Sustain sustainOfLoop(const OpenNote& open, TimeRange loopInFile, bool stated) {
  const TimeRange whole = timesInTake(open);
  if (loopInFile.empty() && open.take) {
    loopInFile = open.take->clues.loop;
  }
  if (loopInFile.empty() && stated) {
    loopInFile = whole;
  }
  // Players end a loop where its sample ends.
  const TimeRange loop =
      loopWithin(open, {std::max(loopInFile.start, whole.start), std::min(loopInFile.end, whole.end)});
  if (!stated || loop.empty() || !open.recording) {
    return {.loop = loop};
  }
  return {!diesAwayThrough(*open.recording, loop), loop};
}

OpenNote withLoopPlayedOn(OpenNote open, Sustain sustain) {
  open.note.sustain = sustain;
  const double rate = open.note.sampleRate;
  const Frames start = std::llround(sustain.loop.start * rate);
  const Frames end = std::min<Frames>(open.note.frames, std::llround(sustain.loop.end * rate));
  const Frames around = std::llround(kAroundLoop * rate);
  const bool cramped =
      start < around || (sustain.loop.length() < kShortestPlayedLoop && end + around > open.note.frames);
  if (sustain.held != true || start >= end || !cramped || !open.recording) {
    return open;
  }
  const Frames length = std::llround(std::ceil(kShortestPlayedLoop * rate / (end - start))) * (end - start);
  const Frames first = std::max(start, around);
  const Frames frames = first + length + around;
  if (frames > kLongestSound * rate) {
    return open;
  }
  const Sound sample = withEachChannel(unfilteredSoundOf(open),
                                       [end](const Signal& channel) { return excerpt(channel, 0, end); });
  const bool pitchKnown = open.note.pitched && open.note.duration() >= kShortestPitchedSample;
  open.recording = std::make_shared<const Recording>(analyseChannels(
      withEachChannel(sample, [&](const Signal& channel) { return playedOn(channel, start, end, frames); }),
      pitchKnown ? std::optional(open.note.cycle.frequency) : std::nullopt));
  open.note = startingNote(*open.recording);
  open.note.pitched = open.recording->pitched;
  open.note.sustain = {true, {first / rate, (first + length) / rate}};
  if (open.link) {
    open.link->frames = end;
    open.link->fingerprint = fingerprintOfSound(sample);
  }
  return open;
}

}  // namespace wavematch
