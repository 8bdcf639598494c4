#include "tests/support/reference_renderer.h"

#include <nlohmann/json.hpp>
#include <set>

namespace wavematch::test {
namespace {

using Json = nlohmann::json;

/// Straight, exponential or PCHIP (Fritsch and Butland 1984) between its points, and at `outerSlope` beyond
/// them.
class PlainCurve {
 public:
  explicit PlainCurve(const Json& curve, double outerSlope = 0)
      : outerSlope_(outerSlope), decays_(curve["shape"] == "exponential") {
    for (const Json& point : curve["points"]) {
      x_.push_back(point[0]);
      y_.push_back(point[1]);
    }
    const std::size_t count = x_.size();
    for (std::size_t i = 0; curve["shape"] == "smooth" && count > 2 && i < count; ++i) {
      slopes_.push_back(i == 0 || i == count - 1 ? endSlope(i == 0 ? 0 : i - 1, i == 0 ? 1 : i - 2)
                                                 : innerSlope(i));
    }
  }

  double at(double x) const {
    if (x_.empty()) {
      return outerSlope_ * x;
    }
    if (x <= x_.front() || x >= x_.back()) {
      const std::size_t end = x <= x_.front() ? 0 : x_.size() - 1;
      return y_[end] + outerSlope_ * (x - x_[end]);
    }
    const std::size_t i = std::ranges::upper_bound(x_, x) - x_.begin() - 1;
    const double u = (x - x_[i]) / width(i);
    if (decays_ && y_[i + 1] < y_[i]) {
      const double offset = y_[i] / 10000;
      return (y_[i] + offset) * std::pow((y_[i + 1] + offset) / (y_[i] + offset), u) - offset;
    }
    if (slopes_.empty()) {
      return y_[i] + u * (y_[i + 1] - y_[i]);
    }
    return y_[i] + u * u * (3 - 2 * u) * (y_[i + 1] - y_[i]) +
           width(i) * u * (1 - u) * ((1 - u) * slopes_[i] - u * slopes_[i + 1]);
  }

 private:
  double width(std::size_t piece) const { return x_[piece + 1] - x_[piece]; }
  double secant(std::size_t piece) const { return (y_[piece + 1] - y_[piece]) / width(piece); }

  double innerSlope(std::size_t i) const {
    const double before = 2 * width(i) + width(i - 1);
    const double after = width(i) + 2 * width(i - 1);
    return secant(i - 1) * secant(i) <= 0 ? 0
                                          : (before + after) / (before / secant(i - 1) + after / secant(i));
  }

