#include "dialects/common/runtime/system.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <iomanip>
#include <sstream>

#include "core/value/number.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"

// The clock, the command line, the environment and shell commands.
namespace polysetl::setl {
namespace {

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

/// It counts the shell commands that the program has run, too.
Value processor_time(ArgumentList& /*call*/) {
  std::chrono::microseconds total{};
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
      total += std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec);
    }
  }
  return in_milliseconds(total);
}

/// The format is that of C's `strftime`, except that `%s` is the milliseconds.
Value format_time(const Value& moment, std::string_view format) {
  const milliseconds since_1970(moment.as_small());
  const auto seconds = std::chrono::floor<std::chrono::seconds>(since_1970);
  const std::time_t whole_seconds = seconds.count();
  std::tm parts{};
  if (!moment.is_small() || localtime_r(&whole_seconds, &parts) == nullptr) {
    throw wrong_value("this time is beyond the calendar", {{"time", moment}});
  }
  std::string c_format;
  while (!format.empty()) {
    const std::string_view item = format.substr(0, format[0] == '%' ? 2 : 1);
    c_format += item == "%s" ? fmt::format("{:03}", (since_1970 - seconds).count()) : item;
    format.remove_prefix(item.size());
  }
  std::ostringstream text;
  text << std::put_time(&parts, c_format.c_str());
  return Value::string(text.str());
}

Value formatted_date(ArgumentList& call) {
  return format_time(call.integer(0),
                     call.size() > 1 ? call.string(1) : "%a %b %e %H:%M:%S.%s %Z %Y");
}

Value current_date(ArgumentList& call) {
  return format_time(time_of_day(call), "%c");
}

Value command_line(Call& call) {
  Value arguments = tuples::make({});
  for (const std::string& argument : call.runtime.settings.arguments) {
    tuples::push(arguments, Value::string(argument));
  }
  return arguments;
}

Value command_name(Call& call) {
  return Value::string(call.runtime.program_name);
}

template <bool is_defined>
Value change_environment(Call& call) {
  call.runtime.settings.host.require_freedom("changing the environment");
  const std::string name(call.string(0));
  const std::string text(call.size() > 1 ? call.string(1) : "");
  if ((is_defined ? setenv(name.c_str(), text.c_str(), 1) : unsetenv(name.c_str())) != 0) {
    call.runtime.last_error = errno;
  }
  return {};
}

template <auto get_number>
Value identity_number(Call& call) {
  call.runtime.settings.host.require_freedom("asking about the process or its user");
  return Value::small(get_number());
}

Value host_name(Call& call) {
  call.runtime.settings.host.require_freedom("asking for the machine's name");
  std::array<char, HOST_NAME_MAX + 1> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? Value::string(name.data()) : Value();
}

/// A command that a signal ended has the signal's number, counted from -128.
Value last_status(Call& call) {
  constexpr int kSignalBase = -128;
  const int status = call.runtime.command_status.value_or(-1);
  if (status < 0) {
    return {};
  }
  return Value::small(WIFSIGNALED(status) ? kSignalBase + WTERMSIG(status) : WEXITSTATUS(status));
}

Value run_shell_command(Call& call) {
  call.runtime.command_status = common::run_command(call);
  return last_status(call);
}

/// The command's input waits in a temporary file, so that neither side can block the other.
Value filter_through_command(Call& call) {
  const std::string command = common::prepare_command(call);
  const std::string_view text = call.size() > 1 ? call.string(1) : "";
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> input(std::tmpfile(), std::fclose);
  if (input == nullptr || std::fwrite(text.data(), 1, text.size(), input.get()) != text.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw Fault(fmt::format("cannot store the input of filter: {}", std::strerror(errno)));
  }
  Streams& files = call.runtime.files;
  Stream& output =
      files.open_command(fmt::format("exec </dev/fd/{}; {}", fileno(input.get()), command), true);
  const std::string result = files.input_of(output).read(kMaxLength + 1);
  call.runtime.command_status = files.close(output);
  return Value::string(result);
}

Value stop_program(ArgumentList& call) {
  if (call.size() == 0 || call[0].is_undefined()) {
    throw Halt();
  }
  throw Halt(static_cast<int>(integers::modulo(call.integer(0), Value::small(256)).as_small()));
}

constexpr std::array kSystemBuiltins = {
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
    procedure("getpid", "", identity_number<getpid>),
    procedure("getppid", "", identity_number<getppid>),
    procedure("getuid", "", identity_number<getuid>),
    procedure("geteuid", "", identity_number<geteuid>),
    procedure("getgid", "", identity_number<getgid>),
    procedure("getegid", "", identity_number<getegid>),
    value("hostname", host_name),
    procedure("system", "r", run_shell_command),
    procedure("filter", "rr?", filter_through_command),
    procedure("status", "", last_status),
};

}  // namespace

Builtins system_builtins() {
  return kSystemBuiltins;
}

}  // namespace polysetl::setl
