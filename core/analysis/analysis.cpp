#include "core/analysis/analysis.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace polysetl::analysis {
namespace {

bool touches(Span span, const Source& source, std::uint32_t offset) {
  return span.source == &source && span.begin <= offset && offset <= span.end;
}

}  // namespace

const Use* Analysis::use_at(const Source& source, std::uint32_t offset) const {
  // A name that starts here comes before one that ends here, and written text before a macro's.
  const auto rank = [&](const Use& use) {
    return std::pair(use.span.expansion != 0, use.span.end == offset);
  };
  const Use* best = nullptr;
  for (const Use& use : uses_) {
    if (touches(use.span, source, offset) && (best == nullptr || rank(use) < rank(*best))) {
      best = &use;
    }
  }
  return best;
}

std::vector<Use> Analysis::uses_of(const Definition& definition) const {
  std::vector<Use> found;
  std::ranges::copy_if(uses_, std::back_inserter(found),
                       [&](const Use& use) { return use.definition == &definition; });
  const auto place = [](const Use& use) {
    return std::tie(use.span.source->name(), use.span.begin);
  };
  std::ranges::stable_sort(found, {}, place);
  const auto is_same_place = [&](const Use& a, const Use& b) { return place(a) == place(b); };
  found.erase(std::unique(found.begin(), found.end(), is_same_place), found.end());
  return found;
}

std::vector<const Definition*> Analysis::visible_at(const Source& source,
                                                    std::uint32_t offset) const {
  struct Candidate {
    const Definition* definition;
    std::uint32_t scope_size;
  };
  std::vector<Candidate> candidates;
  for (const auto& definition : definitions_) {
    if (const std::optional<std::uint32_t> reach = reach_of(*definition, source, offset)) {
      candidates.push_back({definition.get(), *reach});
    }
  }
  std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) {
    return std::tie(candidate.definition->name, candidate.scope_size);
  });
  std::vector<const Definition*> visible;
  for (const Candidate& candidate : candidates) {
    if (visible.empty() || visible.back()->name != candidate.definition->name) {
      visible.push_back(candidate.definition);
    }
  }
  return visible;
}

std::optional<std::uint32_t> Analysis::reach_of(const Definition& definition, const Source& source,
                                                std::uint32_t offset) const {
  if (definition.scope.source == nullptr) {
    return std::numeric_limits<std::uint32_t>::max();
  }
  if (touches(definition.scope, source, offset)) {
    return definition.scope.end - definition.scope.begin;
  }
  if (const auto imports = imports_.find(&definition); imports != imports_.end()) {
    for (const Span scope : imports->second) {
      if (touches(scope, source, offset)) {
        return scope.end - scope.begin;
      }
    }
  }
  return std::nullopt;
}

}  // namespace polysetl::analysis
