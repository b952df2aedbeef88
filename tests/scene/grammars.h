// What the tests of grammars share.
#pragma once

#include <string>
#include <vector>

#include "scene/compile/compile.h"

namespace frond::test {

// A scene of one object, which is given without its braces.
CompiledScene compile_object(const std::string& object);

struct ColoredSolid : Solid {
  Color color;
};

// Of the first object, with every instance unfolded.
std::vector<ColoredSolid> solids_in(const CompiledScene& compiled);

// The cause of the error that compiling the object gives.
std::string refusal_of_object(const std::string& object);

// The N of "`KEY: N` would fit".
int depth_that_fits(const std::string& cause);

}  // namespace frond::test
