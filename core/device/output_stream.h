#pragma once

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/device/audio_port.h"

namespace wavematch {

/// Why there is no sound, in words for the user.
class AudioError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A sound server is there, but does not answer.
class ServerHangs : public AudioError {
 public:
  ServerHangs() : AudioError("the sound server does not answer") {}
};

/// The names of the devices that can play, such as "PulseAudio: Built-in Audio".
std::vector<std::string> outputDeviceNames();

/// An open sound device. It is silent until `start`.
class OutputStream {
 public:
  /// Called on the audio thread to fill a block. A device of one channel gets their mean.
  using Fill = std::function<void(std::span<float> left, std::span<float> right)>;

  /// Opens the named device or, if the name is empty or that fails, the default one: at `wantedRate` if
  /// it can run at that, else at its own. Throws AudioError.
  OutputStream(const std::string& deviceName, int wantedRate, Reach reach = Reach::AnySystem);
  OutputStream(const OutputStream&) = delete;
  OutputStream& operator=(const OutputStream&) = delete;
  ~OutputStream();

  void start(Fill fill);

  int sampleRate() const;
  /// On the default device, this changes with the desktop's choice.
  std::string deviceName() const;
  bool lost() const;

 private:
  class Device;
  std::unique_ptr<Device> device_;
};

}  // namespace wavematch
