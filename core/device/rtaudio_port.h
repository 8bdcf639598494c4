#pragma once

#include <RtAudio.h>

#include <atomic>
#include <memory>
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
  explicit RtAudioPort(RtAudio::Api api);
  RtAudioPort(const RtAudioPort&) = delete;
  RtAudioPort& operator=(const RtAudioPort&) = delete;
  ~RtAudioPort();

  /// The sound systems to try, the best first.
  static std::vector<RtAudio::Api> apis();

  std::vector<AudioDevice> devices();

  /// Opens a stream of interleaved floats with a short buffer. One of the two may be null.
  void open(RtAudio::StreamParameters* output, RtAudio::StreamParameters* input, int sampleRate,
            RtAudioCallback callback, void* user);
  void start();

  /// For the audio callback, which must return 2 once this is true: after its server dies, RtAudio
  /// would otherwise call it in a tight loop for ever.
  bool failed() const;
  /// For the control thread. A stream closes itself, with no error, when JACK dies.
  bool lost() const { return failed() || !audio_->isStreamOpen(); }

 private:
  RtAudio::Api api_;
  std::unique_ptr<RtAudio> audio_;
  std::atomic<int>* state_ = nullptr;
};

}  // namespace wavematch
