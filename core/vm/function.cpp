#include "core/vm/function.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"

namespace polysetl {

[[gnu::noinline]] void MemberSite::remember(const Shape& shape) const {
  const Shape::Member member = shape.member(symbol);
  last_shape = &shape;
  last_member = member.is_public || shape.trusts(context) ? member : Shape::Member();
}

bool hands_back(const Value& callee, std::size_t index) {
  if (!callee.is_procedure()) {
    return false;
  }
  const auto& procedure = callee.as<Procedure>();
  return !procedure.code().is_native && !procedure.is_bound_method() &&
         static_cast<const Function&>(procedure.code()).modes[index] != Mode::In;
}

std::string wrong_count_message(std::string_view name, std::size_t least, std::size_t most,
                                std::size_t given) {
  std::string wanted = count_of(least, "argument");
  if (most == Native::kAnyNumber) {
    wanted = "at least " + wanted;
  } else if (most != least) {
    wanted = fmt::format("{} to {} arguments", least, most);
  }
  return fmt::format("{} takes {}, but is given {}", name, wanted, given);
}

}  // namespace polysetl
