#include "scene/formats/loose_xml.h"

#include <charconv>

#include "scene/base/limits.h"
#include "scene/base/text.h"

namespace frond {

namespace {

void skip_to(std::string_view& rest, size_t position) { rest.remove_prefix(std::min(position, rest.size())); }

// Takes NAME="VALUE" from `rest`, and adds it to the tag. False if it is malformed.
bool take_attribute(std::string_view& rest, XmlTag& tag) {
  const size_t equals = rest.find_first_of("=<>\"");
  if (equals == std::string_view::npos || rest[equals] != '=') return false;
  const size_t open = rest.find_first_not_of(" \t\n", equals + 1);
  if (open == std::string_view::npos || (rest[open] != '"' && rest[open] != '\'')) return false;
  const size_t close = rest.find(rest[open], open + 1);
  if (close == std::string_view::npos || std::ssize(tag.attributes) >= limits::kFlameAttributes.most)
    return false;
  tag.attributes.push_back({trimmed(rest.substr(0, equals)), rest.substr(open + 1, close - open - 1)});
  skip_to(rest, close + 1);
  return true;
}

// Takes an entity such as "&amp;" from the start of the text, and returns its character; zero if there is
// none.
char32_t take_entity(std::string_view& text) {
  constexpr std::pair<std::string_view, char32_t> kNamed[] = {
      {"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}};
  const std::string_view entity = text.substr(0, text.substr(0, 10).find(';') + 1);
  std::uint32_t code = 0;
  for (const auto& [name, character] : kNamed) code = entity == name ? character : code;
  if (entity.starts_with("&#")) {
    const bool is_hex = entity[2] == 'x';
    std::from_chars(&entity[is_hex ? 3 : 2], &entity.back(), code, is_hex ? 16 : 10);
  }
  if (code == 0 || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return 0;
  text.remove_prefix(entity.size());
  return code;
}

}  // namespace

const XmlAttribute* XmlTag::find(std::string_view attribute) const {
  const XmlAttribute* first = nullptr;
  for (const XmlAttribute& own : attributes) {
    if (own.name != attribute) continue;
    own.was_read = true;
    if (!first) first = &own;
  }
  return first;
}

bool take_tag(std::string_view& rest, XmlTag& tag) {
  for (skip_to(rest, rest.find('<')); rest.starts_with("<!") || rest.starts_with("<?");
       skip_to(rest, rest.find('<')))
    skip_to(rest, rest.starts_with("<!--") ? rest.find("-->") : 1);
  if (rest.empty()) return false;

  const size_t end = rest.find_first_of(" \t\n/<>", 2);
  tag = {.name = rest.substr(1, end - 1)};
  skip_to(rest, end);
  while (true) {
    skip_to(rest, rest.find_first_not_of(" \t\n"));
    if (rest.starts_with("/>") || rest.starts_with('>')) {
      skip_to(rest, rest.find('>') + 1);
      break;
    }
    if (take_attribute(rest, tag)) continue;
    tag.broken = rest.empty() ? std::string_view(tag.name.data() - 1, 1) : rest;
    break;
  }
  tag.text = rest.substr(0, rest.find('<'));
  return true;
}

std::string xml_text(std::string_view value) {
  std::string text;
  for (value = trimmed(value); !value.empty() && std::ssize(text) < limits::kValueBytes.most - 4;) {
    char32_t c = take_entity(value);
    if (c == 0) c = take_character(value);
    append_character(text, printable(c));
  }
  return text;
}

Place PlaceFinder::operator()(std::string_view part) {
  const std::string& text = place_.source->text;
  const auto wanted = static_cast<size_t>(part.data() - text.data());
  if (wanted < offset_) {
    offset_ = 0;
    place_.line = place_.column = 1;
  }
  move_past(place_, std::string_view(text).substr(offset_, wanted - offset_));
  offset_ = wanted;
  return place_;
}

}  // namespace frond
