#include "fuzz/targets.hpp"

#include <array>
#include <stdexcept>

#include "compat/unit_library.hpp"
#include "support/running.hpp"

namespace polysetl::testing {
namespace {

bool read_values(std::string_view bytes) {
  const Result setl2 = run("read(x, y); print(x, y);", options_for("setl2"), bytes);
  const Result setlb = run("READ. X, Y; PRINT. X, Y;", options_for("setlb"), bytes);
  const Result balm = run("PRINT(READ(), READ());", options_for("balm"), bytes);
  const Result setl = run("read(x, y); print(x, y);", options_for("setl"), bytes);
  return setl2.error.empty() || setl.error.empty() || setlb.error.empty() || balm.error.empty();
}

bool read_binary(std::string_view bytes) {
  driver::RunOptions options = options_for("setl2");
  options.settings.arguments = {std::string(bytes)};
  options.settings.find_stored_unit = [](std::string_view /*name*/) {
    return std::vector<Source>();
  };

  return run("class point; var x, y; end point; class body point; end point; program p; use point;"
             "v := unbinstr(command_line(1)); print(v, #binstr(v)); end p;",
             options)
      .error.empty();
}

bool read_library(std::string_view bytes) {
  try {
    const compat::StoredUnits units = compat::decode_library(bytes, "test");
    if (compat::decode_library(compat::encode_library(units), "test") != units) {
      throw std::logic_error("a library changed when it was written back");
    }
    return true;
  } catch (const SourceError&) {
    return false;
  }
}

constexpr auto kTargets = std::to_array<FuzzTarget>({
    {"setl2", [](std::string_view bytes) { return compile(bytes, "setl2").error.empty(); }},
    {"setl", [](std::string_view bytes) { return compile(bytes, "setl").error.empty(); }},
    {"setlb", [](std::string_view bytes) { return compile(bytes, "setlb").error.empty(); }},
    {"balm", [](std::string_view bytes) { return compile(bytes, "balm").error.empty(); }},
    {"little", [](std::string_view bytes) { return compile(bytes, "little").error.empty(); }},
    {"exalt", [](std::string_view bytes) { return compile(bytes, "exalt").error.empty(); }},
    {"values", read_values},
    {"binary", read_binary},
    {"library", read_library},
});

}  // namespace

std::span<const FuzzTarget> fuzz_targets() {
  return kTargets;
}

}  // namespace polysetl::testing
