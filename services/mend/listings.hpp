#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

// Finds the listings in a scanned document. Their text is left as it was scanned, for `mend`.
namespace polysetl::mend {

/// Lines of a document, counted from 1. Both ends belong to it.
struct LineRange {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
};

struct Listing {
  enum class Kind : std::uint8_t {
    /// It prints something and lacks nothing, or it has a program's first and last statements.
    Program,
    Fragment,
    /// It has dots or placeholders where a program would have text.
    Schema,
  };

  /// There is more than one range if a page's heading came between.
  std::vector<LineRange> lines;
  std::string text;
  const Dialect* dialect = nullptr;
  Kind kind = Kind::Fragment;
};

std::string_view name_of(Listing::Kind kind);

/// If `dialect` is null, each listing's is judged from its own text and from that of the others.
std::vector<Listing> find_listings(std::string_view document, const Dialect* dialect = nullptr);

/// As `driver::choose_dialect`, but where damage has left the text's signs unclear, it is mended a
/// little in each dialect, and the one that it then fits best is taken.
const Dialect& likely_dialect(const Source& source, std::string_view name);

}  // namespace polysetl::mend
