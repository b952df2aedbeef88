#include "renderer/tools/nightly/gallery.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "renderer/platform/atomic_file.h"
#include "scene/base/error.h"
#include "scene/base/number.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

constexpr const char* kMarker = ".frond-gallery";
constexpr std::string_view kMarkerText = "Frond gallery, format 1\n";

// The file's text; empty if it cannot be read.
std::string stored_text(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

bool is_number(std::string_view text) { return is_digits(text) && text.size() < 10; }

// The folder's entries, sorted, and without symbolic links, which we never make.
std::vector<fs::path> paths_in(const fs::path& folder) {
  std::vector<fs::path> entries;
  if (!fs::is_directory(folder)) return entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (!entry.is_symlink()) entries.push_back(entry.path());
  }
  std::ranges::sort(entries);
  return entries;
}

// The numbers of the nights that Frond made, in rising order.
std::vector<int> night_numbers(const fs::path& gallery) {
  std::vector<int> numbers;
  for (const fs::path& entry : paths_in(gallery / "nights")) {
    const std::string name = entry.filename();
    if (!is_number(name) || night_folder(std::stoi(name)).filename() != name) continue;
    if (fs::exists(entry / "plan.json")) numbers.push_back(std::stoi(name));
  }
  std::ranges::sort(numbers);
  return numbers;
}

// Whether the name is KIND, perhaps with a frame's number or "-sheet", and then one of our extensions.
bool is_of_kind(const fs::path& file, std::string_view kind) {
  constexpr std::array<std::string_view, 5> kExtensions{"", ".exr", ".png", ".json", ".log"};
  const std::string stem = file.stem();
  if (!stem.starts_with(kind) || !fs::is_regular_file(file)) return false;
  const std::string rest = stem.substr(kind.size());
  return (rest.empty() || rest == "-sheet" || (rest[0] == '-' && is_number(rest.substr(1)))) &&
         std::count(kExtensions.begin(), kExtensions.end(), file.extension().string()) > 0;
}

void remove_if_empty(const fs::path& folder) {
  if (fs::is_directory(folder) && fs::is_empty(folder)) fs::remove(folder);
}

void refuse_foreign_files(const fs::path& gallery) {
  for (const char* name : {"index.html", "report.json", "junit.xml", "nights"}) {
    if (!fs::exists(fs::symlink_status(gallery / name)) || is_gallery(gallery)) continue;
    throw InputError(
        fmt::format("{} is not a Frond gallery, and its {} would be replaced; choose another --out",
                    gallery.string(), name));
  }
}

}  // namespace

bool is_gallery(const fs::path& folder) { return fs::exists(folder / kMarker); }

