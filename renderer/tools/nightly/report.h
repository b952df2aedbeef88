// What happened in one run of `render nightly`, which is called a night. docs/files.md describes it as
// report.json.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace frond {

enum class SceneStatus { kFailed, kChanged, kNew, kSame };  // the most urgent first

inline constexpr std::array kSceneStatuses{SceneStatus::kFailed, SceneStatus::kChanged, SceneStatus::kNew,
                                           SceneStatus::kSame};

const char* name_of(SceneStatus status);

// All text here is `printable`, and files are relative to the gallery.

struct ImageChange {
  std::string picture;  // empty if the sizes differ, or if there is no earlier image
  double pixels = 1;    // the share that differ
  double rms = 0;       // of the linear difference, over the mean of both images
};

struct NightImage {
  std::string label;  // the values of a sweep
  std::string exr;
  std::string png;
  std::optional<ImageChange> change;
};

// The images of the last night on which a scene rendered.
struct LastGood {
  int night = 0;
  std::vector<NightImage> images;
};

struct SceneReport {
  std::string name;
  SceneStatus status = SceneStatus::kFailed;
  std::string message;  // why it failed, or the renderer's notes
  double seconds = 0;
  double cpu_seconds = 0;
  double peak_memory = 0;  // in bytes
  bool resumed = false;    // from a checkpoint, so the times cover only the rest
  std::string digest;      // of all in the scene that decides its images
  std::string thumbnail;   // after a failure, the last good one
  std::string sheet;       // of a sweep
  std::vector<NightImage> images;
  std::optional<LastGood> before;  // kept only if the scene changed or failed
};

struct NightReport {
  int number = 0;
  std::string started;  // in UTC, as 2030-01-31T02:00:00Z
  std::string finished;
  std::string program_version;
  std::string build;  // tells one binary from another of the same version
  std::vector<std::string> overrides;
  std::vector<std::string> slurm_jobs;
  std::vector<SceneReport> scenes;
};

int count_of(const NightReport& night, SceneStatus status);

// Such as "1 failed, 2 changed, 9 same".
std::string summary_of(const NightReport& night);

// Null if that night had no such scene.
const SceneReport* find_scene(const NightReport& night, const std::string& name);

std::string json_text(const NightReport& night);
std::string json_text(const SceneReport& scene);

// JUnit XML for CI servers: one test case for each scene. A changed scene passes, and says so in its output.
std::string junit_xml(const NightReport& night);

// The gallery's index.html, with no scripts. It shows the last of the nights, and the others as its history.
std::string gallery_page(const std::vector<NightReport>& nights);

// Both give nothing for damaged text.
std::optional<NightReport> parse_night_report(std::string_view text);
std::optional<SceneReport> parse_scene_report(std::string_view text);

}  // namespace frond
