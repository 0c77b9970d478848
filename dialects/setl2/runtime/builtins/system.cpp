#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/common/runtime/strings.hpp"
#include "dialects/common/runtime/system.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"
#include "platform/calendar.hpp"
#include "platform/commands.hpp"

namespace polysetl::setl2 {
namespace {

std::tm local_time() {
  return platform::local_time(std::time(nullptr)).value_or(platform::LocalTime()).parts;
}

Value current_date(Call& /*call*/) {
  const std::tm now = local_time();
  return Value::string(
      fmt::format("{:02}/{:02}/{:02}", now.tm_mon + 1, now.tm_mday, now.tm_year % 100));
}

Value current_time(Call& /*call*/) {
  const std::tm now = local_time();
  return Value::string(fmt::format("{:02}:{:02}:{:02}", now.tm_hour, now.tm_min, now.tm_sec));
}

Value processor_time(Call& /*call*/) {
  return Value::real(static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
}

Value run_command(Call& call) {
  // The language has no way to learn how the command went.
  platform::run_command(common::prepare_command(call));
  return {};
}

/// The lines of a stored file, whichever way they end.
Value library_file(Call& call) {
  const std::string name = lower_case(call.string(0));
  const auto& find = call.runtime.settings.find_stored_file;
  std::optional<std::string> bytes = find ? find(name) : std::nullopt;
  if (!bytes) {
    return {};
  }
  compat::unify_line_ends(*bytes);
  return common::tuple_of_strings(lines_of(*bytes));
}

Value abort_program(Call& call) {
  throw Fault(std::string(call.string(0)));
}

Value call_out(Call& call) {
  call.runtime.settings.host.require_freedom("call-outs");
  if (!call.runtime.callout) {
    throw Fault("callout needs a C library; name one with --callout");
  }
  const Value& service = call.integer(0);
  if (!service.is_small() || service.as_small() != static_cast<int>(service.as_small())) {
    call.fail_value(0, "small enough for a C int");
  }
  const Tuple& strings = call.tuple(2);
  if (!std::ranges::all_of(strings, &Value::is_string)) {
    call.fail_value(2, "a tuple of strings");
  }
  return call.runtime.callout->call(call.interpreter, static_cast<int>(service.as_small()), call[1],
                                    call[2]);
}

constexpr auto kSystemRows = std::to_array<Builtin>({
    {"date", "", current_date},
    {"time", "", current_time},
    {"user_time", "", processor_time},
    {"getenv", "r", common::environment_variable<Runtime>},
    {"system", "r", run_command},
    {"library_file", "r", library_file},
    {"abort", "r", abort_program},
    {"callout", "rrr", call_out, true},
});

}  // namespace

constexpr Builtins kSystemBuiltins = kSystemRows;

}  // namespace polysetl::setl2
