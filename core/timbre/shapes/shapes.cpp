#include "core/timbre/shapes/shapes.h"

#include <numeric>

#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

Rows levelsOver(const HarmonicEnvelopes& envelopes, std::size_t points) {
  Rows levels = envelopes.levels;
  for (Row& row : levels) {
    row.resize(points);
  }
  return levels;
}

Row runningPercent(Row energies, double total) {
  std::partial_sum(energies.begin(), energies.end(), energies.begin());
  for (double& energy : energies) {
    energy = total > 0 ? std::min(100.0, 100 * energy / total) : 100;
  }
  return energies;
}

}  // namespace

Shapes learnShapes(const std::vector<NamedEnvelopes>& notes) {
  Row lengths(notes.size());
  std::ranges::transform(notes, lengths.begin(),
                         [](const NamedEnvelopes& note) { return note.envelopes.points(); });
  const auto points = static_cast<std::size_t>(median(lengths));
  Rows all;
  for (const NamedEnvelopes& note : notes) {
    std::ranges::move(levelsOver(note.envelopes, points), std::back_inserter(all));
  }
  const PrincipalAxes found = principalAxes(all, kShapeCount);
  Shapes shapes{found.axes, runningPercent(found.energies, found.total)};
  for (const auto& [name, envelopes] : notes) {
    shapes.notes.push_back({name, envelopes.pitch, weightsOf(shapes, envelopes)});
  }
  return shapes;
}

Rows weightsOf(const Shapes& shapes, const HarmonicEnvelopes& envelopes) {
  Rows rows = levelsOver(envelopes, shapes.bases.front().size());
  for (Row& row : rows) {
    row = weightsOn(shapes.bases, row);
  }
  return rows;
}

HarmonicEnvelopes envelopesOf(const Shapes& shapes, const Rows& weights, Index count,
                              HarmonicEnvelopes like) {
  like.levels = weights;
  for (Row& row : like.levels) {
    row = weightedSum(shapes.bases, row, count);
  }
  return like;
}

ShapesFit fitOf(const Shapes& shapes, const std::vector<NamedEnvelopes>& notes) {
  Row byShape(shapes.bases.size());
  Row energies;
  Row errors;
  for (const NamedEnvelopes& note : notes) {
    const Rows levels = levelsOver(note.envelopes, shapes.bases.front().size());
    energies.resize(std::max(energies.size(), levels.size()));
    errors.resize(energies.size());
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const double energy = std::inner_product(levels[k].begin(), levels[k].end(), levels[k].begin(), 0.0);
      energies[k] += energy;
      errors[k] += energy;
      const Row weights = weightsOn(shapes.bases, levels[k]);
      for (std::size_t i = 0; i < weights.size(); ++i) {
        byShape[i] += square(weights[i]);
        errors[k] -= square(weights[i]);
      }
    }
  }
  std::ranges::transform(errors, energies, errors.begin(), [](double error, double energy) {
    return energy > 0 ? 100 * std::max(0.0, error) / energy : 0;
  });
  return {runningPercent(byShape, std::reduce(energies.begin(), energies.end())), errors};
}

Rows weightsBetween(const Rows& from, const Rows& to, double share) {
  Rows mixed(std::max(from.size(), to.size()), Row(from.front().size()));
  for (std::size_t k = 0; k < mixed.size(); ++k) {
    for (std::size_t i = 0; i < mixed[k].size(); ++i) {
      mixed[k][i] = std::lerp(k < from.size() ? from[k][i] : 0, k < to.size() ? to[k][i] : 0, share);
    }
  }
  return mixed;
}

WeightRange rangeOf(const Shapes& shapes, Index harmonic, Index shape) {
  std::optional<WeightRange> range;
  for (const ShapedNote& note : shapes.notes) {
    if (harmonic < std::ssize(note.weights)) {
      const double weight = note.weights[harmonic][shape];
      range = range ? WeightRange{std::min(range->low, weight), std::max(range->high, weight)}
                    : WeightRange{weight, weight};
    }
  }
  return range.value_or(WeightRange{});
}

}  // namespace wavematch
