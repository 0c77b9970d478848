#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/value/procedure.hpp"
#include "core/value/value.hpp"

// A record is an object of a class: an array of fields, and a pointer to the shape that all objects
// of the class share. The shape maps a member's name to a field's index or to a method, so a record
// holds nothing but its values. Like a tuple, a record is copied when it is updated while shared.
namespace polysetl {

/// Stands for a member's name. Symbols are small, so a shape finds a member by indexing.
using Symbol = std::uint32_t;

/// The fields and methods that the records of one class share.
class Shape {
 public:
  struct Member {
    /// The index of a field, or -1.
    std::int32_t field = -1;
    bool is_public = false;
    /// A function whose first parameter is the record, or null.
    const Code* method = nullptr;

    [[nodiscard]] bool exists() const { return field >= 0 || method != nullptr; }
  };

  explicit Shape(std::string name) : name_(std::move(name)) {}
  Shape(const Shape&) = delete;
  Shape& operator=(const Shape&) = delete;
  virtual ~Shape() = default;

  void add_field(Symbol symbol, std::string name, bool is_public);
  void add_method(Symbol symbol, const Code& method, bool is_public);
  /// Says that `method` is all that the dialect does for the binary primitive numbered `op` when
  /// the left operand has this shape, so that the machine may call it without asking.
  void add_overloading(std::size_t op, const Code& method);
  void add_ancestor(const Shape& ancestor) { ancestors_.push_back(&ancestor); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& field_names() const { return field_names_; }
  [[nodiscard]] Member member(Symbol symbol) const {
    return symbol < members_.size() ? members_[symbol] : Member();
  }
  /// Null if there is none.
  [[nodiscard]] const Code* overloading(std::size_t op) const {
    return op < overloadings_.size() ? overloadings_[op] : nullptr;
  }
  /// Whether code written for `other`, which may be null, sees this shape's private members.
  [[nodiscard]] bool trusts(const Shape* other) const { return other == this || is_kin(other); }

 private:
  [[nodiscard]] bool is_kin(const Shape* other) const;
  void add_member(Symbol symbol, Member member);

  std::string name_;
  std::vector<Member> members_;
  std::vector<const Code*> overloadings_;
  std::vector<std::string> field_names_;
  std::vector<const Shape*> ancestors_;
};

/// Named fields with value semantics, like a tuple's.
class Record : public Object {
 public:
  /// All its fields start undefined.
  static Value make(const Shape& shape);

  /// Makes `holder` the only reference, and yields the fields for updating.
  [[gnu::always_inline]] static std::span<Value> own(Value& holder) {
    if (!holder.is_unshared()) [[unlikely]] {
      unshare(holder);
    }
    auto* record = static_cast<Record*>(holder.object());
    record->cached_hash = 0;
    return record->children();
  }

  static void free(Object* object) noexcept;

  [[nodiscard]] const Shape& shape() const { return *shape_; }
  [[nodiscard]] Values fields() const { return {reinterpret_cast<const Value*>(this + 1), size_}; }
  std::span<Value> children() { return {reinterpret_cast<Value*>(this + 1), size_}; }

  /// Zero until it is known.
  mutable std::uint32_t cached_hash = 0;

 private:
  friend struct Layout;

  Record(const Shape& shape, std::size_t size)
      : Object(Type::Record), size_(size), shape_(&shape) {}
  static void unshare(Value& holder);

  std::uint32_t size_;
  const Shape* shape_;
};

}  // namespace polysetl
