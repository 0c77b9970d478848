#include "services/translate/draft/writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "services/translate/draft/comments.hpp"

namespace polysetl::translating {
namespace {

bool is_declaration(const Term& statement) {
  return statement.is(Shape::Declare) ||
         (statement.is(Shape::Assign) && (statement.text == "var" || statement.text == "const"));
}

/// Whether the original system takes the term as the value of a constant.
bool is_constant(const Term& value) {
  return !contains(value, [](const Term& part) {
    return !part.is(Shape::Literal, Shape::Tuple, Shape::Set) || part.text == "om" ||
           part.text == "command_line";
  });
}

class ProgramWriter {
 public:
  ProgramWriter(Draft& draft, const Source& source, Translation& translation)
      : draft_(draft),
        source_(source),
        translation_(translation),
        helpers_(helpers_of(draft)),
        comments_(draft, source) {}

  void write(const std::vector<std::string>& heading) {
    for (const std::string& line : heading) {
      add_line("-- " + line);
    }
    add_blank_line();
    add_comments(comments_.take_opening());
    add_blank_line();
    Unit& main = draft_.main;
    open(fmt::format("program {};", main.name), main.span);
    add_helpers(false);
    Names outer = draft_.globals;
    outer.merge(captured_in(main));
    Names declared = outer;
    for (const Unit& procedure : draft_.procedures) {
      outer.insert(procedure.name);
    }
    add_body(main, std::move(declared));
    for (Unit& procedure : draft_.procedures) {
      add_procedure(procedure, outer);
    }
    add_helpers(true);
    close(fmt::format("end {};", main.name), main.span);
    add_blank_line();
    add_comments(comments_.take_rest());
    while (lines_.back().empty()) {
      lines_.pop_back();
    }
    translation_.text = join(lines_, "\n") + '\n';
  }

 private:
  [[nodiscard]] std::uint32_t line_of(Span span) const {
    return span.source == &source_ ? source_.line_number(span.begin) : 0;
  }

  void add_line(const std::string& text, std::uint32_t source_line = 0) {
    for (std::string& line : laid_out(text, 2 * depth_)) {
      lines_.push_back(std::move(line));
      if (source_line != 0) {
        translation_.lines.push_back({source_line, static_cast<std::uint32_t>(lines_.size())});
      }
    }
    is_at_start_ = false;
  }

  void add_blank_line() {
    if (!is_at_start_ && !lines_.back().empty()) {
      lines_.emplace_back();
    }
  }

  /// Keeps a blank line that the source has before this one.
  void keep_gap(std::uint32_t line) {
    if (line > 1 && gaps_kept_.insert(line).second && trim(source_.line(line - 1)).empty()) {
      add_blank_line();
    }
  }

  void add_comments(const std::vector<Span>& comments) {
    for (const Span comment : comments) {
      std::uint32_t line = line_of(comment);
      keep_gap(line);
      for (std::string& text : lines_of_comment(comment)) {
        std::ranges::replace_if(
            text, [](char next) { return next >= kGroupStart && next <= kBreak; }, ' ');
        add_line(text, line++);
      }
    }
  }

  /// Adds the first line of a statement, with its comments.
  void add_head(const std::string& text, Span span) {
    add_comments(comments_.take_before(span));
    keep_gap(line_of(span));
    add_line(text, line_of(span));
    std::vector<Span> after = comments_.take_after(span);
    if (!after.empty() && lines_of_comment(after[0]).size() == 1) {
      lines_.back() += "  " + lines_of_comment(after[0])[0];
      after.erase(after.begin());
    }
    add_comments(after);
  }

  void open(const std::string& text, Span span) {
    add_head(text, span);
    ++depth_;
    is_at_start_ = true;
  }

  void close(const std::string& text, Span span) {
    --depth_;
    add_line(text, line_of({span.source, std::max(span.begin + 1, span.end) - 1}));
  }

  [[nodiscard]] std::string text_of(const Term& term) const {
    return text_of_expression(term, helpers_);
  }

  void add_block(const Term& statements) {
    std::ranges::for_each(statements.parts,
                          [&](const Term& statement) { add_statement(statement); });
    if (statements.parts.empty()) {
      add_line("null;");
    }
  }

