#pragma once

#include "core/io/files.h"

namespace wavematch::test {

/// A symbol of a module in the build's folder, which stays loaded.
void* symbolOfModule(const Path& withinBuild, const char* name);

/// Where the VST3 bundle has its code on this system.
Path vst3ModuleInBundle();

/// CLAP's name for this system's kind of window.
const char* clapWindowApi();

}  // namespace wavematch::test
