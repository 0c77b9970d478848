#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace polysetl::translating {

/// A set of the sorts of value, with a bit for each.
using Sorts = unsigned;

constexpr Sorts kOm = 1U << 0;
/// Integers from zero up. The dialects agree on more operations for these than for the others.
constexpr Sorts kNatural = 1U << 1;
constexpr Sorts kNegative = 1U << 2;
constexpr Sorts kReal = 1U << 3;
constexpr Sorts kBoolean = 1U << 4;
constexpr Sorts kString = 1U << 5;
constexpr Sorts kTuple = 1U << 6;
constexpr Sorts kSet = 1U << 7;
constexpr Sorts kAtom = 1U << 8;
constexpr Sorts kProcedure = 1U << 9;

constexpr Sorts kInteger = kNatural | kNegative;
constexpr Sorts kNumber = kInteger | kReal;
/// What can be read from a text.
constexpr Sorts kData = kOm | kNumber | kBoolean | kString | kTuple | kSet;
constexpr Sorts kAnything = kData | kAtom | kProcedure;

/// The sorts that the library calls by this word, or none.
Sorts sorts_named(std::string_view word);

/// All the values that an expression might have. It may allow more than can occur, but never fewer.
class Type {
 public:
  /// The length of a tuple that has this many components, or more.
  static constexpr unsigned kLong = 4;

  /// It allows no value.
  Type() = default;
  /// A set or tuple among the sorts holds values of the same sorts, to any depth.
  explicit Type(Sorts sorts);
  static Type set_of(const Type& member);
  /// `rest` is the type of every component after the first.
  static Type tuple_of(Type first, Type rest, unsigned shortest, unsigned longest);
  static Type tuple_of(const Type& item) { return tuple_of(item, item, 0, kLong); }

  [[nodiscard]] Sorts sorts() const { return sorts_; }
  [[nodiscard]] bool may_be(Sorts sorts) const { return (sorts_ & sorts) != 0; }
  /// The sorts of the value and of everything inside it.
  [[nodiscard]] Sorts deep_sorts() const;
  [[nodiscard]] unsigned shortest() const { return shortest_; }
  [[nodiscard]] unsigned longest() const { return longest_; }
  [[nodiscard]] Type member() const { return part(kSet, 0); }
  [[nodiscard]] Type first() const { return part(kTuple, 1); }
  [[nodiscard]] Type rest() const { return part(kTuple, 2); }
  /// What a loop over the value meets.
  [[nodiscard]] Type item() const;

  [[nodiscard]] Type only(Sorts sorts) const;
  /// Forgets the structure below `depth` levels, so that a recursive structure has a finite type.
  [[nodiscard]] Type cut(unsigned depth) const;
  friend Type operator|(const Type& left, const Type& right);
  bool operator==(const Type& other) const;

 private:
  [[nodiscard]] Type part(Sorts container, std::size_t index) const;

  Sorts sorts_ = 0;
  /// Unless these are none, they are the sorts of all that is inside, and there are no `parts_`.
  Sorts inner_sorts_ = 0;
  unsigned shortest_ = kLong;
  unsigned longest_ = 0;
  /// None, or the types of a set's members, a tuple's first component and its other components.
  std::vector<Type> parts_;
};

}  // namespace polysetl::translating
