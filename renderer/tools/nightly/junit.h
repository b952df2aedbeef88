// A night as JUnit XML, which CI servers show as test results.
#pragma once

#include "renderer/tools/nightly/report.h"

namespace frond {

// One test case for each scene. A changed scene passes, and says so in its output.
std::string junit_xml(const NightReport& night);

}  // namespace frond
