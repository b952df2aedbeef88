#include "renderer/driver/pass.h"

#include <gmock/gmock.h>

#include <atomic>

#include "renderer/cli/options.h"
#include "renderer/driver/schedule.h"
#include "tests/renderer/films.h"

namespace frond::test::pass_test {

using testing::AllOf;
using testing::Ge;
using testing::Le;

PixelSampler sampler_of(const std::function<float(int number)>& light) {
  return [light](std::span<const PixelRun> runs) {
    for (PixelRun run : runs) {
      for (Sample& sample : run.samples) sample = {.radiance = Color(light(run.first++))};
    }
  };
}

TEST(Passes, NoSplitIntoPassesOrThreadsChangesABit) {
  const FilmLayout layout = full_layout(35, 18);
  for (const std::optional<double> noise : {std::optional<double>(), std::optional(0.03)}) {
    const Film plain = noisy_film(layout, 100, noise);
    for (const int threads : {1, 5}) {
      Film film(layout);
      with_threads(threads, [&] {
        for (const int samples : {1, 3, 16, 17, 40, 99, 100})
          render_pass(film, noisy_sampler(), {samples, noise});
      });
      EXPECT_EQ(channels_of(film), channels_of(plain));
    }
  }
}

TEST(Passes, TheTracerIsAskedForFewWholeGroups) {
  Film film(plain_layout(1, 1));
  std::vector<std::pair<int, size_t>> calls;
  Reporter silent;
  const auto sampler = [&](std::span<const PixelRun> runs) {
    for (const PixelRun& run : runs) calls.emplace_back(run.first, run.samples.size());
  };
  render_passes(film, sampler, {.samples = 150, .clock = [] { return 0.0; }}, silent);
  EXPECT_THAT(calls, testing::ElementsAre(std::pair(0, 64), std::pair(64, 64), std::pair(128, 22)));
}

TEST(Passes, AdaptiveSamplingReachesTheNoiseThatWasAskedFor) {
  const Film film = noisy_film(full_layout(32, 16), 4096, 0.02);
  // It has no noise of its own, but deviations of 0.10 lie near: 32 x 0.10^2, and up to twice that, need 57
  // to 80.
  EXPECT_THAT(film.count(0, 0), AllOf(Ge(64), Le(80)));
  EXPECT_EQ(noisy_film(full_layout(1, 16), 4096, 0.02).count(0, 0), 32);
  EXPECT_THAT(film.count(31, 0), AllOf(Ge(300), Le(600)));  // a deviation of 0.21 about 0.5 needs 440
  double squares = 0;
  for_each_pixel({16, 0, 16, 16},
                 [&](int x, int y) { squares += std::pow(luminance(film.color(x, y)) / 0.5 - 1, 2); });
  EXPECT_THAT(std::sqrt(squares / 256), AllOf(Ge(0.015), Le(0.023)));
}

TEST(Passes, ADarkPixelIsNotGivenUpEarlyButABlackOneEnds) {
  Film rare(full_layout(1, 1));
  render_pass(rare, sampler_of([](int number) { return number % 50 == 49 ? 10.0f : 0.0f; }), {1000, 0.05});
  EXPECT_NEAR(rare.color(0, 0).x, 0.2, 1e-4);
  Film black(full_layout(1, 1));
  render_pass(black, sampler_of([](int) { return 0.0f; }), {1000, 0.05});
  EXPECT_EQ(black.count(0, 0), 64);
}

TEST(Passes, AdaptiveCropsAndShardsAgreeWithTheWholeImage) {
  const Film whole = noisy_film(full_layout(70, 40), 200, 0.04);
  for (const Rect& window : {Rect{0, 0, 70, 40}, Rect{5, 3, 9, 30}, Rect{33, 17, 1, 1}}) {
    for (const Shard& shard : {Shard{1, 1}, Shard{1, 3}}) {
      FilmLayout layout = whole.layout();
      layout.window = window;
      layout.shard = shard;
      const Film part = noisy_film(layout, 200, 0.04);
      for (const int tile : own_tiles(layout)) {
        for_each_pixel(tile_rect(layout, tile),
                       [&](int x, int y) { ASSERT_EQ(part.count(x, y), whole.count(x, y)); });
      }
    }
  }
}

// Its clock counts samples: one for every pixel takes a second.
class Scheduling : public testing::Test, public Reporter {
 protected:
  Outcome run() {
    schedule.held = sample_counts(film);
    const PixelSampler noisy = noisy_sampler();
    const auto counting = [&](std::span<const PixelRun> runs) {
      for (const PixelRun& run : runs) traced += run.samples.size();
      noisy(runs);
    };
    return render_passes(film, counting, schedule, *this);
  }
  double now() const {
    return static_cast<double>(traced) / static_cast<double>(film.layout().window.area());
  }
  void progress(double done, double seconds_left) override { reports.emplace_back(done, seconds_left); }

