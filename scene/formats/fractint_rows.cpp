#include "scene/formats/fractint_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/stretch.h"
#include "scene/base/text.h"

namespace frond {
namespace {

// The numbers in a map, without its probability.
constexpr size_t kRow2d = 6;
constexpr size_t kRow3d = 12;

// Calls visit(word, characters before it) for each word between blanks and commas.
template <class Visit>
void for_each_field(std::string_view text, Visit visit) {
  const auto is_separator = [](char32_t c) { return is_blank(c) || plain_character(c) == ','; };
  for (int column = 0; !text.empty(); ++column) {
    const std::string_view start = text;
    size_t size = 0;
    while (!text.empty() && !is_separator(take_character(text))) size = start.size() - text.size();
    if (size > 0) visit(start.substr(0, size), column);
    column += count_characters(start.substr(0, size));
  }
}

struct NumberLine {
  size_t count = 0;
  Place place;
};

struct NumberStream {
  std::vector<double> values;
  std::vector<Place> places;
  std::vector<NumberLine> lines;  // those with any number
};

// Commas also separate numbers, so `0,5` could be two. But no useful code consists of whole numbers alone.
void refuse_decimal_commas(std::span<const IfsLine> lines) {
  const auto has_fraction = [](const IfsLine& line) {
    return line.text.find_first_of("./") != line.text.npos;
  };
  if (std::ranges::any_of(lines, has_fraction)) return;
  for (const IfsLine& line : lines) {
    if (!has_comma_in_digits(line.text)) continue;
    Place place = line.place;
    place.column += count_characters(line.text.substr(0, line.text.find(',')));
    throw InputError(place, fmt::format("commas part numbers in an .ifs file; {}", kDecimalCommaAdvice));
  }
}

NumberStream read_stream(std::span<const IfsLine> lines) {
  NumberStream stream;
  for (const IfsLine& line : lines) {
    const size_t before = stream.values.size();
    for_each_field(line.text, [&](std::string_view word, int column) {
      const Place place{line.place.source, line.place.line, line.place.column + column};
      const std::optional<double> value = parse_number(word);
      if (!value) {
        throw InputError(
            place, fmt::format("expected a number, found {}{}", quoted_text(word), number_advice(word)));
      }
      enforce(limits::kMagnitude, std::abs(*value), place);
      // Stops a huge entry early: this many numbers are too many maps at any width.
      if (std::ssize(stream.values) >= limits::kMaps.most * std::int64_t{kRow3d + 1}) {
        throw InputError(place, "this entry is " + past(limits::kMaps));
      }
      stream.values.push_back(*value);
      stream.places.push_back(place);
    });
    if (stream.values.size() > before)
      stream.lines.push_back({stream.values.size() - before, stream.places[before]});
  }
  return stream;
}

template <class Test>
bool every_line(const NumberStream& stream, Test test) {
  return std::ranges::all_of(stream.lines, [&](const NumberLine& line) { return test(line.count); });
}

// Whether each line holds whole maps of that width, or each map takes whole lines.
bool follows_lines(const NumberStream& stream, size_t width) {
  size_t filled = 0;
  for (const NumberLine& line : stream.lines) {
    if (filled + line.count > width && (filled > 0 || line.count % width != 0)) return false;
    filled = (filled + line.count) % width;
  }
  return filled == 0;
}

bool ends_in_probabilities(const NumberStream& stream, size_t width) {
  double sum = 0;
  for (size_t i = width - 1; i < stream.values.size(); i += width) {
    if (stream.values[i] <= 0) return false;
    sum += stream.values[i];
  }
  return std::abs(sum - 1) < 0.02;
}

// Blames the first line whose count is not the commonest.
[[noreturn]] void refuse_count(const NumberStream& stream, size_t bare) {
  const auto lines_of = [&](size_t count) {
    return std::ranges::count_if(stream.lines, [&](const NumberLine& line) { return line.count == count; });
  };
  const size_t usual = lines_of(bare) > lines_of(bare + 1) ? bare : bare + 1;
  const NumberLine& odd =
      *std::ranges::find_if(stream.lines, [&](const NumberLine& line) { return line.count != usual; });
  throw InputError(odd.place,
                   fmt::format("this line has {} numbers and the entry {}, but a {}-D map takes {}, or {} "
                               "if no map has a probability",
                               odd.count, stream.values.size(), bare == kRow2d ? 2 : 3, bare + 1, bare));
}

// How many numbers each map takes. Officially each has a probability; only the line breaks can show that none
// does.
size_t row_width(const NumberStream& stream, size_t bare) {
  const size_t full = bare + 1;
  const bool divides = stream.values.size() % full == 0;
  if (follows_lines(stream, full)) return full;
  if (follows_lines(stream, bare)) return divides && ends_in_probabilities(stream, full) ? full : bare;
  const bool mixed = every_line(stream, [&](size_t count) { return count == bare || count == full; });
  if (!divides || mixed) refuse_count(stream, bare);
  return full;
}

// Gives the code its probabilities. If one is negative it gives none, and returns that problem.
std::optional<InputError> read_probabilities(const NumberStream& stream, size_t width, Code& code) {
  std::vector<double> given;
  for (size_t i = width - 1; i < stream.values.size(); i += width) {
    given.push_back(stream.values[i]);
    if (given.back() >= 0) continue;
    return InputError(stream.places[i],
                      fmt::format("map {} has a negative probability, {}", given.size(), given.back()));
  }
  // Some programs write zeros for "not given".
  if (std::accumulate(given.begin(), given.end(), 0.0) > 0) code.probabilities = std::move(given);
  return std::nullopt;
}

}  // namespace

bool looks_like_row(std::string_view text) {
  int balance = 0;
  for_each_field(text, [&](std::string_view word, int) {
    balance += parse_number(word) || !number_advice(word).empty() ? 1 : -1;
  });
  return balance > 0;
}

void read_entry_code(std::span<const IfsLine> lines, bool marked_3d, IfsEntry& entry) {
  refuse_decimal_commas(lines);
  const NumberStream stream = read_stream(lines);
  if (stream.values.empty()) throw InputError(entry.place, "this entry has no maps");
  const auto is_3d_row = [](size_t count) { return count == kRow3d || count == kRow3d + 1; };
  const bool is_3d = marked_3d || (stream.lines.size() > 1 && every_line(stream, is_3d_row));
  const size_t bare = is_3d ? kRow3d : kRow2d;
  const size_t width = row_width(stream, bare);

  Code code{.planar = !is_3d};
  for (size_t start = 0; start < stream.values.size(); start += width) {
    code.maps.emplace_back(map_from_row(std::span(stream.values).subspan(start, bare)));
  }
  enforce(limits::kMaps, static_cast<double>(code.maps.size()), entry.place);
  if (width > bare) entry.probability_problem = read_probabilities(stream, width, code);
  // Where every map contracts, the attractor is the same whatever the probabilities.
  const auto contracts = [](const Affine& map) { return norm(map.linear) < 1; };
  if (entry.probability_problem && !std::ranges::all_of(affine_parts(code), contracts)) {
    throw InputError(*entry.probability_problem);
  }
  entry.code = std::move(code);
}

Affine map_from_row(std::span<const double> row) {
  if (row.size() == kRow2d) return {{row[0], row[1], 0, row[2], row[3], 0, 0, 0, 0}, {row[4], row[5], 0}};
  return {from_rows(row), {row[9], row[10], row[11]}};
}

}  // namespace frond
