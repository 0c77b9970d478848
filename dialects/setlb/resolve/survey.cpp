#include "dialects/setlb/resolve/survey.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_map>

namespace polysetl::setlb {
namespace {

const Node& whole_of(const Node& node) {
  const Node* whole = &node;
  while (is_part(*whole)) {
    whole = &Application(*whole).callee();
  }
  return *whole;
}

/// Finds the routines that lie on a cycle of calls, by Tarjan's search for strong components.
class CycleFinder {
 public:
  explicit CycleFinder(const Survey& survey) : survey_(survey) {}

  /// Yields the earliest place on the stack that the routine's calls lead back to.
  std::size_t search(const Body& routine) {
    if (const auto [entry, is_new] = place_.try_emplace(&routine, stack_.size()); !is_new) {
      return entry->second;
    }
    const std::size_t own = stack_.size();
    stack_.push_back(&routine);
    std::size_t earliest = kDone;
    for (const Node* call : routine.calls) {
      const auto callee = survey_.definitions.find(Application(*call).callee().text);
      if (callee != survey_.definitions.end()) {
        earliest =
            std::min(earliest, with_stack_room([&] { return search(*callee->second.back()); }));
      }
    }
    if (earliest != kDone) {
      on_cycles.push_back(&routine);
    }
    if (earliest < own) {
      return earliest;
    }
    for (; stack_.size() > own; stack_.pop_back()) {
      place_[stack_.back()] = kDone;
    }
    return kDone;
  }

  std::vector<const Body*> on_cycles;

 private:
  static constexpr std::size_t kDone = SIZE_MAX;

  const Survey& survey_;
  std::vector<const Body*> stack_;
  std::unordered_map<const Body*, std::size_t> place_;
};

}  // namespace

bool Body::has_parameter(std::string_view name) const {
  return std::ranges::any_of(parameters(), [&](const Node* known) { return known->text == name; });
}

/// Binding is dynamic, so any routine that a subroutine calls may change its parameters.
Mode Body::mode_of(std::size_t parameter) const {
  const std::string& name = parameters()[parameter]->text;
  const bool is_handed_back =
      node->kind == Kind::Subroutine || (updated.contains(name) && !assigned.contains(name));
  return is_handed_back ? Mode::InOutIfChanged : Mode::In;
}

/// Binding is dynamic, so any routine that this one calls may assign the parameter too.
bool Body::may_assign(std::size_t argument) const {
  return node->kind == Kind::Subroutine && argument < parameters().size() &&
         (assigned.contains(parameters()[argument]->text) || !calls.empty());
}

Survey::Survey(const Node& deck, bool may_change) : may_change_(may_change) {
  Body& main = bodies.emplace_back(Body{&deck});
  for (; chunk_ < deck.children.size(); ++chunk_) {
    scan(*deck.children[chunk_], main);
  }
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (Body& body : bodies) {
      for (const Node* call : body.calls) {
        has_grown |= note_changes_by(*call, body);
      }
    }
  }
}

/// What a routine does to a parameter that it hands back, its caller does to the argument.
bool Survey::note_changes_by(const Node& call, Body& caller) const {
  const Body* callee = fixed_routine(Application(call).callee().text);
  const View::NodeList given = Application(call).arguments();
  if (callee == nullptr || callee->parameters().size() != given.size()) {
    return false;
  }
  bool is_news = false;
  for (std::size_t index = 0; index < callee->parameters().size(); ++index) {
    const std::string& parameter = callee->parameters()[index]->text;
    const Node& whole = whole_of(*given[index]);
    const bool is_assigned = callee->assigned.contains(parameter);
    if (whole.kind == Kind::Name && callee->mode_of(index) != Mode::In &&
        (is_assigned || callee->updated.contains(parameter))) {
      Body::Places& places =
          is_assigned && !is_part(*given[index]) ? caller.assigned : caller.updated;
      is_news |= places.try_emplace(whole.text, &whole).second;
    }
  }
  return is_news;
}

