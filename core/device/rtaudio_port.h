#pragma once

#include <RtAudio.h>

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace wavematch {

struct AudioDevice {
  RtAudio::Api api = RtAudio::UNSPECIFIED;
  unsigned id = 0;
  std::string name;  ///< With its sound system's.
  RtAudio::DeviceInfo info;
};

/// One RtAudio object behind one interface for versions 5 and 6. Failures throw AudioError.
class RtAudioPort {
 public:
  /// What the device hands the audio thread.
  struct Block {
    std::span<float> output;
    std::span<const float> input;
    bool inputLost = false;  ///< Some came before this block that was not handed over.
  };
  using Process = std::function<void(const Block&)>;

  explicit RtAudioPort(RtAudio::Api api);
  RtAudioPort(const RtAudioPort&) = delete;
  RtAudioPort& operator=(const RtAudioPort&) = delete;
  ~RtAudioPort();

  /// The sound systems to try, the best first.
  static std::vector<RtAudio::Api> apis();

  std::vector<AudioDevice> devices();

  /// Opens a stream of interleaved floats with a short buffer. One of the two may be null. Once this object
  /// is gone, `process` is not running and will not be called.
  void open(RtAudio::StreamParameters* output, RtAudio::StreamParameters* input, int sampleRate,
            Process process);
  void start();

  /// For the control thread. A stream closes itself, with no error, when JACK dies.
  bool lost() const { return failed() || !audio_->isStreamOpen(); }

 private:
  struct Link;

  static int onBlock(void* output, void* input, unsigned frames, double time, RtAudioStreamStatus status,
                     void* user);
  bool failed() const;

  RtAudio::Api api_;
  std::unique_ptr<RtAudio> audio_;
  std::atomic<int>* state_ = nullptr;
  Process process_;
  Link* link_ = nullptr;
};

}  // namespace wavematch
