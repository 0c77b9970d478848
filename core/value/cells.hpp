#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/value/value.hpp"

// Almost every value behaves as a copy: updating it through one variable never shows through
// another. Such values cannot contain themselves, so counting references frees them all.
//
// Closures and BALM's lists do need shared, changeable variables, and cells provide them. Cells can
// form cycles, which a count never frees, so the collector here looks for those, and for nothing
// else.
namespace polysetl {

/// Says what a block of cells is used for. Its address is its identity.
struct CellsKind {
  std::string_view name;
};

/// A place in a ring of blocks of cells.
struct CellsLink {
  CellsLink* previous = this;
  CellsLink* next = this;
};

/// A block of variables that is shared rather than copied: every holder sees an update.
/// It is the only kind of object with that property, so every cycle runs through one.
class Cells : public Object, private CellsLink {
 public:
  static void free(Object* object) noexcept;

  /// The cells of `holder`, which can be assigned however many hold them.
  static std::span<Value> of(const Value& holder) {
    return static_cast<Cells*>(holder.object())->children();
  }

  [[nodiscard]] const CellsKind& kind() const { return *kind_; }
  std::span<Value> children() { return {reinterpret_cast<Value*>(this + 1), size_}; }

 private:
  friend class CycleCollector;

  Cells(const CellsKind& kind, std::size_t size) : Object(Type::Cells), kind_(&kind), size_(size) {}

  const CellsKind* kind_;
  std::size_t size_;
};

inline bool is_cells_of(const Value& value, const CellsKind& kind) {
  return value.holds(Type::Cells) && &value.as<Cells>().kind() == &kind;
}

/// Makes blocks of cells, and frees the cycles among them that reference counts cannot.
///
/// It needs no roots. It subtracts the references that objects reachable from cells make to each
/// other; whatever still has a count is held from outside, and keeps alive all that it reaches.
class CycleCollector {
 public:
  CycleCollector() = default;
  CycleCollector(const CycleCollector&) = delete;
  CycleCollector& operator=(const CycleCollector&) = delete;
  ~CycleCollector();

  /// The cells start undefined. Collects first if the heap has doubled since the last time.
  Value make_cells(const CellsKind& kind, std::size_t size);
  void collect();

 private:
  static constexpr std::int64_t kLeastGrowth = std::int64_t{4} << 20;

  CellsLink ring_;
  std::int64_t next_collection_ = kLeastGrowth;
};

}  // namespace polysetl
