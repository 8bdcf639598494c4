#include "core/io/audio/sound_file.h"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <fstream>
#include <mutex>
#include <sstream>

#include "core/io/audio/sampler_marks.h"
#include "core/io/audio/wav_header.h"
#include "core/model/pitch_name.h"
#include "core/system/disk.h"
#include "core/system/process.h"
#include "core/system/sndfile_opening.h"

namespace wavematch {
namespace {

/// libsndfile keeps the cause of a failed open in a global.
std::mutex opening;

SNDFILE* openPipe(const Ffmpeg& ffmpeg, SF_INFO& info) {
  info = {};
  const std::scoped_lock lock(opening);
  // A copy, since libsndfile 1.2 closes the descriptor when it fails, whatever it was told.
  return sf_open_fd(::dup(ffmpeg.output()), SFM_READ, &info, SF_TRUE);
}

/// libsndfile shortens the audio to what is there, and says so only in its log.
bool logTellsOfCut(SNDFILE* file) {
  std::string log(16384, '\0');
  log.resize(sf_command(file, SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size())));
  std::istringstream lines(log);
  for (std::string line; std::getline(lines, line);) {
    const auto has = [&](const char* words) { return line.find(words) != std::string::npos; };
    if (((has("data :") || has("SSND :") || has("Data Size") || has("Riff size") || has("riff :")) &&
         has("should be") && !has(": 0 (") && !line.starts_with("File")) ||
        has("ile seems to be truncated") || has("lacks an end-of-stream bit")) {
      return true;
    }
  }
  return false;
}

}  // namespace

/// The file as it should have been written.
struct SoundFile::Mended {
  std::ifstream stream;
  sf_count_t size = 0;
  HeaderRepair repair{};
  sf_count_t position = 0;

  std::string bytesAt(std::uint64_t place, std::size_t count) {
    std::string bytes(count, '\0');
    stream.clear();
    stream.seekg(static_cast<std::streamoff>(place)).read(bytes.data(), std::ssize(bytes));
    bytes.resize(stream.gcount());
    return bytes;
  }

  ReadBytes reader() {
    return [this](std::uint64_t place, std::size_t count) { return bytesAt(place, count); };
  }

  sf_count_t read(char* out, sf_count_t count) {
    const std::string bytes = bytesAt(repair.skipped + position, count);
    std::ranges::copy(bytes, out);
    for (const auto& [place, patch] : repair.patches) {
      for (Index i = 0; i < std::ssize(patch); ++i) {
        if (const sf_count_t at = static_cast<sf_count_t>(place) + i - position;
            at >= 0 && at < std::ssize(bytes)) {
          out[at] = patch[i];
        }
      }
    }
    position += std::ssize(bytes);
    return std::ssize(bytes);
  }

  static Mended& of(void* self) { return *static_cast<Mended*>(self); }
  static sf_count_t lengthOf(void* self) {
    return of(self).size - static_cast<sf_count_t>(of(self).repair.skipped);
  }
  static SF_VIRTUAL_IO callbacks() {
    return {.get_filelen = lengthOf,
            .seek =
                [](sf_count_t offset, int whence, void* self) {
                  if (whence != SEEK_SET) {
                    offset += whence == SEEK_CUR ? of(self).position : lengthOf(self);
                  }
                  return of(self).position = std::max<sf_count_t>(0, offset);
                },
            .read = [](void* out, sf_count_t count,
                       void* self) { return of(self).read(static_cast<char*>(out), count); },
            .write = [](const void*, sf_count_t, void*) -> sf_count_t { return 0; },
            .tell = [](void* self) { return of(self).position; }};
  }
};

