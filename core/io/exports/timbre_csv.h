#pragma once

#include "core/io/files.h"
#include "core/timbre/descriptors/descriptors.h"
#include "core/timbre/listening/listening.h"

namespace wavematch {

/// A cell that a spreadsheet shows as text, whatever it holds: quoted, and never a formula.
std::string csvText(std::string_view text);

/// A row for each frame: its time, its descriptors and its 40 coefficients. `start` is added to the times.
std::string csvOf(const Description& description, Seconds start = 0);

/// The key to a test's trials.
std::string csvOfTrials(const ListeningTest& test);

/// Adds the answer to the test's present trial to a file of answers, and only then to the test. A file that
/// holds no answers is replaced. Throws FileError.
void recordAnswer(ListeningTest& test, int answer, const std::string& listener, const Path& path);

}  // namespace wavematch
