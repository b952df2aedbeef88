#include "renderer/tools/nightly/report.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace frond {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReportVersion = 1;

double to_milliseconds(double seconds) { return std::round(seconds * 1000) / 1000; }

Json images_json(const std::vector<NightImage>& images) {
  Json list = Json::array();
  for (const NightImage& image : images) {
    Json entry{{"label", image.label}, {"exr", image.exr}, {"png", image.png}};
    if (const auto& change = image.change) {
      entry["change"] = {{"picture", change->picture}, {"pixels", change->pixels}, {"rms", change->rms}};
    }
    list.push_back(entry);
  }
  return list;
}

std::vector<NightImage> images_from(const Json& list) {
  std::vector<NightImage> images;
  for (const Json& entry : list) {
    images.push_back({entry.at("label"), entry.at("exr"), entry.at("png")});
    if (const auto change = entry.find("change"); change != entry.end()) {
      images.back().change = ImageChange{change->at("picture"), change->at("pixels"), change->at("rms")};
    }
  }
  return images;
}

Json scene_json(const SceneReport& scene) {
  Json entry{{"name", scene.name},
             {"status", name_of(scene.status)},
             {"message", scene.message},
             {"seconds", to_milliseconds(scene.seconds)},
             {"cpu_seconds", to_milliseconds(scene.cpu_seconds)},
             {"peak_memory_bytes", std::llround(scene.peak_memory)},
             {"resumed", scene.resumed},
             {"digest", scene.digest},
             {"thumbnail", scene.thumbnail},
             {"sheet", scene.sheet},
             {"images", images_json(scene.images)}};
  if (const auto& before = scene.before) {
    entry["before"] = {{"night", before->night}, {"images", images_json(before->images)}};
  }
  return entry;
}

SceneStatus status_named(const std::string& name) {
  for (const SceneStatus status : kSceneStatuses) {
    if (name == name_of(status)) return status;
  }
  return SceneStatus::kFailed;
}

SceneReport scene_from(const Json& entry) {
  SceneReport scene{.name = entry.at("name"),
                    .status = status_named(entry.at("status")),
                    .message = entry.at("message"),
                    .seconds = entry.at("seconds"),
                    .cpu_seconds = entry.at("cpu_seconds"),
                    .peak_memory = entry.at("peak_memory_bytes"),
                    .resumed = entry.at("resumed"),
                    .digest = entry.at("digest"),
                    .thumbnail = entry.at("thumbnail"),
                    .sheet = entry.at("sheet"),
                    .images = images_from(entry.at("images"))};
  if (const auto before = entry.find("before"); before != entry.end()) {
    scene.before = LastGood{before->at("night"), images_from(before->at("images"))};
  }
  return scene;
}

NightReport night_from(const Json& root) {
  NightReport night{.number = root.at("night"),
                    .started = root.at("started"),
                    .finished = root.at("finished"),
                    .program_version = root.at("program_version"),
                    .build = root.at("build"),
                    .overrides = root.at("overrides"),
                    .slurm_jobs = root.at("slurm_jobs")};
  for (const Json& entry : root.at("scenes")) night.scenes.push_back(scene_from(entry));
  return night;
}

template <class Report>
std::optional<Report> parse_report(std::string_view text, Report (*convert)(const Json&)) {
  try {
    return convert(Json::parse(text));
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace

const char* name_of(SceneStatus status) {
  constexpr std::array kNames{"failed", "changed", "new", "same"};
  return kNames[static_cast<size_t>(status)];
}

int count_of(const NightReport& night, SceneStatus status) {
  return static_cast<int>(std::ranges::count(night.scenes, status, &SceneReport::status));
}

std::string summary_of(const NightReport& night) {
  std::string text;
  for (const SceneStatus status : kSceneStatuses) {
    const int count = count_of(night, status);
    if (count > 0) text += (text.empty() ? "" : ", ") + std::to_string(count) + " " + name_of(status);
  }
  return text;
}

const SceneReport* find_scene(const NightReport& night, const std::string& name) {
  const auto found = std::ranges::find(night.scenes, name, &SceneReport::name);
  return found == night.scenes.end() ? nullptr : &*found;
}

std::string json_text(const NightReport& night) {
  Json root{{"format_version", kReportVersion},
            {"night", night.number},
            {"started", night.started},
            {"finished", night.finished},
            {"program_version", night.program_version},
            {"build", night.build},
            {"overrides", night.overrides},
            {"slurm_jobs", night.slurm_jobs}};
  for (const SceneStatus status : kSceneStatuses) root["counts"][name_of(status)] = count_of(night, status);
  root["scenes"] = Json::array();
  for (const SceneReport& scene : night.scenes) root["scenes"].push_back(scene_json(scene));
  return root.dump(2) + "\n";
}

std::string json_text(const SceneReport& scene) { return scene_json(scene).dump(2) + "\n"; }

std::optional<NightReport> parse_night_report(std::string_view text) {
  return parse_report(text, night_from);
}

std::optional<SceneReport> parse_scene_report(std::string_view text) {
  return parse_report(text, scene_from);
}

}  // namespace frond
