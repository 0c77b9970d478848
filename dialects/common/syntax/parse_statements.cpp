#include <algorithm>
#include <array>

#include "dialects/common/syntax/parser.hpp"

namespace polysetl::common {

void Parser::parse_units() {
  Nodes units;
  Nodes script;
  const Span start = peek().span;
  const std::size_t errors_before = diagnostics().error_count();
  while (!at(Tok::End)) {
    recovering(
        [&] {
          if (at_unit()) {
            units.push_back(parse_unit());
            return;
          }
          parse_items(Kind::Script, script);
          if (!at(Tok::End) && !at_unit()) {
            fail_at_stray_token();
          }
        },
        [&] {
          lose_structure();
          next();
          skip_to_unit();
        });
    // After an error the end of a unit may have been mistaken, so what follows it means little.
    if (!units.empty() && diagnostics().error_count() > errors_before) {
      skip_to_unit();
    }
  }
  if (!script.empty()) {
    units.push_back(make(Kind::Script, start, script.front()->span, script, "script"));
  }
  parse_.units.insert(parse_.units.end(), units.begin(), units.end());
  parse_.ran_out = ran_out();
}

/// The `program` of `end program` starts no unit.
void Parser::skip_to_unit() {
  while (!at(Tok::End) && (!at_unit() || previous().kind == Tok::EndWord)) {
    lose_structure();
    next();
  }
}

const Node* Parser::unparsed_since(std::size_t start) {
  Nodes names;
  for (std::size_t index = start; index < position(); ++index) {
    const Token& token = token_at(index);
    if (token.kind == Tok::Name && (index == start || token_at(index - 1).kind != Tok::Dot)) {
      names.push_back(add({Kind::Name, token.span, token.span, {}, token.text}));
    } else if (token.kind == Tok::Var || token.kind == Tok::Const || token.kind == Tok::Sel ||
               token.kind == Tok::Use || token.kind == Tok::Procedure) {
      lose_structure();
    }
  }
  return make(Kind::Unparsed, token_at(start).span, std::move(names));
}

bool Parser::are_all_unparsed(const Nodes& statements) {
  return std::all_of(statements.rbegin(), statements.rend(),
                     [](const Node* statement) { return statement->kind == Kind::Unparsed; });
}

const Node* Parser::give_up_statement(std::size_t start) {
  skip_statement(start);
  return unparsed_since(start);
}

void Parser::fail_at_stray_token() {
  fail(peek().span, fmt::format("{} has nothing to belong to", describe(peek())));
}

bool Parser::at_block_end() const {
  return at(Tok::End) || at(Tok::EndWord) || at(Tok::Else) || at(Tok::Elseif) || at(Tok::When) ||
         at(Tok::Otherwise) || at(Tok::Procedure) || at_unit();
}

/// A word such as `endif` parses as a call, so the error is found on a later line. A hint looks
/// only at the line of the error, and would miss it.
Diagnostic Parser::with_foreign_ender(Diagnostic error, std::string_view word, Span opener) const {
  constexpr std::size_t kFarthest = 2000;
  constexpr auto kEnders = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"endif", "if"},
      {"end_if", "if"},
      {"fi", "if"},
      {"endcase", "case"},
      {"esac", "case"},
      {"endloop", "loop"},
      {"end_loop", "loop"},
      {"endfor", "loop"},
      {"endwhile", "loop"},
      {"done", "loop"},
      {"od", "loop"},
  });
  for (std::size_t index = position(); index > 0 && position() - index < kFarthest; --index) {
    const Token& token = token_at(index);
    if (token.span == opener) {
      break;
    }
    if (token_at(index - 1).kind == Tok::Semicolon && token_at(index + 1).kind == Tok::Semicolon &&
        std::ranges::count(kEnders, std::pair(std::string_view(token.text), word)) > 0) {
      const std::string ender = fmt::format("end {}", word);
      error.notes.push_back({fmt::format("write '{}' in place of this", ender), token.span});
      error.fixes = {
          {fmt::format("Change '{}' to '{}'", token.text, ender), {{token.span, ender}}}};
      break;
    }
  }
  return error;
}

