#include "core/analysis/note_finder.h"

#include <mutex>
#include <utility>

#include "core/analysis/hum.h"
#include "core/analysis/level_breaks.h"
#include "core/analysis/pitch_finder.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/smoothing.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestNote = 0.06;
constexpr Cents kLeastInterval = 75;
constexpr Hertz kRumble = 40;      // A faint sound that is lower, or brief, is the room or a key coming back.
constexpr Seconds kPlateau = 0.2;  // A period of vibrato.
constexpr Seconds kSlur = 0.025;   // To each side of a step.

/// A dip parts two stretches only if the pitch moves. An octave may be a mistake in a faint tail.
std::vector<TimeRange> joinedStretches(const Signal& signal) {
  const std::vector<Stretch> stretches = stretchesOf(signal);
  std::vector<std::optional<Hertz>> pitches(stretches.size());
  // Hum is told by its lasting, so it must go before the sound is cut up. In a faint tail it would pass for
  // a new pitch.
  Signal audible = stretches.size() > 1 ? withoutInfrasound(signal) : Signal();
  removeHum(audible);
  forEachInParallel(stretches.size() > 1 ? std::ssize(stretches) : 0, [&](Index i) {
    if (stretches[i].times.length() >= 2 * kShortestNote) {
      pitches[i] = findRoughPitch(withoutInfrasound(excerpt(audible, stretches[i].times)));
    }
  });
  std::vector<TimeRange> ranges;
  std::optional<Hertz> last;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const std::optional<Hertz> pitch = pitches[i];
    const bool moved = last && pitch && 1200 * std::abs(wrapped(std::log2(*pitch / *last))) > kLeastInterval;
    if (stretches[i].fresh || moved) {
      ranges.push_back(stretches[i].times);
      last.reset();
    }
    ranges.back().end = stretches[i].times.end;
    last = last ? last : pitch;
  }
  return ranges;
}

/// Where the pitch steps from one plateau to another while the sound goes on.
std::vector<Seconds> slursOf(const PitchCourse& course) {
  const Index plateau = std::lrint(kPlateau / course.step);
  const Index slur = std::lrint(kSlur / course.step);
  const double quiet = 0.05 * std::ranges::max(course.levels);
  std::vector<float> cents(course.size());
  std::vector<float> doubtful(course.size());
  for (Index i = 0; i < course.size(); ++i) {
    cents[i] = static_cast<float>(centsBetween(course.pitches.front(), course.pitches[i]));
    doubtful[i] = course.isClear(i) && course.levels[i] > quiet ? 0 : 1;
  }
  const RunningSum sums(cents, std::identity());
  const RunningSum squares(cents, square);
  const RunningSum doubts(doubtful, std::identity());
  const auto meanOf = [&](const RunningSum& sum, Index first) {
    return sum.between(first - 0.5, first + plateau - 0.5) / plateau;
  };
  const auto varianceOf = [&](Index first) { return meanOf(squares, first) - square(meanOf(sums, first)); };

  std::vector<Seconds> slurs;
  Seconds runStart = -1;
  Seconds runEnd = -1;
  for (Index i = plateau + slur; i + slur + plateau <= course.size(); ++i) {
    const Index before = i - slur - plateau;
    const Cents interval = std::abs(meanOf(sums, i + slur) - meanOf(sums, before));
    if (interval > kLeastInterval &&
        std::max(varianceOf(before), varianceOf(i + slur)) < square(0.18 * interval) &&
        meanOf(doubts, before) + meanOf(doubts, i + slur) < 0.1) {
      if (slurs.empty() || i * course.step > runEnd + kPlateau / 2) {
        runStart = i * course.step;
        slurs.emplace_back();
      }
      runEnd = i * course.step;
      slurs.back() = (runStart + runEnd) / 2;
    }
  }
  return slurs;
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

std::vector<FoundNote> notesWithin(const Signal& signal, TimeRange range, LoudestAnalysis& loudest) {
  std::vector<FoundNote> notes;
  std::vector<TimeRange> open{range};
  while (!open.empty()) {
    const TimeRange times = open.back();
    open.pop_back();
    Recording recording = analyseRecording(excerpt(signal, times));
    const std::vector<Seconds> slurs = slursOf(recording.course);
    if (slurs.empty() && recording.pitched) {
      notes.push_back(noteOf(recording, times));
      loudest.offer(notes.back(), std::move(recording));
    }
    // The earliest goes on top, so that the notes come out in order.
    for (Index i = std::ssize(slurs); i >= 0 && !slurs.empty(); --i) {
      open.push_back({times.start + (i > 0 ? slurs[i - 1] : 0),
                      i < std::ssize(slurs) ? times.start + slurs[i] : times.end});
    }
  }
  return notes;
}

std::vector<FoundNote> notesOfRanges(const Signal& signal, const std::vector<TimeRange>& ranges,
                                     LoudestAnalysis& analysis) {
  std::vector<std::vector<FoundNote>> found(ranges.size());
  forEachInParallel(std::ssize(ranges), [&](Index i) {
    if (ranges.size() == 1 || ranges[i].length() >= kShortestNote) {
      found[i] = notesWithin(signal, ranges[i], analysis);
    }
  });
  std::vector<FoundNote> notes;
  for (const std::vector<FoundNote>& some : found) {
    notes.insert(notes.end(), some.begin(), some.end());
  }
  if (notes.size() > 1) {
    const double loudest = std::ranges::max(notes, {}, &FoundNote::loudness).loudness;
    std::erase_if(notes, [loudest](const FoundNote& note) {
      return (note.pitch < kRumble || note.times.length() < kPlateau) && note.loudness < 0.1 * loudest;
    });
  }
  return notes;
}

}  // namespace

std::vector<FoundNote> findNotes(const Signal& signal) {
  LoudestAnalysis unused;
  return notesOfRanges(signal, joinedStretches(signal), unused);
}

ChosenNote analyseLoudestNote(const Signal& signal, std::optional<Hertz> pitch) {
  const std::vector<TimeRange> ranges = joinedStretches(signal);
  ChosenNote chosen;
  // Most files hold one note, and are then analysed only once.
  if (ranges.size() <= 1) {
    chosen.recording = analyseRecording(signal, pitch);
    if (slursOf(chosen.recording.course).empty()) {
      if (chosen.recording.pitched && !ranges.empty()) {
        chosen.notes = {noteOf(chosen.recording, ranges.front())};
      }
      return chosen;
    }
  }
  LoudestAnalysis loudest;
  chosen.notes = notesOfRanges(signal, ranges, loudest);
  if (chosen.notes.size() <= 1) {
    chosen.recording =
        analyseRecording(signal, pitch || chosen.notes.empty() ? pitch : chosen.notes.front().pitch);
    return chosen;
  }
  const auto rank = [&](const FoundNote& note) {
    return std::pair(pitch && std::abs(centsBetween(*pitch, note.pitch)) < 50, note.loudness);
  };
  chosen.index = std::ranges::max_element(chosen.notes, {}, rank) - chosen.notes.begin();
  const TimeRange times = chosen.notes[chosen.index].times;
  chosen.firstFrame = std::llround(times.start * signal.sampleRate);
  std::optional<Recording> known = pitch ? std::nullopt : loudest.takeIfOf(times);
  chosen.recording = known ? std::move(*known) : analyseRecording(excerpt(signal, times), pitch);
  return chosen;
}

}  // namespace wavematch
