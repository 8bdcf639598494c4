#pragma once

#include <sys/types.h>

#include <string>
#include <system_error>
#include <vector>

namespace wavematch {

/// Another program that we started, and the descriptors from which we read it.
struct Child {
  pid_t process = 0;  ///< 0 if there is no such program.
  int output = -1;    ///< A pipe.
  int errors = -1;    ///< A file, since a pipe would fill and stop it.
};

/// Runs a program from the search path, with no shell and no console. `output` is -1 if no pipe can be had.
Child startChild(std::vector<std::string> words);

/// Whether it has ended in failure. It never waits for one that is still writing.
bool hasFailed(const Child& child);

/// Ends it at once, and closes its descriptors.
void endChild(const Child& child);

/// How a user gets a program of this name, such as "sudo apt install ffmpeg".
std::string adviceToInstall(std::string_view program);

}  // namespace wavematch
