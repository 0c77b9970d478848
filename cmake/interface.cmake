# The headers that other programs may include. What they declare keeps working in later releases.
# The rest are installed only because these include them, and each is marked as internal.
set(interface_headers
    core/analysis/analysis.hpp
    core/analysis/hints.hpp
    core/analysis/slips.hpp
    core/analysis/workspace.hpp
    core/dialect.hpp
    core/ir/builder.hpp
    core/ir/ir.hpp
    core/source/diagnostic.hpp
    core/source/source.hpp
    core/source/text.hpp
    core/syntax/precedence.hpp
    core/syntax/scanner.hpp
    core/syntax/scope.hpp
    core/syntax/signs.hpp
    core/syntax/token_stream.hpp
    core/syntax/tree.hpp
    core/value/compare.hpp
    core/value/extension.hpp
    core/value/fault.hpp
    core/value/map.hpp
    core/value/number.hpp
    core/value/printer.hpp
    core/value/set_algebra.hpp
    core/value/stack_room.hpp
    core/value/string.hpp
    core/value/tuple.hpp
    core/value/value.hpp
    core/vm/arguments.hpp
    core/vm/function.hpp
    core/vm/host.hpp
    core/vm/interpreter.hpp
    core/vm/op.hpp
    core/vm/run_error.hpp
    core/vm/semantics.hpp
    core/vm/streams.hpp
    dialects/balm/balm.hpp
    dialects/exalt/exalt.hpp
    dialects/little/little.hpp
    dialects/setl/setl.hpp
    dialects/setl2/setl2.hpp
    dialects/setlb/setlb.hpp
    driver/dialects.hpp
    driver/driver.hpp
    driver/options.hpp
    driver/outcome.hpp)

install(CODE "set(interface_headers ${interface_headers})
              set(include_folder \"${CMAKE_INSTALL_INCLUDEDIR}/polysetl\")")
install(CODE [[
  cmake_path(ABSOLUTE_PATH include_folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  set(include_folder "$ENV{DESTDIR}${include_folder}")
  set(mark "// Internal to Polysetl: this header may change in any release.\n")
  file(GLOB_RECURSE headers RELATIVE "${include_folder}" "${include_folder}/*.hpp")
  list(REMOVE_ITEM headers ${interface_headers})
  foreach(header ${headers})
    file(READ "${include_folder}/${header}" text)
    string(REPLACE "${mark}" "" text "${text}")
    file(WRITE "${include_folder}/${header}" "${mark}${text}")
  endforeach()
]])
