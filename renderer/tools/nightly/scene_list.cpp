#include "renderer/tools/nightly/scene_list.h"

#include <set>

#include "renderer/tools/nightly/markup.h"
#include "scene/base/error.h"
#include "scene/base/text.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

// A broken link counts, so that it is reported.
std::set<fs::path> scene_files_under(const fs::path& folder) {
  std::set<fs::path> files;
  for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::end(entry); ++entry) {
    const std::string extension = extension_of(entry->path());
    std::error_code unknown;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if ((extension == ".yaml" || extension == ".yml") && !entry->is_directory(unknown)) {
      files.insert(entry->path());
    }
  }
  return files;
}

}  // namespace

std::map<std::string, fs::path> list_scenes(const fs::path& folder) {
  std::set<fs::path> files;
  try {
    files = scene_files_under(folder);
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot list the scenes in " + folder.string() + ": " + error.code().message());
  }
  if (files.empty()) throw InputError("there are no .yaml or .yml files in " + folder.string());

  std::map<std::string, fs::path> scenes;
  for (const fs::path& file : files) {
    const fs::path relative = file.lexically_relative(folder);
    std::string name = printable(fs::path(relative).replace_extension().string());
    while (scenes.contains(name)) name += relative.extension().string();
    scenes[name] = file;
  }
  return scenes;
}

}  // namespace frond
