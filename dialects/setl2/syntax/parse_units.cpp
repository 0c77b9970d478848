#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {
namespace {

bool is_specification(Kind unit) {
  return unit == Kind::Package || unit == Kind::NativePackage || unit == Kind::Class;
}

bool has_statements(Kind owner) {
  return owner == Kind::Program || owner == Kind::Script || owner == Kind::Procedure;
}

}  // namespace

std::shared_ptr<Parse> parse_source(const Source& source) {
  auto parse = std::make_shared<Parse>();
  parse->sources = {&source};
  Parser(tokenize(source, parse->findings, &parse->tree.comments), *parse).parse_units();
  return parse;
}

bool Parser::at_unit() const {
  return at(Tok::Program) || at(Tok::Package) || (at_text("native") && at(Tok::Package, 1)) ||
         (at_text("class") && (at(Tok::Name, 1) || at_text("body", 1))) ||
         (at_text("process") && at_text("class", 1));
}

const Node* Parser::parse_unit() {
  const Token& header = next();
  if (header.text == "process") {
    fail(header.span, "processes are not supported");
  }
  Kind kind = Kind::Program;
  if (header.text == "native") {
    next();
    kind = Kind::NativePackage;
  } else if (header.kind == Tok::Package) {
    kind = accept_text("body") ? Kind::PackageBody : Kind::Package;
  } else if (header.kind != Tok::Program) {
    kind = accept_text("body") ? Kind::ClassBody : Kind::Class;
  }
  const Token& name = expect_name("the name of a unit");
  recovering([&] { end_statement(); }, [&] { skip_header(); });
  is_in_error_extension_ = name.text.starts_with("error_extension");
  Nodes items;
  parse_items(kind, items);
  parse_tail(kind == Kind::NativePackage ? "package" : header.text, name, name.text);
  return make(kind, header.span, name.span, std::move(items), name.text);
}

void Parser::parse_items(Kind owner, Nodes& items) {
  Nodes statements;
  while (!at(Tok::End) && !at(Tok::EndWord) && !at_unit()) {
    const std::size_t start = position();
    recovering(
        [&] {
          if (at(Tok::Procedure)) {
            items.push_back(nested([&] { return parse_procedure(owner); }));
          } else if (parse_declaration(owner, items)) {
            if (owner != Kind::Script && !are_all_unparsed(statements)) {
              diagnostics().error(items.back()->span,
                                  "declarations must come before the statements");
            }
          } else if (!has_statements(owner)) {
            fail_expecting("a declaration or a procedure");
          } else if (owner == Kind::Script) {
            statements.push_back(parse_statement());
            if (!at(Tok::End)) {
              end_statement();
            }
          } else {
            parse_statement_into(statements);
          }
        },
        [&] {
          statements.push_back(give_up_statement(start));
          if (!has_statements(owner)) {
            lose_structure();
          }
        });
  }
  if (!statements.empty()) {
    items.push_back(make(Kind::Block, statements[0]->span, statements));
  }
}

bool Parser::parse_declaration(Kind owner, Nodes& items) {
  const Token& word = peek();
  const bool in_class = owner == Kind::Class || owner == Kind::ClassBody;
  Kind kind = Kind::Var;
  if (at(Tok::Use)) {
    if (is_specification(owner) || owner == Kind::Procedure) {
      fail(word.span, "'use' belongs at the start of a program, a package body or a class body");
    }
    kind = Kind::Use;
  } else if (at_text("inherit") && at(Tok::Name, 1)) {
    if (owner != Kind::Class) {
      fail(word.span, "'inherit' belongs at the start of a class's specification");
    }
    kind = Kind::Inherit;
  } else if (at_text("class") && at(Tok::Var, 1)) {
    if (!in_class) {
      fail(word.span, "only a class can have a 'class var'");
    }
    next();
    kind = Kind::ClassVar;
  } else if (at(Tok::Const) || at(Tok::Sel)) {
    kind = at(Tok::Const) ? Kind::Const : Kind::Selector;
  } else if (!at(Tok::Var)) {
    return false;
  }
  next();
  do {
    items.push_back(parse_declared(kind));
  } while (accept(Tok::Comma));
  if (owner != Kind::Script || !at(Tok::End)) {
    end_statement();
  }
  return true;
}

