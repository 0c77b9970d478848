#include "dialects/exalt/runtime.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>

#include "core/value/number.hpp"
#include "core/value/printer.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/arguments.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/run_error.hpp"

namespace polysetl::exalt {
namespace {

constexpr CellsKind kVariable{"variable"};

using Results = std::pair<Value, Value>;

Value& content(const Value& cell) {
  return Cells::of(cell)[0];
}

Value box(Interpreter& interpreter, Arguments arguments) {
  Value cell = interpreter.collector().make_cells(kVariable, 1);
  content(cell) = std::move(arguments[0]);
  return cell;
}

Value copy(Interpreter& interpreter, Arguments arguments) {
  Value value = content(arguments[0]);
  return box(interpreter, {&value, 1});
}

Value load(Interpreter& /*interpreter*/, Arguments arguments) {
  if (content(arguments[0]).is_undefined()) {
    throw wrong_value(fmt::format("{} has not been given a value", arguments[1].as_string()));
  }
  return content(arguments[0]);
}

Value store(Interpreter& /*interpreter*/, Arguments arguments) {
  return content(arguments[0]) = arguments[1];
}

Values items_of(const Value& array) {
  if (!array.is_tuple()) {
    throw wrong_type("an array is needed here", {{"value", array}});
  }
  return array.as<Tuple>().items();
}

double number_of(const Value& value) {
  if (!value.is_number()) {
    throw wrong_type("a number is needed here", {{"value", value}});
  }
  return finite_real(to_real(value)).as_real();
}

std::size_t index_in(const Value& array, const Value& position) {
  const auto size = std::ssize(items_of(array));
  if (!position.is_small() || position.as_small() < 1 || position.as_small() > size) {
    throw wrong_value(fmt::format("the position must be an integer from 1 to {}", size),
                      {{"position", position}});
  }
  return position.as_small() - 1;
}

Value element(Interpreter& /*interpreter*/, Arguments arguments) {
  return items_of(arguments[0])[index_in(arguments[0], arguments[1])];
}

Value store_element(Interpreter& /*interpreter*/, Arguments arguments) {
  Value& array = content(arguments[0]);
  tuples::assign(array, index_in(array, arguments[1]), arguments[2]);
  return {};
}

Value power(Interpreter& interpreter, Arguments operands) {
  const bool is_fraction = operands[1].is_integer() && integers::sign(operands[1]) < 0;
  Value base = is_fraction ? Value::real(number_of(operands[0])) : operands[0];
  return apply_binary(interpreter.machine(), Op::Power, base, operands[1]);
}

Value print(Interpreter& interpreter, Arguments items) {
  Printer printer;
  for (const Value& item : items) {
    printer.write(&item == items.data() ? "" : " ");
    printer.print(item);
  }
  interpreter.output().write(printer.take() + '\n');
  return {};
}

bool has_rows(const Value& array) {
  return !items_of(array).empty() && items_of(array)[0].is_tuple();
}

/// Applies `operation` to the index of each row of `array`, and gathers both of its results.
template <class Operation>
Results row_by_row(const Value& array, Operation operation) {
  Results all = {tuples::make({}), tuples::make({})};
  for (std::size_t row = 0; row < items_of(array).size(); ++row) {
    Results one = with_stack_room([&] { return operation(row); });
    tuples::push(all.first, std::move(one.first));
    tuples::push(all.second, std::move(one.second));
  }
  return all;
}

/// The items in order, and the position that each came from.
Results sort(const Value& array) {
  const Values items = items_of(array);
  if (has_rows(array)) {
    return row_by_row(array, [&](std::size_t row) { return sort(items[row]); });
  }
  std::vector<std::int64_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, [&](auto left, auto right) { return compare(items[left], items[right]) < 0; });
  return row_by_row(array, [&](std::size_t rank) {
    return Results(items[order[rank]], Value::small(order[rank] + 1));
  });
}

/// The quotient and remainder. Coefficients start with that of the highest power.
Results divide_polynomials(const Value& dividend, const Value& divisor) {
  if (has_rows(dividend)) {
    return row_by_row(dividend, [&](std::size_t row) {
      const Value position = Value::small(static_cast<std::int64_t>(row) + 1);
      return divide_polynomials(
          items_of(dividend)[row],
          has_rows(divisor) ? items_of(divisor)[index_in(divisor, position)] : divisor);
    });
  }
  Values by = items_of(divisor);
  while (!by.empty() && number_of(by[0]) == 0) {
    by = by.subspan(1);
  }
  if (by.empty()) {
    throw wrong_value("cannot divide by the zero polynomial");
  }
  std::vector<double> rest;
  std::ranges::transform(items_of(dividend), std::back_inserter(rest), number_of);
  Results results = {tuples::make({}), tuples::make({})};
  for (std::size_t power = 0; power < rest.size(); ++power) {
    if (power + by.size() > rest.size()) {
      tuples::push(results.second, finite_real(rest[power]));
      continue;
    }
    const double factor = rest[power] / number_of(by[0]);
    tuples::push(results.first, finite_real(factor));
    for (std::size_t term = 1; term < by.size(); ++term) {
      rest[power + term] -= factor * number_of(by[term]);
    }
  }
  return results;
}

/// The decimal digits, and the power of ten for a point before them.
Results split_decimal(const Value& number) {
  const std::string text = fmt::format("{:.{}e}", std::fabs(number_of(number)), DBL_DIG - 1);
  const int exponent = number_of(number) == 0 ? 0 : std::stoi(text.substr(DBL_DIG + 2)) + 1;
  return {Value::string(text[0] + text.substr(2, DBL_DIG - 1)), Value::small(exponent)};
}

/// The power of two, and a factor from 1 up to 2.
Results split_binary(const Value& number) {
  int exponent = 0;
  const double fraction = std::frexp(number_of(number), &exponent);
  return {Value::small(fraction == 0 ? DBL_MIN_EXP - DBL_MANT_DIG : exponent - 1),
          Value::real(2 * fraction)};
}

Value hand_back(Results results, Arguments cells) {
  content(cells[0]) = std::move(results.first);
  if (cells.size() > 1) {
    content(cells[1]) = std::move(results.second);
  }
  return {};
}

template <Results (*operation)(const Value&)>
Value with_one_input(Interpreter& /*interpreter*/, Arguments cells) {
  return hand_back(operation(content(cells[0])), cells.subspan(1));
}

Value call_polynomial_division(Interpreter& /*interpreter*/, Arguments cells) {
  return hand_back(divide_polynomials(content(cells[0]), content(cells[1])), cells.subspan(2));
}

}  // namespace

std::span<const Native> all_natives() {
  static const std::vector<Native> natives = {
      {"box", 1, 1, box},
      {"copy", 1, 1, copy},
      {"load", 2, 2, load},
      {"store", 2, 2, store},
      {"element", 2, 2, element},
      {"store element", 3, 3, store_element},
      {"power", 2, 2, power},
      {"print", 0, Native::kAnyNumber, print},
      {"_ISORT", 3, 3, with_one_input<sort>},
      {"_PFF", 3, 3, with_one_input<split_decimal>},
      {"_SIF", 3, 3, with_one_input<split_binary>},
      {"_PDIV", 3, 4, call_polynomial_division},
      {"_EXIT", 0, 0,
       [](Interpreter& /*interpreter*/, Arguments /*none*/) -> Value { throw Halt(); }},
  };
  return natives;
}

const Native* find_native(std::string_view name) {
  const std::span<const Native> natives = all_natives();
  const auto found = std::ranges::find(natives, name, &Native::name);
  return found != natives.end() ? &*found : nullptr;
}

bool is_outside_subset(std::string_view name) {
  return name == "_SETK" || name == "_SETM" || name == "_SALPHA" || name == "_DUMP" ||
         name == "_INSERT";
}

}  // namespace polysetl::exalt
