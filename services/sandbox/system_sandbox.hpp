#pragma once

#include <span>
#include <string>
#include <vector>

#include "driver/execution.hpp"

// The second wall of the sandbox. The first is the `Host`, whose checks give clear messages but
// depend on the interpreter being right. This one is kept by the kernel, so it holds even if a
// program takes over the interpreter. Landlock decides which files may be read, seccomp allows only
// the system calls that computing and reading need, and resource limits bound time and memory.
namespace polysetl::sandbox {

/// Those of "Landlock" and "seccomp" that this kernel does not offer.
std::vector<std::string> missing_protections();

/// If the options ask for the sandbox, puts this process in it for good. The process must have one
/// thread, and will be able to read what the sources with these names may. What the kernel does not
/// offer is left out. Throws a `Fault` if something that it does offer fails.
void enter_sandbox(const driver::RunOptions& options, std::span<const std::string> source_names);

}  // namespace polysetl::sandbox
