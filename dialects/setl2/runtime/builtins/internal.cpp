#include <fmt/core.h>

#include "core/value/map.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/common/runtime/numbers.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"
#include "dialects/setl2/runtime/printer.hpp"

namespace polysetl::setl2 {
namespace {

/// Makes a set of a tuple's components all at once, as the original makes every former.
Value make_set_of(Call& call) {
  return call.tuple(0).empty() ? Set::make()
                               : make_set(call.interpreter.machine(), Tuple::own(call[0]));
}

/// What to loop over for `[x, y] in f` under an order with a history, where it goes by key.
Value loop_over_pairs(Call& call) {
  return call[0].is_set() ? call.interpreter.set_order()->start_loop(call[0], LoopItems::Pairs)
                          : call[0];
}

/// The same for `x in domain f`.
Value loop_over_keys(Call& call) {
  if (call[0].is_set() && maps::all_whole_pairs(call.set(0))) {
    return call.interpreter.set_order()->start_loop(call[0], LoopItems::Keys);
  }
  return apply_unary(call.interpreter.machine(), Op::Domain, call[0]);
}

Value stop_program(Call& /*call*/) {
  throw Halt();
}

/// The arguments are the assertion's truth, and the name of its procedure.
Value log_assertion(Call& call) {
  const Span span = call.interpreter.machine().current_span();
  call.interpreter.output().flush();
  common::CountedOutput log(call.runtime.settings.host, platform::kStandardError, "standard error");
  log.write(fmt::format("Assert {} in {} line {}\n", call[0].is_true() ? "passed" : "failed",
                        call.string(1), span.source->line_number(span.begin)));
  log.flush();
  return {};
}

Value echo(Call& call) {
  if (!call[0].is_undefined()) {
    Setl2Printer printer(call.interpreter);
    printer.print_nested(call[0]);
    call.interpreter.output().echo(call[0], printer.take());
  }
  return {};
}

constexpr auto kInternalRows = std::to_array<Builtin>({
    {"[..]", "rrr", common::make_range<false>},
    {"{..}", "rrr", common::make_range<true>},
    {"{:}", "r", make_set_of},
    {"(pairs)", "r", loop_over_pairs},
    {"(keys)", "r", loop_over_keys},
    {"(subsets)", "rr*", loop_over_subsets},
    {"(stop)", "", stop_program},
    {"(log)", "rr", log_assertion},
    {"(echo)", "r", echo},
});

}  // namespace

constexpr Builtins kInternalBuiltins = kInternalRows;

}  // namespace polysetl::setl2
