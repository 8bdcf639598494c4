#pragma once

#include <chrono>

#include "core/device/output_stream.h"
#include "core/play/live_performer.h"
#include "core/play/mixer.h"

namespace wavematch {

/// Plays a note, its recording or their difference on a sound device, straight from the model.
///
/// All calls belong to one thread. Each change is heard within about a buffer, cross-faded. With no
/// device everything may still be called: `play` then fails, and `problem` says why.
class Player {
 public:
  /// Lets go of the present device; the next `connect` or `play` opens this one. Empty is the default.
  void chooseDevice(std::string name);
  /// Opens the device if it is not open. Returns whether it now is.
  bool connect();
  /// The open device, or empty.
  std::string deviceName() const;
  /// Why no device is open, or empty.
  const std::string& problem() const { return problem_; }

  /// The synthetic sound. It sets the length of what is played.
  void setNote(const Note& note);
  /// May be empty. Unless it is at `sampleRate`, whatever needs it is silent: converting is slow, and is left
  /// to the caller.
  void setRecording(SharedSound recording);
  void setSource(Source source);
  void setLooping(bool looping);
  /// The stretch to play; an empty one means the whole note.
  void setRange(TimeRange range);

  /// Plays from `time`, or from the start of the range if that lies outside it. Returns whether it does.
  bool play(Seconds time = 0);
  void stop();
  /// Plays any sound from `time` instead of the note, until the next `play`. The device must be open, and
  /// the sound at its rate.
  void playClip(SharedSound clip, Seconds time, bool looping);
  bool playingClip() const { return playing() && clip_.has_value(); }

  /// It sounds beside all else. Its instrument must be at `sampleRate`, and is forgotten when that changes.
  LivePerformer& performer() { return performer_; }
  /// The open device's, or 0.
  int sampleRate() const { return stream_ ? stream_->sampleRate() : 0; }

  /// Notices that the sound has ended or the device has gone, and then looks for another until it finds one.
  /// Call it some dozens of times a second.
  void poll();
  bool playing() const { return plan_.playing; }
  Seconds position() const;

 private:
  bool open(Reach reach);
  /// Goes on where it was, on a new stream.
  void reopen();
  void disconnect();
  void cue(Seconds time);
  void submit();

  std::string wantedDevice_;
  std::string problem_;
  Note note_;
  TimeRange range_;
  PlaybackPlan plan_;
  std::optional<PlaybackPlan> clip_;
  LivePerformer performer_;
  int askedRate_ = 0;
  std::optional<std::chrono::steady_clock::time_point> nextTry_;
  std::unique_ptr<Mixer> mixer_;
  std::unique_ptr<OutputStream> stream_;  // After the mixer, which its thread uses.
};

}  // namespace wavematch