/// At a line end a forgotten semicolon is the likely fault, so parsing goes on as if it were there.
void Parser::end_statement() {
  if (accept(Tok::Semicolon)) {
    return;
  }
  if (!at_new_line() && !at_block_end()) {
    fail_expecting("';'");
  }
  report_missing("';'");
}

const Node* Parser::parse_block() {
  const Span start = peek().span;
  Nodes statements;
  while (!at_block_end()) {
    const std::size_t first = position();
    recovering([&] { parse_statement_into(statements); },
               [&] { statements.push_back(give_up_statement(first)); });
  }
  return make(Kind::Block, start, std::move(statements));
}

/// Parses what comes before a body, and the token that closes it. After a fault there it yields
/// an Unparsed, and the body is still read.
const Node* Parser::parse_header(const Rule& parse, const std::function<bool()>& at_closer,
                                 std::string_view closer) {
  const std::size_t start = position();
  const Node* header = nullptr;
  recovering(
      [&] {
        header = parse();
        if (at_closer()) {
          next();
        } else if (at_new_line()) {
          report_missing(closer);
        } else {
          fail_expecting(closer);
        }
      },
      [&] {
        skip_until([&] { return at(Tok::Semicolon) || at_block_end() || at_closer(); });
        header = unparsed_since(start);
        next();
      });
  return header;
}

/// From `if` or `elseif` up to the `end`.
const Node* Parser::parse_if_chain(const Rule& parse_branch) {
  const Span start = next().span;
  const Node* condition =
      parse_header([&] { return parse_expression(); }, [&] { return at(Tok::Then); }, "'then'");
  const Node* then = parse_branch();
  const Node* otherwise = nullptr;
  if (at(Tok::Elseif)) {
    // A long chain is not deep nesting, though it takes as much stack.
    otherwise = with_stack_room([&] { return parse_if_chain(parse_branch); });
  } else if (accept(Tok::Else)) {
    otherwise = parse_branch();
  }
  return make(Kind::If, start, start, {condition, then, otherwise});
}

/// Adds the children of a Case that follow its subject, from the first `when` up to the `end`.
void Parser::parse_whens(Nodes& children, const Rule& parse_branch) {
  Nodes whens;
  while (at(Tok::When)) {
    const Span start = next().span;
    Nodes parts;
    parse_list(parts);
    expect(Tok::Arrow, "'=>'");
    parts.insert(parts.begin(), parse_branch());
    whens.push_back(make(Kind::When, start, std::move(parts)));
  }
  const Node* otherwise = nullptr;
  if (accept(Tok::Otherwise)) {
    expect(Tok::Arrow, "'=>'");
    otherwise = parse_branch();
  }
  children.push_back(otherwise);
  children.insert(children.end(), whens.begin(), whens.end());
}

const Node* Parser::parse_parameter() {
  Kind kind = Kind::Read;
  if (!accept(Tok::Rd) && (at(Tok::Rw) || at(Tok::Wr))) {
    kind = next().kind == Tok::Rw ? Kind::ReadWrite : Kind::Write;
  }
  const Token& name = expect_name("the name of a parameter");
  return make(kind, name.span, {}, name.text);
}

const Node* Parser::parse_parameters() {
  const Span start = peek().span;
  Nodes parameters;
  if (accept(Tok::LeftParen) && !accept(Tok::RightParen)) {
    do {
      parameters.push_back(parse_parameter());
    } while (accept(Tok::Comma));
    mark_variadic(parameters);
    expect(Tok::RightParen, "',' or ')'");
  }
  return make(Kind::Parameters, start, std::move(parameters));
}

/// Takes a `(*)` after the last parameter or argument of a list. Only SETL has that token.
void Parser::mark_variadic(Nodes& list) {
  if (accept_text("(*)")) {
    list.back() = make(Kind::Variadic, list.back()->span, {list.back()});
  }
}

}  // namespace polysetl::common
