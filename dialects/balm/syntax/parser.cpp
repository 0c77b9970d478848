#include <fmt/core.h>

#include <algorithm>

#include "balm/types.hpp"
#include "core/vm/function.hpp"
#include "core/vm/op.hpp"
#include "dialects/balm/syntax/reader.hpp"

namespace polysetl::balm {
namespace {

struct OperatorEntry {
  std::string_view name;
  std::size_t operand_count;
  Kind kind = Kind::Native;
  Op op = Op::None;
};

constexpr auto kOperators = std::to_array<OperatorEntry>({
    {"+", 2, Kind::Primitive, Op::Add},
    {"-", 2, Kind::Primitive, Op::Subtract},
    {"*", 2, Kind::Primitive, Op::Multiply},
    {"/", 2, Kind::Primitive, Op::Divide},
    {"**", 2, Kind::Primitive, Op::Power},
    {"EQ", 2, Kind::Primitive, Op::Equal},
    {"NE", 2, Kind::Primitive, Op::NotEqual},
    {"LT", 2, Kind::Primitive, Op::Less},
    {"LE", 2, Kind::Primitive, Op::LessEqual},
    {"GT", 2, Kind::Primitive, Op::Greater},
    {"GE", 2, Kind::Primitive, Op::GreaterEqual},
    {"HD", 1},
    {"TL", 1},
    {kIndexForm, 2},
    {":", 2},
    {"NOT", 1, Kind::Not},
    {"NULL", 1, Kind::Not},
    {"AND", 2, Kind::And},
    {"OR", 2, Kind::Or},
});

class FormParser {
 public:
  FormParser(const Places& places, Tree& tree, Diagnostics& diagnostics)
      : places_(places), tree_(tree), diagnostics_(diagnostics) {}

  const Node* parse(const Value& form, Span around) {
    if (is_cons(form)) {
      try {
        return with_stack_room([&] { return parse_list(form, around); });
      } catch (const SourceError& error) {
        diagnostics_.add(error.diagnostic());
        return constant(nil(), around);
      }
    }
    const std::string_view name = identifier_name(form);
    if (name.empty()) {
      return constant(form, around);
    }
    if (name == "STOP") {
      return make(Kind::Native, around, {}, name);
    }
    const Value* label = find_label(name);
    return label != nullptr ? named(Kind::LabelName, form, around, *label)
                            : named(Kind::Variable, form, around);
  }

 private:
  /// A list, taken apart.
  struct Form {
    std::string_view name;
    std::vector<Value> operands;
    Span span;

    /// What follows the variables of a BEGIN or PROC.
    [[nodiscard]] Values items() const {
      return Values(operands).subspan(operands.empty() ? 0 : 1);
    }
  };

  const Node* make(Kind kind, Span span, Nodes children, std::string_view text = {},
                   Op op = Op::None) {
    return tree_.add(
        {kind, span, span, std::move(children), std::string(text), syntax::tag_value(op)});
  }

  const Node* constant(Value value, Span span) {
    return tree_.add({Kind::Constant, span, span, {}, {}, std::move(value)});
  }

  const Node* named(Kind kind, const Value& name, Span around, Value value = {}) {
    return tree_.add(
        {kind, around, place_of(name), {}, std::string(identifier_name(name)), std::move(value)});
  }

  [[nodiscard]] Form take_apart(const Value& list, Span around) const {
    const Span span = places_.of(list, around);
    std::optional<std::vector<Value>> operands = items_of_list(tail_of(list));
    if (!operands) {
      throw SourceError(span, "a list that does not end in NIL is not an expression");
    }
    return {name_of_form(list), std::move(*operands), span};
  }

  static void require_count(const Form& form, std::size_t count) {
    if (form.operands.size() != count) {
      throw SourceError(form.span,
                        wrong_count_message(form.name, count, count, form.operands.size()));
    }
  }

  static const Value& only_operand(const Form& form) {
    require_count(form, 1);
    return form.operands.front();
  }

  Nodes parse_all(Values forms, Span around) {
    Nodes nodes;
    for (const Value& form : forms) {
      nodes.push_back(parse(form, around));
    }
    return nodes;
  }

