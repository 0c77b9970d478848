#pragma once

#include "web/engine/bridge/messages.hpp"

// The requests that remember nothing. Each takes the parameters that web/engine/protocol.ts gives
// it, and yields the result that is stated there.
namespace polysetl::bridge {

// running.cpp
Json run(const Json& params);
Json compare(const Json& params);

// judging.cpp
Json grade(const Json& params);
Json expectations(const Json& params);

// pictures.cpp
Json graph(const Json& params);
Json words(const Json& params);

// manual.cpp
Json dialects(const Json& params);
Json topics(const Json& params);
Json explain(const Json& params);
Json reference(const Json& params);
Json help_text(const Json& params);

// scans.cpp
Json extract_listings(const Json& params);
Json mend_listing(const Json& params);

// editing.cpp
Json decode(const Json& params);
Json identify(const Json& params);
Json convert(const Json& params);
Json translate(const Json& params);
Json signs(const Json& params);

}  // namespace polysetl::bridge
