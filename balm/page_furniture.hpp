#pragma once

#include "core/source/diagnostic.hpp"

namespace polysetl::cdc {

/// A listing that is copied from a scanned page brings along what is no part of it: the page's
/// heading, or the bars of a table. Rewords the errors that those cause, and takes away their
/// hints, which would point at sound code.
void explain_page_furniture(const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl::cdc
