#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace wavematch {

enum class Direction : std::uint8_t { Output, Input };

/// In the order in which they are tried. PipeWire serves as PulseAudio.
enum class SoundSystem : std::uint8_t { Pulse, Jack, Alsa };

/// An output or an input.
struct AudioDevice {
  /// What it is good for when the user has chosen nothing.
  enum class Standing : std::uint8_t {
    Default,
    LastResort,  ///< The silent output that a server makes up when it has no card.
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

  enum class Health : std::uint8_t {
    Running,
    Outdated,  ///< The server has changed its settings. A new stream will work.
    Lost,
  };

  AudioPort() = default;
  AudioPort(const AudioPort&) = delete;
  AudioPort& operator=(const AudioPort&) = delete;
  virtual ~AudioPort() = default;

  virtual Health health() const = 0;
  /// The device that it is on now: a server may move it.
  virtual std::string deviceName() = 0;

 protected:
  static constexpr unsigned kBufferFrames = 256;
  static constexpr unsigned kBuffers = 4;
};

}  // namespace wavematch
