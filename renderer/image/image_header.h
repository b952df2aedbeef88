// What an image file says of itself.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "renderer/film/layout.h"

namespace frond {

struct ImageHeader {
  int width = 0;  // of the whole image
  int height = 0;
  Rect window;  // the pixels that the file holds, from the top left of the whole image
  std::vector<std::string> channels;
  bool linear = true;  // floating-point and premultiplied; otherwise sRGB with straight alpha
  double white = 0;    // the stored integer that is read as 1; zero for floating point
  std::map<std::string, std::string> attributes;
  std::string profile;            // ICC
  int orientation = 1;            // as Exif numbers them
  std::optional<double> no_data;  // the stored value that marks a gap in a survey
};

}  // namespace frond
