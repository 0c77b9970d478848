#pragma once

#include "services/lsp/protocol.hpp"

// What the server can say about a document. Each function takes the parameters of the protocol's
// request of the same name, and yields its result. They read only the table of names, the lexemes
// and the reference, so none knows any dialect.
namespace polysetl::lsp {

// diagnostics.cpp
/// Its one argument is a `WorkspaceEdit`.
constexpr std::string_view kApplyFix = "polysetl.applyFix";
Json diagnostics(Query& query);
Json code_action(Query& query, const Json& params);

// descriptions.cpp
Json hover(Query& query, const Json& params);
Json completion(Query& query, const Json& params);

// navigation.cpp
Json definition(Query& query, const Json& params);
Json references(Query& query, const Json& params);
Json document_highlight(Query& query, const Json& params);

// rename.cpp
Json prepare_rename(Query& query, const Json& params);
Json rename(Query& query, const Json& params);

// outline.cpp
Json document_symbol(Query& query, const Json& params);

// semantic_tokens.cpp
/// For the whole document, unless the parameters give a range.
Json semantic_tokens(Query& query, const Json& params);

}  // namespace polysetl::lsp
