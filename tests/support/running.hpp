#pragma once

#include <string>
#include <string_view>

#include "cli/execution.hpp"

namespace polysetl::testing {

struct Result {
  std::string output;
  /// The message of the first error, if there is one.
  std::string error;

  bool operator==(const Result&) const = default;
};

/// A low limit on memory also makes an interpreter quicker to start under the sanitizers.
inline cli::RunOptions options_for(std::string dialect) {
  return {.dialect = std::move(dialect), .settings = {}, .max_memory = std::size_t{32} << 20};
}

Result run(std::string_view code, cli::RunOptions options, std::string_view input = {});
/// Takes a file's bytes through the reader and the front end, as far as bytecode.
Result compile(std::string_view bytes, std::string dialect);

}  // namespace polysetl::testing
