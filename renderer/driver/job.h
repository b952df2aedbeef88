// What the user asked to render, and the images and files that it comes to.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "renderer/film/layout.h"
#include "scene/scene.h"

namespace frond {

struct SceneInput {
  std::filesystem::path file;          // a scene, or a Fractint file
  std::string entry;                   // --name
  std::vector<std::string> overrides;  // PATH=VALUE: --set, --spp, --resolution and --seed
};

// With no file, `entry` names a built-in code.
Scene load_input(const SceneInput& input);

// Reads the terrain's image, if there is one.
Scene with_heights(Scene scene);

// The scene's own file, and those that it names.
std::vector<std::filesystem::path> files_read_by(const Scene& scene);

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
  bool count_leaves = false;  // for JobStats; it takes a little time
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
  std::filesystem::path still;  // for a film: where it is kept once it is finished
};

struct JobPlan {
  std::vector<Frame> frames;
  std::filesystem::path sheet;                // empty unless the job is a whole sweep, to images
  std::vector<std::filesystem::path> movies;  // none unless it is a whole sweep
  double fps = 25;
  std::vector<std::string> notes;
};

// Reads the scene, once for each value of a sweep, and names the files. Throws InputError.
JobPlan plan_job(const Job& job);

// Throws InputError if a file of the plan cannot be written, is named twice or would replace an input.
void check_outputs(const JobPlan& plan);

// The same for any files.
void check_outputs(const std::vector<std::filesystem::path>& outputs,
                   const std::vector<std::filesystem::path>& inputs);

}  // namespace frond
