#include "core/io/audio/ffmpeg.h"

#include <fmt/format.h>
#include <unistd.h>

#include "core/system/disk.h"
#include "core/system/process.h"

namespace wavematch {
namespace {

constexpr const char* kContainers =
    "aac,ac3,aiff,amr,ape,asf,avi,caf,dsf,eac3,flac,matroska,mov,mp3,mpc,mpc8,ogg,tta,w64,wav,wv";

}  // namespace

Ffmpeg::Ffmpeg(const Path& path, Seconds start) {
  std::vector<std::string> words{"ffmpeg", "-nostdin",          "-v",       "error", "-protocol_whitelist",
                                 "file",   "-format_whitelist", kContainers};
  if (start > 0) {
    words.insert(words.end(), {"-ss", fmt::format("{}", start)});
  }
  words.insert(words.end(), {"-i", "file:" + openablePath(absolutePath(path)).string(), "-map", "0:a:0",
                             "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f", "au", "pipe:1"});
  const Child child = startChild(std::move(words));
  if (child.output < 0) {
    throw FileError(path, "cannot start ffmpeg: too many files are open");
  }
  process_ = child.process;
  output_ = child.output;
  errors_ = child.errors;
}

bool Ffmpeg::complained() const {
  return errors_ >= 0 && ::lseek(errors_, 0, SEEK_END) > 0;
}

bool Ffmpeg::failed() const {
  return hasFailed({process_, output_, errors_});
}

Ffmpeg::~Ffmpeg() {
  endChild({process_, output_, errors_});
}

}  // namespace wavematch
