#include "dialects/setl/resolve/linker.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/resolve/headings.hpp"

namespace polysetl::setl {
namespace {

bool is_access_clause(const Node* item) {
  return item->kind >= Kind::Reads && item->kind <= Kind::Exports;
}

/// One thing that a list allows, as a clause would say it: "reads stock".
std::string permission(Kind clause, std::string_view name) {
  return fmt::format("{} {}", lower_case(name_of(clause)), name);
}

std::vector<Note> suggestion_for(std::string_view name, std::vector<std::string> known) {
  std::ranges::sort(known);
  const std::string similar = closest_word(name, known);
  return similar.empty() ? std::vector<Note>()
                         : std::vector<Note>{{fmt::format("did you mean '{}'?", similar)}};
}

/// The place of the directory's name in an ender such as `end module shop - store`, or null.
Span directory_after_end(const Node& member) {
  const std::string_view text = member.span.text();
  const std::size_t dash = text.rfind('-');
  const std::string& name = directory_of(member)->text;
  if (dash == std::string_view::npos || text.find(';', dash) != std::string_view::npos) {
    return {};
  }
  const std::size_t end = text.substr(0, dash).find_last_not_of(" \t\n") + 1;
  const Span place{member.span.source,
                   static_cast<std::uint32_t>(member.span.begin + end - std::min(end, name.size())),
                   static_cast<std::uint32_t>(member.span.begin + end)};
  return lower_case(place.text()) == name ? place : Span();
}

}  // namespace

Linker::Linker(Resolver& resolver, const Nodes& units, std::span<Unit* const> scopes)
    : recorder_(*resolver.recorder_), reporter_(resolver.reporter_), nodes_(units) {
  for (std::size_t index = 0; index < units.size(); ++index) {
    const Node& node = *units[index];
    refuse_misplaced_clauses(node);
    if (node.kind != Kind::Directory && node.kind != Kind::Library &&
        directory_of(node) == nullptr) {
      continue;
    }
    if (const auto [first, is_new] = by_heading_.emplace(heading_of(node), scopes[index]); is_new) {
      units_.push_back(scopes[index]);
    } else {
      reporter_.error(node.focus, fmt::format("{} is defined twice", first->first),
                      {{"it is first defined here", first->second->node->focus}});
    }
  }
}

void Linker::refuse_misplaced_clauses(const Node& unit) {
  if (directory_of(unit) != nullptr) {
    return;
  }
  for (const Node* item : unit.children) {
    if (is_access_clause(item) && (unit.kind != Kind::Library || item->kind != Kind::Exports)) {
      reporter_.error(item->focus, fmt::format("only a member of a directory can have '{};'",
                                               permission(item->kind, item->text)));
    }
  }
}

void Linker::publish_exports() {
  for (const auto& [heading, mention] : missing_units(nodes_)) {
    // The resolver looks for a library as it does for a package.
    if (mention->kind != Kind::Libraries) {
      reporter_.error(mention->focus, fmt::format("cannot find {}", heading),
                      {{"name its file on the command line, or keep just one that has it in this "
                        "folder"}});
      recorder_.table().mark_partial();
    }
  }
  for (const Unit* unit : units_) {
    if (unit->node->kind == Kind::Directory) {
      match_members(*unit);
    }
  }
  for (Unit* unit : units_) {
    if (unit->node->kind == Kind::Library || unit->member_list != nullptr) {
      publish(*unit, unit->member_list != nullptr ? *unit->member_list : *unit->node);
    }
  }
}

void Linker::match_members(const Unit& directory) {
  std::map<std::string_view, const Node*> exports;
  for (const Node* list : directory.node->children) {
    if (list->kind != Kind::Member) {
      continue;
    }
    const Node& owner = *directory_of(*list);
    if (owner.text != directory.node->text) {
      reporter_.error(owner.focus, fmt::format("this list is in the directory '{}', not '{}'",
                                               directory.node->text, owner.text));
      continue;
    }
    recorder_.record(owner.focus, directory.entry, common::Role::Mention);
    if (const auto member = by_heading_.find(heading_of(*list)); member != by_heading_.end()) {
      recorder_.record(list->focus, member->second->entry, common::Role::Mention);
      if (const Node* first = std::exchange(member->second->member_list, list)) {
        reporter_.error(list->focus, fmt::format("{} has two lists", member->first),
                        {{"the first is here", first->focus}});
      }
    }
    for (const Node* clause : list->children) {
      if (clause->kind == Kind::Exports && !exports.emplace(clause->text, clause).second) {
        reporter_.error(clause->focus, fmt::format("'{}' is exported twice", clause->text),
                        {{"it is first exported here", exports[clause->text]->focus}});
      }
    }
  }
}

void Linker::publish(Unit& unit, const Node& list) {
  for (const Node* clause : list.children) {
    if (clause->kind != Kind::Exports) {
      continue;
    }
    Definition* const* found = unit.declared.find_here(clause->text);
    if (found == nullptr || (*found)->role != Definition::Role::Routine) {
      reporter_.error(
          clause->focus,
          fmt::format("{} has no procedure '{}' to export", heading_of(*unit.node), clause->text),
          found == nullptr ? suggestion_for(clause->text, unit.declared.visible_names())
                           : std::vector<Note>{{"only procedures can be exported"}});
      recorder_.table().mark_partial();
      continue;
    }
    unit.exported.declare(clause->text, *found);
    check_parameters(*clause, **found);
  }
}

/// For an Imports or Exports. One that has no parentheses says nothing about the parameters.
void Linker::check_parameters(const Node& clause, const Definition& routine) {
  recorder_.record(clause.focus, routine.entry, common::Role::Mention);
  if (clause.children.front() != nullptr && !have_same_parameters(clause, *routine.node)) {
    reporter_.error(
        clause.focus,
        fmt::format("the parameters of '{}' differ from those of its definition", clause.text),
        {{"it is defined here", routine.node->focus}});
  }
}

void Linker::link_members() {
  for (Unit* member : units_) {
    const Node* name = directory_of(*member->node);
    const auto directory =
        name != nullptr ? by_heading_.find(heading_of(*name)) : by_heading_.end();
    if (directory == by_heading_.end()) {
      continue;
    }
    recorder_.record(name->focus, directory->second->entry, common::Role::Mention);
    if (const Span again = directory_after_end(*member->node); again.source != nullptr) {
      recorder_.record(again, directory->second->entry, common::Role::Mention);
    }
    if (member->member_list != nullptr) {
      link(*member, *directory->second);
      continue;
    }
    reporter_.error(
        member->node->focus,
        fmt::format("the directory has no list that starts '{}:'", heading_of(*member->node)),
        {{"the directory is here", directory->second->node->focus}});
    recorder_.table().mark_partial();
  }
}

void Linker::link(Unit& member, const Unit& directory) {
  const Span scope = member.node->span;
  member.qualifiers.insert(directory.qualifiers.begin(), directory.qualifiers.end());
  member.qualifiers.erase(directory.node->text);
  for (const auto& [name, definition] : directory.imported.names()) {
    if (member.imported.declare(name, definition) && definition != nullptr) {
      recorder_.import(definition->entry, scope);
    }
  }
  // Every shared name is visible, so that a use which the list lacks is an error, and does not
  // make a new variable in silence.
  for (const auto& [name, definition] : directory.declared.names()) {
    member.imported.redeclare(name, definition);
    recorder_.import(definition->entry, scope);
    if (definition->role == Definition::Role::Variable) {
      member.unreadable.insert(definition);
      member.unwritable.insert(definition);
    }
  }
  const std::set<std::string> listed = resolve_list(*member.member_list, member, directory);
  if (std::ranges::any_of(member.node->children, is_access_clause)) {
    report_difference(member, listed, resolve_list(*member.node, member, directory));
  }
}

/// Gives the member what the clauses among the children of `list` allow, and yields all that.
std::set<std::string> Linker::resolve_list(const Node& list, Unit& member, const Unit& directory) {
  std::set<std::string> permissions;
  for (const Node* clause : list.children) {
    if (clause->kind == Kind::Reads || clause->kind == Kind::Writes) {
      for (const Definition* shared : shared_by(*clause, directory)) {
        member.unreadable.erase(shared);
        permissions.insert(permission(Kind::Reads, shared->name));
        if (clause->kind == Kind::Writes) {
          member.unwritable.erase(shared);
          permissions.insert(permission(Kind::Writes, shared->name));
        }
      }
    } else if (is_access_clause(clause)) {
      permissions.insert(permission(clause->kind, clause->text));
    }
    Definition* const* own =
        is_access_clause(clause) ? member.declared.find_here(clause->text) : nullptr;
    Definition* routine = clause->kind == Kind::Imports ? imported_by(*clause, directory) : nullptr;
    if (routine != nullptr) {
      check_parameters(*clause, *routine);
      member.imported.redeclare(routine->name, routine);
      recorder_.import(routine->entry, member.node->span);
    }
    if (own == nullptr || *own == routine) {
      continue;
    }
    if (clause->kind != Kind::Exports && &list == member.member_list) {
      reporter_.warning(
          (*own)->node->focus,
          fmt::format("this hides the '{}' that the member's list names", clause->text),
          {{"it is named here", clause->focus}});
    } else if (&list == member.node && member.exported.find_here(clause->text) != nullptr) {
      check_parameters(*clause, **own);
    }
  }
  return permissions;
}

/// The variables that a Reads or Writes names. Any member may read a constant.
std::vector<Definition*> Linker::shared_by(const Node& clause, const Unit& directory) {
  std::vector<Definition*> variables;
  if (Definition* const* found = directory.declared.find_here(clause.text)) {
    recorder_.record(clause.focus, (*found)->entry, common::Role::Mention);
    if ((*found)->role == Definition::Role::Variable) {
      variables.push_back(*found);
    } else if (clause.kind == Kind::Writes) {
      reporter_.error(clause.focus,
                      fmt::format("'{}' is a constant, so no member can write it", clause.text));
    }
  } else if (clause.text == "all") {
    for (const auto& [name, definition] : directory.declared.names()) {
      if (definition->role == Definition::Role::Variable) {
        variables.push_back(definition);
      }
    }
  } else {
    reporter_.error(
        clause.focus,
        fmt::format("{} does not declare '{}'", heading_of(*directory.node), clause.text),
        suggestion_for(clause.text, directory.declared.visible_names()));
  }
  return variables;
}

/// Null, after an error, if no member exports the procedure.
Definition* Linker::imported_by(const Node& clause, const Unit& directory) {
  std::vector<std::string> exported;
  std::vector<Note> notes;
  for (const Unit* unit : units_) {
    if (unit->member_list == nullptr || directory_of(*unit->node)->text != directory.node->text) {
      continue;
    }
    if (Definition* const* found = unit->exported.find_here(clause.text)) {
      return *found;
    }
    if (unit->declared.find_here(clause.text) != nullptr) {
      notes = {
          {fmt::format("add 'exports {};' to this list", clause.text), unit->member_list->focus}};
    }
    std::ranges::move(unit->exported.visible_names(), std::back_inserter(exported));
  }
  reporter_.error(
      clause.focus,
      fmt::format("no member of {} exports '{}'", heading_of(*directory.node), clause.text),
      notes.empty() ? suggestion_for(clause.text, exported) : notes);
  recorder_.table().mark_partial();
  return nullptr;
}

void Linker::report_difference(const Unit& member, const std::set<std::string>& listed,
                               const std::set<std::string>& repeated) {
  std::vector<std::string> differences;
  std::ranges::set_symmetric_difference(listed, repeated, std::back_inserter(differences));
  if (differences.empty()) {
    return;
  }
  // The last is a `writes`, if any differs, and that implies its `reads`.
  const std::string& difference = differences.back();
  reporter_.error(
      (*std::ranges::find_if(member.node->children, is_access_clause))->focus,
      fmt::format("this list differs from the directory's, which {} '{};'",
                  listed.contains(difference) ? "also has" : "does not have", difference),
      {{"make the two agree, or keep only this one", member.member_list->focus}});
}

}  // namespace polysetl::setl
