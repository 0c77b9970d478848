#include "driver/dialects.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/balm/balm.hpp"
#include "dialects/exalt/exalt.hpp"
#include "dialects/little/little.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"
#include "dialects/setlb/setlb.hpp"

namespace polysetl::driver {

const std::vector<const Dialect*>& all_dialects() {
  static const std::vector<const Dialect*> dialects = {
      &setl2::dialect(), &setl::dialect(),   &setlb::dialect(),
      &balm::dialect(),  &little::dialect(), &exalt::dialect(),
  };
  return dialects;
}

const Dialect& default_dialect() {
  return setl2::dialect();
}

std::vector<std::string> dialect_names() {
  std::vector<std::string> names;
  for (const Dialect* dialect : all_dialects()) {
    names.emplace_back(dialect->name());
  }
  return names;
}

const Dialect* dialect_named(std::string_view name) {
  const auto found = std::ranges::find(all_dialects(), lower_case(name), &Dialect::name);
  return found != all_dialects().end() ? *found : nullptr;
}

const Dialect* dialect_by_extension(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  const auto found = std::ranges::find_if(all_dialects(), [&](const Dialect* dialect) {
    return std::ranges::count(dialect->extensions(), extension) > 0;
  });
  return found != all_dialects().end() ? *found : nullptr;
}

}  // namespace polysetl::driver
