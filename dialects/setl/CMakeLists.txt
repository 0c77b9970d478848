polysetl_layer(setl USES polysetl::common)
