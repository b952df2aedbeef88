// Words from the text of a mesh file, and numbers from its bytes.
#pragma once

#include <bit>
#include <memory>
#include <string_view>

#include "scene/base/error.h"

namespace frond {

// Takes any text that decode_text does. Throws InputError, with no place.
class MeshText {
 public:
  explicit MeshText(std::string_view bytes);

  const std::string& text() const { return source_->text; }

  bool next_line();  // skips blank ones; false at the end
  int line_number() const { return line_number_; }
  std::string_view rest_of_line() const { return line_; }

  // The next on this line, or nothing. `#` starts a comment, and a backslash at the end continues the line.
  std::string_view word();
  std::string_view word_on_any_line();

  // Runs `read`, and puts the current line's number before the cause of its InputError.
  template <class Read>
  void with_line_numbers(const Read& read) const {
    try {
      read();
    } catch (const InputError& error) {
      throw InputError("line " + std::to_string(line_number_ > 0 ? line_number_ : 1) + ": " + error.cause());
    }
  }

 private:
  std::shared_ptr<const Source> source_;
  std::string_view unread_;
  std::string_view line_;
  int line_number_ = 0;
};

// Throws InputError for a word that is no number. Infinity and NaN pass.
double mesh_number(std::string_view word);

// Zero for a word that is no number. Programs write "-1.#IND" in normals, and a mesh is of use without them.
double number_or_zero(std::string_view word);

struct ScalarType {
  enum Kind { kSigned, kUnsigned, kFloat };
  Kind kind;
  size_t bytes;
};

// Reads the start of `bytes`, which must be long enough.
double scalar_at(std::string_view bytes, ScalarType type, std::endian order = std::endian::little);

// Whether the bytes are only what programs add to fill a block or to end a file.
bool is_padding(std::string_view bytes);

}  // namespace frond