Descriptor lock_gallery(const fs::path& gallery, WhenBusy when_busy) {
  std::error_code error;
  fs::create_directories(gallery, error);
  if (error)
    throw InputError(fmt::format("cannot make the gallery {}: {}", gallery.string(), error.message()));
  refuse_foreign_files(gallery);

  const fs::path marker = gallery / kMarker;
  Descriptor lock(open(marker.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (lock.get() < 0) {
    throw InputError(
        fmt::format("cannot write {}: {}", marker.string(), std::generic_category().message(errno)));
  }
  if (flock(lock.get(), LOCK_EX | (when_busy == WhenBusy::kRefuse ? LOCK_NB : 0)) != 0) {
    if (errno == EWOULDBLOCK) throw std::runtime_error("another nightly run is using " + gallery.string());
    throw std::system_error(errno, std::generic_category(), "cannot lock " + marker.string());
  }
  // Written in place, because the lock belongs to this very file.
  const std::string text = stored_text(marker);
  if (text.empty() && write(lock.get(), kMarkerText.data(), kMarkerText.size()) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + marker.string());
  }
  if (!text.empty() && text != kMarkerText) {
    throw InputError(gallery.string() + " is a gallery in a format that this version of Frond does not know");
  }
  return lock;
}

fs::path night_folder(int number) { return fmt::format("nights/{:04}", number); }

fs::path scene_folder(const NightReport& night, size_t scene) {
  std::string name = night.scenes[scene].name.substr(0, 40);
  const auto awkward = [](unsigned char c) { return c >= 0x80 || (std::isalnum(c) == 0 && c != '-'); };
  std::ranges::replace_if(name, awkward, '_');
  return night_folder(night.number) / fmt::format("{:03}-{}", scene + 1, name);
}

int next_night_number(const fs::path& gallery) {
  const std::vector<int> numbers = night_numbers(gallery);
  int number = numbers.empty() ? 1 : numbers.back() + 1;
  while (fs::exists(fs::symlink_status(gallery / night_folder(number)))) ++number;
  return number;
}

std::vector<NightReport> finished_nights(const fs::path& gallery, Reporter& reporter) {
  std::vector<NightReport> nights;
  for (const int number : night_numbers(gallery)) {
    const fs::path file = gallery / night_folder(number) / "report.json";
    if (!fs::exists(file)) continue;
    std::optional<NightReport> night = parse_night_report(stored_text(file));
    if (night && night->number == number) {
      nights.push_back(std::move(*night));
    } else {
      reporter.note(file.string() + " is damaged, so that night is left out");
    }
  }
  return nights;
}

std::optional<NightReport> unfinished_night(const fs::path& gallery) {
  const std::vector<int> numbers = night_numbers(gallery);
  if (numbers.empty()) return std::nullopt;
  const fs::path folder = gallery / night_folder(numbers.back());
  if (fs::exists(folder / "report.json")) return std::nullopt;
  std::optional<NightReport> night = parse_night_report(stored_text(folder / "plan.json"));
  if (night) night->number = numbers.back();
  return night;
}

void save_plan(const fs::path& gallery, const NightReport& night) {
  const fs::path folder = gallery / night_folder(night.number);
  fs::create_directories(folder);
  write_file(folder / "plan.json", json_text(night));
}

std::optional<SceneReport> saved_result(const fs::path& folder) {
  return parse_scene_report(stored_text(folder / "result.json"));
}

void save_result(const fs::path& folder, const SceneReport& scene) {
  write_file(folder / "result.json", json_text(scene));
}

void publish_nights(const fs::path& gallery, const std::vector<NightReport>& nights) {
  const NightReport& last = nights.back();
  const std::string report = json_text(last);
  write_file(gallery / night_folder(last.number) / "report.json", report);
  write_file(gallery / "report.json", report);
  write_file(gallery / "junit.xml", junit_xml(last));
  write_file(gallery / "index.html", gallery_page(nights));
  for (const int number : night_numbers(gallery)) {
    if (number < nights.front().number) remove_night(gallery, number);
  }
}

std::vector<fs::path> scene_files(const fs::path& folder, std::string_view kind) {
  std::vector<fs::path> files = paths_in(folder);
  std::erase_if(files, [&](const fs::path& file) { return !is_of_kind(file, kind); });
  return files;
}

void clear_scene_folder(const fs::path& folder) {
  for (const char* kind : {"result", "image", "before", "difference", "thumbnail", "checkpoint"}) {
    for (const fs::path& file : scene_files(folder, kind)) fs::remove(file);
  }
}

void remove_night(const fs::path& gallery, int number) {
  const fs::path folder = gallery / night_folder(number);
  const std::optional<NightReport> plan = parse_night_report(stored_text(folder / "plan.json"));
  fs::remove(folder / "report.json");
  for (size_t i = 0; plan && i < plan->scenes.size(); ++i) {
    const fs::path scene = folder / scene_folder(*plan, i).filename();
    if (fs::is_symlink(scene)) continue;
    clear_scene_folder(scene);
    remove_if_empty(scene);
  }
  for (const char* kind : {"slurm-task", "slurm-finish"}) {
    for (const fs::path& log : scene_files(folder, kind)) fs::remove(log);
  }
  fs::remove(folder / "plan.json");
  remove_if_empty(folder);
}

}  // namespace frond
