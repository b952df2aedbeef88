// From a scene file to a Scene. Every function here throws InputError, with the place, for bad input.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"

namespace frond {

class FileCache;

// An override is "PATH=VALUE", with a VALUE in YAML. The steps of PATH are separated by dots: a key, an index
// into a list from 0, or `*` for every element. Mappings that are missing on the way are created.
Scene load_scene(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

// The same for a file's bytes. Messages call it `name`, and its paths are relative to `folder`. Scenes that
// are given one `cache` read each file once between them.
Scene parse_scene(std::string_view bytes, const std::string& name, const std::filesystem::path& folder = {},
                  const std::vector<std::string>& overrides = {}, FileCache* cache = nullptr);

// A scene with one object: the named entry of an .ifs or .l file, or else its first usable entry; or the
// script of an .es file. With an empty `file`, the built-in code of that name. A flame file gives the flame's
// own, flat picture.
Scene scene_for_ifs(const std::filesystem::path& file, const std::optional<std::string>& entry,
                    const std::vector<std::string>& overrides = {}, FileCache* cache = nullptr);

// "PATH=A,B,C", where commas inside brackets or quotes do not split, or "PATH=FROM:TO:COUNT".
SweepPath parse_sweep(std::string_view text);

// The JSON Schema of a scene file.
std::string scene_schema();

}  // namespace frond
