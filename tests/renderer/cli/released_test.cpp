// Release 1.0 made every file in tests/data/release-1.0 from the scenes there. Never make them again.
#include <gmock/gmock.h>

#include "renderer/film/checkpoint.h"
#include "renderer/image/image_file.h"
#include "tests/renderer/cli/session.h"
#include "tests/support/studio.h"

namespace frond::test::released_test {

namespace fs = std::filesystem;
using testing::HasSubstr;

void copy_released_files(const TempFolder& folder) {
  fs::copy(source_path("tests/data/release-1.0"), folder.path(), fs::copy_options::recursive);
}

class ReleasedFiles : public CliSession {
 protected:
  ReleasedFiles() { copy_released_files(folder); }
};

TEST_F(ReleasedFiles, TheirScenesKeepTheirFingerprints) {
  for (const fs::path scene : {"scenes/plain.yaml", "layered.yaml"}) {
    succeed(scene.string() + " --spp 1 -o now.exr");
    EXPECT_EQ(read_part("now.exr").record.fingerprint,
              read_part(scene.stem().string() + ".exr").record.fingerprint);
  }
}

TEST_F(ReleasedFiles, AFinishedCheckpointGivesItsPixelsAgainAndAgain) {
  for (int run = 0; run < 2; ++run) {
    succeed("scenes/plain.yaml --checkpoint plain.checkpoint --resume -o now.exr -o now.png");
    EXPECT_EQ(pixels("now.exr"), pixels("plain.exr"));
    EXPECT_EQ(read_picture("now.png").pixels, read_picture("plain.png").pixels);
    succeed("layered.yaml --checkpoint layered.checkpoint --resume -o now.exr");
    EXPECT_EQ(pixels("now.exr"), pixels("layered.exr"));
  }
}

// converged.exr has 16,384 samples of another seed.
TEST_F(ReleasedFiles, AnUnfinishedCheckpointGoesOnWithoutBias) {
  succeed("scenes/plain.yaml --spp 256 --checkpoint plain.checkpoint --resume -o resumed.exr");
  succeed("scenes/plain.yaml --spp 64 -o first.exr");
  succeed("scenes/plain.yaml --spp 256 -o all.exr");
  const std::vector<float> resumed = pixels("resumed.exr"), old = pixels("plain.exr"),
                           first = pixels("first.exr"), all = pixels("all.exr"),
                           truth = pixels("converged.exr");
  double error = 0, squares = 0, sum = 0;
  for (size_t i = 0; i < truth.size(); ++i) {
    // The old samples stand in for this build's first quarter.
    ASSERT_NEAR(resumed[i], all[i] + (old[i] - first[i]) / 4, 1e-5);
    error += resumed[i] - truth[i];
    squares += std::pow(resumed[i] - truth[i], 2);
    sum += truth[i];
  }
  EXPECT_LT(std::abs(error) / sum, 0.003);
  EXPECT_LT(std::sqrt(squares * static_cast<double>(truth.size())) / sum, 0.02);
}

TEST_F(ReleasedFiles, AnAdaptiveCheckpointGoesOnToMoreSamples) {
  const double before = sample_counts(read_checkpoint("layered.checkpoint").film).total;
  succeed("layered.yaml --spp 256 --checkpoint layered.checkpoint --resume -o now.exr");
  EXPECT_GT(sample_counts(read_checkpoint("layered.checkpoint").film).total, before);
}

TEST_F(ReleasedFiles, ShardsMergeToTheReleasedPixels) {
  succeed("merge plain-shard-2-of-2.exr plain-shard-1-of-2.exr -o now.exr -o now.png");
  EXPECT_EQ(pixels("now.exr"), pixels("plain.exr"));
  EXPECT_EQ(read_picture("now.png").pixels, read_picture("plain.png").pixels);
  succeed("merge layered-shard-1-of-2.exr layered-shard-2-of-2.exr -o now.exr");
  EXPECT_EQ(pixels("now.exr"), pixels("layered.exr"));
}

TEST(ReleasedGallery, TakesAnotherNightAndComparesWithItsOwn) {
  const Studio studio;
  copy_released_files(studio);
  const Finished done = studio.night({"--spp", "3"});
  ASSERT_EQ(done.status, 0) << done.err;
  EXPECT_THAT(done.err, HasSubstr("night 2: 1 changed"));
  const SceneReport scene = studio.report_of("plain");
  EXPECT_EQ(scene.before.value().night, 1);
  EXPECT_EQ(read_raster(studio / "gallery" / scene.before->images.at(0).exr).pixels,
            read_raster(studio / "plain.exr").pixels);

  ASSERT_EQ(studio.night().status, 0);
  EXPECT_EQ(studio.report_of("plain").digest, "eff7fb0f97811e6d");  // as in night 1
}

}  // namespace frond::test::released_test
