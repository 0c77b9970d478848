#include "dialects/setl2/runtime/builtins/builtin.hpp"

#include <algorithm>
#include <array>

#include "dialects/common/runtime/strings.hpp"

namespace polysetl::setl2 {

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

Builtins string_builtins() {
  return common::kScanningBuiltins<Runtime>;
}

std::span<const BundledPackage> bundled_packages() {
  static constexpr auto kPackages = std::to_array<BundledPackage>({
      {"string_utility_pak", string_utility_package},
      {"regex", regex_package},
      {"sorting", sorting_package},
      {"random_numbers", random_numbers_package},
  });
  return kPackages;
}

Builtins bundled_package(std::string_view name) {
  const auto packages = bundled_packages();
  const auto found = std::ranges::find(packages, name, &BundledPackage::name);
  return found != packages.end() ? found->procedures() : Builtins();
}

}  // namespace polysetl::setl2