  Film film{plain_layout(128, 24)};
  std::atomic<size_t> traced = 0;
  Schedule schedule{.samples = 100, .clock = [this] { return now(); }};
  std::vector<std::pair<double, double>> reports;
};

TEST_F(Scheduling, ATimeLimitIsUsedButNotPassedAndLeavesAnEvenImage) {
  schedule.deadline = 43.5;
  const Outcome outcome = run();
  EXPECT_EQ(outcome.ending, Ending::kOutOfTime);
  EXPECT_EQ(outcome.samples, 43);
  EXPECT_EQ(channels_of(film), channels_of(noisy_film(film.layout(), 43)));
}

TEST_F(Scheduling, EveryPixelGetsASampleHoweverShortTheTime) {
  schedule.deadline = 0;
  EXPECT_EQ(run().samples, 1);
  EXPECT_EQ(sample_counts(film).least, 1);
}

TEST_F(Scheduling, AGenerousLimitEndsAtTheSamplesAskedFor) {
  schedule.deadline = 1000;
  EXPECT_EQ(run().ending, Ending::kFinished);
  EXPECT_EQ(now(), 100);
}

TEST_F(Scheduling, SavesComeAtTheIntervalEvenWithinAPass) {
  std::vector<double> saves{0};
  schedule.samples = 40;
  schedule.save = [&] { saves.push_back(now()); };
  schedule.save_interval = 3;
  with_threads(1, [&] { run(); });
  ASSERT_GE(saves.size(), 10);
  for (size_t i = 1; i < saves.size(); ++i) EXPECT_THAT(saves[i] - saves[i - 1], AllOf(Ge(3), Le(3.7)));
  EXPECT_EQ(channels_of(film), channels_of(noisy_film(film.layout(), 40)));
}

TEST_F(Scheduling, SavesThatAreAlwaysDueStillLetTheRenderEnd) {
  schedule.samples = 12;
  schedule.save = [] {};
  schedule.save_interval = 0;
  EXPECT_EQ(run().ending, Ending::kFinished);
}

TEST_F(Scheduling, AdaptiveSamplingTracesNothingTwiceThoughSavesCutItsPasses) {
  film = Film(full_layout(48, 24));
  schedule.noise = 0.05;
  schedule.save = [] {};
  schedule.save_interval = 0;
  EXPECT_EQ(run().ending, Ending::kFinished);
  EXPECT_EQ(traced, sample_counts(film).total);
  EXPECT_EQ(channels_of(film), channels_of(noisy_film(film.layout(), 100, 0.05)));
}

TEST_F(Scheduling, AnInterruptionStopsWithinAPassAndNothingIsTracedTwice) {
  schedule.interrupted = [this] { return now() > 70; };
  with_threads(2, [&] { EXPECT_EQ(run().ending, Ending::kInterrupted); });
  EXPECT_LT(now(), 80);
  schedule.interrupted = [] { return false; };
  EXPECT_EQ(run().ending, Ending::kFinished);
  EXPECT_EQ(now(), 100);
  EXPECT_EQ(channels_of(film), channels_of(noisy_film(film.layout(), 100)));
}

TEST_F(Scheduling, AnUnevenFilmIsLevelledEvenWhenTheTimeIsUp) {
  film.add(0, 0, std::vector<Sample>(8));
  schedule.deadline = 0;
  EXPECT_EQ(run().samples, 8);
  EXPECT_EQ(sample_counts(film).least, 8);
}

TEST_F(Scheduling, ProgressTellsTheTimeLeft) {
  with_threads(1, [&] { run(); });
  ASSERT_GT(reports.size(), 10);
  EXPECT_TRUE(std::is_sorted(reports.begin(), reports.end()));
  EXPECT_EQ(reports.back().first, 1);
  for (const auto& [done, left] : reports) EXPECT_NEAR(left, 100 * (1 - done), 35 * (1 - done));
}

}  // namespace frond::test::pass_test
