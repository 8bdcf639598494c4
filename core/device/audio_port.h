#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace wavematch {

enum class Direction : std::uint8_t { Output, Input };

/// PipeWire serves as PulseAudio.
enum class SoundSystem : std::uint8_t { Pulse, Jack, Alsa, Wasapi };

enum class Reach : std::uint8_t {
  AnySystem,
  ServersOnly,  ///< A server that is starting again must find its card free.
};

/// An output or an input.
struct AudioDevice {
  /// What it is good for when the user has chosen nothing.
  enum class Standing : std::uint8_t {
    Default,
    LastResort,  ///< The silent output of a server that has no card yet; or ALSA's default, which may lock a
                 ///< card.
    OnlyByName,
  };

  SoundSystem system = SoundSystem::Pulse;
  Direction direction = Direction::Output;
  std::string name;       ///< For the user, with its sound system's.
  std::string address{};  ///< The system's own name for it; empty for whatever is the default at the time.
  Standing standing = Standing::OnlyByName;
  unsigned channels = 0;
  int ownRate = 0;
  std::vector<unsigned> rates{};
};

/// A running stream of interleaved floats with a short buffer. Once it is gone, its `Process` is not running
/// and will not be called. Its functions belong to the control thread.
class AudioPort {
 public:
  /// What the device hands the audio thread.
  struct Block {
    std::span<float> output;
    std::span<const float> input;
    bool inputLost = false;  ///< Some came before this block that was not handed over.
  };
  using Process = std::function<void(const Block&)>;

  struct Format {
    unsigned channels = 0;  ///< The device's first ones.
    int sampleRate = 0;
  };

  AudioPort() = default;
  AudioPort(const AudioPort&) = delete;
  AudioPort& operator=(const AudioPort&) = delete;
  virtual ~AudioPort() = default;

  /// Whether the device or its server has gone, or has changed so that only a new stream will work.
  virtual bool lost() const = 0;
  /// The device that it is on now: a server may move it.
  virtual std::string deviceName() = 0;

 protected:
  static constexpr unsigned kBufferFrames = 256;
  static constexpr unsigned kBuffers = 4;
};

}  // namespace wavematch