  const Node* parse_list(const Value& list, Span around) {
    const Form form = take_apart(list, around);
    if (const auto entry = std::ranges::find(kOperators, form.name, &OperatorEntry::name);
        entry != kOperators.end()) {
      const bool is_negation = form.name == "-" && form.operands.size() == 1;
      require_count(form, is_negation ? 1 : entry->operand_count);
      return make(entry->kind, form.span, parse_all(form.operands, form.span), form.name,
                  is_negation ? Op::Negate : entry->op);
    }
    if (const Node* special = parse_special_form(form)) {
      return special;
    }
    Nodes parts = {parse(head_of(list), form.span)};
    std::ranges::copy(parse_all(form.operands, form.span), std::back_inserter(parts));
    return make(Kind::Call, form.span, std::move(parts));
  }

  /// Yields null if the form is a call.
  const Node* parse_special_form(const Form& form) {
    const std::string_view name = form.name;
    if (name == "QUOTE") {
      return constant(only_operand(form), form.span);
    }
    if (name == kUnexpandedForm) {
      const Value& use = only_operand(form);
      return tree_.add(
          {Kind::MacroUse, form.span, form.span, {}, std::string(name_of_form(use)), use});
    }
    if (name == "MEANS") {
      require_count(form, 2);
      return make(Kind::Means, form.span,
                  {constant(form.operands[0], form.span), constant(form.operands[1], form.span)},
                  name);
    }
    if (name == "=") {
      return parse_assignment(form);
    }
    if (name == "DO" || name == kCommaForm) {
      return make(Kind::Sequence, form.span, parse_all(form.operands, form.span));
    }
    if (name == "BEGIN" || name == "PROC") {
      return name == "BEGIN" ? parse_begin(form) : parse_procedure(form);
    }
    if (name == "IF") {
      Node whole = *parse_if(only_operand(form), form.span, constant(nil(), form.span));
      whole.span = form.span;
      return tree_.add(std::move(whole));
    }
    if (name == "WHILE" || name == "FOR") {
      return parse_loop(form);
    }
    if (name == "GOTO" || name == "RETURN") {
      return parse_jump(form);
    }
    if (name == "THEN" || name == "ELSE" || name == "ELSEIF" || name == "REPEAT") {
      throw SourceError(form.span, fmt::format("this {} has no {}", name,
                                               name == "REPEAT" ? "WHILE or FOR" : "IF"));
    }
    return nullptr;
  }

  const Node* parse_variable(const Value& name, Span span) {
    const std::string_view text = identifier_name(name);
    if (text.empty() || find_label(text) != nullptr) {
      throw SourceError(span, text.empty()
                                  ? "only a name, HD L, TL L or V[I] can be assigned; EQ compares"
                                  : fmt::format("{} is a label, and cannot be assigned", text));
    }
    return named(Kind::Variable, name, span);
  }

  const Node* parse_assignment(const Form& form) {
    require_count(form, 2);
    const Value& target = form.operands[0];
    const std::string_view part = name_of_form(target);
    const bool is_list =
        part == "HD" || part == "TL" || part == kIndexForm || part == kUnexpandedForm;
    return make(Kind::Assign, form.span,
                {is_list ? parse(target, form.span) : parse_variable(target, form.span),
                 parse(form.operands[1], form.span)});
  }

  /// Parses the test of an IF or a WHILE, which is the only place where `=` compares.
  const Node* parse_test(const Value& form, Span around) {
    if (name_of_form(form) != "=") {
      return parse(form, around);
    }
    const Form test = take_apart(form, around);
    require_count(test, 2);
    return make(Kind::Primitive, test.span, parse_all(test.operands, test.span), "EQ", Op::Equal);
  }

  /// The chain groups to the left, so it is taken from its end.
  const Node* parse_if(const Value& chain, Span around, const Node* otherwise) {
    const std::string_view name = name_of_form(chain);
    if (name != "THEN" && name != "ELSE" && name != "ELSEIF") {
      throw SourceError(places_.of(chain, around), "expected a condition, THEN and a value here");
    }
    const Form link = take_apart(chain, around);
    require_count(link, 2);
    const Value& left = link.operands[0];
    const Value& right = link.operands[1];
    if (name == "THEN") {
      return make(Kind::If, link.span,
                  {parse_test(left, link.span), parse(right, link.span), otherwise});
    }
    return with_stack_room([&] {
      return parse_if(
          left, link.span,
          name == "ELSE" ? parse(right, link.span) : parse_if(right, link.span, otherwise));
    });
  }

