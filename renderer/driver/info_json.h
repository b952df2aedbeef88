// What `render info --json` prints.
#pragma once

#include <string>

#include "scene/compile/info.h"

namespace frond {

const char* method_word(Method method);

std::string info_json(const CompiledScene& compiled);

}  // namespace frond
