#include "core/workflow/protection.h"

#include "core/io/project/project.h"
#include "core/system/disk.h"

namespace wavematch {

InputFiles protectedFiles(std::vector<Path> inputs) {
  for (std::size_t i = inputs.size(); i-- > 0;) {
    if (isProjectFile(inputs[i])) {
      // One that cannot be read is reported by the work that needs it.
      const Path project = inputs[i];
      failureOf(project,
                [&] { inputs.push_back(loadProject(project).recording.value_or(RecordingLink{}).path); });
    }
  }
  return InputFiles(inputs);
}

InputFiles protectedFiles(std::vector<Path> inputs, const Instrument& instrument) {
  std::ranges::copy(recordingsOf(instrument), std::back_inserter(inputs));
  return InputFiles(inputs);
}

std::vector<Path> othersReplacedBy(const std::vector<OutputFile>& files, const Path& named) {
  std::vector<Path> replaced;
  for (const OutputFile& file : files) {
    if (nameAsSystemSeesIt(file.path) != nameAsSystemSeesIt(named) && isPresent(file.path)) {
      replaced.push_back(file.path);
    }
  }
  return replaced;
}

}  // namespace wavematch
