// Whatever opens as shapes must be usable; the same text is tried as a pitch.

#include "core/io/project/shapes_file.h"
#include "core/model/pitch_name.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wavematch;
  if (const auto pitch = parsePitch({bytes, size})) {
    noteName(*pitch);
  }
  Shapes shapes;
  try {
    shapes = parseShapes({bytes, size});
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const Note plain;
  const HarmonicEnvelopes own{220, 0, 1, {{1, 0.5}, {0.2, 0.1}}};
  for (const ShapedNote& note : parseShapes(formatShapes(shapes)).notes) {
    validate(withEnvelopes(
        plain,
        envelopesOf(shapes, weightsBetween(weightsOf(shapes, own), note.weights, 0.5), kShapeCount, own)));
  }
  return 0;
}
