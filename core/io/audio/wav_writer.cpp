#include "core/io/audio/wav_writer.h"

#include <sndfile.h>

#include <memory>
#include <random>

namespace wavematch {
namespace {

/// What libsndfile writes into, so that the real file can be replaced in one step.
struct MemoryFile {
  std::string bytes;
  sf_count_t position = 0;

  static MemoryFile& of(void* self) { return *static_cast<MemoryFile*>(self); }

  static SF_VIRTUAL_IO callbacks() {
    return {
        .get_filelen = [](void* self) -> sf_count_t { return std::ssize(of(self).bytes); },
        .seek =
            [](sf_count_t offset, int whence, void* self) {
              MemoryFile& file = of(self);
              if (whence != SEEK_SET) {
                offset += whence == SEEK_CUR ? file.position : std::ssize(file.bytes);
              }
              return file.position = offset;
            },
        .read = [](void*, sf_count_t, void*) -> sf_count_t { return 0; },
        .write =
            [](const void* data, sf_count_t count, void* self) {
              MemoryFile& file = of(self);
              file.bytes.resize(std::max<sf_count_t>(std::ssize(file.bytes), file.position + count));
              std::copy_n(static_cast<const char*>(data), count, file.bytes.begin() + file.position);
              file.position += count;
              return count;
            },
        .tell = [](void* self) { return of(self).position; },
    };
  }
};

/// Whole steps of `bits`, in the top of 32 bits as libsndfile takes them.
std::vector<int> quantised(std::span<const float> samples, int bits) {
  const double fullScale = std::ldexp(1.0, bits - 1);
  const int shift = 1 << (32 - bits);
  std::minstd_rand random;
  const auto uniform = [&] { return static_cast<double>(random()) / std::minstd_rand::max(); };
  std::vector<int> steps(samples.size());
  std::ranges::transform(samples, steps.begin(), [&](float sample) {
    double dither = 0;
    if (bits == 16) {
      dither = uniform();
      dither -= uniform();
    }
    return static_cast<int>(
               nearestWhole(std::clamp(sample * fullScale + dither, -fullScale, fullScale - 1))) *
           shift;
  });
  return steps;
}

int subtypeOf(SampleFormat format) {
  if (format == SampleFormat::Float) {
    return SF_FORMAT_FLOAT;
  }
  return format == SampleFormat::Pcm16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24;
}

std::string wavOfFrames(std::span<const float> interleaved, int channels, int sampleRate,
                        SampleFormat format) {
  if (std::ssize(interleaved) > 1'000'000'000) {
    throw std::invalid_argument("the sound is too long for a WAV file at this rate");
  }
  MemoryFile memory;
  memory.bytes.reserve(4 * interleaved.size() + 256);
  SF_VIRTUAL_IO callbacks = MemoryFile::callbacks();
  SF_INFO info{};
  info.samplerate = sampleRate;
  info.channels = channels;
  info.format = SF_FORMAT_WAV | subtypeOf(format);
  std::unique_ptr<SNDFILE, decltype(&sf_close)> file(sf_open_virtual(&callbacks, SFM_WRITE, &info, &memory),
                                                     sf_close);
  if (!file) {
    throw std::invalid_argument(std::string("cannot write: ") + sf_strerror(nullptr));
  }
  sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);  // It would hold the time of day.
  const Frames written =
      format == SampleFormat::Float
          ? sf_write_float(file.get(), interleaved.data(), std::ssize(interleaved))
          : sf_write_int(file.get(), quantised(interleaved, format == SampleFormat::Pcm16 ? 16 : 24).data(),
                         std::ssize(interleaved));
  if (written != std::ssize(interleaved)) {
    throw std::invalid_argument(std::string("cannot write: ") + sf_strerror(file.get()));
  }
  file.reset();
  return std::move(memory.bytes);
}

template <typename Encode>
void writeEncoded(const Path& path, Encode encode) {
  try {
    writeFileAtomically(path, encode());
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

}  // namespace

bool soundWouldClip(const Sound& sound, SampleFormat format) {
  return format != SampleFormat::Float && peakOfSound(sound) > 1;
}

std::string wavOf(const Signal& signal, SampleFormat format) {
  return wavOfFrames(signal.samples, 1, signal.sampleRate, format);
}

std::string wavOfSound(const Sound& sound, SampleFormat format) {
  if (!sound.isStereo()) {
    return wavOf(sound.channels.front(), format);
  }
  std::vector<float> interleaved(2 * sound.frames());
  for (Frames i = 0; i < sound.frames(); ++i) {
    interleaved[2 * i] = sound.channels.front().samples[i];
    interleaved[2 * i + 1] = sound.channels.back().samples[i];
  }
  return wavOfFrames(interleaved, 2, sound.sampleRate(), format);
}

void writeWav(const Path& path, const Signal& signal, SampleFormat format) {
  writeEncoded(path, [&] { return wavOf(signal, format); });
}

void writeSound(const Path& path, const Sound& sound, SampleFormat format) {
  writeEncoded(path, [&] { return wavOfSound(sound, format); });
}

}  // namespace wavematch
