#include "core/io/project/project.h"

#include <array>

#include "core/io/json_reader.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project_output.h"

namespace wavematch {
namespace {

constexpr std::uintmax_t kLargestProjectBytes = 200'000'000;

bool differs(const std::vector<double>& fingerprint, const Sound& sound) {
  // Loose enough for another bit depth, or another version of a decoder.
  const double tolerance = 0.003 * rmsOfSound(sound);
  return !fingerprint.empty() &&
         !std::ranges::equal(fingerprint, fingerprintOfSound(sound),
                             [&](double a, double b) { return std::abs(a - b) <= tolerance; });
}

}  // namespace

std::vector<double> fingerprintOf(const Signal& signal) {
  // Sums under random signs: any change moves each by about its own RMS.
  constexpr unsigned kSums = 4;
  std::array<std::array<double, kSums>, 1U << kSums> signsOfBits{};
  for (unsigned bits = 0; bits < signsOfBits.size(); ++bits) {
    for (unsigned i = 0; i < kSums; ++i) {
      signsOfBits[bits][i] = ((bits >> (kSums - 1 - i)) & 1U) != 0 ? 1 : -1;
    }
  }
  std::array<double, kSums> sums{};
  std::uint64_t state = 1;
  for (const float sample : signal.samples) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    for (unsigned i = 0; i < kSums; ++i) {
      sums[i] += sample * signsOfBits[state >> (64 - kSums)][i];
    }
  }
  for (double& sum : sums) {
    sum = std::round(1e9 * sum / std::sqrt(signal.frames() + 1.0)) / 1e9;
  }
  return {sums.begin(), sums.end()};
}

std::vector<double> fingerprintOfSound(const Sound& sound) {
  std::vector<double> sums;
  for (const Signal& channel : sound.channels) {
    std::ranges::copy(fingerprintOf(channel), std::back_inserter(sums));
  }
  return sums;
}

bool isProjectFile(const Path& path) {
  // An instrument counts, compressed or not, so that `loadProject` says what it is.
  if (hasExtension(path, kProjectExtension) || isInstrumentFile(path)) {
    return true;
  }
  const std::string text = utf8Of(startOfFile(path));
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && text[first] == '{';
}

std::vector<Path> projectFilesIn(const Path& folder) {
  return filesIn(folder, std::array{kProjectExtension.substr(1)}, "projects");
}

Project loadProject(const Path& path) {
  if (isInstrumentFile(path)) {
    throw FileError(path, "it is an instrument, and not the project of one note");
  }
  try {
    return parseProject(readFile(path, kLargestProjectBytes), folderOf(path));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

OutputFile outputOfProject(const Path& path, const Project& project) {
  if (project.recording) {
    refuseToOverwrite(project.recording->path, path);
  }
  try {
    validate(project.note);  // What could not be opened again must not replace what can.
    std::string text = formatProject(project, folderOf(path));
    if (text.size() > kLargestProjectBytes) {
      throw std::invalid_argument("it would be larger than the limit of " +
                                  std::to_string(kLargestProjectBytes / 1'000'000) +
                                  " MB; make the note shorter");
    }
    return {path, std::move(text)};
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, std::string("cannot save: ") + cause.what());
  }
}

void saveProject(const Path& path, const Project& project) {
  writeFileAtomically(path, outputOfProject(path, project).bytes);
}

AudioChannels readLinkedChannels(const RecordingLink& link, const Note& note) {
  return linkedChannelsOf(readExactChannels(link.path, link.channel), link, note);
}

AudioChannels linkedChannelsOf(AudioChannels audio, const RecordingLink& link, const Note& note) {
  const std::size_t warnings = audio.warnings.size();
  Sound& sound = audio.sound;
  if (sound.sampleRate() != note.sampleRate) {
    audio.warnings.push_back(link.path.string() + ": its sample rate is not the project's; it was converted");
    sound = resampledSound(sound, note.sampleRate);
  }
  const Frames frames = link.recordedFramesOf(note.frames);
  if (sound.frames() < link.startFrame + frames) {
    audio.warnings.push_back(link.path.string() + ": it is shorter than when the project was saved");
  }
  sound = withEachChannel(sound,
                          [&](const Signal& channel) { return excerpt(channel, link.startFrame, frames); });
  if (audio.warnings.size() == warnings && differs(link.fingerprint, sound)) {
    audio.warnings.push_back(link.path.string() + ": it has changed since the project was saved");
  }
  for (Signal& channel : sound.channels) {
    channel.samples.resize(note.frames);
  }
  sound.channels.resize(note.right ? 2 : 1, sound.channels.front());
  return audio;
}

}  // namespace wavematch
