// The gallery's page.
#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "renderer/platform/memory.h"
#include "renderer/tools/nightly/markup.h"
#include "renderer/tools/nightly/report.h"
#include "scene/base/assets.h"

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

// Such as "2030-01-31 02:30 UTC", ready for the page.
std::string shown_time(const std::string& stamp) {
  std::string text = stamp.substr(0, 16);
  std::ranges::replace(text, 'T', ' ');
  return escape_markup(text) + " UTC";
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

// Bars for its time and its memory, and a table of the same with links to each night's files.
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

std::string linked_image(const std::string& shown, const std::string& target, const std::string& alt) {
  return fmt::format(R"(<a class="picture" href="{}"><img loading="lazy" src="{}" alt="{}"></a>)",
                     escape_markup(target), escape_markup(shown), escape_markup(alt));
}

std::string blank_picture(const std::string& why) { return "<div class=\"picture\">" + why + "</div>"; }

std::string figure_html(const std::string& file, const std::string& caption, const std::string& if_none) {
  return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>",
                     file.empty() ? blank_picture(if_none) : linked_image(file, file, caption),
                     escape_markup(caption));
}

std::string scene_heading(const SceneReport& scene) {
  return fmt::format(R"(<h3><span>{0}</span> <span class="badge {1}">{1}</span></h3>)",
                     escape_markup(scene.name), name_of(scene.status));
}

std::string message_html(const SceneReport& scene) {
  return scene.message.empty() ? "" : "<pre>" + escape_markup(scene.message) + "</pre>";
}

std::string shown_percent(double share) {
  return share > 0 && share < 0.001 ? "under 0.1%" : fmt::format("{:.1f}%", 100 * share);
}

// Either image may be missing, when a sweep grew or shrank.
std::string comparison_html(const NightImage& before, const NightImage& after, int night) {
  const ImageChange change = after.change.value_or(ImageChange{});
  const std::string& label = after.png.empty() ? before.label : after.label;
  const std::string amount = change.picture.empty()
                                 ? "Difference"
                                 : fmt::format("Difference: {} of the pixels, RMS {}",
                                               shown_percent(change.pixels), shown_percent(change.rms));
  return fmt::format(
      R"({}<div class="comparison">{}{}{}</div>)",
      label.empty() ? "" : "<h4>" + escape_markup(label) + "</h4>",
      figure_html(before.png, fmt::format("Before: night {}", night), "No such image"),
      figure_html(after.png, "After", "No such image"),
      figure_html(change.picture, amount,
                  before.png.empty() || after.png.empty() ? "Nothing to compare" : "The size changed"));
}

std::string changes_html(const SceneReport& scene) {
  const LastGood before = scene.before.value_or(LastGood{});
  const auto image = [](const std::vector<NightImage>& all, size_t i) {
    return i < all.size() ? all[i] : NightImage{};
  };
  std::string html;
  for (size_t i = 0; i < std::max(scene.images.size(), before.images.size()); ++i) {
    if (i < scene.images.size() && !scene.images[i].change) continue;
    html += comparison_html(image(before.images, i), image(scene.images, i), before.night) + "\n";
  }
  return html;
}

// The scenes that failed or changed, each with its error or its changes.
std::string attention_html(const NightReport& night, SceneStatus status, const char* title) {
  std::string html;
  for (const SceneReport& scene : night.scenes) {
    if (scene.status != status) continue;
    html += fmt::format("<article class=\"wide\">{}{}</article>\n", scene_heading(scene),
                        status == SceneStatus::kFailed ? message_html(scene) : changes_html(scene));
  }
  return html.empty() ? "" : fmt::format("<h2>{}</h2>\n{}", title, html);
}

std::string cover_html(const SceneReport& scene) {
  if (scene.thumbnail.empty()) return blank_picture("No image yet");
  if (scene.images.empty()) {
    return fmt::format(R"(<div class="stale">{}<span>Last good image: night {}</span></div>)",
                       linked_image(scene.thumbnail, scene.thumbnail, scene.name),
                       scene.before ? scene.before->night : 0);
  }
  return linked_image(scene.thumbnail, scene.sheet.empty() ? scene.images.front().png : scene.sheet,
                      scene.name);
}

std::string cards_html(const std::vector<NightReport>& nights) {
  std::string html;
  for (const SceneReport& scene : nights.back().scenes) {
    html += fmt::format("<article class=\"card\">{}<div class=\"body\">{}{}{}</div></article>\n",
                        cover_html(scene), scene_heading(scene),
                        scene.status == SceneStatus::kFailed ? "" : message_html(scene),
                        history_html(scene.name, nights));
  }
  return html;
}

std::string counts_html(const NightReport& night) {
  std::string html;
  for (const SceneStatus status : kSceneStatuses) {
    const int count = count_of(night, status);
    html += fmt::format(R"(<li class="{}"><b>{}</b> {}</li>)", count > 0 ? name_of(status) : "none", count,
                        name_of(status));
  }
  return html;
}

std::string remarks_html(const std::vector<NightReport>& nights) {
  std::string html;
  for (const std::string& setting : nights.back().overrides)
    html += " <code>" + escape_markup(setting) + "</code>";
  if (nights.size() < 2) return html;
  for (const SceneReport& scene : nights[nights.size() - 2].scenes) {
    if (find_scene(nights.back(), scene.name) != nullptr) continue;
    html += "<br>No longer in the folder: " + escape_markup(scene.name);
  }
  return html;
}

}  // namespace

std::string gallery_page(const std::vector<NightReport>& nights) {
  const NightReport& night = nights.back();
  return fmt::format(fmt::runtime(asset("gallery/page.html")), fmt::arg("style", asset("gallery/page.css")),
                     fmt::arg("night", night.number), fmt::arg("summary", summary_of(night)),
                     fmt::arg("started", shown_time(night.started)),
                     fmt::arg("finished", shown_time(night.finished)),
                     fmt::arg("version", escape_markup(night.program_version)),
                     fmt::arg("remarks", remarks_html(nights)), fmt::arg("counts", counts_html(night)),
                     fmt::arg("failures", attention_html(night, SceneStatus::kFailed, "What failed")),
                     fmt::arg("changes", attention_html(night, SceneStatus::kChanged, "What changed")),
                     fmt::arg("cards", cards_html(nights)));
}

}  // namespace frond
