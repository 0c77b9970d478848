#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/dialect.hpp"

namespace polysetl::driver {

/// The order in which loops, `arb`, `from` and printing meet the members of a set.
struct Order {
  enum class Kind : std::uint8_t { Insertion, Sorted, OriginalSetl2, Random };

  Kind kind = Kind::Insertion;
  /// Only a random order has one. The same seed gives the same order.
  std::uint64_t seed = 0;
};

/// Reads a value of `--order`, and throws a `SourceError` for any other text. Plain `random` gets a
/// fresh seed.
Order parse_order(std::string_view text);
/// The value of `--order` that asks for it.
std::string name_of(Order order);
/// Yields null for the order of insertion, which sets keep by themselves.
std::unique_ptr<SetOrder> make_set_order(Order order);

/// How to load and run a program.
struct RunOptions {
  /// The name of the sources' dialect. If it is empty, their names and contents decide.
  std::string dialect = {};
  Settings settings = {};
  /// If there is none, the dialect uses its own.
  std::optional<Order> order = std::nullopt;
  /// Where to show each statement as it runs, or null for nowhere.
  Output* trace = nullptr;
  /// Allows the program no commands, call-outs, environment or writing.
  bool sandbox = false;
  /// The folder or file that a sandboxed program may read. If empty, each source has its folder.
  std::filesystem::path territory = {};
  /// The limits, in seconds and bytes. Zero stands for none.
  double timeout = 0;
  std::size_t max_memory = 0;
  std::size_t max_output = 0;
  Compilation compilation = Compilation::WhenHot;
};

}  // namespace polysetl::driver
