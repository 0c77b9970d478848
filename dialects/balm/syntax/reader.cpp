#include "dialects/balm/syntax/reader.hpp"

#include "dialects/balm/syntax/datum.hpp"

namespace polysetl::balm {
namespace {

class Reader : private cdc::DeckParser {
 public:
  Reader(std::vector<Token> tokens, const Language& language, Lists lists, Places& places,
         Diagnostics& diagnostics)
      : DeckParser(std::move(tokens), diagnostics),
        language_(language),
        lists_(lists),
        places_(places) {}

  /// Yields nothing after an error. At a prompt, the last command needs no `;`.
  std::optional<Value> read_command(bool is_interactive) {
    std::optional<Value> command;
    recovering_at_semicolon([&] {
      const Span start = peek().span;
      Value form = at_sign(";") ? nil() : joined(read_items(), start);
      if (!accept_sign(";") &&
          !(at(Tok::End) && (is_interactive || identifier_name(form) == "STOP"))) {
        fail_after_item("an operator, ',' or ';'", nullptr);
      }
      command = std::move(form);
    });
    return command;
  }

  using DeckParser::ran_out;

 private:
  /// The longest operator that the next tokens spell, or null.
  template <class Table>
  const typename Table::value_type* find_ahead(const Table& table) const {
    constexpr std::size_t kMostSigns = 8;
    for (std::size_t most = at(Tok::Sign) ? kMostSigns : 1; most > 0; --most) {
      if (const auto found = table.find(signs_ahead(*this, most)); found != table.end()) {
        return &*found;
      }
    }
    return nullptr;
  }

  Value form(Value head, Values operands, Span start) {
    CycleCollector& collector = lists_.collector;
    Value list = cons(collector, std::move(head), make_list(collector, operands));
    places_.note(list, since(start));
    return list;
  }

  Value form(std::string_view head, Values operands, Span start) {
    return form(value_of_name(lists_.identifiers, head), operands, start);
  }

  Value joined(std::vector<Value> items, Span start) {
    return items.size() == 1 ? std::move(items[0]) : form(kCommaForm, items, start);
  }

  std::vector<Value> read_items() {
    std::vector<Value> items;
    do {
      items.push_back(read_expression(0));
    } while (accept_sign(",") && !at_end_word());
    return items;
  }

  Value read_expression(int floor) {
    const Span start = peek().span;
    std::optional<int> ended_priority;
    const auto priority_ahead = [&]() -> std::optional<syntax::Priority> {
      const auto* entry = find_ahead(language_.infix);
      if (entry == nullptr || entry->second.priority.left == ended_priority) {
        return std::nullopt;
      }
      return entry->second.priority;
    };
    const auto combine = [&](Value left, int right_floor) {
      const auto& [spelling, op] = *find_ahead(language_.infix);
      take_name(*this, spelling);
      ended_priority = op.ends_chain ? std::optional(op.priority.left) : std::nullopt;
      return form(op.name, std::array{std::move(left), read_expression(right_floor)}, start);
    };
    return nested([&] { return syntax::climb(read_operand(), floor, priority_ahead, combine); });
  }

  Value read_operand() {
    const Token& token = peek();
    if (const auto* bracket = find_ahead(language_.brackets)) {
      take_name(*this, bracket->first);
      return read_postfix(read_bracket(token, bracket->second), token.span);
    }
    if (const auto* entry = find_ahead(language_.unary)) {
      const auto& [spelling, op] = *entry;
      take_name(*this, spelling);
      if (identifier_name(op.name) == "QUOTE") {
        return read_postfix(form(op.name, std::array{read_quoted()}, token.span), token.span);
      }
      return form(op.name, std::array{read_expression(op.priority)}, token.span);
    }
    if (accept_sign("(")) {
      Value inner = at_sign(")") ? nil() : joined(read_items(), token.span);
      if (!accept_sign(")")) {
        fail_after_item("an operator, ',' or ')'", &token);
      }
      return read_postfix(std::move(inner), token.span);
    }
    const bool is_name = at(Tok::Name) && !at_end_word() &&
                         (!language_.infix.contains(token.text) || is_sign(peek(1), "("));
    if (!is_name && !at(Tok::Literal)) {
      fail_expecting("an expression");
    }
    return read_postfix(is_name ? read_name() : next().value, token.span);
  }

