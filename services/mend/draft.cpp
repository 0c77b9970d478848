#include "services/mend/draft.hpp"

#include <algorithm>
#include <cassert>

namespace polysetl::mend {
namespace {

std::int64_t growth_of(const Change& change) {
  return std::ssize(change.text) - (change.end - change.begin);
}

}  // namespace

std::string Repair::applied_to(std::string_view whole) const {
  return std::string(whole).replace(begin, end - begin, text);
}

std::uint32_t Repair::offset_before(std::uint32_t offset) const {
  return offset < begin + text.size() ? std::min(offset, begin)
                                      : offset - text.size() + (end - begin);
}

std::uint32_t Draft::original_offset(std::uint32_t offset) const {
  std::int64_t growth = 0;
  for (const Change& change : changes_) {
    if (offset < change.begin + growth + std::ssize(change.text)) {
      return std::min<std::int64_t>(offset - growth, change.begin);
    }
    growth += growth_of(change);
  }
  return offset - growth;
}

Change Draft::as_change(const Repair& repair) const {
  assert(repair.begin < repair.end && repair.end <= text_.size());
  std::int64_t begin = repair.begin;
  std::int64_t end = repair.end;
  std::int64_t growth_before = 0;
  std::int64_t growth = 0;
  std::string reason;
  for (const Change& change : changes_) {
    const std::int64_t first = change.begin + growth;
    const std::int64_t last = first + std::ssize(change.text);
    if (first >= repair.end) {
      break;
    }
    growth += growth_of(change);
    if (last <= repair.begin) {
      growth_before = growth;
    } else {
      begin = std::min(begin, first);
      end = std::max(end, last);
      reason += change.reason + "; ";
    }
  }
  return {static_cast<std::uint32_t>(begin - growth_before),
          static_cast<std::uint32_t>(end - growth),
          text_.substr(begin, repair.begin - begin) + repair.text +
              text_.substr(repair.end, end - repair.end),
          reason + repair.reason};
}

bool Draft::is_undone_by(const Repair& repair) const {
  const Change change = as_change(repair);
  return original_.substr(change.begin, change.end - change.begin) == change.text;
}

void Draft::apply(const Repair& repair) {
  Change change = as_change(repair);
  std::erase_if(changes_, [&](const Change& earlier) {
    return change.begin <= earlier.begin && earlier.end <= change.end;
  });
  const auto place = std::ranges::upper_bound(changes_, change.begin, {}, &Change::begin);
  changes_.insert(place, std::move(change));
  text_.replace(repair.begin, repair.end - repair.begin, repair.text);
}

void Draft::apply(const std::vector<Repair>& repairs) {
  std::for_each(repairs.rbegin(), repairs.rend(), [&](const Repair& repair) { apply(repair); });
}

}  // namespace polysetl::mend
