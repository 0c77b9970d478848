#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "core/vm/host.hpp"
#include "dialects/common/runtime/builtin.hpp"
#include "platform/commands.hpp"

// The built-ins that reach the operating system, and that SETL and SETL2 agree on. They serve any
// run time that has `settings`, and `files` that can all be flushed.
namespace polysetl::common {

template <class Runtime>
Value environment_variable(Call<Runtime>& call) {
  call.runtime.settings.host.require_freedom("reading the environment");
  const char* text = std::getenv(std::string(call.string(0)).c_str());
  return text != nullptr ? Value::string(text) : Value();
}

template <class Runtime>
Value file_exists(Call<Runtime>& call) {
  std::error_code ignored;
  return Value::boolean(std::filesystem::exists(
      call.runtime.settings.host.resolve(call.string(0), Host::Access::Read), ignored));
}

/// The shell command in the first argument, once the sandbox has allowed it and the program's
/// output has been written out for it to see.
template <class Runtime>
std::string prepare_command(Call<Runtime>& call) {
  call.runtime.settings.host.require_freedom("shell commands");
  if (!platform::can_run_commands()) {
    throw Fault("shell commands are not supported here, since there are no other processes");
  }
  std::string command(call.string(0));
  call.interpreter.output().flush();
  call.runtime.files.flush_all();
  return command;
}

}  // namespace polysetl::common
