// The gallery's index.html: one file with no scripts, which needs no server.
#pragma once

#include "renderer/tools/nightly/report.h"

namespace frond {

// Shows the last of the nights, with the others as its history.
std::string gallery_page(const std::vector<NightReport>& nights);

}  // namespace frond
