// What the tests of the readers share: files saved in other ways, and errors taken apart.
#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"

namespace frond::test {

std::string replace_all(std::string text, std::string_view from, std::string_view to);

struct SavedFile {
  std::string how;
  std::string bytes;
};

// The UTF-8 text in every encoding and with every line end that must read alike. `comment` starts a comment.
std::vector<SavedFile> as_people_save(const std::string& text, const std::string& comment);

// The InputError that `read` throws. Fails the test if there is none.
InputError refusal(const std::function<void()>& read);

// `marked` is a file with a '^' in front of the character to blame. `read` must refuse it, without the
// mark, at that place and with a cause that contains `cause`.
void expect_refused_at(const std::string& marked, const std::string& cause,
                       const std::function<void(const std::string&)>& read);

// Compares all that was read, but not where it was written.
void expect_same_scene(const Scene& actual, const Scene& expected);

void expect_near(const Vec3& actual, const Vec3& expected, double tolerance = 1e-12);

}  // namespace frond::test
