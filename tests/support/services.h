// The servers that tests start for themselves, each private to its test and stopped with it.
#pragma once

#include <list>

#include "tests/support/folder.h"
#include "tests/support/run.h"

namespace frond::test {

// A real Slurm with one node of two cores, on 127.0.0.1, with its own munge key.
class Cluster {
 public:
  Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  // Runs a program that is to talk to this cluster.
  Finished run(Invocation command) const;

  std::string queue() const;  // a line for each job or task that has not ended
  bool drain() const;
  std::string describe(const std::string& job) const;

 private:
  TempFolder folder_;
  std::list<Process> daemons_;
};

// An X server with no screen.
class VirtualDisplay {
 public:
  VirtualDisplay();
  VirtualDisplay(const VirtualDisplay&) = delete;
  VirtualDisplay& operator=(const VirtualDisplay&) = delete;
  ~VirtualDisplay();

  Invocation on_display(Invocation command) const;
  std::string xdotool(std::vector<std::string> arguments) const;

  // The colour of the screen at that place, as 0xRRGGBB.
  unsigned pixel(int x, int y) const;

 private:
  TempFolder folder_;
  Process server_;
  std::string name_;
};

}  // namespace frond::test
