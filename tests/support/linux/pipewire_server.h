#pragma once

#include "tests/support/linux/sound_server.h"

namespace wavematch::test {

/// A private PipeWire with its PulseAudio service. It sees no real card, only a laptop's made-up one: the
/// sinks `hdmi`, `speaker` and `headphones`, and the sources `line`, `microphone` and `headset`. Those in the
/// middle are the defaults, so that neither the first nor the last is right by chance.
class PipeWireServer {
 public:
  static constexpr int kSampleRate = 48000;

  PipeWireServer();

  /// One that belongs to no card. `properties` are as pw-cli takes them.
  static void addSink(const std::string& name, const std::string& properties = {});
  static void remove(const std::string& name);
  /// Sends what a sink plays to a source.
  static void patch(const std::string& sink, const std::string& source);
  /// `kind` is "sink" or "source".
  static void makeDefault(const std::string& kind, const std::string& name);
  /// Ends the PulseAudio service, and leaves PipeWire itself.
  void killPulseService() { pulse_.reset(); }

 private:
  ScratchFolder folder_;
  std::optional<ChildProcess> bus_;
  std::optional<ChildProcess> core_;
  std::optional<ChildProcess> manager_;
  std::optional<ChildProcess> pulse_;
};

}  // namespace wavematch::test
