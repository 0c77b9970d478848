#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "driver/execution.hpp"

// The second wall of the sandbox. The first is the `Host`, whose checks give clear messages but
// depend on the interpreter being right. This one is kept by the kernel, so it holds even if a
// program takes over the interpreter. Landlock decides which files may be read, seccomp allows only
// the system calls that computing and reading need, and resource limits bound time and memory.
namespace polysetl::sandbox {

struct SystemSandbox {
  /// Files and folders. One that does not exist is left out.
  std::vector<std::filesystem::path> readable;
  /// The run's own limits, or zero. The kernel's are looser, so that the run's speak first.
  double seconds = 0;
  std::size_t memory = 0;
};

/// Puts this process, which must have one thread, in the sandbox for good. What the kernel does not
/// offer is left out. Throws a `Fault` if something that it does offer fails.
void enter(const SystemSandbox& sandbox);

/// Those of "Landlock" and "seccomp" that this kernel does not offer.
std::vector<std::string> missing_protections();

/// If the options ask for the sandbox, has the operating system keep this process in it for good.
/// It will be able to read what the sources with these names may.
void enter_sandbox(const driver::RunOptions& options, std::span<const std::string> source_names);

}  // namespace polysetl::sandbox
