#include "core/workflow/timbre/patch_files.h"

#include <fmt/format.h>

#include "core/dsp/parallel.h"
#include "core/io/exports/synth_formats.h"

namespace wavematch {

std::vector<OutputFile> patchFilesOf(const Grains& grains, const PatchOptions& options, const Path& folder,
                                     SampleFormat format, bool playable, Progress& progress) {
  std::vector<std::vector<OutputFile>> parts(grains.clusters);
  std::atomic<Index> done = 0;
  forEachInParallel(grains.clusters, [&](Index cluster) {
    const std::string name = fmt::format("patch-{:0{}}", cluster, grains.clusters > 100 ? 4 : 2);
    Signal patch = patchOf(grains, cluster, options);
    fadeEnds(patch, 0.002, 0.002);
    amplify(patch.samples, 1 / std::max(1.0F, peakOf(patch.samples)));
    if (playable) {
      parts[cluster] =
          sfzFilesOf({loopedPatchOf(grains, cluster, options)}, folder / (name + ".sfz"), format);
    }
    parts[cluster].push_back({folder / (name + ".wav"), wavOf(patch, format), true});
    progress.report(static_cast<double>(++done) / grains.clusters);
  });
  std::vector<OutputFile> files;
  for (std::vector<OutputFile>& part : parts) {
    std::ranges::move(part, std::back_inserter(files));
  }
  return files;
}

}  // namespace wavematch