  Value read_name() {
    const Token& name = next();
    const Value meaning = value_of_name(lists_.identifiers, name.text);
    return identifier_name(meaning).empty() ? meaning
                                            : make_extension<cdc::Identifier>(name.text, name.span);
  }

  /// Fails at what follows an item of the command, or of the bracket that `opener` started. The
  /// usual cause is the wrong separator, or none.
  void fail_after_item(std::string_view wanted, const Token* opener) {
    Diagnostic error{Severity::Error, peek().span,
                     fmt::format("expected {}, but found {}", wanted, describe(peek()))};
    const Span last = previous().span;
    const bool is_in_words = opener != nullptr && opener->kind == Tok::Name;
    // These words more likely come from another language, for which there are hints.
    const bool is_foreign = peek().text == "DO" || peek().text == "ELSIF" || peek().text == "ELIF";
    const bool starts_item = at_new_line() && at(Tok::Name) && !at_end_word() && !is_foreign;
    if (is_in_words && at_sign(";")) {
      error.notes.push_back({fmt::format(
          "a ';' ends the whole command; ',' separates the items of a {}", opener->text)});
      error.fixes.push_back({"Change ';' to ','", {{peek().span, ","}}});
    } else if (at_end_word() && opener == nullptr) {
      error.notes.push_back({"END closes DO, BEGIN and PROC, but an IF or a loop has none"});
    } else if (starts_item || (opener == nullptr && at(Tok::End))) {
      const std::string separator = opener != nullptr ? "," : ";";
      error.notes.push_back({fmt::format("is a '{}' missing at the end of line {}?", separator,
                                         last.source->line_number(last.begin))});
      error.fixes.push_back(
          {fmt::format("Add '{}'", separator), {{{last.source, last.end, last.end}, separator}}});
    }
    if (opener != nullptr) {
      error.notes.push_back({is_in_words ? fmt::format("this {} is still open", opener->text)
                                         : fmt::format("to match this '{}'", opener->text),
                             opener->span});
    }
    fail(std::move(error));
  }

  Value read_quoted() {
    DatumBuilder builder(lists_);
    while (true) {
      if (std::optional<Value> value = builder.step(*this)) {
        return std::move(*value);
      }
    }
  }

  Value read_postfix(Value left, Span start) {
    while (at_sign("(") || at_sign("[")) {
      const Token& open = next();
      const bool is_call = open.text == "(";
      std::vector<Value> items = is_call && at_sign(")") ? std::vector<Value>() : read_items();
      if (!accept_sign(is_call ? ")" : "]")) {
        fail_after_item(is_call ? "an operator, ',' or ')'" : "an operator or ']'", &open);
      }
      if (!is_call) {
        items.insert(items.begin(), left);
      }
      left = is_call ? form(left, items, start) : form(kIndexForm, items, start);
    }
    return left;
  }

  /// `BEGIN, …` has an empty first item, as `BEGIN(), …` does.
  Value read_bracket(const Token& word, const Value& name) {
    const std::string_view kind = identifier_name(name);
    if ((kind == "BEGIN" || kind == "PROC") && !at_sign("(") && !at_sign(",")) {
      fail_expecting(fmt::format("the variables, as in {0}(X, Y), or {0}(),", word.text));
    }
    std::vector<Value> items(accept_sign(",") ? 1 : 0, nil());
    if (!at_end_word()) {
      const std::vector<Value> more = read_items();
      items.insert(items.end(), more.begin(), more.end());
    }
    if (!at_end_word()) {
      fail_after_item("an operator, ',' or END", &word);
    }
    next();
    return form(name, items, word.span);
  }

  [[nodiscard]] bool at_end_word() const { return at(Tok::Name) && peek().text == "END"; }

  const Language& language_;
  Lists lists_;
  Places& places_;
};

}  // namespace

CommandReading read_command(std::vector<Token> tokens, const Language& language, Lists lists,
                            bool is_interactive, Diagnostics& diagnostics) {
  Command command{.form = {},
                  .span = tokens.front().span.to(tokens.back().span),
                  .syntax_changes = language.syntax_changes};
  Reader reader(std::move(tokens), language, lists, command.places, diagnostics);
  std::optional<Value> form = reader.read_command(is_interactive);
  if (!form) {
    return {std::nullopt, reader.ran_out()};
  }
  command.form = std::move(*form);
  return {std::move(command)};
}

}  // namespace polysetl::balm
