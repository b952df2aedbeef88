#include "renderer/film/film.h"

#include <gmock/gmock.h>

#include <cmath>

#include "tests/renderer/films.h"

namespace frond::test::film_test {

TEST(Film, HoldsTheMeansAndTheErrorThatDoublesGive) {
  constexpr int kCount = 500;
  const Film film = noisy_film(full_layout(32, 1), kCount);
  std::vector<double> sums(11);
  double hits = 0;
  double light = 0;
  double squares = 0;
  for (int i = 0; i < kCount; ++i) {
    const auto [color, alpha, albedo, normal, depth] = noisy_sample(31, 0, i);
    auto sum = sums.begin();
    for (const float value : {color.x, color.y, color.z, alpha, albedo.x, albedo.y, albedo.z, normal.x,
                              normal.y, normal.z, depth}) {
      *sum++ += value;
    }
    hits += depth > 0 ? 1 : 0;
    light += luminance(color);
    squares += std::pow(luminance(color), 2);
  }
  const std::vector<float> pixel = channels_of(film, {31, 0, 1, 1});
  ASSERT_EQ(pixel.size(), sums.size());
  for (size_t i = 0; i < 10; ++i) EXPECT_NEAR(pixel[i], sums[i] / kCount, 1e-5) << i;
  EXPECT_NEAR(pixel[10], sums[10] / hits, 1e-5) << "depth is the mean over the hits alone";
  EXPECT_EQ(film.count(31, 0), kCount);
  EXPECT_NEAR(std::sqrt(film.squared_deviations(31, 0) / (kCount - 1) / kCount),
              std::sqrt((squares - light * light / kCount) / (kCount - 1) / kCount), 1e-6);
}

TEST(Film, KeepsAConstantExactOverAMillionSamples) {
  Film film(plain_layout(1, 1));
  const std::vector<Sample> samples(1 << 20, {.radiance = {0.1f, 0.7f, 3.3f}});
  film.add(0, 0, samples);
  EXPECT_EQ(film.color(0, 0), samples[0].radiance);
}

TEST(Film, NamesItsChannelsAsCompositorsExpect) {
  EXPECT_THAT(channel_names(full_layout(1, 1)),
              testing::ElementsAre("R", "G", "B", "A", "albedo.R", "albedo.G", "albedo.B", "normal.X",
                                   "normal.Y", "normal.Z", "Z"));
  EXPECT_THAT(channel_names(plain_layout(1, 1)), testing::ElementsAre("R", "G", "B"));
}

TEST(Film, ShardsHoldEachPixelOnceAndEqualNumbersOfTiles) {
  for (const int count : {1, 2, 7, 8, 100}) {
    FilmLayout layout{200, 150, {5, 9, 125, 70}};
    std::vector<int> owners(layout.whole().area());
    for (int index = 1; index <= count; ++index) {
      layout.shard = {index, count};
      EXPECT_LT(std::abs(static_cast<double>(own_tiles(layout).size()) - 40.0 / count), 1);
      for (const int tile : own_tiles(layout)) {
        for_each_pixel(tile_rect(layout, tile), [&](int x, int y) { ++*(owners.begin() + (y * 200 + x)); });
      }
    }
    for_each_pixel(layout.whole(), [&](int x, int y) {
      ASSERT_EQ(*(owners.begin() + (y * 200 + x)), x >= 5 && x < 130 && y >= 9 && y < 79 ? 1 : 0);
    });
  }
}

TEST(Film, AShardIsNotStripesWhenItsCountDividesTheWidth) {
  FilmLayout layout = plain_layout(8 * kTileSize, 64 * kTileSize);
  layout.shard = {1, 8};
  std::vector<int> in_column(8);
  for (const int tile : own_tiles(layout)) ++in_column[static_cast<size_t>(tile % 8)];
  EXPECT_THAT(in_column, testing::Each(testing::AllOf(testing::Gt(0), testing::Lt(24))));
}

TEST(Film, EstimatesTheMemoryThatItTakes) {
  for (FilmLayout layout : {plain_layout(160, 96), full_layout(160, 96)}) {
    layout.shard = {2, 3};
    const Film film = noisy_film(layout, 1);
    double bytes = 0;
    for (int tile = 0; tile < tile_count(layout); ++tile)
      bytes += static_cast<double>(film.tile_state(tile).size_bytes());
    EXPECT_THAT(film_bytes(layout) / bytes, testing::AllOf(testing::Ge(1), testing::Le(1.05)));
  }
}

// Stored files hold this number, so it may never change.
TEST(Film, TheFingerprintSeesWhatAffectsSamplesAndNothingElse) {
  Scene scene;
  scene.image = {.width = 64, .height = 48, .bounces = 4};
  scene.provenance.digest = 1;
  EXPECT_EQ(fingerprint(scene), 10633083384027767182U) << "stored checkpoints and shards hold this number";
  const auto changes = [&](auto edit) {
    Scene other = scene;
    edit(other);
    return fingerprint(other) != fingerprint(scene);
  };
  EXPECT_TRUE(changes([](Scene& s) { s.provenance.digest = 2; }));
  EXPECT_TRUE(changes([](Scene& s) { std::swap(s.image.width, s.image.height); }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.bounces = 3; }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.shading = Shading::kClassic; }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.filter = Filter::kBox; }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.seed = 1; }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.noise = 0.1; }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.clamp = 10; }));
  EXPECT_TRUE(changes([](Scene& s) { s.image.aovs.depth = true; }));
  EXPECT_FALSE(changes([](Scene& s) { s.image.samples = 1; }));
  EXPECT_FALSE(changes([](Scene& s) { s.image.exposure = 1; }));
  EXPECT_FALSE(changes([](Scene& s) { s.image.tonemap = Tonemap::kNone; }));
}

TEST(DroppedSamples, AreCountedAndLeaveTheMeanOfTheRestHoweverTheyAreSplit) {
  const float nan = std::numeric_limits<float>::quiet_NaN();
  const Sample good{
      .radiance = {0, 2, 3}, .alpha = 0.5f, .albedo = Color(0.25f), .normal = {0, 1, 0}, .depth = 7};
  std::vector<Sample> samples(8, good);
  samples[0].radiance.x = samples[1].normal.z = nan;
  samples[4].radiance.y = std::numeric_limits<float>::infinity();
  samples[7].alpha = nan;
  for (size_t split = 0; split < samples.size(); ++split) {
    Film film(full_layout(1, 1));
    film.add(0, 0, std::span(samples).first(split));
    film.add(0, 0, std::span(samples).subspan(split));
    EXPECT_EQ(channels_of(film), (std::vector<float>{0, 2, 3, 0.5f, 0.25f, 0.25f, 0.25f, 0, 1, 0, 7}));
    EXPECT_EQ(film.squared_deviations(0, 0), 0);
    EXPECT_EQ(film.count(0, 0), 8);
    EXPECT_EQ(dropped_samples_note(film).substr(0, 14), "4 samples were");
    film.add(0, 0, std::vector<Sample>(8, {.radiance = Color(1)}));
    EXPECT_FLOAT_EQ(film.color(0, 0).x, 0.5f);
  }
}

}  // namespace frond::test::film_test
