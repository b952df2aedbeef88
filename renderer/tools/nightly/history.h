// One scene across the nights, as a part of the page.
#pragma once

#include "renderer/tools/nightly/report.h"

namespace frond {

// Bars for its time and its memory, and a table of the same with links to each night's files.
std::string history_html(const std::string& scene, const std::vector<NightReport>& nights);

// Such as "2030-01-31 02:30 UTC", ready for the page.
std::string shown_time(const std::string& stamp);

}  // namespace frond
