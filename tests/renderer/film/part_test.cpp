#include "renderer/film/part.h"

#include <gmock/gmock.h>

#include "tests/renderer/films.h"

namespace frond::test::part_test {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

constexpr Rect kWhole{0, 0, 50, 35};

Part part(const std::string& name, Shard shard, Rect window = kWhole) {
  FilmLayout layout = full_layout(kWhole.width, kWhole.height);
  layout.window = window;
  layout.shard = shard;
  return {name, noisy_film(layout, 3), some_record(3)};
}

std::string refusal(const std::vector<Part>& parts) {
  return refusal_of([&] { merge_parts(parts); });
}

TEST(Merging, ShardsInAnyOrderGiveThePlainImageEvenIfSomeAreEmpty) {
  for (const int count : {1, 3, 20}) {
    std::vector<Part> parts;
    for (int index = count; index >= 1; --index) parts.push_back(part("p", {index, count}));
    EXPECT_EQ(channels_of(merge_parts(parts).film), channels_of(part("all", {}).film));
  }
}

TEST(Merging, CropsAndTheirShardsGiveThePlainImage) {
  const Rect left{0, 0, 21, 35};
  const Part merged = merge_parts({part("a", {}, {21, 9, 29, 26}), part("b", {2, 2}, left),
                                   part("c", {}, {21, 0, 29, 9}), part("d", {1, 2}, left)});
  EXPECT_EQ(channels_of(merged.film), channels_of(part("all", {}).film));
  const Part crop = merge_parts({part("b", {2, 2}, left), part("d", {1, 2}, left)});
  EXPECT_EQ(channels_of(crop.film), channels_of(merged.film, left));
}

TEST(Merging, NamesWhatIsMissingRepeatedOrOverlapping) {
  EXPECT_THAT(refusal({part("a", {1, 4}), part("c", {3, 4})}), HasSubstr("missing shards 2/4, 4/4"));
  EXPECT_THAT(refusal({part("a", {1, 2}), part("b", {2, 2}), part("again", {2, 2})}),
              AllOf(HasSubstr("2/2"), HasSubstr("repeated"), HasSubstr("in b and in again")));
  EXPECT_THAT(refusal({part("a", {}, {0, 0, 50, 20}), part("b", {}, {0, 20, 30, 15})}),
              AllOf(HasSubstr("missing a crop"), HasSubstr("30,20")));
  EXPECT_THAT(refusal({part("a", {}, {0, 0, 50, 20})}), HasSubstr("missing a crop"));
  EXPECT_THAT(refusal({part("a", {}, {0, 0, 50, 20}), part("b", {}, {0, 19, 50, 16})}),
              HasSubstr("a and b overlap"));
}

TEST(Merging, BlamesTheOddPartWhereverItStands) {
  const std::vector<std::function<void(Part&)>> faults{
      [](Part& p) { ++p.record.fingerprint; },     [](Part& p) { ++p.record.samples; },
      [](Part& p) { p.record.tone.exposure = 2; }, [](Part& p) { p.record.complete = false; },
      [](Part& p) { p = part("odd", {1, 4}); },    [](Part& p) { p.film = Film(plain_layout(9, 9)); }};
  for (const auto& fault : faults) {
    for (size_t place = 0; place < 3; ++place) {
      std::vector<Part> parts{part("a", {1, 3}), part("b", {2, 3}), part("c", {3, 3})};
      parts[place].name = "odd";
      fault(parts[place]);
      EXPECT_THAT(refusal(parts), StartsWith("odd "));
    }
  }
}

}  // namespace frond::test::part_test
