#pragma once

#include "core/device/output_stream.h"
#include "core/dsp/signal.h"

namespace wavematch {

std::vector<std::string> inputDeviceNames();

/// Listens to one channel of an input device, and keeps what it hears between `start` and `stop`.
/// All calls belong to one thread.
class Recorder {
 public:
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
  Signal stop();
  bool recording() const { return recording_; }
  Seconds duration() const { return take_.duration(); }
  /// Whether samples were lost since `start`.
  bool overran() const;

 private:
  class Device;

  std::unique_ptr<Device> device_;
  Signal take_;
  bool recording_ = false;
};

}  // namespace wavematch
