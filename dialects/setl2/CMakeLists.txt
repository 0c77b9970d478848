polysetl_layer(setl2 USES polysetl::common)
