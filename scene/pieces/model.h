#pragma once

namespace frond {

struct Model;

}  // namespace frond
