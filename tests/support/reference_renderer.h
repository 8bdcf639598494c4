#pragma once

#include <string>

#include "core/dsp/sound.h"

namespace wavematch::test {

/// The sound of a project's text, without its noise, by the formulas of docs/file-format.md term by term. It
/// shares no code with the product: it reads the JSON and interpolates the curves itself. A partial is cut
/// off at half the sample rate, and does not fade.
Sound referenceRenderingOf(const std::string& project);

}  // namespace wavematch::test
