polysetl_layer(lsp USES polysetl::help polysetl::mend)
