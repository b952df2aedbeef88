// What an image file says about how it was made.
#pragma once

#include <cstdint>
#include <string>

#include "renderer/film/tone.h"

namespace frond {

struct Record {
  std::string version;    // of the program
  std::string scene;      // its text
  std::string overrides;  // PATH=VALUE, one to a line
  std::uint64_t fingerprint = 0;
  int samples = 0;       // that every pixel has, unless adaptive sampling stopped it
  bool complete = true;  // false if it stopped short of the samples that were asked for
  Tone tone;
  bool denoise = false;  // it was asked for, though a shard leaves it to the merge
};

// The record of a finished render of the scene.
Record record_for(const Scene& scene);

// A hash of all that decides the value of each sample and when a pixel stops. It leaves out the number of
// samples, the tone and the program's version, and is stored in checkpoints and shards: it must not change.
std::uint64_t fingerprint(const Scene& scene);

// Such as "1.0.0".
const char* program_version();

}  // namespace frond
