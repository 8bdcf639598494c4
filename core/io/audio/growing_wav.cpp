#include "core/io/audio/growing_wav.h"

#include <sndfile.h>

#include <memory>

#include "core/system/sndfile_opening.h"

namespace wavematch {

void GrowingWav::follow(const Sound& sound) {
  const std::scoped_lock lock(mutex_);
  channels_ = static_cast<int>(sound.channels.size());
  sampleRate_ = sound.sampleRate();
  for (; followed_ < sound.frames(); ++followed_) {
    for (const Signal& channel : sound.channels) {
      waiting_.push_back(channel.samples[followed_]);
    }
  }
}

void GrowingWav::flush(const Path& path) {
  std::unique_lock lock(mutex_);
  const std::vector<float> samples = waiting_;
  SF_INFO info{.frames = 0,
               .samplerate = sampleRate_,
               .channels = channels_,
               .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT,
               .sections = 0,
               .seekable = 0};
  lock.unlock();

  std::unique_ptr<SNDFILE, decltype(&sf_close)> file(
      openWithSndfile(path, written_ == 0 ? SFM_WRITE : SFM_RDWR, info), sf_close);
  if (!file || (written_ > 0 && sf_seek(file.get(), written_, SEEK_SET) < 0) ||
      sf_write_float(file.get(), samples.data(), std::ssize(samples)) != std::ssize(samples)) {
    throw FileError(path, std::string("cannot write: ") + sf_strerror(file.get()));
  }
  sf_command(file.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
  sf_write_sync(file.get());
  file.reset();
  written_ += std::ssize(samples) / info.channels;

  lock.lock();
  waiting_.erase(waiting_.begin(), waiting_.begin() + std::ssize(samples));
}

}  // namespace wavematch
