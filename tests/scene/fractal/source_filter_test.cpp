#include "scene/fractal/nonlinear/source_filter.h"

#include <gmock/gmock.h>

namespace frond::test::source_filter_test {

TEST(SourceFilter, KeepsFewerPointsForAMapThatShrinksMore) {
  const std::vector<Map> maps{scaling(0.8), scaling(0.5), scaling(0.3), scaling(0.1)};
  SourceFilter filter(maps, 2, Vec3(0), 1);
  std::vector<int> kept(maps.size());
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      filter.advance_to(Vec3(x + 0.5, y + 0.5, 0));
      for (size_t map = 0; map < maps.size(); ++map) kept[map] += filter.needs(map);
    }
  }
  // One in each cell of 1, 2, 4 and 8, whose images are under 1.5 wide. The coarse cells straddle the edges.
  EXPECT_THAT(
      kept, testing::ElementsAre(64 * 64, 33 * 33, testing::AllOf(testing::Ge(16 * 16), testing::Le(18 * 18)),
                                 testing::AllOf(testing::Ge(8 * 8), testing::Le(10 * 10))));
}

}  // namespace frond::test::source_filter_test
