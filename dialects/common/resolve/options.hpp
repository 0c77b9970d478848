#pragma once

#include <cstdint>
#include <string>

#include "core/dialect.hpp"
#include "core/source/text.hpp"

namespace polysetl::common {

/// What `Settings::options` asks of SETL2. SETL knows only `program`.
struct Options {
  /// What an assertion that is false does.
  enum class Assertions : std::uint8_t { Fail, Ignore, Log };

  explicit Options(const Settings& settings)
      : program(lower_case(settings.option("program"))),
        callout_library(settings.option("callout")),
        assertions(settings.option("assertions") == "ignore" ? Assertions::Ignore
                   : settings.option("assertions") == "log"  ? Assertions::Log
                                                             : Assertions::Fail),
        requires_declarations(settings.option("declarations") == "required"),
        has_original_messages(settings.option("messages") == "original") {}

  /// The program to run, if there are several. These two are empty unless they are given.
  std::string program;
  std::string callout_library;
  Assertions assertions;
  bool requires_declarations;
  /// Run-time errors are worded as the original system worded them.
  bool has_original_messages;
};

}  // namespace polysetl::common
