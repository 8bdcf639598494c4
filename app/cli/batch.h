#pragma once

#include <functional>
#include <mutex>

#include "core/dsp/progress.h"
#include "core/dsp/units.h"
#include "core/io/files.h"

/// For commands that work through many files.
namespace wavematch::cli {

/// The files as given, with each folder replaced by its audio files in the order of their names.
/// Throws FileError for a folder with none.
std::vector<Path> audioFilesOf(const std::vector<Path>& inputs);

/// The same for projects.
std::vector<Path> projectFilesOf(const std::vector<Path>& inputs);

/// Whether an output names a folder: it is one, or ends with a slash.
bool namesFolder(const Path& output);

/// A file in `folder` for each input, named after it. Inputs of one name get names that differ.
/// Makes the folder; throws FileError if it cannot.
std::vector<Path> outputsIn(const Path& folder, const std::vector<Path>& inputs, std::string_view extension);

/// A progress bar on standard error, if that is a terminal. Any thread may use it.
class ProgressBar {
 public:
  explicit ProgressBar(Index total);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// Counts one as done. `print` may write lines of its own, which the bar makes way for.
  void advance(const std::function<void()>& print);

 private:
  void draw() const;
  void erase() const;

  Index total_;
  Index done_ = 0;
  bool shown_;
  std::mutex mutex_;
};

/// Runs `work`, and shows its share in such a bar.
void withProgressBar(const std::function<void(Progress&)>& work);

}  // namespace wavematch::cli
