// A folder of tiny scenes and its gallery, for the tests of nightly runs.
#pragma once

#include <map>

#include "renderer/tools/nightly/report.h"
#include "tests/support/folder.h"
#include "tests/support/run.h"

namespace frond::test {

// Three spheres of that colour, 32 by 24 pixels, followed by `more` top-level keys.
std::string tiny_scene(const std::string& color = "[0.8, 0.3, 0.1]", const std::string& more = "");

// The same with so many samples that it does not end within a test.
std::string endless_scene();

using Statuses = std::map<std::string, std::string>;

class Studio : public TempFolder {
 public:
  void scene(const std::string& name, const std::string& text) const { write("scenes/" + name, text); }

  Invocation night_command(std::vector<std::string> options = {}) const;
  Finished night(std::vector<std::string> options = {}) const;

  Statuses statuses() const;  // read from report.json as any script would
  SceneReport report_of(const std::string& name) const;
};

}  // namespace frond::test
