#include "services/prompt/glossary.hpp"

#include <algorithm>
#include <array>

#include "core/analysis/analysis.hpp"
#include "core/source/text.hpp"
#include "services/help/reference.hpp"

namespace polysetl::prompt {
namespace {

/// Whether later entries can use the name. A variable that is only read is most likely a slip.
bool defines_lasting_name(const analysis::Use& use) {
  using analysis::Kind;
  using analysis::Role;
  const analysis::Definition& definition = *use.definition;
  const bool is_local =
      definition.kind == Kind::Parameter || definition.kind == Kind::Label ||
      (definition.parent != nullptr && definition.parent->kind == Kind::Procedure);
  return !is_local && !definition.is_builtin() &&
         (use.role == Role::Declare || use.role == Role::Write);
}

}  // namespace

void Glossary::read_entries() {
  for (const Source& entry : std::exchange(unread_, {})) {
    // An entry need not be a whole program, so what the analysis holds against it does not count.
    Diagnostics ignored;
    const analysis::Analysis table = dialect_.analyse(std::array{&entry}, settings_, ignored);
    for (const analysis::Use& use : table.uses()) {
      if (!defines_lasting_name(use)) {
        continue;
      }
      const Source& source = *use.span.source;
      const std::string key = lower_case(use.definition->name);
      // A use that a macro made has the macro's text rather than the name's.
      const bool is_written = lower_case(use.span.text()) == key;
      origins_[key] = {is_written ? std::string(use.span.text()) : use.definition->name,
                       source.name(),
                       std::string(trim(source.line(source.line_number(use.span.begin))))};
    }
  }
}

std::vector<std::string> Glossary::completions(std::string_view start) {
  read_entries();
  const std::string wanted = lower_case(start);
  std::map<std::string, std::string> found;
  const auto offer = [&](const std::string& word) {
    if (is_name_character(word.front()) && lower_case(word).starts_with(wanted)) {
      found.try_emplace(lower_case(word), word);
    }
  };
  for (const auto& [key, origin] : origins_) {
    offer(origin.spelling);
  }
  std::ranges::for_each(help::Reference::of(dialect_).names(), offer);
  std::vector<std::string> words;
  words.reserve(found.size());
  for (auto& [key, word] : found) {
    words.push_back(std::move(word));
  }
  return words;
}

const Glossary::Origin* Glossary::origin_of(std::string_view name) {
  read_entries();
  const auto found = origins_.find(lower_case(name));
  return found != origins_.end() ? &found->second : nullptr;
}

std::size_t start_of_word(std::string_view text, std::size_t offset) {
  while (offset > 0 && is_name_character(text[offset - 1])) {
    --offset;
  }
  return offset;
}

}  // namespace polysetl::prompt
