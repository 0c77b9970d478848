#include "dialects/setl2/runtime/builtins/builtin.hpp"

#include <algorithm>

#include "dialects/common/runtime/strings.hpp"

namespace polysetl::setl2 {
namespace {

std::vector<Builtin> joined(std::initializer_list<Builtins> tables) {
  std::vector<Builtin> rows;
  for (const Builtins table : tables) {
    rows.insert(rows.end(), table.begin(), table.end());
  }
  return rows;
}

}  // namespace

Builtins predefined_builtins() {
  static const std::vector<Builtin> rows =
      joined({kNumberBuiltins, common::kScanningBuiltins<Runtime>, kValueBuiltins, kFileBuiltins,
              kSystemBuiltins, kInternalBuiltins});
  return rows;
}

bool is_unsupported_builtin(std::string_view name) {
  return common::is_among(
      name,
      "bpeek bpoke callfunction callout2 createactivexobject dll_close dll_findsymbol "
      "dll_getsymbol dll_getsymbolname dll_numsymbols dll_open eval free getchar geturl "
      "host_call host_get host_put ipeek ipoke javascript library_package malloc opcode_count "
      "popen posturl proc_acheck proc_await proc_kill proc_newmbox proc_pass proc_resume "
      "proc_suspend setl2_ref_count setl2_trace speek spoke yield");
}

std::span<const BundledPackage> bundled_packages() {
  static const std::vector<BundledPackage> packages = {
      {"string_utility_pak", joined({kStringPackage, kFlatStringBuiltins})},
      {"regex", joined({kRegexPackage})},
      {"sorting", joined({kSortingPackage})},
      {"random_numbers", joined({kRandomPackage})},
  };
  return packages;
}

Builtins bundled_package(std::string_view name) {
  const auto packages = bundled_packages();
  const auto found = std::ranges::find(packages, name, &BundledPackage::name);
  return found != packages.end() ? found->procedures : Builtins();
}

}  // namespace polysetl::setl2
