#pragma once

#include <functional>

#include "core/analysis/notes/note_finder.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/progress.h"
#include "core/io/audio/sample_mix.h"
#include "core/io/project/project.h"

/// From a file to a note that can be matched. Each function throws FileError or Cancelled.
namespace wavematch {

/// The whole file that a recording is, or is an excerpt of.
struct Take {
  Path path;
  Channel channel{};  ///< The one that was read.
  int channels = 1;
  int sampleRate = 44100;
  Frames frames = 0;
  std::vector<std::string> warnings{};
  std::vector<FoundNote> notes{};
  PeakedSamples wave{};                ///< Empty if the recording is all of it, or nobody asked for it.
  FileClues clues{};                   ///< Its side is kept only beside the wave.
  std::vector<TimeRange> unpitched{};  ///< What `readTake` left out of the notes, as in `FoundNotes`.
  std::vector<TimeRange> slight{};
  /// In stereo the wave is the louder channel, which is this one, and the clues' side is the other.
  Side waveSide = Side::Left;
};

/// A note beside its recording.
struct OpenNote {
  Note note;
  std::shared_ptr<const Recording> recording{};  ///< Null if there is none, or it was not found.
  std::optional<RecordingLink> link{};
  std::shared_ptr<const Take> take{};  ///< Null without a recording.
};

struct Opened {
  OpenNote open;
  std::vector<std::string> warnings{};  ///< Each names its file.
  std::optional<FoundNote> loudest{};   ///< If it was picked from among the take's notes.
  std::optional<Sound> withHum{};       ///< The excerpt as it was read, if the recording has lost its hum.
  std::string recordingProblem{};       ///< Why a project's recording is absent.
};

struct OpeningOptions {
  Channel channel{};
  std::optional<TimeRange> times{};  ///< By default the file's only or loudest note.
  std::optional<Hertz> pitch{};      ///< By default it is found.
  bool pitchNamesKey = false;        ///< If so, the note keeps its own tuning within a semitone of `pitch`.
  Harmonics cycle{};                 ///< By default the recording's steadiest period.
  bool keepsTake = true;             ///< The rest of the file and its notes, for picking another.
  bool monoIfAlike = false;  ///< Channels that are the same are read as one, although both were asked for.
  std::vector<SampleVoice> mix{};  ///< If there are any, their sum is read in place of the file.
};

/// A new note from a recording.
Opened openRecording(const Path& path, const OpeningOptions& options, Progress& progress);

/// The same. If `betterPitch` gives a pitch for what was heard, the note is opened anew with that as the
/// pitch that names its key. The file is still read only once.
Opened openRecordingAndHearAgain(const Path& path, const OpeningOptions& options,
                                 const std::function<std::optional<Hertz>(const Recording&)>& betterPitch,
                                 Progress& progress);

/// A file with its wave, and the notes within `options.times`.
std::shared_ptr<const Take> readTake(const Path& path, const OpeningOptions& options, Progress& progress);
/// A new note from `options.times` of a take. The file is read again only if the take has no wave.
Opened openExcerpt(const std::shared_ptr<const Take>& take, const OpeningOptions& options,
                   Progress& progress);

/// A project opens even if its recording does not.
Opened openProject(const Path& path, Progress& progress);
/// The same for one that has been read. Its note has a length.
Opened openedProject(const Project& project, Progress& progress);
/// The note beside the recording at `path`, with its points as they are.
Opened withRecordingAt(OpenNote open, const Path& path, Channel channel, Progress& progress);

/// The note for another choice of its recording's channels. A mono note gets the same sound in two; a stereo
/// one keeps the channel that is chosen, or is folded. Without its recording, only the link changes with it.
Opened withChannelChosen(OpenNote open, Channel channel, Progress& progress);

struct KeyedPitch {
  int key = 69;
  Hertz pitch = 440;
};

/// The key that the user named by its pitch, and the pitch that was `heard` if it lies within a semitone of
/// that.
KeyedPitch keyedPitchOf(Hertz named, Hertz heard);

/// Where the note lies in its recording's file.
TimeRange timesInTake(const OpenNote& open);

/// A loop of that file on the note's clock. It is empty unless it lies within the note.
TimeRange loopWithin(const OpenNote& open, TimeRange inTake);

/// Throws FileError if a pitch is given that the file's sample rate cannot hold.
void requireUsablePitch(const Path& path, std::optional<Hertz> pitch, int sampleRate);

}  // namespace wavematch
