#pragma once

#include <span>
#include <string>

#include "services/mend/listings.hpp"
#include "services/mend/mending.hpp"
#include "services/report/json.hpp"

namespace polysetl::mend {

/// "'T0TAL' to 'TOTAL'", on one line.
std::string describe(const Change& change, const Source& source);
/// A line for each change, doubt and remaining error, and then their counts.
std::string log_as_text(const Mending& mending, const Source& source);
report::Json log_as_json(const Mending& mending, const Source& source, const Dialect& dialect);

/// `files` is empty, or has the name of the file to which each listing was written.
std::string listings_as_text(std::span<const Listing> listings, std::span<const std::string> files);
report::Json listings_as_json(std::span<const Listing> listings,
                              std::span<const std::string> files);

}  // namespace polysetl::mend
