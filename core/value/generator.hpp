#pragma once

#include "core/value/extension.hpp"

// A loop usually steps through the array of a tuple or set. When its items are in no array, or
// making them all at once would be wasteful, it is given a generator, which makes them one by one.
namespace polysetl {

/// The state of one loop. No program can hold it, so unlike other extensions it is free to change,
/// and it is never compared or printed. A subclass overrides `step`.
class Generator : public Extension {
 public:
  [[nodiscard]] std::string_view type_name() const final { return "a loop"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const final { return 0; }
  [[nodiscard]] std::uint32_t hash() const final { return 0; }
  [[nodiscard]] std::string spelling() const final { return "<loop>"; }
};

/// A generator that calls `next` for each item, until that yields a hole.
template <class Next>
Value make_generator(Next next) {
  struct Items final : Generator {
    explicit Items(Next&& next) : next(std::move(next)) {}
    std::optional<Value> step() override { return next(); }
    Next next;
  };
  return make_extension<Items>(std::move(next));
}

}  // namespace polysetl
