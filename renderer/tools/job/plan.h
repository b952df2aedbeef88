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
  std::optional<int> frame;                    // --frame: only this frame or value of the sweep, from 1
  std::optional<int> turntable;                // the frames of one turn, which is a sweep too
  std::optional<double> fps;
  bool poster = false;  // of an animation, only the middle frame, as a still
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
  int number = 0;     // in its sweep or animation, from 1; 0 for a still
  std::string label;  // the sweep's values, as "PATH = VALUE", or the time
  Scene scene;
  FilmLayout layout;
  // Unless it is a still, these are numbered: out-001.png. A shard without -o goes to STEM-shard-I-of-N.exr.
  std::vector<std::filesystem::path> outputs;
  std::filesystem::path checkpoint;
  std::filesystem::path movie_frame;  // in a movie, the PNG that is kept for the encoder
};

struct JobPlan {
  std::vector<Frame> frames;
  std::filesystem::path sheet;  // empty unless the job is a whole sweep or animation, to images
  Movie movie;                  // has no files unless the job is a whole sweep or animation
  bool is_animation = false;    // which writes its sheet only when asked
  std::vector<std::string> notes;
};

// Reads the scene, once for each frame, and names the files. Throws InputError.
JobPlan plan_job(const Job& job);

// Throws InputError for what would otherwise fail only after a frame is rendered: an output that cannot be
// written, or a missing encoder or denoiser.
void check_plan(const JobPlan& plan, Reporter& reporter);

}  // namespace frond
