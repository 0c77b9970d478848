#include "web/engine/bridge/messages.hpp"

#include <algorithm>
#include <array>

#include "driver/dialects.hpp"
#include "platform/files.hpp"

namespace polysetl::bridge {
namespace {

std::string first_error_of(std::span<const Diagnostic> diagnostics) {
  const auto found = std::ranges::find(diagnostics, Severity::Error, &Diagnostic::severity);
  return found != diagnostics.end() ? found->message : "the program stopped early";
}

/// Zero means no limit to the driver, which a page cannot afford.
std::size_t limit_in(const Json& options, const char* name, std::size_t by_default) {
  constexpr double kLargest = 1e15;
  const double bytes = options.value(name, 0.0);
  return bytes >= 1 ? static_cast<std::size_t>(std::min(bytes, kLargest)) : by_default;
}

}  // namespace

driver::RunOptions options_in(const Json& params) {
  const Json given = params.value("options", Json::object());
  driver::RunOptions options;
  if (given.contains("dialect")) {
    options.dialect = dialect_called(given["dialect"]).name();
  }
  if (given.contains("notation")) {
    options.settings.options["notation"] = given["notation"];
  }
  if (given.contains("order")) {
    options.order = driver::parse_order(given["order"].get<std::string>());
  }
  options.settings.arguments = given.value("arguments", std::vector<std::string>());
  options.timeout = std::max(given.value("seconds", 0.0), 0.0);
  options.max_memory = limit_in(given, "memoryBytes", kDefaultMemoryBytes);
  options.max_output = limit_in(given, "outputBytes", kDefaultOutputBytes);
  return options;
}

const Dialect& dialect_called(const std::string& name) {
  const Dialect* dialect = driver::dialect_named(name);
  return dialect != nullptr ? *dialect : throw SourceError("there is no dialect " + name);
}

Json describe(std::span<const Diagnostic> diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    const Span span = diagnostic.span;
    list.push_back({{"severity", diagnostic.severity == Severity::Error ? "error" : "warning"},
                    {"message", report::text_to_json(diagnostic.message)},
                    {"place", span.source != nullptr ? report::to_json(span) : Json()},
                    {"text", render(diagnostic)}});
  }
  return list;
}

const char* name_of(driver::Ending ending) {
  // These are in the order of `Ending`.
  constexpr std::array kEndings = {"finished",      "error",           "out-of-time",
                                   "out-of-memory", "too-much-output", "refused"};
  return kEndings.at(static_cast<std::size_t>(ending));
}

Json describe_outcome(driver::Ending ending, driver::ExitStatus status, Json diagnostics) {
  return {{"ending", name_of(ending)},
          {"status", static_cast<int>(status)},
          {"diagnostics", std::move(diagnostics)}};
}

Failure::Failure(std::span<const Diagnostic> diagnostics)
    : std::runtime_error(first_error_of(diagnostics)), diagnostics_(describe(diagnostics)) {}

void PageOutput::write(std::string_view text) {
  platform::write_all(platform::kStandardOutput, text);
}

Input page_input() {
  return {platform::kStandardInput, "standard input", Input::Content::Text};
}

}  // namespace polysetl::bridge
