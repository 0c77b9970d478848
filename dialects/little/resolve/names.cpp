#include <algorithm>
#include <cassert>
#include <unordered_set>

#include "core/source/text.hpp"
#include "core/syntax/macros.hpp"
#include "dialects/little/resolve/resolver.hpp"

// The order of the pass, and what concerns a routine as a whole: its heading, labels and calls.
namespace polysetl::little {
namespace {

constexpr std::string_view kMainRoutine = "SETLMPG";
constexpr std::string_view kStartRoutine = "START";

bool is_executable(const Node* node) {
  return !is_definition(node) && node->kind != Kind::Size && node->kind != Kind::Dims &&
         node->kind != Kind::Data;
}

Nodes labels_named_by(const Node& statement) {
  if (statement.kind == Kind::Goto) {
    return {&Goto(statement).label()};
  }
  if (statement.kind == Kind::GoBy) {
    const View::NodeList labels = GoBy(statement).labels();
    return {labels.begin(), labels.end()};
  }
  return {};
}

/// THEN defines these names as macros for fresh labels, and ENDIF places them. If one of the names
/// itself has become a label, then that ENDIF had no THEN before it.
bool is_left_by_stray_endif(const Node& label) {
  return label.span.expansion != 0 &&
         (label.text == "ENDIFLABEL" || label.text.starts_with("if_past"));
}

/// Searches the calls depth first. A call of a routine that is still open closes a cycle.
class RecursionFinder {
 public:
  explicit RecursionFinder(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void search(const Routine& routine) {
    if (!seen_.insert(&routine).second) {
      return;
    }
    open_.insert(&routine);
    for (const Routine::Call& call : routine.calls) {
      path_.emplace_back(&routine, call.span);
      if (open_.contains(call.callee)) {
        report_cycle(*call.callee);
      } else {
        with_stack_room([&] { search(*call.callee); });
      }
      path_.pop_back();
    }
    open_.erase(&routine);
  }

 private:
  using Step = std::pair<const Routine*, Span>;

  /// The error is shown at the last call of the cycle that the deck makes.
  void report_cycle(const Routine& again) {
    constexpr std::size_t kMostNamed = 6;
    std::vector<std::string> others;
    Span place;
    for (auto step = std::ranges::find(path_, &again, &Step::first); step != path_.end(); ++step) {
      if (step->first != &again && others.size() < kMostNamed) {
        others.push_back(step->first->name);
      }
      place = step->first->author == Author::Deck ? step->second : place;
    }
    diagnostics_.error(place,
                       fmt::format("{} calls itself{}{}, but LITTLE has no recursion", again.name,
                                   others.empty() ? "" : " through ", join(others, ", ")),
                       {{"the library's RCALL and RRETURN macros make a recursive call"}});
  }

  Diagnostics& diagnostics_;
  std::unordered_set<const Routine*> seen_;
  std::unordered_set<const Routine*> open_;
  /// Each open routine, with the call that it is making.
  std::vector<Step> path_;
};

}  // namespace

Resolution Resolver::run(const Nodes& library, const Nodes& deck) {
  Routines library_routines;
  for (const Intrinsic& intrinsic : intrinsics()) {
    Routine routine{std::string(intrinsic.name), {},        Author::Library, intrinsic.is_function,
                    intrinsic.parameters.size(), &intrinsic};
    library_routines.declare(intrinsic.name,
                             &resolution_.routines.emplace_back(std::move(routine)));
  }
  declare_routines(library, Author::Library, library_routines);
  Routines deck_routines(&library_routines);
  declare_routines(deck, Author::Deck, deck_routines);
  Routine& main = main_routine(deck, deck_routines);
  library_routines.declare(kMainRoutine, &main);

  // The library has only declarations outside its routines.
  Routine outside{"", {}, Author::Library};
  context_ = {&outside, &library_variables_, &library_routines};
  resolve_items(library);
  Variables deck_variables(&library_variables_);
  context_ = {&main, &deck_variables, &deck_routines};
  resolve_items(deck);

  // A call of code may reach any subroutine whose name has been passed.
  for (const Routine* subroutine : resolution_.code) {
    (*library_routines.find(kCallCode))->calls.push_back({subroutine, {}});
  }
  for (const Routine& routine : resolution_.routines) {
    resolve_labels(routine);
  }
  Routine* const* start = library_routines.find(kStartRoutine);
  if (Routine* const* own = deck_routines.find_here(kStartRoutine);
      own != nullptr && start != nullptr) {
    adopt_start(**own, main, **start);
  }
  resolution_.start = start != nullptr ? *start : nullptr;
  reject_recursion();
  return std::move(resolution_);
}

void Resolver::declare_routines(const Nodes& items, Author author, Routines& routines) {
  for (const Node* node : items) {
    if (!is_definition(node)) {
      continue;
    }
    Routine& routine = resolution_.routines.emplace_back(
        Routine{node->text, node->focus, author, node->kind == Kind::Function,
                Definition(*node).parameters().size()});
    defined_by_[node] = &routine;
    if (!routines.declare(node->text, &routine)) {
      error(node->focus, fmt::format("the routine {} is defined twice", node->text),
            {{"it is first defined here", (*routines.find(node->text))->span}});
    }
  }
}

/// The deck's own SETLMPG, or else one that is made of its statements outside any routine.
Routine& Resolver::main_routine(const Nodes& deck, Routines& routines) {
  const auto statement = std::ranges::find_if(deck, is_executable);
  Routine* const* defined = routines.find_here(kMainRoutine);
  if (defined != nullptr && statement != deck.end() && !damage_.exists()) {
    error((*statement)->span, "the deck defines SETLMPG, so every statement must be in a routine",
          {{"it is defined here", (*defined)->span}});
  } else if (defined != nullptr && ((*defined)->is_function || (*defined)->parameter_count > 0)) {
    error((*defined)->span, "SETLMPG must be a SUBR with no parameters");
  } else if (defined != nullptr) {
    return **defined;
  }
  const Span span = statement != deck.end() ? (*statement)->span : Span();
  return resolution_.routines.emplace_back(Routine{std::string(kMainRoutine), span, Author::Deck});
}

/// A deck's START that nothing calls was meant to begin the run. The library's own START must still
/// prepare the storage, so it ends by calling the deck's, where it would have called SETLMPG.
void Resolver::adopt_start(const Routine& own, const Routine& main, Routine& start) {
  const auto calls = [](const Routine& caller, const Routine& callee) {
    return std::ranges::count(caller.calls, &callee, &Routine::Call::callee) > 0;
  };
  if (std::ranges::any_of(resolution_.routines,
                          [&](const Routine& any) { return calls(any, own); })) {
    return;
  }
  const bool can_begin = !own.is_function && own.parameter_count == 0;
  if (can_begin && (main.statements.empty() || calls(own, main))) {
    Routine::Call& last = start.calls.back();
    assert(last.callee == &main);
    last.callee = resolution_.routine_of[&Application(*start.statements.back()).callee()] = &own;
  } else if (!damage_.exists()) {
    diagnostics_.warning(own.span, "this START is never called, and the run does not begin with it",
                         {{can_begin ? "it would if it called the main program, with CALL SETLMPG;"
                                     : "to begin the run, it must be a SUBR with no parameters"}});
  }
}

void Resolver::resolve_items(const Nodes& items) {
  for (const Node* node : items) {
    if (is_executable(node)) {
      context_.routine->statements.push_back(node);
      resolve_statement(*node);
    } else if (node->kind == Kind::Size) {
      declare_size(*node);
    } else if (node->kind == Kind::Dims) {
      declare_dims(*node);
    } else if (node->kind == Kind::Data) {
      declare_data(*node);
    } else {
      resolve_routine(*node);
    }
  }
}

void Resolver::resolve_routine(const Node& node) {
  Routine& routine = *defined_by_.at(&node);
  Variables locals(context_.variables);
  const Context outer = std::exchange(context_, {&routine, &locals, context_.routines, &node});
  resolve_items(Definition(node).body().children);
  context_ = outer;

  const auto sized = [&](const std::string& name, Span span, std::string_view role) -> Variable* {
    if (Variable* const* variable = locals.find_here(name)) {
      return *variable;
    }
    error(span, fmt::format("{} {} needs a SIZE statement in its routine", role, name));
    return nullptr;
  };
  for (const Node* name : Definition(node).parameters()) {
    const Variable* parameter = sized(name->text, name->span, "the parameter");
    if (parameter == nullptr) {
      continue;
    }
    if (std::ranges::count(routine.parameters, parameter) > 0) {
      error(name->span, fmt::format("two parameters are named {}", name->text));
    }
    routine.parameters.push_back(parameter);
    resolution_.variable_of[name] = parameter;
    resolution_.role_of[name] = analysis::Role::Write;
  }
  routine.result = routine.is_function ? sized(node.text, node.focus, "the function") : nullptr;
  if (routine.result != nullptr && (routine.result->length || routine.result->is_parameter)) {
    error(node.focus, "a function's result cannot be an array or a parameter");
  }
}

void Resolver::resolve_labels(const Routine& routine) {
  syntax::Scope<const Node*> labels;
  for (const Node* statement : routine.statements) {
    if (statement->kind == Kind::Label && is_left_by_stray_endif(*statement)) {
      error(statement->span, "there is no THEN with the same digit for this to close");
    } else if (statement->kind == Kind::Label && !labels.declare(statement->text, statement)) {
      error(statement->focus, fmt::format("the label {} is defined twice", statement->text),
            {{"it is first defined here", (*labels.find(statement->text))->focus}});
    }
  }
  for (const Node* statement : routine.statements) {
    for (const Node* name : labels_named_by(*statement)) {
      if (const Node* const* label = labels.find(name->text)) {
        resolution_.label_of[name] = *label;
      } else {
        report_missing_label(*name, labels.visible_names());
      }
    }
  }
}

void Resolver::report_missing_label(const Node& name, const std::vector<std::string>& labels) {
  if (syntax::is_fresh_name(name.text)) {
    error(name.span, "this jumps to a label that no later macro places",
          {{"is its ENDIF, EDOM or ENDWHILE missing? One that is nested in another of "
            "its kind needs a digit, as in THEN1 ... ENDIF1"}});
  } else if (name.span.expansion != 0) {
    error(name.span, fmt::format("there is no label {} in this routine", name.text),
          {{"is this outside the THEN, DOM or WHILE that it belongs to?"}});
  } else {
    report_undeclared(name, fmt::format("there is no label {} in this routine", name.text), labels);
  }
}

void Resolver::reject_recursion() {
  RecursionFinder finder(diagnostics_);
  for (const Routine& routine : resolution_.routines) {
    if (routine.author == Author::Deck) {
      finder.search(routine);
    }
  }
}

}  // namespace polysetl::little
