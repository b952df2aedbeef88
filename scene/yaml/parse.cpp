#include "scene/yaml/parse.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <map>
#include <sstream>

#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/validate.h"

namespace frond::yaml {
namespace {

// Turns yaml-cpp's byte offsets into places. It only moves forward, so a long line is counted once.
class Locator {
 public:
  Locator(std::string_view text, const Place& start) : text_(text), place_(start) {}

  const Place& at(const YAML::Mark& mark) {
    const size_t target = std::clamp(static_cast<size_t>(std::max(mark.pos, 0)), offset_, text_.size());
    move_past(place_, text_.substr(offset_, target - offset_));
    offset_ = target;
    return place_;
  }

 private:
  std::string_view text_;
  Place place_;
  size_t offset_ = 0;
};

NodePtr make_null(const Place& place) { return std::make_shared<const Node>(Node{.place = place}); }

Member make_member(const Node& key, const NodePtr& value) {
  if (key.kind != Kind::kScalar) throw InputError(key.place, "expected a key, found " + describe(key));
  if (value->kind != Kind::kNull) return {key.text, key.place, value};
  // YAML reads {scale: 0,5} as two keys, and {scale:0.5} as one.
  if (is_digits(key.text)) {
    throw InputError(key.place, fmt::format("{} stands where a key should; {}, and put a list in brackets",
                                            describe(key), kDecimalCommaAdvice));
  }
  if (key.text.find(':') != std::string::npos)
    throw InputError(key.place, "put a blank after the colon of a key");
  return {key.text, key.place, make_null(key.place)};
}

// Keys that are written out win over merged ones, and earlier merges over later ones.
void merge_into(std::vector<Member>& members, std::map<std::string, Place>& seen, const Member& merge) {
  const bool is_list = merge.value->kind == Kind::kList;
  for (const NodePtr& from : is_list ? merge.value->items : std::vector{merge.value}) {
    if (from->kind != Kind::kMapping) {
      throw InputError(merge.place, "'<<' takes a mapping or a list of them, found " + describe(*from));
    }
    for (const Member& member : from->members) {
      if (seen.emplace(canonical_name(member.key), member.place).second) members.push_back(member);
    }
  }
}

NodePtr mapping_from(const std::vector<NodePtr>& keys_and_values, const Place& place, bool has_symbols) {
  std::vector<Member> members;
  std::map<std::string, Place> seen;
  Member merge;
  for (size_t i = 0; i + 1 < keys_and_values.size(); i += 2) {
    Member member = make_member(*keys_and_values[i], keys_and_values[i + 1]);
    if (const auto [first, is_new] =
            seen.emplace(has_symbols ? member.key : canonical_name(member.key), member.place);
        !is_new) {
      throw InputError(member.place,
                       fmt::format("duplicate key {}: it is already given at line {}, column {}",
                                   quoted_text(member.key), first->second.line, first->second.column));
    }
    if (member.key == "<<") {
      merge = std::move(member);
    } else {
      members.push_back(std::move(member));
    }
  }
  if (merge.value) merge_into(members, seen, merge);
  return make_mapping(std::move(members), place);
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(Locator locator) : locator_(std::move(locator)) {}

  const NodePtr& root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (root_)
      throw InputError(locator_.at(mark), "this is not part of what stands before it; check the indentation");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(make_null(locator_.at(mark)), anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    add(make_scalar(value, untagged(mark, tag)), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const Place& place = locator_.at(mark);
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw InputError(place, "this alias stands inside its own anchor");
    count_ += found->second->size - 1;
    enforce(limits::kValues, count_, place);
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    begin(untagged(mark, tag), anchor);
  }
  void OnSequenceEnd() override { end(make_list(std::move(open_.back().children), open_.back().place)); }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    begin(untagged(mark, tag), anchor);
  }
  void OnMapEnd() override {
    // The mapping that ends is the value of a key, whose own mapping is the value of the last key in `above`.
    const std::span above = open_.size() > 2 ? open_[open_.size() - 3].children : std::span<const NodePtr>();
    const bool has_symbols = above.size() % 2 == 1 && holds_symbols(above.back()->text);
    end(mapping_from(open_.back().children, open_.back().place, has_symbols));
  }

 private:
  struct Collection {
    Place place;
    YAML::anchor_t anchor;
    std::vector<NodePtr> children;
  };

  // YAML's own tags, such as !!float, change nothing here: each key knows its type.
  const Place& untagged(const YAML::Mark& mark, const std::string& tag) {
    const Place& place = locator_.at(mark);
    if (tag.size() <= 1 || tag.starts_with("tag:yaml.org,2002:")) return place;
    throw InputError(place, fmt::format("a scene has no tags such as {}", quoted_text(tag)));
  }

  void begin(const Place& place, YAML::anchor_t anchor) {
    open_.push_back({place, anchor, {}});
    enforce(limits::kNesting, static_cast<double>(open_.size()), place);
  }

  void end(const NodePtr& node) {
    const YAML::anchor_t anchor = open_.back().anchor;
    open_.pop_back();
    add(node, anchor);
  }

  void add(const NodePtr& node, YAML::anchor_t anchor) {
    enforce(limits::kValues, ++count_, node->place);
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      root_ = node;
    } else {
      open_.back().children.push_back(node);
    }
  }

  Locator locator_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, NodePtr> anchors_;
  NodePtr root_;
  double count_ = 0;
};

std::string syntax_cause(const std::string& message) {
  namespace messages = YAML::ErrorMsg;
  if (message == messages::END_OF_MAP || message == messages::END_OF_SEQ ||
      message == messages::BLOCK_ENTRY) {
    return "this does not fit what stands before it; check the indentation";
  }
  if (message == messages::END_OF_MAP_FLOW) return "expected ',' or '}'";
  if (message == messages::END_OF_SEQ_FLOW) return "expected ',' or ']'";
  if (message == messages::MAP_VALUE) return "a key cannot start here; check the indentation and the colons";
  if (message.starts_with(messages::UNKNOWN_ANCHOR)) return "this alias names no anchor before it";
  if (message.starts_with(messages::INVALID_ESCAPE) || message == messages::INVALID_HEX)
    return "unknown escape; put text with '\\' in single quotes";
  if (message == messages::UNKNOWN_TOKEN)
    return "a key or a value cannot start with this character unless it is quoted";
  return "this is not valid YAML: " + quoted_text(message);
}

}  // namespace

NodePtr parse(std::string_view text, const Place& start) {
  const std::string clean = validated(text, start);
  std::istringstream stream(clean);
  TreeBuilder builder(Locator(clean, start));
  try {
    YAML::Parser parser(stream);
    if (parser.HandleNextDocument(builder)) parser.HandleNextDocument(builder);
  } catch (const YAML::Exception& error) {
    throw InputError(Locator(clean, start).at(error.mark), syntax_cause(error.msg));
  }
  return builder.root();
}

}  // namespace frond::yaml
