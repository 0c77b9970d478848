#pragma once

#include <optional>
#include <string>

#include "compat/binary_values.hpp"
#include "core/vm/streams.hpp"

// The files of SETL2's `putb` and `getb`: a header, then records, each a length and one value.
namespace polysetl::compat {

void write_binary_header(Output& file, const BinaryValues& values);
void write_binary_record(Output& file, BinaryValues& values, const Value& value);

/// Reads the header, and works out which kind of machine wrote the file. Yields nothing if it is
/// not a binary file at all.
std::optional<Layout> read_binary_header(Input& file);
/// Yields nothing at the end of the file. Throws a `Fault` if the record is cut or damaged.
std::optional<Value> read_binary_record(Input& file, BinaryValues& values, Layout layout);

}  // namespace polysetl::compat
