#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/source/source.hpp"
#include "core/syntax/scope.hpp"
#include "core/value/cells.hpp"
#include "core/value/extension.hpp"

// BALM's own data. Pairs and vectors are shared rather than copied, so they are cells of the core.
namespace polysetl::cdc {

inline constexpr CellsKind kPair{"pair"};
inline constexpr CellsKind kVector{"vector"};

/// The empty list is also false.
inline Value nil() {
  return Value::boolean(false);
}

inline bool is_cons(const Value& value) {
  return is_cells_of(value, kPair);
}

inline bool is_vector(const Value& value) {
  return is_cells_of(value, kVector);
}

inline bool is_structure(const Value& value) {
  return is_cons(value) || is_vector(value);
}

/// Both require a pair.
inline Value& head_of(const Value& pair) {
  return Cells::of(pair)[0];
}

inline Value& tail_of(const Value& pair) {
  return Cells::of(pair)[1];
}

Value cons(CycleCollector& collector, Value head, Value tail);
Value make_list(CycleCollector& collector, Values items, Value tail = nil());
Value make_vector(CycleCollector& collector, Values items);
/// The items of a list, or nothing if it is circular or does not end in NIL.
std::optional<std::vector<Value>> items_of_list(const Value& list);

/// Compares pairs and vectors by their contents, also when they are circular.
bool equal_structures(const Value& left, const Value& right);
/// Copies pairs and vectors, and keeps their sharing and cycles. `is_copied` is shown each part. It
/// may replace the part, and says whether that is a structure which is to be copied.
Value copy_structure(CycleCollector& collector, const Value& value,
                     const std::function<bool(Value&)>& is_copied = is_structure);

/// A name as a value. One that was read as code knows its place, and keeps it through any macro.
/// Only the spelling counts when they are compared.
class Identifier final : public Extension {
 public:
  explicit Identifier(std::string name, Span place = {}) : name_(std::move(name)), place_(place) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Span place() const { return place_; }

  [[nodiscard]] std::string_view type_name() const override { return "an identifier"; }
  [[nodiscard]] int compare(const Extension& other) const override {
    return name_.compare(static_cast<const Identifier&>(other).name_);
  }
  [[nodiscard]] std::uint32_t hash() const override { return std::hash<std::string>()(name_); }
  [[nodiscard]] std::string spelling() const override { return name_; }

 private:
  std::string name_;
  Span place_;
};

/// The identifiers of one interpreter, with no places: one for each spelling.
class Identifiers {
 public:
  Identifiers() = default;
  Identifiers(const Identifiers&) = delete;
  Identifiers& operator=(const Identifiers&) = delete;
  ~Identifiers() { refund_heap(charged_); }

  const Value& named(std::string_view name);
  /// One that has not been seen so far.
  const Value& generate();

 private:
  syntax::NameTable<Value> table_;
  std::size_t generated_ = 0;
  /// The bytes of the table and its names, which count towards the limit on memory.
  std::size_t charged_ = 0;
};

/// Empty for anything but an identifier.
inline std::string_view identifier_name(const Value& value) {
  const auto* identifier = extension_cast<Identifier>(value);
  return identifier != nullptr ? std::string_view(identifier->name()) : std::string_view();
}

}  // namespace polysetl::cdc
