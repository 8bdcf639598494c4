#include "core/analysis/notes/note_finder.h"

#include <mutex>
#include <utility>

#include "core/analysis/hum.h"
#include "core/analysis/notes/level_breaks.h"
#include "core/analysis/notes/rumble.h"
#include "core/analysis/notes/slurs.h"
#include "core/analysis/pitch/pitch_finder.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestNote = 0.06;
constexpr Hertz kRumble = 40;  // A faint sound that is lower, or brief, is the room or a key coming back.
constexpr Seconds kBriefNote = 0.2;
constexpr double kFaintNote = 0.1;  // Of the loudest.
constexpr double kDeepTail = 0.02;
constexpr double kUncancelledMean = 0.6;  // Unrelated channels leave 0.7 of their level.

std::vector<std::optional<Hertz>> pitchesOf(const std::vector<Stretch>& stretches, const Signal& signal) {
  std::vector<std::optional<Hertz>> pitches(stretches.size());
  // Hum is told by its lasting, so it must go before the sound is cut up. In a faint tail it would pass for
  // a new pitch.
  Signal audible = withoutInfrasound(signal);
  removeHum(audible);
  forEachInParallel(std::ssize(stretches), [&](Index i) {
    if (stretches[i].times.length() >= 2 * kShortestNote) {
      pitches[i] = findRoughPitch(withoutInfrasound(excerpt(audible, stretches[i].times)));
    }
  });
  return pitches;
}

/// A dip parts two stretches only if new partials follow it and the pitch moves. An octave may be a mistake
/// in a faint tail.
std::vector<TimeRange> joined(std::vector<Stretch> stretches, const Signal& signal) {
  std::vector<bool> renewed(stretches.size());
  for (std::size_t i = 1; i < stretches.size(); ++i) {
    throwIfCancelled();
    const Seconds start = stretches[i].times.start;
    const bool parts =
        (stretches[i].fresh || bringsNewPartials(signal, stretches[i - 1].times, stretches[i].times)) &&
        !onlySwellsAt(signal, start);
    renewed[i] = parts && !stretches[i].fresh && !glidesThrough(signal, start);
    stretches[i].fresh = parts && stretches[i].fresh;
  }
  const std::vector<std::optional<Hertz>> pitches = std::ranges::count(renewed, true) > 0
                                                        ? pitchesOf(stretches, signal)
                                                        : std::vector<std::optional<Hertz>>(stretches.size());
  std::vector<TimeRange> ranges;
  std::optional<Hertz> last;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const std::optional<Hertz> pitch = pitches[i];
    const bool moved =
        renewed[i] && last && pitch && 1200 * std::abs(wrapped(std::log2(*pitch / *last))) > kLeastInterval;
    if (stretches[i].fresh || moved) {
      ranges.push_back(stretches[i].times);
      last.reset();
    }
    ranges.back().end = stretches[i].times.end;
    last = last ? last : pitch;
  }
  return ranges;
}

/// In a soft note's tail, the swings of rumble would pass for further notes.
std::vector<TimeRange> joinedStretches(const Signal& signal) {
  std::vector<TimeRange> ranges = joined(stretchesOf(signal), signal);
  const std::optional<Signal> clean = ranges.size() > 1 ? withoutRumble(signal) : std::nullopt;
  return clean ? joined(stretchesOf(*clean), *clean) : ranges;
}

PitchClues cluesFor(const Signal& signal, TimeRange times, const PitchClues& clues) {
  return clues.from(std::llround(times.start * signal.sampleRate));
}

FoundNote noteOf(const Recording& recording, TimeRange times) {
  const Frames window = std::min<Frames>(recording.signal.frames(), recording.signal.sampleRate / 10);
  double loudness = 0;
  for (Frames first = 0; first + window <= recording.signal.frames(); first += window / 2 + 1) {
    loudness = std::max(loudness, rmsOf(std::span(recording.signal.samples).subspan(first, window)));
  }
  return {times, recording.pitch, loudness};
}

