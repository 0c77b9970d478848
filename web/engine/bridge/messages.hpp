#pragma once

#include <span>
#include <stdexcept>

#include "driver/options.hpp"
#include "driver/outcome.hpp"
#include "services/report/json.hpp"

// The parts that several requests and replies have in common.
namespace polysetl::bridge {

using report::Json;

/// A run in a page always has these two limits, since a browser would close the tab instead.
constexpr std::size_t kDefaultMemoryBytes = std::size_t{1} << 30;
constexpr std::size_t kDefaultOutputBytes = std::size_t{16} << 20;

/// Reads the member `options`, which may be missing.
driver::RunOptions options_in(const Json& params);
/// Throws a `SourceError` if there is none.
const Dialect& dialect_called(const std::string& name);

const char* name_of(driver::Ending ending);
Json describe(std::span<const Diagnostic> diagnostics);
Json describe_outcome(driver::Ending ending, driver::ExitStatus status, Json diagnostics);

/// Ends a request because of errors in a source. It describes them at once, as the source may not
/// outlast it.
class Failure : public std::runtime_error {
 public:
  explicit Failure(std::span<const Diagnostic> diagnostics);

  [[nodiscard]] const Json& diagnostics() const { return diagnostics_; }

 private:
  Json diagnostics_;
};

/// Standard output without a buffer, so that the page sees even part of a line at once.
class PageOutput : public Output {
 public:
  void write(std::string_view text) override;
};

Input page_input();

}  // namespace polysetl::bridge
