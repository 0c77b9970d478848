#include "dialects/setl2/runtime/class_shape.hpp"

#include <algorithm>

#include "dialects/common/syntax/operators.hpp"

namespace polysetl::setl2 {
namespace {

using NamedHook = std::pair<std::string, Hook>;

bool is_overloadable(Op op) {
  return (op >= Op::Add && op <= Op::SubsetsOfSize) || op == Op::Less || op == Op::In;
}

const std::vector<NamedHook>& all_hooks() {
  static const std::vector<NamedHook> hooks = [] {
    std::vector<NamedHook> list = {
        {"selfstr", {Op::None}},
        {"iterator_start", {Op::EachMember}},
        {"iterator_next", {Op::NextMember}},
        {"set_iterator_start", {Op::EachImageSet}},
        {"set_iterator_next", {Op::NextImageSet}},
        {"self(_)", {Op::Element}},
        {"self(_) := _", {Op::PutElement}},
        {"self{_}", {Op::Images}},
        {"self{_} := _", {Op::PutImages}},
        {"self(_.._)", {Op::Slice}},
        {"self(_.._) := _", {Op::PutSlice}},
        {"self(_..)", {Op::Slice, true}},
        {"self(_..) := _", {Op::PutSlice, true}},
    };
    for (const common::Operator& entry : common::all_operators()) {
      const std::string spelling(entry.spelling);
      if (is_overloadable(entry.infix)) {
        list.push_back({"self " + spelling + " _", {entry.infix}});
        list.push_back({"_ " + spelling + " self", {entry.infix, true}});
      }
      if (entry.prefix != Op::None && entry.prefix != Op::Not) {
        list.push_back({spelling + " self", {entry.prefix}});
      }
    }
    return list;
  }();
  return hooks;
}

}  // namespace

std::optional<Hook> Hook::named(std::string_view name) {
  const auto found = std::ranges::find(all_hooks(), name, &NamedHook::first);
  return found != all_hooks().end() ? std::optional(found->second) : std::nullopt;
}

std::vector<Op> Hook::serves() const {
  if (op == Op::Less) {
    return {Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual};
  }
  // Loops and printing work on a copy of the object.
  return op != Op::None && op < Op::EachMember ? std::vector{op} : std::vector<Op>();
}

void ClassShape::set_hook(Hook hook, const Function& method) {
  hooks_[index_of(hook)] = &method;
  if (!hook.is_variant && is_overloadable(hook.op) && !is_comparison(hook.op)) {
    add_overloading(static_cast<std::size_t>(hook.op), method);
  }
}

std::string_view header_of(Hook hook) {
  const auto found = std::ranges::find_if(all_hooks(), [&](const NamedHook& named) {
    return named.second.op == hook.op && named.second.is_variant == hook.is_variant;
  });
  return found != all_hooks().end() ? std::string_view(found->first) : std::string_view();
}

}  // namespace polysetl::setl2
