// The tags of XML as flame editors write it: with no root, and with '#' or blanks in the names of attributes.
// XML libraries refuse such files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/base/error.h"

namespace frond {

struct XmlAttribute {
  std::string_view name;
  std::string_view value;         // as written
  mutable bool was_read = false;  // set by XmlTag::find, so that the rest can be reported
};

// Its views point into the source.
struct XmlTag {
  std::string_view name;  // with the '/' of a closing tag
  std::vector<XmlAttribute> attributes;
  std::string_view text;    // up to the next tag
  std::string_view broken;  // from where it could not be read; the rest of it is skipped

  const XmlAttribute* find(std::string_view attribute) const;
};

// Takes the next tag from `rest`. False at the end.
bool take_tag(std::string_view& rest, XmlTag& tag);

// With entities replaced, and safe to print.
std::string xml_text(std::string_view value);

// Finds the places of views into a source. Asking in order takes one pass in all.
class PlaceFinder {
 public:
  explicit PlaceFinder(std::shared_ptr<const Source> source) : place_{std::move(source)} {}
  Place operator()(std::string_view part);

 private:
  Place place_;
  size_t offset_ = 0;
};

}  // namespace frond