SoundFile::SoundFile(Path path) : path_(std::move(path)) {
  requireReadable(path_);
  const std::string cause = openDirectly();
  lengthGuessed_ = file_ && mended_ && (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG &&
                   !mp3StatesItsLength(mended_->reader());
  if ((!file_ || lengthGuessed_) && mended_ && ffmpeg_.emplace(path_).installed()) {
    file_.reset(openPipe(*ffmpeg_, info_));
  }
  if (!file_) {
    const bool mightHelp = ffmpeg_ && !ffmpeg_->installed();
    throw FileError(path_,
                    cause + (mightHelp ? fmt::format("; to read M4A and other formats, install ffmpeg ({})",
                                                     adviceToInstall("ffmpeg"))
                                       : ""));
  }
  if (ffmpeg_ && !ffmpeg_->installed()) {
    ffmpeg_.reset();
  }
}

SoundFile::~SoundFile() = default;

std::string SoundFile::openDirectly() {
  if (const FileStatus status = statusOf(path_); status.kind == FileKind::File) {
    mended_ = std::make_unique<Mended>(Mended{openToRead(path_), static_cast<sf_count_t>(status.size)});
    mended_->repair = repairFor(mended_->reader(), status.size);
  }
  SF_VIRTUAL_IO callbacks = Mended::callbacks();
  const std::scoped_lock lock(opening);

  file_.reset(mended_ && mended_->repair.needed()
                  ? sf_open_virtual(&callbacks, SFM_READ, &info_, mended_.get())
                  : openWithSndfile(path_, SFM_READ, info_));
  return sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
             ? "not audio in a known format (WAV, AIFF, FLAC, Ogg, Opus or MP3)"
             : fmt::format("cannot read the audio: {}", sf_strerror(nullptr));
}

Frames SoundFile::declaredFrames() const {
  return ffmpeg_ || lengthGuessed_ || !mended_ || info_.frames == SF_COUNT_MAX ? 0 : info_.frames;
}

bool SoundFile::lastsBeyond(Seconds time) const {
  // No codec packs half an hour into less.
  constexpr sf_count_t kSmallestLongFile = 200'000;
  if (!ffmpeg_ || mended_->size < kSmallestLongFile) {
    return declaredFrames() > time * sampleRate();
  }
  const Ffmpeg probe(path_, time + 1);
  std::array<char, 4096> bytes{};
  std::size_t total = 0;
  for (ssize_t count = 1; count > 0 && total < bytes.size(); total += std::max<ssize_t>(count, 0)) {
    count = ::read(probe.output(), bytes.data(), bytes.size());
  }
  return total >= bytes.size();
}

std::string SoundFile::chunkNamed(std::string_view name) const {
  constexpr unsigned kLongestRead = 64;
  SF_CHUNK_INFO chunk{};
  chunk.id_size = static_cast<unsigned>(name.copy(std::data(chunk.id), name.size()));
  // In a pipe there is no going back for it.
  const SF_CHUNK_ITERATOR* const found =
      ffmpeg_ || !mended_ ? nullptr : sf_get_chunk_iterator(file_.get(), &chunk);
  if (found == nullptr || sf_get_chunk_size(found, &chunk) != SF_ERR_NO_ERROR || chunk.datalen == 0) {
    return {};
  }
  chunk.datalen = std::min(chunk.datalen, kLongestRead);
  std::string bytes(chunk.datalen, '\0');
  chunk.data = bytes.data();
  return sf_get_chunk_data(found, &chunk) == SF_ERR_NO_ERROR ? bytes : "";
}

SamplerMarks SoundFile::samplerMarks() const {
  SamplerMarks marks;
  if (mended_) {
    marks = samplerMarksOf([this](std::uint64_t place, std::size_t count) {
      return mended_->bytesAt(mended_->repair.skipped + place, count);
    });
  }
  // In a pipe, and in rarer formats.
  if (SF_INSTRUMENT instrument{};
      marks == SamplerMarks() &&
      sf_command(file_.get(), SFC_GET_INSTRUMENT, &instrument, sizeof instrument) == SF_TRUE) {
    const int key = static_cast<unsigned char>(instrument.basenote);
    marks.rootKey = key > 0 && key < 128 ? std::optional(key) : std::nullopt;
    if (instrument.loop_count > 0 && instrument.loops[0].mode != SF_LOOP_NONE) {
      marks.loopStart = instrument.loops[0].start;
      marks.loopEnd = instrument.loops[0].end;
    }
  }
  return marks;
}

std::optional<Hertz> SoundFile::rootPitch() const {
  const std::optional<int> key = samplerMarks().rootKey;
  return key ? std::optional(pitchOfKey(*key)) : std::nullopt;
}

TimeRange SoundFile::loop() const {
  const SamplerMarks marks = samplerMarks();
  const double rate = sampleRate();
  return {marks.loopStart / rate, marks.loopEnd / rate};
}

std::optional<Frames> SoundFile::tableFrameLength() const {
  Frames length = 0;
  if (const std::string serum = chunkNamed("clm "); serum.starts_with("<!>")) {
    std::from_chars(serum.data() + 3, serum.data() + serum.size(), length);
  } else if (const std::string surge = chunkNamed("srge"); surge.size() >= 8) {
    length = static_cast<unsigned char>(surge[4]) + 256 * static_cast<unsigned char>(surge[5]);
  }
  return length > 2 ? std::optional(length) : std::nullopt;
}

Frames SoundFile::read(std::span<float> out) {
  const Frames count = sf_readf_float(file_.get(), out.data(), std::ssize(out) / channels());
  framesRead_ += count;
  return count;
}

std::string SoundFile::damage() const {
  if (ffmpeg_ && ffmpeg_->complained()) {
    return fmt::format("the file is cut off or damaged; read {} frames", framesRead_);
  }
  if (ffmpeg_ && ffmpeg_->failed()) {
    return fmt::format("ffmpeg stopped before the end of the file; read {} frames", framesRead_);
  }
  if (ffmpeg_ || !mended_) {
    return {};
  }
  if (mended_->repair.unfinished) {
    return fmt::format(
        "its sizes were never filled in, as after a recorder's crash; read the {} frames that are there",
        framesRead_);
  }
  if (lengthGuessed_) {
    return "its length is only a guess, so its end may be missing; with ffmpeg installed it is read whole";
  }
  // An MP3's stated length may include padding.
  const double sure = (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG ? 0.9 : 1;
  if (framesRead_ < sure * declaredFrames()) {
    return fmt::format("the file is cut off or damaged; read {} of {} frames", framesRead_, declaredFrames());
  }
  const bool endless = (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG && info_.frames == SF_COUNT_MAX;
  return endless || logTellsOfCut(file_.get())
             ? fmt::format("the file is cut off; read the {} frames that are there", framesRead_)
             : "";
}

}  // namespace wavematch
