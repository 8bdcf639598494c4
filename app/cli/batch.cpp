#include "app/cli/batch.h"

#include <fmt/format.h>

#include <future>
#include <set>

#include "core/io/audio/audio_reader.h"
#include "core/io/project/project.h"
#include "core/system/disk.h"
#include "core/system/terminal.h"

namespace wavematch::cli {

namespace {

std::vector<Path> withFoldersOpened(const std::vector<Path>& inputs, std::vector<Path> (*open)(const Path&)) {
  std::vector<Path> files;
  for (const Path& input : inputs) {
    const std::vector<Path> found = isFolder(input) ? open(input) : std::vector{input};
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

}  // namespace

std::vector<Path> audioFilesOf(const std::vector<Path>& inputs) {
  return withFoldersOpened(inputs, audioFilesIn);
}

std::vector<Path> projectFilesOf(const std::vector<Path>& inputs) {
  return withFoldersOpened(inputs, projectFilesIn);
}

bool namesFolder(const Path& output) {
  return !output.has_filename() || isFolder(output);
}

std::vector<Path> outputsIn(const Path& folder, const std::vector<Path>& inputs, std::string_view extension) {
  makeFolder(folder);
  std::set<std::string> taken;
  std::vector<Path> outputs;
  for (const Path& input : inputs) {
    std::string name = input.stem().string();
    for (int number = 2; !taken.insert(nameAsSystemSeesIt(name)).second; ++number) {
      name = fmt::format("{}-{}", input.stem().string(), number);
    }
    outputs.push_back(folder / name.append(extension));
  }
  return outputs;
}

ProgressBar::ProgressBar(Index total) : total_(total), shown_(total > 1 && errorsGoToTerminal()) {
  draw();
}

ProgressBar::~ProgressBar() {
  erase();
}

void ProgressBar::advance(const std::function<void()>& print) {
  const std::scoped_lock lock(mutex_);
  erase();
  print();
  ++done_;
  draw();
}

void ProgressBar::draw() const {
  constexpr Index kWidth = 40;
  if (shown_) {
    fmt::print(stderr, "[{:<{}}] {}/{}", std::string(kWidth * done_ / total_, '#'), kWidth, done_, total_);
  }
}

void ProgressBar::erase() const {
  if (shown_) {
    std::fputs("\r\033[K", stderr);
  }
}

void withProgressBar(const std::function<void(Progress&)>& work) {
  constexpr Index kSteps = 100;
  constexpr std::chrono::milliseconds kRedraw(100);
  Progress progress;
  ProgressBar bar(kSteps);
  std::future<void> result = std::async(std::launch::async, work, std::ref(progress));
  for (Index shown = 0; result.wait_for(kRedraw) == std::future_status::timeout;) {
    for (; shown < std::min<Index>(kSteps, nearestWhole(kSteps * progress.share())); ++shown) {
      bar.advance([] {});
    }
  }
  result.get();
}

}  // namespace wavematch::cli
