#pragma once

#include <string_view>

#include "core/dialect.hpp"

namespace polysetl::cli {

struct StyledLine {
  std::string_view text;
  const OutputStyle& style;
};

/// Whether two printed lines hold the same values, however their dialects spell them.
bool lines_agree(StyledLine left, StyledLine right);

}  // namespace polysetl::cli
