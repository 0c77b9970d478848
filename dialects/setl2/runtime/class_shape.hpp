#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/value/record.hpp"
#include "core/vm/function.hpp"

namespace polysetl::setl2 {

/// A method that the language calls by itself: an operator, an iterator's step, or `selfstr`.
struct Hook {
  /// None for `selfstr`.
  Op op;
  /// The object is the right operand, or the slice has no end.
  bool is_variant = false;

  /// The hook for a method's name, or for an operator's pattern such as "self + _".
  static std::optional<Hook> named(std::string_view name);
  /// The primitives whose operand it may change.
  [[nodiscard]] std::vector<Op> serves() const;
};

/// The shape of a class's objects.
class ClassShape : public Shape {
 public:
  using Shape::Shape;

  void set_hook(Hook hook, const Function& method);

  /// Null unless `value` is an object whose class has the method.
  static const Function* hook_of(const Value& value, Hook hook) {
    if (!value.is_record()) {
      return nullptr;
    }
    return static_cast<const ClassShape&>(value.as<Record>().shape()).hooks_[index_of(hook)];
  }

 private:
  static std::size_t index_of(Hook hook) {
    return 2 * static_cast<std::size_t>(hook.op) + (hook.is_variant ? 1 : 0);
  }

  std::array<const Function*, 2 * kOpCount> hooks_{};
};

/// How a class would declare the hook, for messages: "self + _".
std::string_view header_of(Hook hook);

}  // namespace polysetl::setl2
