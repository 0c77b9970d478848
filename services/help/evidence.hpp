#pragma once

#include <span>
#include <string>
#include <string_view>

#include "services/help/reference.hpp"
#include "services/help/topics.hpp"
#include "services/rules/rules.hpp"

// Puts what the table of rules says into the words of the reference and of the topics.
namespace polysetl::help {

/// Gives the section, and each of its entries, the marks of the rules that list their words.
void add_evidence(ReferenceSection& section, const rules::Table& table);

/// A list in Markdown, with an item for each different rule.
std::string list_rules_on(std::string_view topic);
/// A paragraph that says what each mark in the topics means.
std::string explain_marks(std::span<const Topic> topics);

}  // namespace polysetl::help