  void add_if(const Term& statement) {
    if (statement[2].parts.empty() && statement[1].parts.size() == 1 &&
        statement[1][0].is(Shape::Exit)) {
      add_comments(comments_.take_before(statement.span));
      add_comments(comments_.take_before(statement[1][0].span));
      add_head("exit when " + text_of(statement[0]) + ';', statement.span);
      return add_comments(comments_.take_after(statement[1][0].span));
    }
    const Term* link = &statement;
    open("if " + text_of(statement[0]) + " then", statement.span);
    add_block(statement[1]);
    while ((*link)[2].parts.size() == 1 && (*link)[2][0].is(Shape::If)) {
      link = &(*link)[2][0];
      --depth_;
      open("elseif " + text_of((*link)[0]) + " then", link->span);
      add_block((*link)[1]);
    }
    if (!(*link)[2].parts.empty()) {
      --depth_;
      open("else", {});
      add_block((*link)[2]);
    }
    close("end if;", statement.span);
  }

  void add_case(const Term& statement) {
    open("case " + text_of(statement[0]), statement.span);
    for (const Term& when : std::span(statement.parts).subspan(2)) {
      open("when " + text_of_list(std::span(when.parts).subspan(1), helpers_) + " =>", when.span);
      add_block(when[0]);
      --depth_;
    }
    if (!statement[1].parts.empty()) {
      open("otherwise =>", {});
      add_block(statement[1]);
      --depth_;
    }
    close("end case;", statement.span);
  }

  void add_loop(const Term& loop) {
    const std::string word = loop.parts.back().is(Shape::Iterators) ? "for " : "";
    open(loop.parts.size() > 1 ? word + text_of(loop[1]) + " loop" : "loop", loop.span);
    add_block(loop[0]);
    close("end loop;", loop.span);
  }

  [[nodiscard]] std::string text_of_statement(const Term& statement) {
    switch (statement.shape) {
      case Shape::Exit:
      case Shape::Continue:
      case Shape::Stop:
        return statement.is(Shape::Exit) ? "exit" : statement.is(Shape::Stop) ? "stop" : "continue";
      case Shape::Return:
        return statement.parts.empty() ? "return" : "return " + text_of(statement[0]);
      case Shape::Assert:
        return "assert " + text_of(statement[0]);
      case Shape::Literal:
      case Shape::Variable:
      case Shape::Declare:
        return "null";
      default:
        if (statement.is(Shape::Call, Shape::Builtin, Shape::Helper, Shape::Apply, Shape::Assign,
                         Shape::Extract)) {
          return text_of(statement);
        }
        // SETL2 has no statement that only evaluates an expression.
        ignored_ = ignored_.empty() ? draft_.fresh_name("ignored") : ignored_;
        return ignored_ + " := " + text_of(statement);
    }
  }

  void add_statement(const Term& statement) {
    if (statement.is(Shape::If)) {
      add_if(statement);
    } else if (statement.is(Shape::Case)) {
      add_case(statement);
    } else if (statement.is(Shape::Loop)) {
      add_loop(statement);
    } else if (statement.is(Shape::Remark)) {
      add_head("-- " + statement.text, statement.span);
    } else {
      add_head(text_of_statement(statement) + ';', statement.span);
    }
  }

  /// The unit's variables that its nested procedures use, which must therefore be declared.
  [[nodiscard]] Names captured_in(const Unit& unit) const {
    Names captured;
    Names used_elsewhere = free_variables(unit.body);
    for (const Unit& nested : unit.nested) {
      for (const std::string& name : free_variables(nested.body)) {
        const bool is_own = std::ranges::count(nested.parameters, name, &Parameter::name) > 0 ||
                            (draft_.is_temporary(name) && used_elsewhere.insert(name).second);
        if (!is_own && unit.locals.contains(name)) {
          captured.insert(name);
        }
      }
    }
    return captured;
  }

