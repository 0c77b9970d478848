#include "dialects/setl/lower/translation.hpp"

#include "core/vm/arguments.hpp"
#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {
namespace {

Native calling_back(Native native) {
  native.calls_back = true;
  return native;
}

}  // namespace

Translation::Translation(Library& library, const Resolver& resolver, Purpose purpose)
    : library(library),
      resolver(resolver),
      purpose(purpose),
      module(library.semantics(),
             {.is_open = purpose == Purpose::Interact || purpose == Purpose::Export,
              .reads_variables_last = true}) {}

ir::Function& Translation::lower(const Nodes& units, const Node* program) {
  ir::Function& main = program != nullptr ? module.add_function(program->text, program->focus)
                                          : module.add_function("script", {});
  main.runs_once = purpose != Purpose::Export;
  const ir::Builder build(module, main);
  std::vector<Expr> steps;
  if (program != nullptr && module.rules().is_open) {
    steps = publish_procedures(*program, main);
  } else if (program != nullptr) {
    adopt_globals(*program, main);
  }
  for (const Node* unit : in_order_of_first_values(units)) {
    ir::Function& first_values = module.add_function(unit->text, unit->focus);
    first_values.body = Lowering(*this, first_values, *unit).lower_routine();
    steps.push_back(build.call(first_values, {}));
    lower_procedures(*unit);
  }
  if (program != nullptr) {
    steps.push_back(Lowering(*this, main, *program).lower_routine());
    lower_procedures(*program);
  }
  main.body = build.sequence(steps);
  return main;
}

/// Makes `main` the owner of the program's variables, so that one which no procedure uses can live
/// in a register.
void Translation::adopt_globals(const Node& program, ir::Function& main) {
  for (const Node* item : program.children) {
    if (item->kind == Kind::Var && !variables_.contains(resolver.meaning(*item))) {
      variables_[resolver.meaning(*item)] = &module.add_static(item->text, &main);
    }
  }
}

/// Yields the steps that store procedures as values, for later entries or another dialect to call.
std::vector<Expr> Translation::publish_procedures(const Node& program, ir::Function& main) {
  const ir::Builder build(module, main);
  std::vector<Expr> steps;
  for (const Node* item : program.children) {
    if (item->kind != Kind::Procedure) {
      continue;
    }
    const Definition& definition = *resolver.meaning(*item);
    const Signature signature(*item);
    if (purpose == Purpose::Interact && program.kind == Kind::Script && signature.only_reads() &&
        !signature.is_variadic) {
      replaceable_.insert(&definition);
    }
    if (purpose == Purpose::Export || replaceable_.contains(&definition)) {
      steps.push_back(build.assign(build.variable(latest_procedure(item->text)),
                                   Lowering(*this, main, program).value_of(definition)));
    }
  }
  return steps;
}

void Translation::lower_procedures(const Node& unit) {
  for (const Node* item : unit.children) {
    if (item->kind == Kind::Procedure) {
      ir::Function& function = function_of(*resolver.meaning(*item));
      function.body = Lowering(*this, function, *item).lower_routine();
    }
  }
}

ir::Variable& Translation::variable_of(const Definition& definition, ir::Function& user) {
  ir::Variable*& variable = variables_[&definition];
  if (variable == nullptr) {
    variable = definition.is_local ? &module.add_local(definition.name, user)
                                   : &module.add_static(definition.name);
  }
  return *variable;
}

ir::Function& Translation::function_of(const Definition& routine) {
  assert(routine.role == Definition::Role::Routine && routine.node != nullptr);
  ir::Function*& function = functions_[&routine];
  if (function == nullptr) {
    function = &module.add_function(routine.name, routine.node->focus);
  }
  return *function;
}

ir::Variable& Translation::latest_procedure(const std::string& name) {
  ir::Variable*& variable = latest_procedures_[name];
  if (variable == nullptr) {
    variable = &module.add_static(name);
  }
  return *variable;
}

bool Translation::is_called_by_name(const Definition& routine) const {
  return routine.node == nullptr || replaceable_.contains(&routine);
}

/// A variadic procedure takes its fixed arguments, a tuple of the rest, and the count of them all.
const Native& Translation::variadic_adapter(const Definition& routine, ir::Variable& holder) {
  const auto fixed = static_cast<std::uint32_t>(Signature(*routine.node).parameters.size() - 1);
  return adapters_.emplace_back(calling_back(
      Native(routine.name, fixed, Native::kAnyNumber,
             [fixed, &holder](Interpreter& interpreter, Arguments given) {
               std::vector<Value> arguments(given.begin(), given.begin() + fixed);
               arguments.push_back(tuples::make(given.subspan(fixed)));
               arguments.push_back(Value::small(static_cast<std::int64_t>(given.size())));
               return interpreter.call(holder.value, arguments);
             })));
}

const Native& failed_assertion() {
  static const Native native("assert", 0, 0, [](Interpreter&, Arguments) -> Value {
    throw Fault("this assertion is false");
  });
  return native;
}

const Native& spreading_call() {
  static const Native native = calling_back(
      Native("(*)", 2, Native::kAnyNumber, [](Interpreter& interpreter, Arguments given) {
        const ArgumentList list(interpreter, given);
        std::vector<Value> arguments(given.begin() + 1, given.end() - 1);
        const Values rest = list.tuple(given.size() - 1).items();
        arguments.insert(arguments.end(), rest.begin(), rest.end());
        return interpreter.call(list.procedure(0), arguments);
      }));
  return native;
}

}  // namespace polysetl::setl
