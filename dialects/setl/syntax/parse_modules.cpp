#include "core/source/text.hpp"
#include "dialects/setl/syntax/parser.hpp"

// The headings of a directory's members, and the clauses that say what a unit shares with others.
namespace polysetl::setl {

bool Parser::at_keyword(std::string_view word) const {
  return at(Tok::Keyword) && at_text(word);
}

/// In a directory, `module shop - store:` starts the list of what that member may do.
bool Parser::at_member_list() const {
  return (at(Tok::Program) || at_keyword("module")) && at_operator(OperatorKind::Minus, 2) &&
         at(Tok::Colon, 4);
}

std::optional<Kind> Parser::clause_ahead() const {
  if (at(Tok::Keyword)) {
    for (const Kind kind :
         {Kind::Reads, Kind::Writes, Kind::Imports, Kind::Exports, Kind::Libraries}) {
      if (at_text(lower_case(name_of(kind)))) {
        return kind;
      }
    }
  }
  return std::nullopt;
}

/// No expression needs to name such a unit, so any word will do for it.
const Token& Parser::expect_unit_name() {
  const bool is_word = !peek().text.empty() && is_letter(peek().text.front());
  return is_word ? next() : expect_name("the name of a unit");
}

/// The `shop -` of a member's heading.
const Node* Parser::parse_directory_name() {
  const Token& name = expect_unit_name();
  const Node* directory = make(Kind::MemberOf, name.span, {}, name.text);
  if (!at_operator(OperatorKind::Minus)) {
    fail_expecting("'-'",
                   {{"a module is named after its directory, as in 'module shop - store;'"}});
  }
  next();
  return directory;
}

const Node* Parser::parse_member_list() {
  const Token& word = next();
  Nodes children = {parse_directory_name()};
  const Token& name = expect_unit_name();
  next();
  while (at(Tok::Semicolon) || at_text("repr") ||
         clause_ahead().value_or(Kind::Libraries) != Kind::Libraries) {
    const std::size_t start = position();
    recovering(
        [&] {
          if (const std::optional<Kind> clause = clause_ahead()) {
            parse_access_clause(*clause, children);
          } else if (!accept(Tok::Semicolon)) {
            parse_representations();
          }
        },
        [&] { skip_statement(start); });
  }
  Node list = *make(Kind::Member, word.span, name.span, std::move(children), name.text);
  list.value = syntax::tag_value(word.kind == Tok::Program ? Kind::Program : Kind::Module);
  return add(std::move(list));
}

/// Adds an item for each name in the clause.
void Parser::parse_access_clause(Kind kind, Nodes& items) {
  const std::size_t start = position();
  recovering(
      [&] {
        next();
        do {
          const Token& name = kind == Kind::Libraries ? expect_unit_name() : expect_name("a name");
          Nodes children;
          if (kind == Kind::Imports || kind == Kind::Exports) {
            children = {at(Tok::LeftParen) ? parse_specified_parameters() : nullptr};
          }
          items.push_back(make(kind, name.span, name.span, std::move(children), name.text));
        } while (accept(Tok::Comma));
        finish_statement();
      },
      [&] {
        lose_structure();
        skip_statement(start);
      });
}

const Node* Parser::parse_specified_parameters() {
  const Token& opener = next();
  Nodes parameters;
  if (!at(Tok::RightParen)) {
    do {
      parameters.push_back(parse_specified_parameter());
    } while (accept(Tok::Comma));
    mark_variadic(parameters);
  }
  expect_closer(Tok::RightParen, ")", opener);
  return make(Kind::Parameters, opener.span, std::move(parameters));
}

/// Only its mode matters, so its name may be left out, as in `exports push(rw, )`.
const Node* Parser::parse_specified_parameter() {
  const Span start = peek().span;
  const Kind kind = at(Tok::Rw) ? Kind::ReadWrite : at(Tok::Wr) ? Kind::Write : Kind::Read;
  if (kind != Kind::Read || at(Tok::Rd)) {
    next();
  }
  const bool is_named = at(Tok::Name) || at(Tok::Operator);
  const std::string name = is_named ? expect_unit_name().text : "";
  return make(kind, start, {}, name);
}

}  // namespace polysetl::setl
