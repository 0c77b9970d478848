#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "core/vm/arguments.hpp"

// A dialect's library is a set of constant tables, with one row for each built-in. A row names a
// plain function, and is bound to the state of one program only when that program uses it. A
// function that needs no such state takes just the arguments, and so can serve several dialects.
namespace polysetl::common {

/// The arguments of a built-in, with the state that the built-ins of one program share.
template <class Runtime>
struct Call : ArgumentList {
  Call(Runtime& runtime, Arguments values)
      : ArgumentList(runtime.interpreter, values), runtime(runtime) {}

  Runtime& runtime;
};

/// The function of a built-in, of either kind.
template <class Runtime>
struct Body {
  // NOLINTBEGIN(google-explicit-constructor): a row of a table names its function and no more
  constexpr Body(Value (*function)(ArgumentList&), Intrinsic intrinsic = {})
      : stateless(function), intrinsic(intrinsic) {}
  constexpr Body(Value (*function)(Call<Runtime>&), Intrinsic intrinsic = {})
      : stateful(function), intrinsic(intrinsic) {}
  // NOLINTEND(google-explicit-constructor)

  Value (*stateless)(ArgumentList&) = nullptr;
  Value (*stateful)(Call<Runtime>&) = nullptr;
  Intrinsic intrinsic;
};

template <class Runtime>
struct Builtin {
  std::string_view name;
  /// A letter for each parameter: `r` is read, `w` is written and `u` is both. A final `?` makes
  /// the last one optional, and a final `*` lets it come any number of times or not at all.
  std::string_view parameters;
  Body<Runtime> body;
  /// It may call procedures that it is given.
  bool calls_back = false;

  /// The fewest and the most arguments that it takes.
  [[nodiscard]] std::uint32_t least() const {
    return letters().size() - (letters() == parameters ? 0 : 1);
  }
  [[nodiscard]] std::uint32_t most() const {
    return parameters.ends_with('*') ? Native::kAnyNumber : letters().size();
  }

  [[nodiscard]] Mode mode_of(std::size_t index) const {
    const char letter = letters().empty() ? 'r' : letters()[std::min(index, letters().size() - 1)];
    return letter == 'r' ? Mode::In : letter == 'w' ? Mode::Out : Mode::InOut;
  }
  [[nodiscard]] bool has_write_parameters() const {
    return parameters.find_first_of("wu") != std::string_view::npos;
  }

  [[nodiscard]] Native bind(Runtime& runtime) const {
    Native native(std::string(name), least(), most(),
                  [&runtime, function = &body](Interpreter& /*interpreter*/, Arguments values) {
                    Call<Runtime> call(runtime, values);
                    return function->stateless != nullptr ? function->stateless(call)
                                                          : function->stateful(call);
                  });
    native.calls_back = calls_back;
    native.intrinsic = body.intrinsic;
    return native;
  }

 private:
  [[nodiscard]] std::string_view letters() const {
    return parameters.substr(0, parameters.find_first_of("?*"));
  }
};

}  // namespace polysetl::common