void Survey::note_target(const Node& target, Body& body, Body::Places Body::*places) {
  if (target.kind == Kind::Tuple) {
    for (const Node* component : target.children) {
      placeholders.insert(component->text);
      with_stack_room([&] { note_target(*component, body, places); });
    }
  } else if (const Node& whole = whole_of(target); whole.kind == Kind::Name) {
    (is_part(target) ? body.updated : body.*places).try_emplace(whole.text, &whole);
    variables.insert(whole.text);
  }
}

void Survey::scan_children(std::span<const Node* const> nodes, Body& body) {
  for (const Node* node : nodes) {
    if (node != nullptr) {
      with_stack_room([&] { scan(*node, body); });
    }
  }
}

void Survey::scan(const Node& node, Body& body) {
  const std::span<const Node* const> children = node.children;
  const auto note_all = [&](std::span<const Node* const> targets, Body::Places Body::*places) {
    std::ranges::for_each(targets, [&](const Node* target) { note_target(*target, body, places); });
  };
  switch (node.kind) {
    case Kind::Module:
      return scan(Definition(node).body(), bodies.emplace_back(Body{&node, chunk_, true}));
    case Kind::Subroutine:
    case Kind::Function: {
      Body& routine = bodies.emplace_back(Body{&node, chunk_, body.is_in_module});
      definitions[node.text].push_back(&routine);
      std::ranges::for_each(routine.parameters(),
                            [&](const Node* name) { variables.insert(name->text); });
      return scan(Definition(node).body(), routine);
    }
    case Kind::Declare:
      for (const Node* name : Declaration(node).names()) {
        declared[name->text] = Declaration(node).type();
      }
      return;
    case Kind::Local:
      return note_all(children, &Body::locals);
    case Kind::Member:
    case Kind::Range:
      placeholders.insert(Iterator(node).target().text);
      note_target(Iterator(node).target(), body, &Body::locals);
      note_target(Iterator(node).target(), body, &Body::assigned);
      break;
    case Kind::Assign:
    case Kind::Is:
      note_target(Assignment(node).target(), body, &Body::assigned);
      break;
    case Kind::Read:
      note_all(children, &Body::assigned);
      break;
    case Kind::Extract:
      note_target(SetChange(node).member(), body, &Body::assigned);
      [[fallthrough]];
    case Kind::Insert:
    case Kind::Remove:
      note_target(SetChange(node).set(), body, &Body::updated);
      break;
    case Kind::When:
      for (const Node* tag : When(node).tags()) {
        if (tag->kind == Kind::Name) {
          body.tags.try_emplace(tag->text, tag);
        }
      }
      break;
    case Kind::Call:
      std::ranges::for_each(Application(node).arguments(),
                            [&](const Node* argument) { arguments.insert(argument->text); });
      [[fallthrough]];
    case Kind::Apply:
      if (Application(node).callee().kind == Kind::Name) {
        body.calls.push_back(&node);
        return scan_children(Application(node).arguments(), body);
      }
      break;
    case Kind::Name:
      values.insert(node.text);
      break;
    default:
      break;
  }
  scan_children(children, body);
}

const Body* Survey::fixed_routine(std::string_view name) const {
  const auto found = definitions.find(name);
  const bool is_fixed = !may_change_ && found != definitions.end() && found->second.size() == 1 &&
                        !variables.contains(name) && !arguments.contains(name);
  return is_fixed ? found->second[0] : nullptr;
}

std::vector<const Body*> Survey::recursive_routines() const {
  CycleFinder finder(*this);
  for (const Body& body : bodies) {
    finder.search(body);
  }
  return std::move(finder.on_cycles);
}

bool Survey::has_indirect_updates() const {
  return may_change_ || std::ranges::any_of(bodies, [&](const Body& body) {
           const std::string& name = body.node->text;
           bool hands_back = false;
           for (std::size_t index = 0; index < body.parameters().size(); ++index) {
             hands_back |= body.mode_of(index) != Mode::In;
           }
           return hands_back && body.node->kind == Kind::Function &&
                  (fixed_routine(name) == nullptr || values.contains(name));
         });
}

}  // namespace polysetl::setlb
