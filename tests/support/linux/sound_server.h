#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>

#include "core/dsp/sound.h"
#include "tests/support/places.h"

namespace wavematch::test {

/// A program that this test started. It ends with this object, or with the test's process.
class ChildProcess {
 public:
  ChildProcess(const std::vector<std::string>& command, const Path& output);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Returns whether it ended with success.
  bool wait();
  void send(int signal) const;

 private:
  pid_t id_;
};

/// Polls until `condition` holds. Returns false if that takes too long.
bool waitUntil(const std::function<bool()>& condition, Seconds patience = 20);

/// Points this process at sound servers that only it starts, so that no test reaches real speakers.
void isolateFromSoundServers(const Path& folder);

/// The runs of zeros inside a captured sound: a server pads a late buffer with them.
Index dropoutsIn(std::span<const float> samples);
/// The first of a few takes that has no dropout, or else the last. A busy machine may spoil some, but a fault
/// of ours spoils all.
std::vector<float> cleanestTake(const std::function<std::vector<float>()>& take);

/// What a command prints. Throws if it fails.
std::string outputOf(const std::vector<std::string>& command);

/// Listens to a sink of the PulseAudio or PipeWire server that the environment names.
class SinkCapture {
 public:
  SinkCapture(const std::string& sink, int sampleRate, Seconds latency = 0.02);

  /// One channel of all that has been played from frame `first` on, and the silence around it.
  std::vector<float> captured(Frames first = 0, Side side = Side::Left) const;
  Frames capturedFrames() const;
  /// Waits until this much more has been captured.
  void listenFor(Seconds duration) const;
  void stop() { recorder_.reset(); }

 private:
  int sampleRate_;
  ScratchFolder folder_;
  std::optional<ChildProcess> recorder_;
};

/// A private PulseAudio server with a null sink, whose sound is captured bit for bit.
class PulseServer {
 public:
  explicit PulseServer(int sampleRate = 44100, Seconds captureLatency = 0.02);

  std::vector<float> captured(Frames first = 0, Side side = Side::Left) const {
    return capture_->captured(first, side);
  }
  Frames capturedFrames() const { return capture_->capturedFrames(); }
  void listenFor(Seconds duration) const { capture_->listenFor(duration); }
  const ChildProcess& process() const { return *server_; }
  void kill();

 private:
  ScratchFolder folder_;
  std::optional<ChildProcess> server_;
  std::optional<SinkCapture> capture_;
};

/// A private JACK server on the dummy driver. `beside` leaves this process its other private server.
class JackServer {
 public:
  explicit JackServer(int sampleRate = 48000, bool beside = false);

  const ScratchFolder& folder() const { return folder_; }
  void kill() { server_.reset(); }

 private:
  ScratchFolder folder_;
  std::optional<ChildProcess> server_;
};

}  // namespace wavematch::test
