#include "renderer/image/sheet.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "renderer/image/lettering.h"
#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {
namespace {

constexpr Rgba kSheetPaper{28, 29, 32, 255};
constexpr Rgba kSheetWell{44, 45, 50, 255};
constexpr Rgba kSheetInk{228, 228, 228, 255};
constexpr Rgba kSheetWarning{240, 170, 140, 255};
constexpr int kSheetGap = 12;
constexpr int kTitleHeight = 48;
constexpr int kTitleSize = 20;
constexpr int kLabelSize = 14;
constexpr int kLineHeight = 20;
constexpr size_t kMostLabelLines = 8;

// The most bytes at the start of the text that fit the width, in whole characters. At least one character.
size_t bytes_that_fit(const std::string& text, int width, int size) {
  constexpr size_t kLongest = 400;
  std::vector<size_t> ends;
  for (std::string_view rest = text; !rest.empty() && ends.size() < kLongest;) {
    take_character(rest);
    ends.push_back(text.size() - rest.size());
  }
  const auto past = std::ranges::partition_point(
      ends, [&](size_t end) { return text_width(text.substr(0, end), size) <= width; });
  return ends.empty() ? 0 : past == ends.begin() ? ends[0] : *(past - 1);
}

// Keeps as much of the start as fits.
std::string shortened(const std::string& line, int width, int size) {
  if (bytes_that_fit(line, width, size) == line.size()) return line;
  return line.substr(0, bytes_that_fit(line, width - text_width("…", size), size)) + "…";
}

// Breaks after a space, a dot or a slash if it can.
std::vector<std::string> broken_into_lines(std::string rest, int width) {
  std::vector<std::string> lines;
  while (!(rest = std::string(trimmed(rest))).empty()) {
    size_t end = bytes_that_fit(rest, width, kLabelSize);
    for (size_t at = end; end < rest.size() && at > end / 3; --at) {
      const bool is_in_number = rest[at - 1] == '.' && is_digit(rest[at]);
      if (rest[at] != ' ' && (is_in_number || (rest[at - 1] != '.' && rest[at - 1] != '/'))) continue;
      end = at;
      break;
    }
    lines.push_back(rest.substr(0, end));
    rest.erase(0, end);
  }
  return lines;
}

// If there are too many lines, each paragraph keeps a share of them, which includes its last: a sweep's value
// stands there.
std::vector<std::string> wrapped(const std::string& text, int width, size_t most_lines) {
  std::vector<std::vector<std::string>> paragraphs;
  std::istringstream stream(text);
  size_t count = 0;
  for (std::string paragraph; count <= 100 && std::getline(stream, paragraph);)
    count +=
        paragraphs.emplace_back(broken_into_lines(paragraph, width - text_width("…", kLabelSize))).size();
  for (; count > most_lines; --count) {
    std::vector<std::string>& longest =
        *std::ranges::max_element(paragraphs, {}, &std::vector<std::string>::size);
    if (longest.size() == 1) break;
    longest.erase(longest.end() - 2);
    if (!longest.back().starts_with("…")) longest.back().insert(0, "…");
  }
  std::vector<std::string> lines;
  for (const auto& paragraph : paragraphs) lines.insert(lines.end(), paragraph.begin(), paragraph.end());
  if (lines.size() > most_lines) {
    lines.resize(most_lines);
    lines.back() = "…";
  }
  return lines;
}

void draw_lines(Picture& sheet, Rect box, const std::vector<std::string>& lines, const Rgba& color) {
  box.height = kLineHeight;
  for (const std::string& line : lines) {
    draw_text(sheet, box, line, kLabelSize, color);
    box.y += kLineHeight;
  }
}

void draw_problem(Picture& sheet, const Rect& box, const std::string& problem) {
  const auto lines = wrapped(problem, box.width - kSheetGap, static_cast<size_t>(box.height / kLineHeight));
  const int top = box.y + (box.height - static_cast<int>(lines.size()) * kLineHeight) / 2;
  draw_lines(sheet, {box.x, top, box.width}, lines, kSheetWarning);
}

void draw_cell(Picture& sheet, const Rect& box, const SheetCell& cell) {
  for_each_pixel(box, [&](int x, int y) { sheet.at(x, y) = kSheetWell; });
  if (!cell.problem.empty()) return draw_problem(sheet, box, cell.problem);
  const Picture& picture = cell.picture;
  const int left = box.x + (box.width - picture.width) / 2;
  const int top = box.y + (box.height - picture.height) / 2;
  for_each_pixel({0, 0, picture.width, picture.height}, [&](int x, int y) {
    sheet.at(left + x, top + y) = laid_over(kSheetWell, picture.at(x, y));
  });
}

// Large enough for every picture, and for a label or a problem to be read.
Rect cell_box(std::span<const SheetCell> cells) {
  Rect box{.width = 180, .height = 1};
  for (const SheetCell& cell : cells) {
    box.width = std::max(box.width, cell.picture.width);
    box.height = std::max(box.height, cell.problem.empty() ? cell.picture.height : 6 * kLineHeight);
  }
  return box;
}

// A near square, with as few empty places as that allows.
int sheet_columns(size_t cells) {
  const auto count = static_cast<double>(std::max<size_t>(cells, 1));
  if (count <= 3) return static_cast<int>(count);
  const double rows = std::round(std::sqrt(count));
  return static_cast<int>(std::ceil(count / rows));
}

}  // namespace

int sheet_cell_size(size_t cells) { return std::clamp(2000 / sheet_columns(cells), 240, 640); }

Rect largest_sheet(size_t cells, const Rect& picture) {
  const std::array sample{SheetCell{.picture = {picture.width, picture.height}}, SheetCell{.problem = "any"}};
  const Rect box = cell_box(sample);
  const int columns = sheet_columns(cells);
  const int rows = (static_cast<int>(cells) + columns - 1) / columns;
  return {
      .width = kSheetGap + columns * (box.width + kSheetGap),
      .height = kTitleHeight + rows * (box.height + int{kMostLabelLines} * kLineHeight + kSheetGap * 3 / 2)};
}

Picture contact_sheet(std::span<const SheetCell> cells, const std::string& title) {
  Rect box = cell_box(cells);
  std::vector<std::vector<std::string>> labels;
  int label_lines = 0;
  for (const SheetCell& cell : cells) {
    labels.push_back(wrapped(cell.label, box.width, kMostLabelLines));
    label_lines = std::max(label_lines, static_cast<int>(labels.back().size()));
  }
  const int count = static_cast<int>(cells.size());
  const int columns = sheet_columns(cells.size());
  const int across = box.width + kSheetGap;
  const int down = box.height + label_lines * kLineHeight + kSheetGap * 3 / 2;
  Picture sheet = filled_picture(kSheetGap + columns * across,
                                 kTitleHeight + (count + columns - 1) / columns * down, kSheetPaper);
  draw_text(sheet, {0, 0, sheet.width, kTitleHeight}, shortened(title, sheet.width - kSheetGap, kTitleSize),
            kTitleSize, kSheetInk);
  for (int i = 0; i < count; ++i) {
    box.x = kSheetGap + i % columns * across;
    box.y = kTitleHeight + i / columns * down;
    draw_cell(sheet, box, cells[static_cast<size_t>(i)]);
    draw_lines(sheet, {box.x, box.bottom() + kSheetGap / 3, box.width}, labels[static_cast<size_t>(i)],
               kSheetInk);
  }
  return sheet;
}

}  // namespace frond