  const Node* parse_loop(const Form& form) {
    const auto part = [&](const Value& list, std::string_view name, std::size_t most) {
      Form found = name_of_form(list) == name ? take_apart(list, form.span) : Form();
      if (found.operands.size() < 2 || found.operands.size() > most) {
        throw SourceError(form.span,
                          form.name == "FOR"
                              ? "expected FOR I=(FIRST, LAST) REPEAT …, with perhaps a step third"
                              : "expected WHILE condition REPEAT …");
      }
      return found;
    };
    const Form loop = part(only_operand(form), "REPEAT", 2);
    const Node* body = parse(loop.operands[1], loop.span);
    if (form.name == "WHILE") {
      return make(Kind::While, form.span, {parse_test(loop.operands[0], loop.span), body});
    }
    const Form heading = part(loop.operands[0], "=", 2);
    Form bounds = part(heading.operands[1], kCommaForm, 3);
    bounds.operands.resize(3, Value::small(1));
    Nodes parts = parse_all(bounds.operands, bounds.span);
    parts.insert(parts.begin(), parse_variable(heading.operands[0], heading.span));
    parts.push_back(body);
    return tree_.add({Kind::For, form.span, heading.span, std::move(parts)});
  }

  const Node* parse_jump(const Form& form) {
    const Value& operand = only_operand(form);
    if (form.name == "RETURN" && blocks_.empty() && !is_procedure_) {
      throw SourceError(form.span, "RETURN belongs inside a BEGIN or a PROC");
    }
    return make(form.name == "GOTO" ? Kind::Goto : Kind::Return, form.span,
                {parse(operand, form.span)});
  }

  /// The variables that the first item of a BEGIN or PROC lists.
  Nodes parse_variables(const Form& form) {
    const Value first = form.operands.empty() ? nil() : form.operands[0];
    const Value list = name_of_form(first) == kCommaForm ? tail_of(first) : first;
    const Span span = places_.of(first, form.span);
    Nodes variables;
    if (name_of_form(first) == kUnexpandedForm) {
      return variables;
    }
    for (const Value& name : items_of_list(list).value_or(std::vector{first})) {
      if (identifier_name(name).empty() || name_of_form(first) == "=") {
        throw SourceError(
            span,
            fmt::format("{0} starts with its variables, as in {0}(X, Y), or {0}(),", form.name));
      }
      if (std::ranges::count(variables, identifier_name(name), &Node::text) > 0) {
        throw SourceError(span, fmt::format("{} is listed twice", identifier_name(name)));
      }
      variables.push_back(named(Kind::Variable, name, span));
    }
    return variables;
  }

  const Node* parse_begin(const Form& form) {
    Nodes parts = parse_variables(form);
    const auto is_label = [](const Value& item) {
      return !identifier_name(item).empty() && identifier_name(item) != "STOP";
    };
    blocks_.emplace_back();
    for (const Value& item : form.items()) {
      const std::string name(identifier_name(item));
      if (is_label(item) &&
          !blocks_.back().emplace(name, make_extension<cdc::LabelValue>(name)).second) {
        diagnostics_.error(form.span, fmt::format("the label {} is defined twice", name));
      }
    }
    Nodes items;
    for (const Value& item : form.items()) {
      items.push_back(is_label(item)
                          ? named(Kind::Label, item, form.span, *find_label(identifier_name(item)))
                          : parse(item, form.span));
    }
    blocks_.pop_back();
    parts.insert(parts.begin(), make(Kind::Sequence, form.span, std::move(items)));
    return make(Kind::Begin, form.span, std::move(parts));
  }

  /// No label outside a procedure can be named in it.
  const Node* parse_procedure(const Form& form) {
    Nodes parts = parse_variables(form);
    FormParser inner(places_, tree_, diagnostics_);
    inner.is_procedure_ = true;
    parts.insert(parts.begin(),
                 make(Kind::Sequence, form.span, inner.parse_all(form.items(), form.span)));
    return make(Kind::Procedure, form.span, std::move(parts));
  }

  [[nodiscard]] const Value* find_label(std::string_view name) const {
    const auto block = std::find_if(blocks_.rbegin(), blocks_.rend(),
                                    [&](const auto& labels) { return labels.contains(name); });
    return block != blocks_.rend() ? &block->find(name)->second : nullptr;
  }

  const Places& places_;
  Tree& tree_;
  Diagnostics& diagnostics_;
  /// The labels of each open BEGIN, the innermost last.
  std::vector<syntax::NameTable<Value>> blocks_;
  bool is_procedure_ = false;
};

}  // namespace

const Node& parse_form(const Value& form, const Command& command, Tree& tree,
                       Diagnostics& diagnostics) {
  return *FormParser(command.places, tree, diagnostics).parse(form, command.span);
}

}  // namespace polysetl::balm
