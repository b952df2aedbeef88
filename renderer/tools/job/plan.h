// A job is what one `render` command asks for. Its plan lists the images to render and the files to write.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "renderer/driver/input.h"
#include "renderer/driver/reporter.h"
#include "renderer/tools/movie/movie.h"

namespace frond {

struct Job {
  SceneInput input;
  std::vector<std::filesystem::path> outputs;  // -o
  std::vector<SweepPath> sweep;                // --sweep, which replaces the scene's
  std::optional<int> frame;                    // --frame: only this value of the sweep, from 1, and no sheet
  std::optional<int> turntable;                // the frames of one turn, which is a sweep too
  std::optional<double> fps;
  std::optional<Rect> crop;
  std::optional<Shard> shard;
  std::optional<double> time_limit;  // in seconds, for each image
  std::filesystem::path checkpoint;
  double checkpoint_interval = 60;  // in seconds
  bool resume = false;
  bool count_leaves = false;  // for JobStats
};

// One image of a job.
struct Frame {
  int number = 0;     // in its sweep, from 1; 0 without a sweep
  std::string label;  // the sweep's values, as "PATH = VALUE"
  Scene scene;
  FilmLayout layout;
  // In a sweep these are numbered: out-001.png. A shard without -o goes to STEM-shard-I-of-N.exr.
  std::vector<std::filesystem::path> outputs;
  std::filesystem::path checkpoint;
  std::filesystem::path movie_frame;  // in a movie, the PNG that is kept for the encoder
};

struct JobPlan {
  std::vector<Frame> frames;
  std::filesystem::path sheet;  // empty unless the job is a whole sweep, to images
  Movie movie;                  // has no files unless the job is a whole sweep
  std::vector<std::string> notes;
};

// Reads the scene, once for each value of a sweep, and names the files. Throws InputError.
JobPlan plan_job(const Job& job);

// Throws InputError for what would otherwise fail only after a frame is rendered: an output that cannot be
// written, or a missing encoder or denoiser.
void check_plan(const JobPlan& plan, Reporter& reporter);

}  // namespace frond
