#include "scene/formats/fractint.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/base/files.h"
#include "scene/base/text.h"
#include "scene/formats/entries.h"
#include "scene/formats/fractint_rows.h"
#include "scene/fractal/affine/convergence.h"

namespace frond {
namespace {

struct Heading {
  std::string name;
  bool is_3d = false;
};

Heading parse_heading(std::string_view text) {
  text = trimmed(text);
  Heading heading;
  if (const size_t open = text.rfind('('); open != std::string_view::npos && text.ends_with(')')) {
    const std::string mark = lowercase(trimmed(text.substr(open + 1, text.size() - open - 2)));
    heading.is_3d = mark == "3d" || mark == "3-d";
    if (heading.is_3d || mark == "2d") text = trimmed(text.substr(0, open));
  }
  // Names are printed, so they must hold no control character.
  while (!text.empty() && std::ssize(heading.name) < limits::kValueBytes.most) {
    const char32_t c = take_character(text);
    append_character(heading.name, is_blank(c) ? U' ' : printable(c));
  }
  return heading;
}

// Gathers the lines between braces into entries, and those outside into entries of bare rows.
class EntrySplitter {
 public:
  explicit EntrySplitter(std::string file_stem) : file_stem_(std::move(file_stem)) {}

  void text(const IfsLine& line) {
    if (trimmed(line.text).empty()) return;
    take_last();
    last_ = line;
  }

  void open(const Place& brace) {
    // The name may stand on the line before, unless that is a row of numbers.
    if (last_.place.line != brace.line && looks_like_row(last_.text) &&
        trimmed(last_.text).find_first_of(" \t,") != std::string_view::npos) {
      take_last();
    }
    const IfsLine heading = last_.text.empty() ? IfsLine{{}, brace} : last_;
    last_ = {};
    finish(false);
    heading_ = heading;
  }

  // At a closing brace, or at the end of the file.
  void close(bool by_brace) {
    take_last();
    finish(by_brace);
  }

  std::vector<IfsEntry> entries() && { return std::move(entries_); }

 private:
  // Outside braces Fractint skips all text, such as the mail that a code came in.
  void take_last() {
    if (last_.text.empty()) return;
    if (!heading_ && !looks_like_row(last_.text)) {
      finish(false);
    } else if (std::ssize(lines_) < limits::kValues.most) {  // far past the limit on maps, which reports it
      lines_.push_back(last_);
    }
    last_ = {};
  }

  void finish(bool by_brace) {
    if (!heading_ && lines_.empty()) return;
    const Heading heading = heading_ ? parse_heading(heading_->text) : Heading{};
    IfsEntry entry{heading.name.empty() ? next_unnamed() : heading.name,
                   (heading_ ? *heading_ : lines_[0]).place};
    enforce(limits::kEntries, static_cast<double>(++count_), entry.place);
    try {
      if (heading_ && !by_brace) throw InputError(entry.place, "this entry has no closing '}'");
      read_entry_code(lines_, heading.is_3d, entry);
    } catch (const InputError& problem) {
      entry.problem = problem;
    }
    entry.code.name = entry.name;
    const bool is_remark = entry.problem && lowercase(entry.name) == "comment";
    if (!is_remark) entries_.push_back(std::move(entry));
    heading_.reset();
    lines_.clear();
  }

  std::string next_unnamed() {
    return ++unnamed_ == 1 ? file_stem_ : fmt::format("{}-{}", file_stem_, unnamed_);
  }

  std::string file_stem_;
  std::vector<IfsEntry> entries_;
  std::optional<IfsLine> heading_;  // set between braces
  std::vector<IfsLine> lines_;
  IfsLine last_;  // held back, since a '{' would make it a heading
  int count_ = 0;
  int unnamed_ = 0;
};

void split_line(std::string_view line, Place place, EntrySplitter& splitter) {
  line = line.substr(0, line.find(';'));
  line = line.substr(0, line.find("\uff1b"));  // the semicolon of a Chinese keyboard
  while (!line.empty()) {
    const size_t brace = line.find_first_of("{}");
    splitter.text({line.substr(0, brace), place});
    if (brace == std::string_view::npos) return;
    place.column += count_characters(line.substr(0, brace));
    if (line[brace] == '{') {
      splitter.open(place);
    } else {
      splitter.close(true);
    }
    ++place.column;
    line.remove_prefix(brace + 1);
  }
}

// Libraries may open with a note in the form of an entry, which has numbers but no attractor.
const IfsEntry& first_usable(std::span<const IfsEntry> entries) {
  constexpr int kMostTried = 8;
  const IfsEntry* readable = nullptr;
  int tried = 0;
  for (const IfsEntry& entry : entries) {
    if (entry.problem) continue;
    if (!readable) readable = &entry;
    if (convergence(entry.code).contracts != Contracts::kNever) return entry;
    if (++tried == kMostTried) break;
  }
  return readable ? *readable : entries.front();
}

}  // namespace

std::vector<IfsEntry> parse_ifs(std::string_view bytes, const std::string& file_name) {
  enforce(limits::kFileBytes, static_cast<double>(bytes.size()));
  Place place{decode_text(bytes, file_name, LegacyBytes::kLatin1)};
  const std::string stem = parse_heading(std::filesystem::path(file_name).stem().string()).name;
  EntrySplitter splitter(stem.empty() ? "code" : stem);
  for (std::string_view rest = place.source->text; !rest.empty(); ++place.line) {
    const size_t end = std::min(rest.find('\n'), rest.size());
    if (end > 0) split_line(rest.substr(0, end), place, splitter);
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  splitter.close(false);
  std::vector<IfsEntry> entries = std::move(splitter).entries();
  if (entries.empty()) {
    throw InputError({place.source},
                     fmt::format("the file {}; expected `name {{ a b c d e f p ... }}`",
                                 trimmed(place.source->text).empty() ? "is empty" : "has no entry"));
  }
  return entries;
}

std::vector<IfsEntry> load_ifs(const std::filesystem::path& file) {
  return parse_ifs(read_file(file), file.string());
}

const IfsEntry& find_entry(std::span<const IfsEntry> entries, const std::optional<std::string>& name,
                           const Place& asked_at) {
  if (name) return choose_entry(entries, parse_heading(*name).name, asked_at);
  const IfsEntry& entry = first_usable(entries);
  if (entry.problem) throw InputError(*entry.problem);
  return entry;
}

}  // namespace frond
