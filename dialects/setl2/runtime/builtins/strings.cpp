#include <array>

#include "dialects/common/runtime/strings.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

namespace polysetl::setl2 {
namespace {

Value character(Call& call) {
  // The original takes 256 too, as the byte 0.
  if (call.count(0) > 256) {
    call.fail_value(0, "from 0 to 255");
  }
  return Value::character(static_cast<char>(call.count(0)));
}

constexpr auto kStringBuiltins =
    common::joined(common::kScanningBuiltins<Runtime>, std::array{Builtin{"char", "r", character}});

}  // namespace

Builtins string_builtins() {
  return kStringBuiltins;
}

}  // namespace polysetl::setl2
