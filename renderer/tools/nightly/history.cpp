#include "renderer/tools/nightly/history.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "renderer/platform/memory.h"
#include "renderer/tools/nightly/markup.h"

namespace frond {
namespace {

struct Measure {
  const char* name;
  double SceneReport::* value;
  std::string (*shown)(double);
};

std::string shown_seconds(double seconds) {
  if (seconds < 100) return fmt::format("{:.1f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.1f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::string chart_html(const Measure& measure, const std::string& name,
                       const std::vector<NightReport>& nights) {
  double most = 1e-9;
  for (const NightReport& night : nights) {
    if (const SceneReport* scene = find_scene(night, name)) most = std::max(most, scene->*measure.value);
  }
  std::string bars;
  for (const NightReport& night : nights) {
    const SceneReport* scene = find_scene(night, name);
    bars += scene == nullptr
                ? "<i></i>"
                : fmt::format(R"(<i class="{}" style="height:{:.0f}%" title="Night {}: {}"></i>)",
                              name_of(scene->status), 100 * (scene->*measure.value) / most, night.number,
                              measure.shown(scene->*measure.value));
  }
  return fmt::format(R"(<div><p>{} <b>{}</b></p><div class="bars">{}</div></div>)", measure.name,
                     measure.shown(find_scene(nights.back(), name)->*measure.value), bars);
}

std::string file_links(const SceneReport& scene) {
  const auto link = [](const std::string& file, const char* text) {
    return file.empty() ? "" : fmt::format(R"(<a href="{}">{}</a> )", escape_markup(file), text);
  };
  if (scene.images.empty()) return "";
  if (!scene.sheet.empty()) return link(scene.sheet, "sheet");
  const NightImage& image = scene.images.front();
  return link(image.png, "PNG") + link(image.exr, "EXR") +
         link(image.change ? image.change->picture : "", "diff");
}

std::string history_row(const NightReport& night, const SceneReport& scene) {
  return fmt::format(
      R"(<tr><td title="{0}">{1}</td><td class="{2}" title="{3}">{2}</td><td>{4}{5}</td><td>{6}</td><td>{7}</td></tr>)",
      shown_time(night.started), night.number, name_of(scene.status), escape_markup(scene.message),
      shown_seconds(scene.seconds), scene.resumed ? " (resumed)" : "", format_bytes(scene.peak_memory),
      file_links(scene));
}

}  // namespace

std::string shown_time(const std::string& stamp) {
  std::string text = stamp.substr(0, 16);
  std::replace(text.begin(), text.end(), 'T', ' ');
  return escape_markup(text) + " UTC";
}

std::string history_html(const std::string& scene, const std::vector<NightReport>& nights) {
  std::string rows;
  for (const NightReport& night : std::views::reverse(nights)) {
    if (const SceneReport* then = find_scene(night, scene)) rows += history_row(night, *then) + "\n";
  }
  return fmt::format(R"(<div class="charts">{}{}</div>
<details><summary>Night by night</summary><table>
<tr><th>Night</th><th>Status</th><th>Time</th><th>Memory</th><th>Files</th></tr>
{}</table></details>)",
                     chart_html({"Time", &SceneReport::seconds, shown_seconds}, scene, nights),
                     chart_html({"Memory", &SceneReport::peak_memory, format_bytes}, scene, nights), rows);
}

}  // namespace frond
