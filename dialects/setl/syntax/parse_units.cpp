#include "core/source/text.hpp"
#include "dialects/setl/syntax/cims_macros.hpp"
#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

std::shared_ptr<Parse> parse_sources(std::span<const Source* const> sources, const Parse& earlier,
                                     const Includer& include) {
  auto parse = std::make_shared<Parse>();
  parse->sources.assign(sources.begin(), sources.end());
  parse->macros = earlier.macros;
  parse->cims_macros = earlier.cims_macros;
  parse->vocabulary = earlier.vocabulary;
  const Includer pass_over = [&](std::string_view /*name*/, Span /*use*/) {
    parse->lacks_files = true;
    return nullptr;
  };
  // All the sources are read before any is parsed, since one may use another's operators.
  std::vector<Tokens> texts;
  for (const Source* source : sources) {
    texts.push_back(preprocess(*source, parse->macros, include ? include : pass_over, *parse));
  }
  const bool lacks_endm = expand_cims_macros(texts, parse->vocabulary, parse->cims_macros, *parse);
  for (const Tokens& tokens : texts) {
    parse->vocabulary.learn(tokens);
  }
  for (Tokens& tokens : texts) {
    Parser(parse->vocabulary.classify(std::move(tokens)), parse->vocabulary, *parse).parse_units();
  }
  parse->ran_out = parse->ran_out || lacks_endm;
  return parse;
}

Parser::Parser(Tokens tokens, const Vocabulary& vocabulary, common::Parse& parse)
    : common::Parser(std::move(tokens), parse), vocabulary_(vocabulary) {
  std::vector<std::size_t> open;
  syntax::NameTable<std::size_t> headers;
  for (; !at(Tok::End); next()) {
    matching_parens_.push_back(0);
    const bool starts_statement = position() == 0 || previous().kind == Tok::Semicolon;
    if (at(Tok::LeftParen)) {
      open.push_back(position());
    } else if (at(Tok::RightParen) && !open.empty()) {
      matching_parens_[open.back()] = position();
      open.pop_back();
    } else if (starts_statement && at(Tok::Procedure)) {
      if (const auto [header, is_new] = headers.try_emplace(peek(1).text, position()); !is_new) {
        repeated_headers_.insert(std::exchange(header->second, position()));
      }
    } else if (starts_statement && Parser::at_unit()) {
      headers.clear();
    }
  }
  for (const std::size_t unclosed : open) {
    matching_parens_[unclosed] = position();
  }
  rewind(0);
}

bool Parser::at_unit() const {
  return at(Tok::Package) || at_keyword("directory") || at_keyword("library") ||
         ((at(Tok::Program) || at_keyword("module")) && !at_member_list());
}

bool Parser::at_routine() const {
  return at(Tok::Procedure) || (at(Tok::Keyword) && (at_text("op") || at_text("command")));
}

bool Parser::at_refinement() const {
  return at(Tok::Name) && at(Tok::Colon, 1) && at(Tok::Colon, 2);
}

bool Parser::at_declaration() const {
  return at(Tok::Use) || at(Tok::Var) || at(Tok::Const) || at(Tok::Sel) || at_text("init") ||
         at_text("repr");
}

/// SETL-S has a program list its procedures before it calls them, as in `proc f, g;`.
bool Parser::at_predeclaration() const {
  return at(Tok::Procedure) &&
         (at(Tok::Comma, 2) || (at(Tok::Semicolon, 2) && repeated_headers_.contains(position())));
}

const Node* Parser::parse_unit() {
  const Node* unit = parse_construct([&] { return parse_unit_up_to_end(); });
  finish_statement();
  return unit;
}

const Node* Parser::parse_unit_up_to_end() {
  const Token& header = next();
  Kind kind = Kind::Program;
  if (header.kind == Tok::Package) {
    kind = at(Tok::Name, 1) && accept_text("body") ? Kind::PackageBody : Kind::Package;
  } else if (header.kind == Tok::Keyword) {
    kind = header.text == "module"    ? Kind::Module
           : header.text == "library" ? Kind::Library
                                      : Kind::Directory;
  }
  Nodes items;
  if (kind == Kind::Module || (kind == Kind::Program && at_operator(OperatorKind::Minus, 1))) {
    items.push_back(parse_directory_name());
  }
  const Token& name =
      header.kind == Tok::Package ? expect_name("the name of a unit") : expect_unit_name();
  end_statement();
  parse_items(kind, items);
  return make(kind, header.span, name.span, std::move(items), name.text);
}

/// Reads up to an `end`. A procedure's items also stop at the next procedure, since none can nest.
void Parser::parse_items(Kind owner, Nodes& items) {
  Nodes statements;
  while (!at(Tok::End) && !at(Tok::EndWord) && !at_unit() &&
         !(owner == Kind::Procedure && at_routine())) {
    const std::size_t start = position();
    recovering([&] { parse_item(owner, items, statements); },
               [&] { statements.push_back(give_up_statement(start)); });
  }
  if (!statements.empty()) {
    items.push_back(make(Kind::Block, statements.front()->span, statements));
  }
}