  /// Declares those of `declared` that the body does not start by declaring.
  void add_body(Unit& unit, Names declared) {
    const Terms& statements = unit.body.parts;
    const auto code = std::ranges::find_if_not(statements, is_declaration);
    std::for_each(statements.begin(), code, [&](const Term& item) {
      declared.erase(item.is(Shape::Declare) ? item.text : item[0].text);
    });
    for (const Parameter& parameter : unit.parameters) {
      declared.erase(parameter.name);
    }
    Terms others;
    std::ranges::transform(declared, std::back_inserter(others), variable);
    if (!others.empty()) {
      add_line("var " + text_of_list(others, helpers_) + ';');
    }
    for (auto item = statements.begin(); item != code; ++item) {
      if (item->is(Shape::Assign)) {
        add_head((item->text == "const" && is_constant((*item)[1]) ? "const " : "var ") +
                     text_of(*item) + ';',
                 item->span);
        continue;
      }
      const Span span = item->span;
      Terms names = {variable(item->text)};
      for (;
           item + 1 != code && item[1].is(Shape::Declare) && line_of(item[1].span) == line_of(span);
           ++item) {
        names.push_back(variable(item[1].text));
      }
      add_head("var " + text_of_list(names, helpers_) + ';', span);
    }
    if (&unit == &draft_.main) {
      add_blank_line();
    }
    Term rest = block({code, statements.end()});
    std::erase_if(rest.parts, [](const Term& statement) { return statement.is(Shape::Declare); });
    add_block(rest);
    for (Unit& nested : unit.nested) {
      add_procedure(nested, {});
    }
  }

  /// `outer` has the names that a variable of the procedure must be declared to hide.
  void add_procedure(Unit& unit, const Names& outer) {
    std::vector<std::string> parameters;
    for (const auto& [name, mode] : unit.parameters) {
      parameters.push_back((mode == Mode::In ? "" : mode == Mode::Out ? "wr " : "rw ") + name);
    }
    add_blank_line();
    add_comments(comments_.take_before(unit.span));
    if (!unit.remark.empty()) {
      add_line("-- " + unit.remark);
      gaps_kept_.insert(line_of(unit.span));
    }
    open(fmt::format("procedure {}{};", unit.name,
                     parameters.empty() ? "" : '(' + join(parameters, ", ") + ')'),
         unit.span);
    Names declared = captured_in(unit);
    std::ranges::copy_if(free_variables(unit.body), std::inserter(declared, declared.end()),
                         [&](const std::string& name) {
                           return unit.locals.contains(name) && outer.contains(name);
                         });
    add_body(unit, std::move(declared));
    close(fmt::format("end {};", unit.name), unit.span);
  }

  /// The helpers' constants and variables go before the program's code, and their procedures after.
  void add_helpers(bool are_procedures) {
    bool is_first = true;
    for (const Entry& entry : draft_.library.entries()) {
      if (entry.code.empty() || !helpers_.contains(entry.name) ||
          entry.is_procedure() != are_procedures) {
        continue;
      }
      translation_.helpers.push_back(helpers_.at(entry.name));
      if (are_procedures && std::exchange(is_first, false)) {
        add_blank_line();
        add_line(fmt::format(
            "-- The rest are helpers, which keep the meaning that {} gives to its operations.",
            upper_case(translation_.dialect)));
      }
      if (are_procedures) {
        add_blank_line();
      }
      for (const std::string& line : entry.code) {
        add_line(with_names_replaced(line, [&](std::string_view name) {
          const auto helper = helpers_.find(name);
          return helper != helpers_.end() ? helper->second : std::string(name);
        }));
      }
    }
  }

  Draft& draft_;
  const Source& source_;
  Translation& translation_;
  HelperNames helpers_;
  Comments comments_;
  std::vector<std::string> lines_;
  std::size_t depth_ = 0;
  /// The last line opened something, so no blank line should follow it.
  bool is_at_start_ = true;
  std::set<std::uint32_t> gaps_kept_;
  /// The variable that takes the values which statements drop.
  std::string ignored_;
};

}  // namespace

void write_program(Draft& draft, const Source& source, const std::vector<std::string>& heading,
                   Translation& translation) {
  ProgramWriter(draft, source, translation).write(heading);
}

}  // namespace polysetl::translating
