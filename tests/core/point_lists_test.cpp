#include "core/io/project/point_lists.h"

#include <gtest/gtest.h>

#include "core/io/project/project.h"

namespace wavematch::test {
namespace {

std::string projectWithPoints(const std::string& points) {
  return R"({"format": "wavematch", "version": 1, "sample_rate": 8000, "frames": 8, "remark": "\"points\": [[1, 2]]\\",
"cycle": {"frequency": 100, "harmonics": []}, "other": ["points"], "frequency": {"points": [[0, 0],
[1, 100]]}, "amplitude": {"points": )" +
         points + "}}";
}

TEST(PointLists, TheyAreCutOutInAnyLayoutButNotFromWithinAString) {
  const std::string text = projectWithPoints("\r\n[ [ -1.5e-1 ,\t0 ] ,[2E+0,0.25]]");
  const CutProject cut = cutOutPoints(text).value_or(CutProject());
  const std::vector<Point> amplitude{{-0.15, 0}, {2, 0.25}};
  EXPECT_EQ(cut.pointLists, (std::vector<std::vector<Point>>{{{0, 0}, {1, 100}}, amplitude}));
  EXPECT_EQ(parseProject(text, "/").note.amplitude, Curve(amplitude));
}

TEST(PointLists, AFaultInOrAfterThemIsNamedWithItsPlace) {
  for (const auto& [points, cause] : std::vector<std::pair<std::string, std::string>>{
           {"[[01, 1]]", "bad JSON on line 3"},
           {"[[1., 1]]", "bad JSON on line 3"},
           {"[[.5, 1]]", "bad JSON on line 3"},
           {"[[0, inf]]", "bad JSON on line 3"},
           {"[[0, 1],]", "bad JSON on line 3"},
           {"[[0, 1]].0", "bad JSON on line 3"},
           {"[[0, 1e999]]", "a number is too large"},
           {"[[0, 1], [1, 1, 1]]", R"("amplitude.points[1]" must be a pair of numbers)"},
           {"0", R"("amplitude.points" must be a list)"}}) {
    const std::string failure =
        failureOf("file", [text = projectWithPoints(points)] { parseProject(text, "/"); });
    EXPECT_NE(failure.find(cause), std::string::npos) << points << ": " << failure;
  }
}

}  // namespace
}  // namespace wavematch::test
