// A night as JUnit XML.
#include <fmt/core.h>

#include "renderer/tools/nightly/markup.h"
#include "renderer/tools/nightly/report.h"

namespace frond {
namespace {

std::string junit_case(const SceneReport& scene) {
  const std::string first_line = scene.message.substr(0, scene.message.find('\n'));
  const std::string body =
      scene.status == SceneStatus::kFailed
          ? fmt::format(R"(<failure message="{}">{}</failure>)", escape_markup(first_line),
                        escape_markup(scene.message))
          : fmt::format("<system-out>{}{}</system-out>", name_of(scene.status),
                        scene.message.empty() ? "" : ": " + escape_markup(scene.message));
  return fmt::format("    <testcase classname=\"nightly\" name=\"{}\" time=\"{:.3f}\">{}</testcase>\n",
                     escape_markup(scene.name), scene.seconds, body);
}

}  // namespace

std::string junit_xml(const NightReport& night) {
  std::string cases;
  double seconds = 0;
  for (const SceneReport& scene : night.scenes) {
    cases += junit_case(scene);
    seconds += scene.seconds;
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="nightly" tests="{}" failures="{}" errors="0" skipped="0" time="{:.3f}" timestamp="{}">
{}  </testsuite>
</testsuites>
)",
                     night.scenes.size(), count_of(night, SceneStatus::kFailed), seconds,
                     escape_markup(night.started), cases);
}

}  // namespace frond
