#pragma once

#include "core/io/files.h"

/// What the plug-in needs of the operating system.
namespace wavematch::plugin {

/// Lowers the priority of this thread and of those that it starts, for good.
void yieldToHost();

/// The folder that a variable of the environment names, unless it is not set or is relative.
Path folderNamedBy(const char* variable, const Path& otherwise);

/// Where Wavematch keeps a user's files. It need not exist yet. Throws FileError.
Path userDataFolder();

/// The one that WAVEMATCH_EDITOR names, or that was built or installed with the plug-in, or that is on the
/// search path. Throws FileError.
Path findEditor();

/// The program outlives the host, and shares none of its files. Throws FileError.
void startDetached(const Path& program, const Path& file);

}  // namespace wavematch::plugin
