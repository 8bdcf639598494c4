#pragma once

#include "core/device/output_stream.h"
#include "core/dsp/sound.h"

namespace wavematch {

std::vector<std::string> inputDeviceNames();

/// Listens to one or two channels of an input device, and keeps what it hears between `start` and `stop`.
/// All calls belong to one thread.
class Recorder {
 public:
  /// For `channel`: the first two, if the device has two.
  static constexpr int kStereo = 0;

  /// The named device or, if the name is empty or that fails, the default one. `channel` counts from 1.
  /// Throws AudioError.
  explicit Recorder(const std::string& deviceName, int channel = 1);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder();

  /// On the default device, this changes with the desktop's choice.
  std::string deviceName() const;
  int channels() const;
  /// Whether the device or its server has gone away.
  bool lost() const;

  /// Takes in what has arrived, and returns its peak. Call it at least every few seconds.
  float poll();
  void start();
  Sound stop();
  bool recording() const { return recording_; }
  /// As far as it has been polled.
  const Sound& take() const { return take_; }
  Seconds duration() const { return take_.duration(); }
  /// Whether samples were lost since `start`.
  bool overran() const;

 private:
  class Device;

  std::unique_ptr<Device> device_;
  Sound take_;
  bool recording_ = false;
};

}  // namespace wavematch
