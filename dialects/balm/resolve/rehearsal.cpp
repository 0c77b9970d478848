#include "dialects/balm/resolve/rehearsal.hpp"

#include <algorithm>

#include "dialects/balm/resolve/names.hpp"
#include "dialects/balm/syntax/hints.hpp"

namespace polysetl::balm {
namespace {

/// Whether a command may add an operator or a macro.
bool mentions_definer(std::span<const Token> tokens) {
  return std::ranges::any_of(tokens, [](const Token& token) {
    return token.kind == Tok::Name && find_definer(token.text) != nullptr;
  });
}

/// How many more brackets such as DO the tokens open than they close.
std::ptrdiff_t count_open_brackets(std::span<const Token> tokens, const Language& language) {
  std::ptrdiff_t count = 0;
  for (const Token& token : tokens) {
    count += (language.brackets.contains(token.text) ? 1 : 0) - (token.text == "END" ? 1 : 0);
  }
  return count;
}

class Rehearsal {
 public:
  Rehearsal(Lists lists, Purpose purpose, analysis::Analysis& table, Diagnostics& diagnostics)
      : lists_(lists),
        purpose_(purpose),
        diagnostics_(diagnostics),
        language_(lists.identifiers),
        names_(table, diagnostics) {}

  std::vector<Script> run(std::span<const Source* const> sources, const Observer& observe) {
    std::vector<Script> scripts;
    for (const Source* source : sources) {
      scripts.push_back(rehearse(*source, observe));
    }
    if (purpose_ == Purpose::Run || purpose_ == Purpose::Check) {
      names_.finish(sources, purpose_);
    }
    return scripts;
  }

 private:
  Script rehearse(const Source& source, const Observer& observe) {
    Script script;
    bool is_script_whole = true;
    std::ptrdiff_t left_open = 0;
    Diagnostics found(diagnostics_.most_kept());
    Lexer lexer(source, found);
    for (std::vector<Token> tokens; (tokens = lexer.next_command()).size() > 1;) {
      const bool was_certain = is_certain_;
      std::optional<Command> command = try_command(tokens, lexer.take_comments(), observe, found);
      const bool is_sound = command.has_value();
      if (!is_sound) {
        names_.add_faulty_command(tokens);
        // After a ';' inside a bracket, the END that closes it is no new error.
        const std::ptrdiff_t opened = count_open_brackets(tokens, language_);
        if (left_open > 0 && opened < 0) {
          found.take();
        }
        left_open = std::max<std::ptrdiff_t>(left_open + opened, 0);
      }
      report(found, source);
      const bool is_last =
          is_sound ? identifier_name(command->form) == "STOP" : purpose_ == Purpose::Run;
      is_script_whole = is_script_whole && is_sound && was_certain;
      if (is_script_whole && purpose_ == Purpose::Run) {
        script.push_back(std::move(*command));
      } else if (!is_sound) {
        // The command may have failed for lack of memory, so free what the run can read again.
        script.clear();
      }
      if (is_last) {
        break;
      }
    }
    report(found, source);
    return script;
  }

  /// Yields nothing after an error.
  std::optional<Command> try_command(const std::vector<Token>& tokens, std::vector<Span> comments,
                                     const Observer& observe, Diagnostics& found) {
    try {
      std::optional<Command> read = read_command(tokens, language_, lists_, false, found).command;
      if (!read) {
        return std::nullopt;
      }
      Command& command = *read;
      command.comments = std::move(comments);
      const Value expanded = expand_command(command, language_, lists_, nullptr);
      Tree tree;
      const std::size_t errors_before = found.error_count();
      const Node& node = parse_form(expanded, command, tree, found);
      if (found.error_count() > errors_before) {
        return std::nullopt;
      }
      if (observe) {
        observe(command, expanded, node);
      }
      const bool is_definition = carry_out_definition(command.form);
      is_certain_ = is_certain_ && (is_definition || !mentions_definer(tokens));
      if (is_definition) {
        names_.add_definition(command, tokens);
      }
      names_.add_command(node, tokens);
      return read;
    } catch (const SourceError& error) {
      found.add(error.diagnostic());
    } catch (const Fault& fault) {
      found.error(tokens.front().span.to(tokens.back().span), fault.message);
    }
    return std::nullopt;
  }

  /// Carries out a command that only adds syntax, and yields whether it was one.
  bool carry_out_definition(const Value& form) {
    const Definer* definer = find_definer(name_of_form(form));
    std::vector<Value> arguments = definer != nullptr
                                       ? items_of_list(tail_of(form)).value_or(std::vector<Value>())
                                       : std::vector<Value>();
    if (definer == nullptr || arguments.size() != definer->argument_count) {
      return false;
    }
    // A macro's procedure is not going to be called, so it need not be made.
    const std::size_t constants = definer->id == Definer::Id::Means   ? 0
                                  : definer->id == Definer::Id::Macro ? 1
                                                                      : arguments.size();
    for (Value& argument : std::span(arguments).first(constants)) {
      if (name_of_form(argument) == "QUOTE" && is_cons(tail_of(argument))) {
        argument = Value(head_of(tail_of(argument)));
      } else if (!argument.is_integer()) {
        return false;
      }
    }
    language_.define(*definer, arguments);
    return true;
  }

  void report(Diagnostics& found, const Source& source) {
    if (!found.has_errors()) {
      return;
    }
    if (purpose_ == Purpose::Run) {
      found.take();
      return;
    }
    if (++faulty_commands_ <= cdc::kMostSuggestions) {
      add_habit_hints(source, found);
    }
    if (is_certain_) {
      return diagnostics_.absorb(std::exchange(found, Diagnostics(found.most_kept())));
    }
    for (Diagnostic& diagnostic : found.take()) {
      diagnostic.severity = Severity::Warning;
      diagnostic.notes.push_back({"an earlier command may add the syntax for this when it runs"});
      diagnostics_.add(std::move(diagnostic));
    }
  }

  Lists lists_;
  Purpose purpose_;
  Diagnostics& diagnostics_;
  Language language_;
  ProgramNames names_;
  /// No command so far could have changed the syntax in a way that only running it would show.
  bool is_certain_ = true;
  std::size_t faulty_commands_ = 0;
};

}  // namespace

std::vector<Script> rehearse(std::span<const Source* const> sources, Lists lists, Purpose purpose,
                             analysis::Analysis& table, Diagnostics& diagnostics,
                             const Observer& observe) {
  return Rehearsal(lists, purpose, table, diagnostics).run(sources, observe);
}

}  // namespace polysetl::balm
