polysetl_layer(compare USES polysetl::report)
