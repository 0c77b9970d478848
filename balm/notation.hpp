#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace polysetl::cdc {

/// The three spellings of SETLB. A deck's output and errors use its own.
enum class Notation : std::uint8_t { Card, CdcAscii, Publication };

struct NotationInfo {
  std::string_view name;
  std::string_view open_set;
  std::string_view close_set;
  std::string_view quote;
  std::string_view member;
  std::string_view size;
};

/// In the order of `Notation`.
inline constexpr std::array<NotationInfo, 3> kNotations = {{
    {"card", "≤", "≥", "≠", "→", "↓"},
    {"cdc-ascii", "@", "\\", "\"", "_", "?"},
    {"publication", "{", "}", "'", "∈", "#"},
}};

constexpr const NotationInfo& info_of(Notation notation) {
  return kNotations[static_cast<std::size_t>(notation)];
}

constexpr std::optional<Notation> notation_named(std::string_view name) {
  for (std::size_t index = 0; index < kNotations.size(); ++index) {
    if (kNotations[index].name == name) {
      return static_cast<Notation>(index);
    }
  }
  return std::nullopt;
}

}  // namespace polysetl::cdc