void Parser::parse_item(Kind owner, Nodes& items, Nodes& statements) {
  // The use of a macro can leave an empty statement anywhere.
  if (accept(Tok::Semicolon)) {
    return;
  }
  const std::optional<Kind> clause = clause_ahead();
  if (clause && owner != Kind::Procedure && are_all_unparsed(statements)) {
    parse_access_clause(*clause, items);
  } else if (owner == Kind::Directory && at_member_list()) {
    items.push_back(parse_member_list());
  } else if (owner == Kind::Directory && !at_declaration()) {
    fail_expecting("a declaration, or a list that starts as 'module shop - store:' does");
  } else if (owner != Kind::Package && at_predeclaration() && are_all_unparsed(statements)) {
    skip_statement(position());
  } else if (at_routine() && owner == Kind::Package) {
    items.push_back(parse_routine(false));
  } else if (at_routine()) {
    items.push_back(parse_construct([&] { return parse_routine(true); }));
    finish_statement();
  } else if (at_declaration() && are_all_unparsed(statements)) {
    if (at(Tok::Use) && (owner == Kind::Procedure || owner == Kind::Package)) {
      fail(peek().span, "'use' belongs at the start of a program or a package body");
    }
    parse_declaration(items);
  } else if (owner != Kind::Program && owner != Kind::Script && owner != Kind::Procedure) {
    fail_expecting("a declaration or a procedure");
  } else if (at_refinement()) {
    const Token& name = next();
    next();
    next();
    items.push_back(make(Kind::Refinement, name.span, name.span, {parse_block()}, name.text));
  } else if (at_block_end()) {
    fail_at_stray_token();
  } else {
    parse_statement_into(statements);
  }
}

/// A `repr` says only how values might best be stored, so it leaves nothing in the tree.
void Parser::parse_representations() {
  parse_construct([&] {
    Tokens inside;
    for (next(); !at(Tok::End) && !at(Tok::EndWord);) {
      inside.push_back(next());
    }
    inside.insert(inside.end(), {peek(), {Tok::End, peek().span}});
    check_representations(std::move(inside), diagnostics());
    return nullptr;
  });
  finish_statement();
}

void Parser::parse_declaration(Nodes& items) {
  if (at_text("repr")) {
    return parse_representations();
  }
  const Token& word = next();
  do {
    items.push_back(parse_declared(word));
  } while (accept(Tok::Comma));
  if (at(Tok::Colon) && at_text("back", 1)) {
    fail(peek(1).span, "backtracking is not supported");
  }
  finish_statement();
}

/// One name of the declaration that starts with `word`.
const Node* Parser::parse_declared(const Token& word) {
  const Token& name = expect_name("a declared name");
  const auto declared = [&](Kind kind, Nodes children) {
    return make(kind, name.span, name.span, std::move(children), name.text);
  };
  switch (word.kind) {
    case Tok::Use:
      return declared(Kind::Use, {});
    case Tok::Var:
      return declared(Kind::Var, {accept(Tok::Assign) ? parse_expression() : nullptr});
    case Tok::Const:
      if (accept(Tok::Assign) || accept_text("=")) {
        return declared(Kind::Const, {parse_expression()});
      }
      // A constant without a value stands for its own name.
      return declared(Kind::Const, {add({Kind::Literal,
                                         name.span,
                                         name.span,
                                         {},
                                         name.text,
                                         Value::string(upper_case(name.text))})});
    case Tok::Sel:
      if (!at(Tok::LeftParen)) {
        fail_expecting("'(' and the selector's index");
      }
      return declared(Kind::Selector, {parse_simple_primary()});
    default:
      expect(Tok::Assign, "':=' and the variable's first value");
      return declared(Kind::Var, {parse_expression()});
  }
}

/// A procedure, operator or command, up to its `end`; or just its header.
const Node* Parser::parse_routine(bool has_body) {
  const Token& word = next();
  const Token& name = peek();
  Nodes children = {nullptr};
  const std::size_t start = position();
  recovering(
      [&] {
        const bool is_operator = word.text == "op";
        if (is_operator && at(Tok::Operator) && operator_of(name) != OperatorKind::Named) {
          fail(name.span, fmt::format("'{}' is built in, and cannot be defined again", name.text));
        }
        is_operator ? expect(Tok::Operator, "the name of an operator")
                    : expect_name("the name of a procedure");
        children = {parse_parameters()};
        const Nodes& parameters = children.front()->children;
        if (is_operator && (parameters.empty() || parameters.size() > 2 ||
                            !std::ranges::all_of(parameters, [](const Node* parameter) {
                              return parameter->kind == Kind::Read;
                            }))) {
          fail(name.span, "an operator takes one or two operands, which it can only read");
        }
        end_statement();
      },
      [&] {
        lose_structure();
        skip_statement(start);
        children = {no_parameters()};
      });
  if (has_body) {
    parse_items(Kind::Procedure, children);
  }
  return make(has_body ? Kind::Procedure : Kind::Prototype, word.span, name.span,
              std::move(children), name.text);
}

}  // namespace polysetl::setl