  double endSlope(std::size_t outer, std::size_t inner) const {
    const double slope = ((2 * width(outer) + width(inner)) * secant(outer) - width(outer) * secant(inner)) /
                         (width(outer) + width(inner));
    if (slope * secant(outer) <= 0) {
      return 0;
    }
    return secant(outer) * secant(inner) <= 0 && std::abs(slope) > 3 * std::abs(secant(outer))
               ? 3 * secant(outer)
               : slope;
  }

  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> slopes_;
  double outerSlope_;
  bool decays_;
};

Json withRightChannel(Json project) {
  const Json right = project["right"];
  project["cycle"]["harmonics"] = right["harmonics"];
  for (std::size_t i = 0; right.contains("cycle_points") && i < right["cycle_points"].size(); ++i) {
    project["cycle_points"][i].update(right["cycle_points"][i]);
  }
  for (const char* list : {"overtones", "resonances"}) {
    for (std::size_t i = 0; right.contains(list) && i < right[list].size(); ++i) {
      Json& partial = project[list][i];
      partial.update(right[list][i]);
    }
  }
  return project;
}

struct MovingHarmonic {
  PlainCurve logLevel;
  PlainCurve phase;
};

std::vector<MovingHarmonic> movingHarmonicsOf(const Json& points) {
  std::size_t count = 0;
  for (const Json& point : points) {
    count = std::max(count, point["harmonics"].size());
  }
  std::vector<MovingHarmonic> harmonics;
  for (std::size_t k = 0; k < count; ++k) {
    Json levels{{"shape", "linear"}, {"points", Json::array()}};
    Json phases = levels;
    for (const Json& point : points) {
      const Json pair = k < point["harmonics"].size() ? point["harmonics"][k] : Json::array({0, 0});
      levels["points"].push_back({point["time"], std::log(std::max(pair[0].get<double>(), 1e-6))});
      phases["points"].push_back({point["time"], pair[1]});
    }
    harmonics.push_back({PlainCurve(levels), PlainCurve(phases)});
  }
  return harmonics;
}

/// `sounds(number)` tells whether a harmonic is heard. The result is still to be multiplied by the root of
/// the typical cycle's squared levels.
template <typename Sounds>
double sampleOfPoints(const std::vector<MovingHarmonic>& harmonics, double time, double cycles,
                      Sounds sounds) {
  double sum = 0;
  double squares = 0;
  int number = 0;
  for (const MovingHarmonic& harmonic : harmonics) {
    const double level = std::exp(harmonic.logLevel.at(time));
    squares += level * level;
    ++number;
    sum += sounds(number) ? level * std::cos(kTwoPi * number * cycles + harmonic.phase.at(time)) : 0;
  }
  return sum / std::sqrt(squares);
}

Signal referenceChannelOf(const Json& project) {
  const int rate = project["sample_rate"];
  const PlainCurve cycles(project["frequency"], project["cycle"]["frequency"]);
  std::vector<double> times(project["frames"].get<std::size_t>());
  std::vector<double> elapsed(times.size());
  std::vector<double> pitches(times.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    times[i] = static_cast<double>(i) / rate;
    elapsed[i] = cycles.at(times[i]);
    pitches[i] = (cycles.at(times[i] + 1.0 / rate) - elapsed[i]) * rate;
  }
  std::vector<double> sum(times.size());
  const auto add = [&](const Json& partial, double ratio, bool followsPitch) {
    const PlainCurve level(partial["level"]);
    const PlainCurve phase(partial["phase"]);
    const double gain = partial.value("gain", 1.0);
    const double turn = partial.value("turn", 0.0);
    for (std::size_t i = 0; i < sum.size(); ++i) {
      if (2 * ratio * (followsPitch ? pitches[i] : 1) < rate) {
        sum[i] += gain * level.at(times[i]) *
                  std::cos(kTwoPi * ratio * (followsPitch ? elapsed : times)[i] + phase.at(times[i]) + turn);
      }
    }
  };
  std::set<int> replaced;
  for (const Json& overtone : project.value("overtones", Json::array())) {
    replaced.insert(overtone["harmonic"].get<int>());
    add(overtone, overtone["ratio"], true);
  }
  for (const Json& resonance : project.value("resonances", Json::array())) {
    add(resonance, resonance["frequency"], false);
  }
  const auto constant = [](double value) {
    return Json{{"shape", "linear"}, {"points", Json::array({Json::array({0, value})})}};
  };
  const std::vector<MovingHarmonic> moving = movingHarmonicsOf(project.value("cycle_points", Json::array()));
  int number = 0;
  double squares = 0;
  for (const Json& harmonic : project["cycle"]["harmonics"]) {
    squares += square(harmonic[0]);
    if (!replaced.contains(++number) && moving.empty()) {
      add({{"level", constant(harmonic[0])}, {"phase", constant(harmonic[1])}}, number, true);
    }
  }
  for (std::size_t i = 0; i < sum.size() && !moving.empty(); ++i) {
    sum[i] += std::sqrt(squares) * sampleOfPoints(moving, times[i], elapsed[i], [&](int k) {
                return !replaced.contains(k) && 2 * k * pitches[i] < rate;
              });
  }
  const PlainCurve upper(project["amplitude"]);
  const PlainCurve lower(project.value("lower_amplitude", project["amplitude"]));
  Signal sound{std::vector<float>(sum.size()), rate};
  for (std::size_t i = 0; i < sum.size(); ++i) {
    sound.samples[i] = static_cast<float>(sum[i] * (sum[i] < 0 ? lower : upper).at(times[i]));
  }
  return sound;
}

}  // namespace

Sound referenceRenderingOf(const std::string& project) {
  const Json json = Json::parse(project);
  Sound sound{{referenceChannelOf(json)}};
  if (json.contains("right")) {
    sound.channels.push_back(referenceChannelOf(withRightChannel(json)));
  }
  return sound;
}

}  // namespace wavematch::test