/// Keeps the analysis of the loudest note so far, which is most often the one that is wanted next.
class LoudestAnalysis {
 public:
  /// From any thread.
  void offer(const FoundNote& note, Recording recording) {
    const std::scoped_lock lock(mutex_);
    if (note.loudness > note_.loudness) {
      note_ = note;
      recording_ = std::move(recording);
    }
  }

  std::optional<Recording> takeIfOf(TimeRange times) {
    return times == note_.times ? std::optional(std::move(recording_)) : std::nullopt;
  }

 private:
  std::mutex mutex_;
  FoundNote note_;
  Recording recording_;
};

FoundNotes notesWithin(const Signal& signal, TimeRange range, const PitchClues& clues,
                       LoudestAnalysis& loudest) {
  FoundNotes found;
  std::vector<TimeRange> open{range};
  while (!open.empty()) {
    const TimeRange times = open.back();
    open.pop_back();
    Recording recording =
        analyseRecording(excerpt(signal, times), std::nullopt, cluesFor(signal, times, clues));
    const std::vector<Seconds> slurs = slursOf(recording);
    if (slurs.empty() && recording.pitched) {
      found.notes.push_back(noteOf(recording, times));
      loudest.offer(found.notes.back(), std::move(recording));
    } else if (slurs.empty()) {
      found.unpitched.push_back(times);
    }
    // The earliest goes on top, so that the notes come out in order.
    for (Index i = std::ssize(slurs); i >= 0 && !slurs.empty(); --i) {
      open.push_back({times.start + (i > 0 ? slurs[i - 1] : 0),
                      i < std::ssize(slurs) ? times.start + slurs[i] : times.end});
    }
  }
  return found;
}

/// Whether `next` is only `note` ringing on after a noise, such as that of a key coming back.
bool ringsOn(const Signal& signal, const FoundNote& note, const FoundNote& next) {
  const Seconds start = next.times.start;
  if (start - note.times.end >= kShortestNote || next.loudness >= kFaintNote * note.loudness) {
    return false;
  }
  // Far down in the tail, a string's own beating passes for a new partial. But it makes no rest.
  const bool rested =
      rmsOf(excerpt(signal, {start - kBriefNote, start}).samples) < kFaintNote * next.loudness;
  const bool beating = !rested && next.loudness < kDeepTail * note.loudness &&
                       std::abs(centsBetween(note.pitch, next.pitch)) < kLeastInterval;
  return beating || !bringsNewPartials(signal, {start - kBriefNote, start}, next.times,
                                       next.pitch / ratioOfCents(kLeastInterval));
}

void leaveOutSlightNotes(FoundNotes& found) {
  const double loudest = std::ranges::max(found.notes, {}, &FoundNote::loudness).loudness;
  std::erase_if(found.notes, [&](const FoundNote& note) {
    const bool slight =
        (note.pitch < kRumble || note.times.length() < kBriefNote) && note.loudness < kFaintNote * loudest;
    if (slight) {
      found.slight.push_back(note.times);
    }
    return slight;
  });
  std::ranges::sort(found.slight, {}, &TimeRange::start);
}

FoundNotes notesOfRanges(const Signal& signal, const std::vector<TimeRange>& ranges, const PitchClues& clues,
                         LoudestAnalysis& analysis) {
  std::vector<FoundNotes> each(ranges.size());
  forEachInParallel(std::ssize(ranges), [&](Index i) {
    if (ranges.size() == 1 || ranges[i].length() >= kShortestNote) {
      each[i] = notesWithin(signal, ranges[i], ranges.size() == 1 ? clues : PitchClues{clues.side}, analysis);
    } else {
      each[i].slight = {ranges[i]};
    }
  });
  FoundNotes found;
  for (const FoundNotes& some : each) {
    for (const FoundNote& note : some.notes) {
      if (!found.notes.empty() && ringsOn(signal, found.notes.back(), note)) {
        found.notes.back().times.end = note.times.end;
      } else {
        found.notes.push_back(note);
      }
    }
    std::ranges::copy(some.unpitched, std::back_inserter(found.unpitched));
    std::ranges::copy(some.slight, std::back_inserter(found.slight));
  }
  if (found.notes.size() > 1) {
    leaveOutSlightNotes(found);
  }
  return found;
}

}  // namespace

