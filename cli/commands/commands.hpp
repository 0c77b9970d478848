#pragma once

#include <string>
#include <vector>

namespace polysetl::cli {

/// The whole of `polysetl`, or of `stlc`, `stlx` or `stll` if the first word is one of those.
/// Yields the exit status.
int run_command_line(std::vector<std::string> words);

}  // namespace polysetl::cli
