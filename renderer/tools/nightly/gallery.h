// The folder that nightly runs keep:
//
//   .frond-gallery                       marks it as ours, and is the lock
//   index.html  report.json  junit.xml   of the last finished night
//   nights/0012/plan.json                written first and removed last: it marks the night as ours
//   nights/0012/report.json              written when the night is finished
//   nights/0012/003-fern/                one scene's images, and its result.json
//
// A night needs no file of another, so old ones can simply go.
#pragma once

#include <filesystem>

#include "renderer/driver/reporter.h"
#include "renderer/platform/descriptor.h"
#include "renderer/tools/nightly/report.h"

namespace frond {

enum class WhenBusy { kRefuse, kWait };

// Makes the gallery if it is new, and holds its lock for as long as the result lives. Throws InputError if
// the folder has files of someone else's where ours would go.
Descriptor lock_gallery(const std::filesystem::path& gallery, WhenBusy when_busy);

bool is_gallery(const std::filesystem::path& folder);

// Both are relative to the gallery. Whatever the scene's name, they need no quoting in a URL.
std::filesystem::path night_folder(int number);
std::filesystem::path scene_folder(const NightReport& night, size_t scene);

int next_night_number(const std::filesystem::path& gallery);

// Oldest first. One whose report is damaged is noted and left out.
std::vector<NightReport> finished_nights(const std::filesystem::path& gallery, Reporter& reporter);

// The plan of the last night, if that night has no report yet.
std::optional<NightReport> unfinished_night(const std::filesystem::path& gallery);
void save_plan(const std::filesystem::path& gallery, const NightReport& night);

std::optional<SceneReport> saved_result(const std::filesystem::path& folder);
void save_result(const std::filesystem::path& folder, const SceneReport& scene);

// Finishes the last of the nights, shows them all, and removes the older ones.
void publish_nights(const std::filesystem::path& gallery, const std::vector<NightReport>& nights);

// These remove only files with names that we give, and then the folders that are left empty.
void remove_night(const std::filesystem::path& gallery, int number);
void clear_scene_folder(const std::filesystem::path& folder);

// A scene's files of one kind, such as "checkpoint": KIND, KIND.png, KIND-001.exr and so on.
std::vector<std::filesystem::path> scene_files(const std::filesystem::path& folder, std::string_view kind);

}  // namespace frond
