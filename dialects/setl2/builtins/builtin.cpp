#include "dialects/setl2/builtins/builtin.hpp"

#include <algorithm>
#include <array>

namespace polysetl::setl2 {

Mode Builtin::mode_of(std::size_t index) const {
  const std::size_t last = parameters.size() - (parameters.ends_with('*') ? 2 : 1);
  const char letter = parameters[std::min(index, last)];
  return letter == 'r' ? Mode::In : letter == 'w' ? Mode::Out : Mode::InOut;
}

Native Builtin::bind(Runtime& runtime) const {
  const bool is_variadic = parameters.ends_with('*');
  const auto least = static_cast<std::uint32_t>(parameters.size() - (is_variadic ? 2 : 0));
  Native native(std::string(name), least, is_variadic ? Native::kAnyNumber : least,
                [&runtime, run = body](Interpreter& /*interpreter*/, Arguments values) {
                  Call call(runtime, values);
                  return run(call);
                });
  native.calls_back = calls_back;
  return native;
}

bool is_unsupported_builtin(std::string_view name) {
  constexpr auto kNames = std::to_array<std::string_view>({
      "bpeek",
      "bpoke",
      "callfunction",
      "callout2",
      "createactivexobject",
      "dll_close",
      "dll_findsymbol",
      "dll_getsymbol",
      "dll_getsymbolname",
      "dll_numsymbols",
      "dll_open",
      "eval",
      "free",
      "getchar",
      "geturl",
      "host_call",
      "host_get",
      "host_put",
      "ipeek",
      "ipoke",
      "javascript",
      "library_package",
      "malloc",
      "opcode_count",
      "popen",
      "posturl",
      "proc_acheck",
      "proc_await",
      "proc_kill",
      "proc_newmbox",
      "proc_pass",
      "proc_resume",
      "proc_suspend",
      "setl2_ref_count",
      "setl2_trace",
      "speek",
      "spoke",
      "yield",
  });
  return std::ranges::find(kNames, name) != kNames.end();
}

Builtins bundled_package(std::string_view name) {
  using Package = std::pair<std::string_view, Builtins (*)()>;
  constexpr auto kPackages = std::to_array<Package>({
      {"string_utility_pak", string_utility_package},
      {"regex", regex_package},
      {"sorting", sorting_package},
      {"random_numbers", random_numbers_package},
  });
  const auto* found = std::ranges::find(kPackages, name, &Package::first);
  return found != kPackages.end() ? found->second() : Builtins();
}

}  // namespace polysetl::setl2
