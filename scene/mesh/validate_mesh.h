// Assimp trusts a file's counts, and makes up what a file that was cut short lacks. So those are checked
// first.
#pragma once

#include <string>
#include <string_view>

namespace frond {

// The bytes as Assimp should see them. `kind` is the extension, in lower case. Throws InputError, with no
// place.
std::string validated_mesh(std::string_view kind, std::string bytes);

}  // namespace frond
