#include "renderer/cli/commands.h"

int main(int count, char** words) {
  return frond::run_command_line({words + (count > 0 ? 1 : 0), words + count});
}