const Node* Parser::parse_declared(Kind kind) {
  if (kind == Kind::Use && at(Tok::Literal) && peek().value.is_string()) {
    const Token& file = next();
    return add({kind, file.span, file.span, {}, std::string(file.value.as_string()), file.value});
  }
  const Token& name = expect_name("a declared name");
  Nodes children;
  if (kind == Kind::Selector) {
    expect(Tok::LeftParen, "'(' and the selector's index");
    if (!at(Tok::Literal) || !peek().value.is_integer()) {
      fail_expecting("an integer");
    }
    children.push_back(parse_primary());
    expect(Tok::RightParen, "')'");
  } else if (kind == Kind::Const) {
    expect(Tok::Assign, "':=' and the constant's value");
    children.push_back(parse_expression());
  } else if (kind == Kind::Var || kind == Kind::ClassVar) {
    children.push_back(accept(Tok::Assign) ? parse_expression() : nullptr);
  }
  return make(kind, name.span, name.span, std::move(children), name.text);
}

void Parser::parse_tail(std::string_view what, const Token& header, std::string_view name) {
  const Note opening{fmt::format("the {} starts here", what), header.span};
  while (at(Tok::EndWord) && (at(Tok::If, 1) || at(Tok::Loop, 1) || at(Tok::Case, 1))) {
    report(peek().span.to(peek(1).span), fmt::format("this 'end {}' closes nothing", peek(1).text));
    next();
    next();
    accept(Tok::Semicolon);
    lose_structure();
    Nodes ignored;
    parse_items(Kind::Script, ignored);
  }
  if (!at(Tok::EndWord)) {
    lose_structure();
    return report(
        peek().span,
        fmt::format("expected the 'end' of {} {}, but found {}", what, name, describe(peek())),
        {opening});
  }
  next();
  if (at(Tok::Name)) {
    // The original complains, but compiles the unit all the same.
    if (const Token& tail = next(); tail.text != name) {
      diagnostics().warning(tail.span,
                            fmt::format("this 'end' names '{}', but closes '{}'", tail.text, name),
                            {opening});
    }
  }
  recovering([&] { end_statement(); }, [&] { skip_header(); });
}

/// Moves past the faulty first or last line of a unit or procedure.
void Parser::skip_header() {
  lose_structure();
  skip_past([&] { return at(Tok::Semicolon); });
}

const Node* Parser::parse_procedure(Kind owner) {
  const Token& word = next();
  const Token& first = peek();
  std::string name;
  const Node* parameters = nullptr;
  recovering(
      [&] {
        if (at_text("self") || (at(Tok::Operator) && at_text("self", 1)) ||
            (at(Tok::Operator, 1) && at_text("self", 2))) {
          if (owner != Kind::Class && owner != Kind::ClassBody &&
              (owner != Kind::PackageBody || !is_in_error_extension_)) {
            fail(first.span, "only a class can define an operator",
                 {{"so can the body of a package whose name starts with error_extension"}});
          }
          Nodes names;
          name = parse_operator_header(names);
          parameters = make(Kind::Parameters, first.span, std::move(names));
        } else {
          name = expect_name("the name of a procedure").text;
          parameters = parse_parameters();
        }
        end_statement();
      },
      [&] { skip_header(); });
  Nodes children = {parameters != nullptr ? parameters : no_parameters()};
  if (is_specification(owner)) {
    return make(Kind::Prototype, word.span, first.span, std::move(children), name);
  }
  parse_items(Kind::Procedure, children);
  parse_tail("procedure", first, name);
  return make(Kind::Procedure, word.span, first.span, std::move(children), name);
}

/// Yields the header as a pattern, with `_` for each parameter.
std::string Parser::parse_operator_header(Nodes& parameters) {
  if (at(Tok::Operator)) {
    const std::string& spelling = next().text;
    expect_text("self");
    return spelling + " self";
  }
  if (!accept_text("self")) {
    parameters.push_back(parse_parameter());
    const std::string& spelling = expect(Tok::Operator, "an operator").text;
    expect_text("self");
    return fmt::format("_ {} self", spelling);
  }
  if (!at(Tok::Operator)) {
    return parse_component_header(parameters);
  }
  const std::string& spelling = next().text;
  parameters.push_back(parse_parameter());
  return fmt::format("self {} _", spelling);
}

std::string Parser::parse_component_header(Nodes& parameters) {
  std::string pattern = "self{_}";
  if (accept(Tok::LeftBrace)) {
    parameters.push_back(parse_parameter());
    expect(Tok::RightBrace, "'}'");
  } else {
    expect(Tok::LeftParen, "an operator, '(' or '{'");
    parameters.push_back(parse_parameter());
    pattern = "self(_)";
    if (accept(Tok::Dots)) {
      pattern = at(Tok::RightParen) ? "self(_..)" : "self(_.._)";
      if (!at(Tok::RightParen)) {
        parameters.push_back(parse_parameter());
      }
    }
    expect(Tok::RightParen, "')'");
  }
  if (accept(Tok::Assign)) {
    parameters.push_back(parse_parameter());
    pattern += " := _";
  }
  return pattern;
}

}  // namespace polysetl::setl2
