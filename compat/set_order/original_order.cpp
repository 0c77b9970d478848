#include "compat/set_order/original_order.hpp"

#include <algorithm>

#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"

namespace polysetl::compat {
namespace {

/// The state of one loop.
class OrderCursor final : public Extension {
 public:
  OrderCursor(Arranger& arranger, Value set, OriginalOrder::Items items)
      : arranger_(arranger), set_(std::move(set)), items_(items) {
    arranger.arrangement_of(set_);
    note_ = set_.as<Set>().note();
  }

  [[nodiscard]] std::string_view type_name() const override { return "a loop over a set"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const override { return 0; }
  [[nodiscard]] std::uint32_t hash() const override { return 0; }
  [[nodiscard]] std::string spelling() const override { return "<loop>"; }
  std::span<Value> children() override { return {&set_, 1}; }

  std::optional<Value> step() override {
    if (pairs_.as<Tuple>().empty()) {
      const auto& arrangement = note_.as<Arrangement>();
      const Arrangement::Entry* entry = arrangement.next(place_);
      if (entry == nullptr) {
        return Value::hole();
      }
      ++arrangement.steps;
      if (!arrangement.is_map() || items_ == OriginalOrder::Items::Keys) {
        return entry->key;
      }
      if (items_ == OriginalOrder::Items::ImageSets) {
        return tuples::make({entry->key, arranger_.images_of(set_, entry->key)});
      }
      if (!entry->images.is_set()) {
        return Arranger::only_pair(set_, *entry);
      }
      arranger_.append_pairs(set_, *entry, pairs_);
    }
    return tuples::take_front(pairs_);
  }

 private:
  Arranger& arranger_;
  Value set_;
  Value note_;
  OriginalOrder::Items items_;
  Arrangement::Place place_;
  /// What is left of the current key's pairs.
  Value pairs_ = tuples::make({});
};

}  // namespace

Value OriginalOrder::arrange_for_printing(const Value& set) {
  return arranger_.members_of(set);
}

Value OriginalOrder::loop_by_key(Value set, Items items) {
  return set.is_set() && arranger_.use_as_map(set)
             ? make_extension<OrderCursor>(arranger_, std::move(set), items)
             : Value::hole();
}

void OriginalOrder::arrange_looped_subset(const Value& subset) {
  constexpr std::size_t kMembersPerLeaf = 2;
  arranger_.arrange_by_growth(subset, subset.as<Set>().places(), Arrangement::Tie::First,
                              kMembersPerLeaf);
}

bool OriginalOrder::operate(Op op, std::span<Value> operands, Reuse reuse, Value& result) {
  if (op == Op::MakeSet) {
    result = arranger_.make_set(operands);
    return true;
  }
  if (op >= Op::EachMember && op <= Op::EachImageSet) {
    return start_loop(op, operands[0], result);
  }
  if (op == Op::Powerset || op == Op::SubsetsOfSize) {
    return make_subsets(op, operands, result);
  }
  if (!operands[0].is_set()) {
    return false;
  }
  const bool is_on_images = operands.size() > 2 && op < Op::Element;
  if (is_on_images || op == Op::WithoutKey || op == Op::Domain || op == Op::Range ||
      op >= Op::Element) {
    return apply_to_map(op, operands, reuse, result);
  }
  if (op == Op::With || op == Op::Without) {
    return change_member(op, operands[0], operands[1], reuse, result);
  }
  if (operands.size() == 2) {
    return operands[1].is_set() && combine(op, operands[0], operands[1], reuse, result);
  }
  return apply_to_set(op, operands, result);
}

bool OriginalOrder::combine(Op op, Value& left, Value& right, Reuse reuse, Value& result) {
  if (op == Op::Equal || op == Op::NotEqual || op == Op::In) {
    return false;
  }
  arranger_.use_as_set(left);
  arranger_.use_as_set(right);
  if (op == Op::Multiply) {
    result = arranger_.intersect(left, right);
    return true;
  }
  if (op != Op::Add && op != Op::Subtract && op != Op::Modulo && op != Op::Remainder) {
    return false;
  }
  // The original starts from the larger, unless the result replaces an unshared operand.
  bool starts_from_right = right.as<Set>().size() > left.as<Set>().size();
  if (op == Op::Subtract || (reuse.replaces_left && left.is_unshared())) {
    starts_from_right = false;
  } else if (reuse.replaces_right && right.is_unshared()) {
    starts_from_right = true;
  }
  const Value other = starts_from_right ? left : right;
  Value& start = starts_from_right ? right : left;
  result = (starts_from_right ? reuse.right : reuse.left) ? std::move(start) : start;
  if (op == Op::Add) {
    arranger_.unite(result, other);
  } else if (op == Op::Subtract) {
    arranger_.subtract(result, other);
  } else {
    arranger_.toggle_members(result, arranger_.members_of(other).as<Tuple>().items());
  }
  return true;
}

bool OriginalOrder::change_member(Op op, Value& left, const Value& member, Reuse reuse,
                                  Value& result) {
  const bool adds = op == Op::With;
  if (member.is_undefined() ||
      (!adds && is_arranged_by_key(left) && !left.as<Set>().contains(member))) {
    return false;
  }
  if (!is_whole_pair(member)) {
    arranger_.use_as_set(left);
  }
  result = reuse.left ? std::move(left) : left;
  if (!is_arranged_by_key(result)) {
    adds ? arranger_.add_members(result, {&member, 1})
         : arranger_.remove_members(result, {&member, 1});
  } else if (const auto& pair = member.as<Tuple>(); adds) {
    arranger_.add_pair(result, pair[0], pair[1]);
  } else {
    arranger_.remove_pair(result, pair[0], pair[1]);
  }
  return true;
}

bool OriginalOrder::apply_to_set(Op op, std::span<Value> operands, Value& result) {
  if (op != Op::Arb && op != Op::TakeAny) {
    return false;
  }
  arranger_.use_as_set(operands[0]);
  result = arranger_.first_member(operands[0]);
  if (op == Op::TakeAny && !result.is_undefined()) {
    arranger_.remove_members(operands[0], {&result, 1});
  }
  return true;
}

bool OriginalOrder::apply_to_map(Op op, std::span<Value> operands, Reuse reuse, Value& result) {
  Value& map = operands[0];
  const bool has_last = is_put(op) || op == Op::With || op == Op::Without;
  const Values keys = operands.subspan(1, operands.size() - (has_last ? 2 : 1));
  const Op part = is_put(op) ? part_of(op) : op;

  const Value key = keys.size() == 1 ? keys[0] : tuples::make(keys);
  if (part == Op::Slice || op == Op::Call || (is_flat(part) && keys.size() != 1) ||
      (keys.empty() && op >= Op::Element) || !arranger_.use_as_map(map) || key.is_undefined()) {
    return false;
  }
  switch (op) {
    case Op::Domain:
      result = arranger_.domain_of(map);
      return true;
    case Op::Range:
      result = arranger_.range_of(map);
      return true;
    case Op::WithoutKey:
      result = reuse.left ? std::move(map) : map;
      arranger_.remove_key(result, key);
      return true;
    case Op::Element:
    case Op::FlatElement:
      result = reuse.left
                   ? arranger_.take_image(map, key)
                   : maps::image(map.as<Set>(), {&key, 1}, maps::find(map.as<Set>(), {&key, 1}));
      return true;
    case Op::Images:
    case Op::FlatImages:
      result = arranger_.images_of(map, key);
      return true;
    case Op::PutElement:
    case Op::PutFlatElement:
      arranger_.assign_image(map, key, operands.back());
      return true;
    case Op::PutImages:
    case Op::PutFlatImages:
      if (operands.back().is_set()) {
        arranger_.assign_images(map, key, operands.back());
      }
      return operands.back().is_set();
    default:
      arranger_.change_images(map, key, operands.back(), op == Op::With);
      return true;
  }
}

bool OriginalOrder::make_subsets(Op op, std::span<Value> operands, Value& result) {
  Value& set = operands[0].is_set() ? operands.front() : operands.back();
  const Value& count = operands[0].is_set() ? operands.back() : operands.front();
  if (!set.is_set() || (op == Op::SubsetsOfSize && (!count.is_small() || count.as_small() < 0))) {
    return false;
  }
  arranger_.use_as_set(set);
  const Value listed = sets::make(arranger_.members_of(set).as<Tuple>().items());
  const auto& members = listed.as<Set>();
  const Value subsets = op == Op::Powerset ? sets::powerset(members)
                                           : sets::subsets_of_size(members, count.as_small());
  for (const Value& subset : subsets.as<Set>()) {
    arranger_.arrange_by_growth(subset, subset.as<Set>().places(), Arrangement::Tie::First);
  }
  constexpr int kMembersAtHeightZero = 4;
  result = arranger_.make_at_height(
      subsets.as<Set>().places(),
      std::max(static_cast<int>(members.size()) - kMembersAtHeightZero, 0));
  return true;
}

bool OriginalOrder::start_loop(Op op, const Value& source, Value& result) {
  if (extension_cast<OrderCursor>(source) != nullptr) {
    result = source;
    return true;
  }
  if (!source.is_set()) {
    return false;
  }

  if (op == Op::EachPair) {
    result = arranger_.pairs_for_loop(source);
    if (!result.is_hole()) {
      return true;
    }
  }
  if (op != Op::EachMember) {
    result = loop_by_key(source, op == Op::EachPair ? Items::Members : Items::ImageSets);
    return !result.is_hole();
  }
  result = arranger_.members_for_loop(source);
  if (result.is_hole()) {
    result = make_extension<OrderCursor>(arranger_, source, Items::Members);
  }
  return true;
}

}  // namespace polysetl::compat
