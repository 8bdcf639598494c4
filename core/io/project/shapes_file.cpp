#include "core/io/project/shapes_file.h"

#include "core/io/json_reader.h"

namespace wavematch {
namespace {

constexpr std::string_view kShapesFormat = "wavematch-shapes";

Row readRow(const Field& field) {
  return field.list([](const Field& item) {
    if (std::abs(item.number()) > 1e4) {
      item.fail("is too large");
    }
    return item.number();
  });
}

Rows readRows(const Field& field, std::size_t mostRows, std::size_t shortest, std::size_t longest) {
  Rows rows = field.list(readRow);
  const auto fits = [&](const Row& row) {
    return row.size() == rows.front().size() && row.size() >= shortest && row.size() <= longest;
  };
  if (rows.empty() || rows.size() > mostRows || !std::ranges::all_of(rows, fits)) {
    field.fail(
        fmt::format("must be 1 to {} lists of one length, from {} to {}", mostRows, shortest, longest));
  }
  return rows;
}

}  // namespace

std::string formatShapes(const Shapes& shapes) {
  nlohmann::ordered_json json{{"format", kShapesFormat}, {"version", kShapesVersion},
                              {"step", kEnvelopeStep},   {"cumulative_percent", shapes.cumulativePercent},
                              {"shapes", shapes.bases},  {"notes", nlohmann::ordered_json::array()}};
  for (const ShapedNote& note : shapes.notes) {
    json["notes"].push_back({{"name", note.name}, {"pitch_hz", note.pitch}, {"weights", note.weights}});
  }
  return json.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

Shapes parseShapes(std::string_view text) {
  const nlohmann::json json = parseDocument(text, kShapesFormat, kShapesVersion, "Wavematch shapes file");
  const Field root(json, "");
  if (std::abs(root["step"].number() - kEnvelopeStep) > 1e-4) {
    root["step"].fail("must be 0.0363");
  }
  Shapes shapes{readRows(root["shapes"], kShapeCount, 1, kMostShapePoints),
                readRow(root["cumulative_percent"])};
  const std::size_t count = shapes.bases.size();
  if (shapes.cumulativePercent.size() != count) {
    root["cumulative_percent"].fail("must have a number for each shape");
  }
  shapes.notes = root["notes"].list([count](const Field& note) {
    return ShapedNote{note["name"].text(), note["pitch_hz"].number(),
                      readRows(note["weights"], kEnvelopeHarmonics, count, count)};
  });
  return shapes;
}

Shapes loadShapes(const Path& path) {
  try {
    return parseShapes(readFile(path, 100'000'000));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

}  // namespace wavematch
