// Checkpoints and shards: what is stored comes back, and what is damaged is refused.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include "renderer/film/checkpoint.h"
#include "renderer/image/image_file.h"
#include "renderer/image/part_file.h"
#include "tests/renderer/films.h"
#include "tests/support/folder.h"

namespace frond::test::stored_test {

using testing::AllOf;
using testing::HasSubstr;

// The files in tests/data hold two samples of this.
FilmLayout stored_layout() {
  FilmLayout layout = full_layout(40, 20);
  layout.window = {3, 1, 20, 18};
  layout.shard = {2, 3};
  layout.ignores_neighbors = true;
  return layout;
}

std::string stored(const char* name) { return contents_of(source_path("tests/data") / name); }

TEST(StoredFiles, ACheckpointOfFormat1CanStillBeResumed) {
  Checkpoint checkpoint = decode_checkpoint(stored("format-1.checkpoint"), "old");
  EXPECT_EQ(checkpoint.fingerprint, some_record(2).fingerprint);
  ASSERT_EQ(checkpoint.film.layout(), stored_layout());
  EXPECT_EQ(sample_counts(checkpoint.film).least, 2);
  render_pass(checkpoint.film, noisy_sampler(), {64, 0.02});
  EXPECT_EQ(channels_of(checkpoint.film), channels_of(noisy_film(stored_layout(), 64, 0.02)));
}

TEST(StoredFiles, AShardOfFormat1CanStillBeRead) {
  const Part part = decode_part(stored("format-1-shard.exr"), "old");
  EXPECT_EQ(part.film.layout().shard, stored_layout().shard);
  EXPECT_EQ(part.record.fingerprint, some_record(2).fingerprint);
  EXPECT_EQ(part.record.samples, 2);
  EXPECT_TRUE(part.record.complete);
  EXPECT_EQ(channels_of(part.film), channels_of(noisy_film(stored_layout(), 2)));
}

TEST(StoredFiles, ACheckpointKeepsTilesThatWereNotBegun) {
  const TempFolder folder;
  Film film(plain_layout(40, 20));
  film.add(39, 19, std::vector<Sample>(3, {.radiance = Color(2)}));
  write_checkpoint(folder / "c", film, 7);
  const Checkpoint checkpoint = read_checkpoint(folder / "c");
  EXPECT_EQ(channels_of(checkpoint.film), channels_of(film));
  EXPECT_EQ(sample_counts(checkpoint.film).total, 3);
}

TEST(StoredFiles, ACheckpointWithAnyByteChangedLostOrAddedIsRefused) {
  const std::string good = stored("format-1.checkpoint");
  const auto refusal = [](const std::string& bytes) {
    return refusal_of([&] { decode_checkpoint(bytes, "work.ckpt"); });
  };
  for (size_t i = 0; i < good.size(); ++i) {
    std::string bad = good;
    bad[i] = static_cast<char>(bad[i] ^ 1 << i % 8);
    ASSERT_THAT(refusal(bad), HasSubstr("work.ckpt")) << i;
    ASSERT_THAT(refusal(good.substr(0, i)), HasSubstr("work.ckpt")) << i;
  }
  EXPECT_THAT(refusal(good + '\0'), HasSubstr("too long"));
  EXPECT_THAT(refusal(std::string(good).replace(8, 1, "\3")),
              AllOf(HasSubstr("later release"), HasSubstr("format 3")));
}

TEST(SlowStoredFiles, ADamagedShardIsRefusedUnlessItsPixelsAreStillRight) {
  const std::string good = stored("format-1-shard.exr");
  const std::vector<float> pixels = channels_of(decode_part(good, "good").film);
  for (size_t i = 0; i < good.size(); i += 7) {
    std::string bad = good;
    bad[i] = static_cast<char>(bad[i] ^ 1);
    const std::string refusal =
        refusal_of([&] { EXPECT_EQ(channels_of(decode_part(bad, "p.exr").film), pixels); });
    ASSERT_THAT(refusal, testing::AnyOf("accepted", HasSubstr("p.exr"))) << i;
    ASSERT_THAT(refusal_of([&] { decode_part(good.substr(0, i), "p.exr"); }), HasSubstr("p.exr")) << i;
  }
}

TEST(StoredFiles, AnExrHeaderCannotClaimMoreMemoryThanTheFileHolds) {
  const std::string good = stored("format-1-shard.exr");
  const auto peak_kilobytes = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
  };
  const long before = peak_kilobytes();
  for (const std::string type : {"string", "chlist", "box2i", "float", "v2f"}) {
    for (size_t at = 0; (at = good.find(type + '\0', at)) != std::string::npos; ++at) {
      std::string bad = good;
      bad[at + type.size() + 4] = 0x76;  // the attribute's size: two gigabytes
      EXPECT_THAT(refusal_of([&] { decode_part(bad, "p.exr"); }), HasSubstr("p.exr")) << type;
    }
  }
  std::string wide = good;
  wide[wide.find("dataWindow") + sizeof("dataWindow") + sizeof("box2i") + 4 + 15] = 0x30;  // its last row
  EXPECT_THAT(refusal_of([&] { decode_part(wide, "p.exr"); }), HasSubstr("p.exr"));
  EXPECT_LT(peak_kilobytes() - before, 500'000);
}

TEST(StoredFiles, AnExrOfAnotherProgramOrALaterReleaseIsNoPart) {
  EXPECT_THAT(refusal_of([] { read_part(source_path("tests/conformance/path-sponge.exr")); }),
              HasSubstr("path-sponge.exr is not an EXR that Frond wrote"));
  std::string later = stored("format-1-shard.exr");
  later[later.find('1', later.find("frond:format"))] = '3';
  EXPECT_THAT(refusal_of([&] { decode_part(later, "p.exr"); }), HasSubstr("later release"));
}

}  // namespace frond::test::stored_test
