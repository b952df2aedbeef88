// The reader of EisenScript.
#include "fuzz/grammar.h"
#include "scene/formats/script_file.h"

using namespace frond;

namespace {

// So that the target runs quickly.
void keep_small(EisenScript& script) {
  script.max_depth = std::min(script.max_depth, 40);
  script.max_objects = std::min(script.max_objects, 200.0);
  script.is_depth_first = script.is_depth_first && script.rules.size() <= 3 && script.max_depth <= 3;
  for (ScriptRule& rule : script.rules) {
    for (RuleDefinition& definition : rule.definitions) {
      if (script.is_depth_first) definition.successor.reset();
      for (ScriptAction& action : definition.actions) {
        for (std::int64_t most = 4; ScriptStep & step : action.loops)
          step.times = std::min(step.times, std::exchange(most, most / 2));
      }
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  try {
    EisenScript script =
        parse_script(decode_text(fuzz::as_bytes(data, size), "fuzz.es", LegacyBytes::kLatin1));
    keep_small(script);
    fuzz::check_derivation(script);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
