#include "dialects/balm/syntax/datum.hpp"

#include "core/value/number.hpp"

namespace polysetl::balm {

Value value_of_name(Identifiers& identifiers, std::string_view name) {
  if (name == "NIL" || name == "TRUE") {
    return Value::boolean(name == "TRUE");
  }
  return name == "UNDEF" ? Value() : identifiers.named(name);
}

void take_name(TokenStream& tokens, std::string_view name) {
  for (std::size_t length = 0; length < name.size();) {
    length += tokens.next().text.size();
  }
}

Value DatumBuilder::take_atom(TokenStream& tokens) {
  if (tokens.at(Tok::Literal)) {
    return tokens.next().value;
  }
  if (tokens.at(Tok::End) || tokens.at(Tok::Invalid) || tokens.at_sign(";")) {
    tokens.fail_expecting(open_.empty()            ? "something to quote"
                          : open_.back().is_vector ? "']'"
                                                   : "')'");
  }
  const Value& number = tokens.peek(1).value;
  if (tokens.at_sign("-") && number.is_number() &&
      tokens.peek(1).span.begin == tokens.peek().span.end) {
    tokens.next();
    tokens.next();
    return number.is_integer() ? integers::negate(number) : Value::real(-number.as_real());
  }
  const std::string name = signs_ahead(tokens, SIZE_MAX);
  take_name(tokens, name);
  return value_of_name(lists_.identifiers, name);
}

Value DatumBuilder::close(TokenStream& tokens) {
  if (open_.empty() || open_.back().is_vector != tokens.at_sign("]")) {
    tokens.fail(tokens.peek().span, "this bracket closes nothing of its kind");
  }
  const Open last = std::move(open_.back());
  open_.pop_back();
  if (last.dot && (last.is_vector || *last.dot == 0 || *last.dot + 1 != last.items.size())) {
    tokens.fail(tokens.peek().span,
                "a dot stands only before the last item of a list, as in (A . B)");
  }
  tokens.next();
  CycleCollector& collector = lists_.collector;
  if (last.dot) {
    return make_list(collector, Values(last.items).first(*last.dot), last.items.back());
  }
  return last.is_vector ? cdc::make_vector(collector, last.items)
                        : make_list(collector, last.items);
}

std::optional<Value> DatumBuilder::step(TokenStream& tokens) {
  const Token& token = tokens.peek();
  if (is_sign(token, "(") || is_sign(token, "[")) {
    open_.push_back({is_sign(tokens.next(), "[")});
  } else if (has_begun() && is_sign(token, ",")) {
    tokens.next();
  } else if (has_begun() && !open_.back().dot && token.kind == Tok::Sign &&
             signs_ahead(tokens, 2) == ".") {
    tokens.next();
    open_.back().dot = open_.back().items.size();
  } else {
    Value item = is_sign(token, ")") || is_sign(token, "]") ? close(tokens) : take_atom(tokens);
    if (open_.empty()) {
      return item;
    }
    open_.back().items.push_back(std::move(item));
  }
  return std::nullopt;
}

bool DatumInput::load_line(Input& input) {
  std::string text;
  if (!input.read_line(text)) {
    return false;
  }
  ++line_count_;
  // The blank keeps a star at the start from making the line a comment.
  Lexer lexer(line_.emplace("the input", ' ' + input.in_utf8(text)), diagnostics_);
  tokens_.emplace(lexer.take_tokens(), diagnostics_);
  return true;
}

Value DatumInput::read(Interpreter& interpreter) {
  DatumBuilder builder(lists_of(interpreter));
  try {
    while (!diagnostics_.has_errors()) {
      if (tokens_ && !tokens_->at(Tok::End)) {
        if (!builder.has_begun() && tokens_->at_sign(",")) {
          tokens_->next();
        } else if (std::optional<Value> value = builder.step(*tokens_)) {
          return std::move(*value);
        }
      } else if (!load_line(interpreter.input())) {
        return builder.has_begun() ? throw wrong_value("the input ends inside a list or vector")
                                   : Value();
      }
    }
  } catch (const syntax::Abandoned&) {
    tokens_.reset();
  }
  const std::vector<Diagnostic> errors = diagnostics_.take();
  throw wrong_value(fmt::format("cannot read line {} of the input: {}", line_count_,
                                errors.empty() ? "it is malformed" : errors[0].message));
}

}  // namespace polysetl::balm
