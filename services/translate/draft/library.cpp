#include "services/translate/draft/library.hpp"

#include <algorithm>
#include <cassert>

#include "core/source/text.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::translating {
namespace {

/// Removes and yields all that comes before the separator, and removes that too.
std::string_view take_until(std::string_view& text, std::string_view separator) {
  const std::size_t end = std::min(text.find(separator), text.size());
  const std::string_view taken = trim(text.substr(0, end));
  text.remove_prefix(std::min(end + separator.size(), text.size()));
  return taken;
}

bool take_word(std::string_view& text, std::string_view word) {
  const bool is_there = text.starts_with(word);
  text.remove_prefix(is_there ? word.size() : 0);
  return is_there;
}

Entry entry_headed(std::string_view heading) {
  std::string_view signature = take_until(heading, " yields ");
  Entry entry{std::string(take_until(signature, "("))};
  if (!heading.empty()) {
    entry.result = heading;
  }
  for (std::string_view list = take_until(signature, ")"); !list.empty();) {
    std::string_view parameter = take_until(list, ",");
    const bool is_changed = take_word(parameter, "rw ");
    entry.modes.push_back(is_changed ? Mode::InOut : Mode::In);
    entry.parameters.emplace_back(parameter);
    entry.has_effects = entry.has_effects || is_changed;
  }
  return entry;
}

Term term_of_template(const common::Node& node) {
  using common::Kind;
  if (node.kind == Kind::Literal) {
    return literal(std::string(node.span.text()));
  }
  const std::map<Kind, Shape> shapes = {
      {Kind::Name, Shape::Variable}, {Kind::Prefix, Shape::Prefix}, {Kind::Infix, Shape::Infix},
      {Kind::Apply, Shape::Apply},   {Kind::Images, Shape::Images}, {Kind::Slice, Shape::Slice},
      {Kind::Tuple, Shape::Tuple},   {Kind::Set, Shape::Set},       {Kind::Assign, Shape::Assign}};
  const bool has_text =
      node.kind == Kind::Name || node.kind == Kind::Prefix || node.kind == Kind::Infix;
  Term made{shapes.at(node.kind), has_text ? node.text : ""};
  for (const common::Node* child : node.children) {
    if (child != nullptr) {
      made.parts.push_back(term_of_template(*child));
    }
  }
  return made;
}

}  // namespace

bool Entry::is_procedure() const {
  return std::ranges::any_of(
      code, [](const std::string& line) { return line.starts_with("procedure "); });
}

Library::Library(std::span<const std::string_view> files) {
  for (const std::string_view file : files) {
    for (const std::string_view line : lines_of(file)) {
      if (!line.empty() && !line.starts_with('#')) {
        add_line(line);
      }
    }
  }
}

void Library::add_line(std::string_view line) {
  if (take_word(line, "== ")) {
    entries_.push_back(entry_headed(line));
    named_.emplace(entries_.back().name, entries_.size() - 1);
    return;
  }
  assert(!entries_.empty());
  Entry& entry = entries_.back();
  if (take_word(line, "when ") || line.starts_with("=> ")) {
    Form& form = entry.forms.emplace_back();
    for (std::string_view list = take_until(line, "=> "); !list.empty();) {
      form.conditions.emplace_back(take_until(list, ", "));
    }
    form.expression = line;
  } else if (take_word(line, "rule ")) {
    entry.rule = line;
  } else if (take_word(line, "note ")) {
    entry.note = line;
  } else if (line == "has effects") {
    entry.has_effects = true;
  } else {
    entry.code.emplace_back(line);
  }
}

const Entry* Library::find(const Term& operation) const {
  for (auto [named, end] = named_.equal_range(operation.text); named != end; ++named) {
    if (entries_[named->second].parameters.size() == operation.parts.size()) {
      return &entries_[named->second];
    }
  }
  return nullptr;
}

const Entry* Library::helper(std::string_view name) const {
  for (auto [named, end] = named_.equal_range(name); named != end; ++named) {
    if (!entries_[named->second].code.empty()) {
      return &entries_[named->second];
    }
  }
  return nullptr;
}

const Term& Library::parsed(const std::string& expression) const {
  if (!parsed_.contains(expression)) {
    const Source source("library", "x := " + expression + ";");
    const auto parse = setl2::parse_source(source);
    assert(!parse->findings.has_errors());
    const common::Node& statement = (*parse->units.at(0))[0][0];
    parsed_.emplace(expression, term_of_template(common::view::Assignment(statement).value));
  }
  return parsed_.at(expression);
}

std::string with_names_replaced(std::string_view line,
                                const std::function<std::string(std::string_view)>& replace) {
  std::string replaced;
  while (!line.empty() && !line.starts_with("--")) {
    std::size_t length = 1;
    if (line[0] == '"') {
      for (; line.at(length) != '"'; ++length) {
        length += line[length] == '\\' ? 1 : 0;
      }
      ++length;
    } else if (is_name_character(line[0])) {
      length = std::ranges::find_if_not(line, is_name_character) - line.begin();
    }
    const std::string_view token = line.substr(0, length);
    replaced += is_letter(token[0]) ? replace(token) : std::string(token);
    line.remove_prefix(length);
  }
  return replaced.append(line);
}

}  // namespace polysetl::translating
