#include <fmt/core.h>

#include <array>
#include <vector>

#include "dialects/common/runtime/strings.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"

// The built-ins of GNU SETL and CIMS SETL that are not supported. They keep their forms, so that a
// program which has one parses, and is told which feature it needs.
namespace polysetl::setl {
namespace {

struct RefusedGroup {
  std::string_view feature;
  Form form;
  /// Separated by blanks.
  std::string_view names;
};

constexpr auto kRefusedGroups = std::to_array<RefusedGroup>({
    {"sockets", Form::Procedure,
     "accept ip_addresses ip_names send sendto send_fd shutdown socketpair"},
    {"sockets", Form::Prefix,
     "peer_address peer_name peer_port peer_sockaddr port recv recvfrom recv_fd sockaddr"},
    {"sockets", Form::Value, "hostaddr shut_rd shut_wr shut_rdwr"},
    {"signals", Form::Procedure, "kill"},
    {"timers", Form::Procedure, "select"},
    {"process control", Form::Procedure,
     "dup2 exec fork getpgid getpgrp getsid pid pipe pipe_from_child pipe_to_child pump setctty "
     "setegid seteuid setgid setpgid setpgrp setsid setuid sys_read sys_write tcgetpgrp tcsetpgrp "
     "tty_pump unsetctty wait waitpid"},
    {"process control", Form::Prefix, "dup"},
    {"process control", Form::Predicate, "pexists"},
    {"raw memory", Form::Procedure,
     "callout mem_alloc mem_copy mem_fetch_c_string mem_fetch_string mem_free mem_realloc "
     "mem_store_c_string mem_store_string"},
    {"raw memory", Form::Prefix,
     "pack_short pack_unsigned_short pack_int pack_unsigned_int pack_long pack_unsigned_long "
     "pack_long_long pack_unsigned_long_long pack_integer pack_float pack_double pack_real "
     "unpack_short unpack_unsigned_short unpack_int unpack_unsigned_int unpack_long "
     "unpack_unsigned_long unpack_long_long unpack_unsigned_long_long unpack_integer "
     "unpack_float unpack_double unpack_real"},
});

Value refuse(ArgumentList& call) {
  const Builtin* const builtin = find_builtin(call.interpreter.machine().current_native());
  throw Fault(builtin != nullptr ? builtin->refusal() : "this built-in is not supported");
}

}  // namespace

std::string Builtin::refusal() const {
  return fmt::format("{} is not supported: it needs {}", name, refused_feature);
}

std::vector<Builtin> refused_builtins() {
  std::vector<Builtin> rows;
  for (const auto& [feature, form, names] : kRefusedGroups) {
    const std::string_view parameters = form == Form::Procedure ? "r*"
                                        : form == Form::Value   ? ""
                                                                : "r";
    for (const std::string_view name : common::words_of(names)) {
      rows.push_back({{name, parameters, refuse}, form, feature});
    }
  }
  return rows;
}

}  // namespace polysetl::setl
