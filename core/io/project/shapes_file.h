#pragma once

#include "core/io/files.h"
#include "core/timbre/shapes/shapes.h"

namespace wavematch {

inline constexpr int kShapesVersion = 1;

/// The text of a shapes file: JSON, as docs/file-format.md defines it.
std::string formatShapes(const Shapes& shapes);
/// Throws std::invalid_argument with the cause.
Shapes parseShapes(std::string_view text);
/// Throws FileError.
Shapes loadShapes(const Path& path);

}  // namespace wavematch
