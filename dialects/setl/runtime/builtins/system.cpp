#include "dialects/common/runtime/system.hpp"

#include <cerrno>
#include <chrono>

#include "core/value/number.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/common/runtime/strings.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"
#include "dialects/setl/runtime/dates.hpp"
#include "platform/environment.hpp"

// The clock, the command line, the environment and shell commands.
namespace polysetl::setl {
namespace {

using platform::Identity;
using std::chrono::milliseconds;

template <class Duration>
Value in_milliseconds(Duration duration) {
  return Value::integer(std::chrono::duration_cast<milliseconds>(duration).count());
}

Value elapsed_time(Call& call) {
  return in_milliseconds(std::chrono::steady_clock::now() - call.runtime.start);
}

Value time_of_day(ArgumentList& /*call*/) {
  return in_milliseconds(std::chrono::system_clock::now().time_since_epoch());
}

Value processor_time(ArgumentList& /*call*/) {
  return in_milliseconds(platform::processor_time_with_commands());
}

Value format_time(const Value& moment, std::string_view format) {
  const milliseconds since_1970(moment.is_small() ? moment.as_small() : 0);
  const auto seconds = std::chrono::floor<std::chrono::seconds>(since_1970);
  const std::optional<platform::LocalTime> time = platform::local_time(seconds.count());
  if (!moment.is_small() || !time) {
    throw wrong_value("this time is beyond the calendar", {{"time", moment}});
  }
  if (!platform::knows_time_zone()) {
    throw wrong_value("under WebAssembly, a program can set TZ only to a fixed zone such as EST5");
  }
  return Value::string(format_date(format, *time, (since_1970 - seconds).count()));
}

Value formatted_date(ArgumentList& call) {
  return format_time(call.integer(0),
                     call.size() > 1 ? call.string(1) : "%a %b %e %H:%M:%S.%s %Z %Y");
}

Value current_date(ArgumentList& call) {
  return format_time(time_of_day(call), "%c");
}

Value command_line(Call& call) {
  return common::tuple_of_strings(call.runtime.settings.arguments);
}

Value command_name(Call& call) {
  return Value::string(call.runtime.program_name);
}

template <bool is_defined>
Value change_environment(Call& call) {
  call.runtime.settings.host.require_freedom("changing the environment");
  const std::string name(call.string(0));
  const std::string text(call.size() > 1 ? call.string(1) : "");
  if (!platform::change_environment(name, is_defined ? std::optional(text) : std::nullopt)) {
    call.runtime.last_error = errno;
  }
  return {};
}

template <Identity identity>
Value identity_number(Call& call) {
  call.runtime.settings.host.require_freedom("asking about the process or its user");
  return Value::small(platform::number_of(identity));
}

Value host_name(Call& call) {
  call.runtime.settings.host.require_freedom("asking for the machine's name");
  const std::optional<std::string> name = platform::host_name();
  return name ? Value::string(*name) : Value();
}

/// A command that a signal ended has the signal's number, counted from -128.
Value last_status(Call& call) {
  constexpr int kSignalBase = -128;
  const std::optional<platform::CommandStatus>& status = call.runtime.files.command_status;
  return status ? Value::small(status->number + (status->is_signal ? kSignalBase : 0)) : Value();
}

Value run_shell_command(Call& call) {
  call.runtime.files.command_status = platform::run_command(common::prepare_command(call));
  return last_status(call);
}

Value filter_through_command(Call& call) {
  const std::string command = common::prepare_command(call);
  const std::string_view text = call.size() > 1 ? call.string(1) : "";
  call.runtime.settings.host.count_output(text.size());
  Streams& files = call.runtime.files;
  Stream& output = files.open_command(command, platform::Direction::Reading, text);
  const std::string result = files.input_of(output).read(kMaxLength + 1);
  files.close(output);
  return Value::string(result);
}

Value stop_program(ArgumentList& call) {
  if (call.size() == 0 || call[0].is_undefined()) {
    throw Halt();
  }
  throw Halt(static_cast<int>(integers::modulo(call.integer(0), Value::small(256)).as_small()));
}

constexpr std::array kSystemRows = {
    procedure("(stop)", "r?", stop_program),
    procedure("clock", "", elapsed_time),
    procedure("time", "", processor_time),
    procedure("tod", "", time_of_day),
    value("date", current_date),
    procedure("fdate", "rr?", formatted_date),
    value("command_line", command_line),
    value("command_name", command_name),
    prefix("getenv", common::environment_variable<Runtime>),
    procedure("setenv", "rr?", change_environment<true>),
    procedure("unsetenv", "r", change_environment<false>),
    procedure("getpid", "", identity_number<Identity::Process>),
    procedure("getppid", "", identity_number<Identity::Parent>),
    procedure("getuid", "", identity_number<Identity::User>),
    procedure("geteuid", "", identity_number<Identity::EffectiveUser>),
    procedure("getgid", "", identity_number<Identity::Group>),
    procedure("getegid", "", identity_number<Identity::EffectiveGroup>),
    value("hostname", host_name),
    procedure("system", "r", run_shell_command),
    procedure("filter", "rr?", filter_through_command),
    procedure("status", "", last_status),
};

}  // namespace

constexpr Builtins kSystemBuiltins = kSystemRows;

}  // namespace polysetl::setl