std::vector<FoundNote> findNotes(const Signal& signal) {
  return findNotes(signal, {}).notes;
}

FoundNotes findNotes(const Signal& signal, const PitchClues& clues) {
  LoudestAnalysis unused;
  return notesOfRanges(signal, joinedStretches(signal), clues, unused);
}

ChosenNote analyseLoudestNote(const Signal& signal, std::optional<Hertz> pitch) {
  return analyseLoudestNote(signal, pitch, {});
}

ChosenNote analyseLoudestNote(const Signal& signal, std::optional<Hertz> pitch, const PitchClues& clues) {
  const std::vector<TimeRange> ranges = joinedStretches(signal);
  ChosenNote chosen;
  // Most files hold one note, and are then analysed only once.
  if (ranges.size() <= 1) {
    chosen.recording = analyseRecording(signal, pitch, clues);
    if (slursOf(chosen.recording).empty()) {
      if (chosen.recording.pitched && !ranges.empty()) {
        chosen.notes = {noteOf(chosen.recording, ranges.front())};
      }
      return chosen;
    }
  }
  LoudestAnalysis loudest;
  chosen.notes = notesOfRanges(signal, ranges, clues, loudest).notes;
  if (chosen.notes.size() <= 1) {
    chosen.recording =
        analyseRecording(signal, pitch || chosen.notes.empty() ? pitch : chosen.notes.front().pitch, clues);
    if (const auto alone =
            pitch || chosen.notes.empty() ? std::nullopt : loudest.takeIfOf(chosen.notes.front().times)) {
      chosen.recording.otherPitches = alone->otherPitches;
    }
    return chosen;
  }
  const auto rank = [&](const FoundNote& note) {
    return std::pair(pitch && std::abs(centsBetween(*pitch, note.pitch)) < 50, note.loudness);
  };
  chosen.index = std::ranges::max_element(chosen.notes, {}, rank) - chosen.notes.begin();
  const TimeRange times = chosen.notes[chosen.index].times;
  chosen.firstFrame = std::llround(times.start * signal.sampleRate);
  std::optional<Recording> known = pitch ? std::nullopt : loudest.takeIfOf(times);
  chosen.recording =
      known ? std::move(*known)
            : analyseRecording(excerpt(signal, times), pitch, cluesFor(signal, times, {clues.side}));
  return chosen;
}

std::optional<ChosenNote> analyseLoneNote(const Sound& sound, std::optional<Hertz> pitch,
                                          const PitchClues& clues) {
  const Side louder = louderSideOf(sound);
  std::vector<TimeRange> ranges = joinedStretches(sound.on(louder));
  if (ranges.size() > 1) {
    // In a hall one channel may dip by chance, where the mean does not.
    const Signal mean = meanOfChannels(sound);
    ranges = rmsOf(mean.samples) >= kUncancelledMean * rmsOfSound(sound) ? joinedStretches(mean) : ranges;
  }
  if (ranges.size() > 1) {
    return std::nullopt;
  }
  auto [side, lead, other] = analyseLeadOf(sound, pitch, clues);
  if (!slursOf(lead).empty()) {
    // A hall can put a step into one channel's pitch. A true slur is in both.
    other = reanalysed(other, lead.pitch);
    if (rmsOf(other.signal.samples) < kFaintNote * rmsOf(lead.signal.samples) || !slursOf(other).empty()) {
      return std::nullopt;
    }
    other.otherPitches = lead.otherPitches;
    std::swap(lead, other);
    side = otherSide(side);
  }
  ChosenNote chosen;
  chosen.recording = joinedRecordings(std::move(lead), side, std::move(other));
  if (chosen.recording.pitched && !ranges.empty()) {
    chosen.notes = {noteOf(recordedOn(chosen.recording, louder), ranges.front())};
  }
  return chosen;
}

}  // namespace wavematch
